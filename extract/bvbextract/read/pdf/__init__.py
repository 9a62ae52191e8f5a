"""A PDF: file -> drawing and markup -> glyphs -> the words of its text layer."""
