"""A picture into words: clean -> upright -> rules -> lines -> tesseract -> check (with rapid). Start at `page`."""
