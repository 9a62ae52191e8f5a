"""What is owed: library -> scope -> readings -> duties, on the days of the calendar and the selection."""
