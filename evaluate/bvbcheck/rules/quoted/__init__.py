"""What was quoted: book -> quote -> tally and gaps, which `measure` runs for each symbol."""
