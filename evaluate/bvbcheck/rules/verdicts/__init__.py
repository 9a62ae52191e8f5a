"""What follows from the totals: sessions -> months."""
