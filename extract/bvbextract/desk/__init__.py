"""The operator's desk: the library of sheets, decisions, and the ways a sheet is shown."""
