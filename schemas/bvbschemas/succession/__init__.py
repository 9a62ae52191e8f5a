"""Which sheets hold for a firm and symbol, from when to when, and why.

entries (each obligation, with its dates) -> amendments -> standing (one day) -> history (every day)
"""

from bvbschemas.succession.entries import Entry, Reach, Trouble, entries_of, retired, unretired
from bvbschemas.succession.history import History, Period, histories, histories_of, troubles, turning_days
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
    "histories_of",
    "passed_over",
    "retired",
    "standing",
    "troubles",
    "turning_days",
    "unretired",
]
