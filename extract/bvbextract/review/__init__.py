"""Sheets for people: a summary on a terminal, a review page and the desk.

doubts, rows, painting -> card -> page | desk/;  doubts -> commands -> summary | messages;  history -> listings | desk/
"""
