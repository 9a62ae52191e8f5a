"""A passage into claims, and the words that are left over. Start at `document`."""
