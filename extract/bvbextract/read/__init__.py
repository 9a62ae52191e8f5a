"""A file's bytes -> pages of words."""
