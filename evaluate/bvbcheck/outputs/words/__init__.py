"""What every output says, and in which order."""
