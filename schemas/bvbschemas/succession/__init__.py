"""Which sheets hold for a firm and symbol, from when to when, and why.

entries (each obligation, with its dates) -> amendments -> standing (one day) -> history (every day)
"""

from bvbschemas.succession.entries import Entry, Reach, Trouble, entries_of, retired, unretired
from bvbschemas.succession.history import History, Period, histories, troubles
from bvbschemas.succession.standing import Standing, passed_over, standing

__all__ = [
    "Entry",
    "History",
    "Period",
    "Reach",
    "Standing",
    "Trouble",
    "entries_of",
    "histories",
    "passed_over",
    "retired",
    "standing",
    "troubles",
    "unretired",
]
