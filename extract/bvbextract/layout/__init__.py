"""Words into passages: titles, rows, sentences and footnotes. Start at `outline`."""
