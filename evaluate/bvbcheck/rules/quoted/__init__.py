"""What was quoted: book -> quote (by the timetable) -> tally and gaps -> meter, run for each symbol by `measure`."""
