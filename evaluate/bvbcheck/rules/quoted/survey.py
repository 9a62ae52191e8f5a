"""Signs in a log that it may not be what the user thinks it is."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from bvbcheck import clock
from bvbcheck.rules.columns import Ints
from bvbcheck.rules.owed.duties import Duty
from bvbcheck.rules.quoted.book import Book

MARGIN_MINUTES = 45  # the auctions, and orders entered for them, lie this close to the continuous session


@dataclass
class Survey:
    """Of one symbol's rows on the chosen accounts."""

    duties: Sequence[Duty]
    has_rows: bool = False
    has_fills: bool = False
    days: set[dt.date] = field(default_factory=set)
    placed: int = 0  # rows of open orders on judged days
    placed_in_hours: int = 0
    outlived: int = 0
    first_outlived: str = ""
    without_account: int = 0
    idle_fills: int = 0

    def add(self, book: Book) -> None:
        new = slice(np.searchsorted(book.rows.time, book.start), None)
        times = book.rows.time[new]
        self.has_rows |= len(times) > 0
        self.has_fills |= bool(book.rows.fill.any())
        self.days.update(day for day, _ in clock.by_day(times))
        placed, margin = times[book.rows.quantity[new] > 0], MARGIN_MINUTES * 60 * clock.SECOND
        whole_days = np.array([(clock.end_of(d.day - dt.timedelta(1)), clock.end_of(d.day)) for d in self.duties])
        self.placed += _count(placed, whole_days)
        self.placed_in_hours += _count(
            placed, np.array([(d.hours[0] - margin, d.hours[1] + margin) for d in self.duties])
        )
        self.without_account += book.without_account
        self.idle_fills += book.idle_fills
        if book.outlived.any():
            self.outlived += int(book.outlived.sum())
            self.first_outlived = self.first_outlived or book.rows.order[book.outlived][0].decode(errors="replace")


def _count(times: Ints, spans: Ints) -> int:
    return int(np.diff(np.searchsorted(times, spans)).sum())
