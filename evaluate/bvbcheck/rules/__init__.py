"""The rules, from sheets and order events to a report. `judge` runs them in this order.

What is owed:   library -> scope -> readings -> duties (with calendar)
What was done:  book -> quote -> tally and gaps, for each symbol in `measure`
What follows:   sessions -> months -> parameters, doubts, warnings, assumptions
"""
