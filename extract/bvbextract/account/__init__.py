"""Claims and leftovers into a sheet. Every finding is made here. Start at `sheet`."""
