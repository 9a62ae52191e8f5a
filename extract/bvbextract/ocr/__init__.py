"""A picture into words: clean (with scanner) -> upright -> rules, strokes -> lines -> tesseract -> check (with rapid).

Start at `page`.
"""
