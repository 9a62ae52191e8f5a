"""The rules, from sheets and order events to a report. `judge` runs the stages in this order.

owed, orders -> quoted -> verdicts -> remarks

`follow` runs them again and again as a log grows, and `explain` at one instant.
`columns` and `intervals` are the arithmetic under them.
"""
