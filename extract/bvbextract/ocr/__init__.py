"""A picture into words: clean (with scanner) -> upright -> rules -> lines -> tesseract -> check (with rapid).

Start at `page`.
"""
