"""A file, of whatever format, into blocks of cells."""
