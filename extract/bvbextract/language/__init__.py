"""Romanian and English text into numbers, dates, names and phrases. The wordings are data, in the TOML files."""
