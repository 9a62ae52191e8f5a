"""Sheets as files.

filing:      inbox -> intake -> copies | reread -> filing (with memory) -> folder -> overview -> changes
a decision:  decisions -> edits -> values -> conditions
"""
