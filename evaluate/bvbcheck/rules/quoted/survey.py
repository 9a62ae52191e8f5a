"""Signs in a log that it may not be what the user thinks it is."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from bvbcheck import clock
from bvbcheck.events import UNSAID, Ending, Kind
from bvbcheck.hashing import NONE
from bvbcheck.rules.columns import Bools, Ints
from bvbcheck.rules.orders.effects import Effect, does
from bvbcheck.rules.orders.machine import States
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
    without_account: int = 0  # rows left out for naming none
    idle_fills: int = 0  # first fills that left the order as large as it was
    pegged: int = 0
    respelled: str = ""  # an id that ends no order, but is an open one's except for case or leading zeros
    cuts: dict[str, tuple[dt.date, Ending]] = field(default_factory=dict)  # last lines that may be cut, by their place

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
        self._add_oddities(book)

    def _add_oddities(self, book: Book) -> None:
        found, rows, chosen = book.states, book.states.rows, book.chosen
        new = rows.time >= book.start
        if not chosen.all():
            self.without_account += int(
                np.sum(new & ~chosen & found.is_open & found.can_rest & (rows.account == UNSAID))
            )
        if book.rows.fill.any():
            fills = does(rows, Effect.FILLS)
            first = fills & ~fills[found.previous] & (found.previous != NONE) & found.is_open & chosen
            self.idle_fills += int(np.sum(first & (rows.quantity == rows.quantity[found.previous])))
        if (outlived := found.outlived & chosen).any():
            self.outlived += int(outlived.sum())
            self.first_outlived = self.first_outlived or rows.order[outlived][0].decode(errors="replace")
        self.respelled = self.respelled or _respelled(found, chosen)
        if "kind" in rows:
            self.pegged += int(np.sum(new & chosen & found.is_open & (rows.kind == Kind.PEGGED)))
        if "ending" in rows:
            for row in np.flatnonzero((rows.ending == Ending.ODD) | ((rows.ending == Ending.IN_SIZE) & chosen)):
                self.cuts[rows.legend.place(rows.origin[row])] = clock.day_of(int(rows.time[row])), rows.ending[row]


def _respelled(found: States, chosen: Bools) -> str:
    if not (strays := (found.previous == NONE) & ~found.is_open & chosen).any():
        return ""
    ids, left = found.rows.order[strays], found.rows.order[found.is_open & (found.next_time == clock.NEVER)]
    plain, plain_left = (np.char.lstrip(np.char.upper(each), b"0") for each in (ids, left))
    return next((id_.decode(errors="replace") for id_ in ids[np.isin(plain, plain_left) & ~np.isin(ids, left)]), "")


def _count(times: Ints, spans: Ints) -> int:
    return int(np.diff(np.searchsorted(times, spans)).sum())
