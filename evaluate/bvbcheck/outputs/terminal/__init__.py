"""Standard output for people: a report, what sheets demand, an explanation, the live table."""
