"""The rules, from sheets and order events to a report. `judge` runs the stages in this order.

owed -> quoted -> verdicts -> remarks

`columns` and `intervals` are the arithmetic under them.
"""
