"""Sheets for people: a summary on a terminal, a review page and the desk."""
