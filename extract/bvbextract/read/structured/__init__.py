"""Word files and web pages, which give their own paragraphs, cells and footnotes."""
