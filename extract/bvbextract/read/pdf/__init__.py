"""A PDF: file -> text layer -> glyphs -> words."""
