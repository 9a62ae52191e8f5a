"""What is owed: library -> scope -> readings -> variants -> duties, for the days and accounts of a plan."""
