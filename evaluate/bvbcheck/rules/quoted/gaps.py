"""Runs of time in one state: joining them across batches, and keeping only the longest gaps."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from bvbcheck import clock
from bvbcheck.rules.columns import Bools, Ints, firsts, stack, take
from bvbcheck.rules.intervals import NONE
from bvbcheck.rules.owed.duties import Duty
from bvbcheck.rules.quoted.book import Book
from bvbcheck.rules.quoted.quote import Quote
from bvbschemas.report import CAUSES, Gap


@dataclass(frozen=True)
class Runs:
    key: Ints  # neighbours with the same key are one run
    duty: Ints
    start: Ints
    duration: Ints
    state: Ints
    after_fill: Bools
    orders: NDArray[np.bytes_]  # at the start: the order that changed, the best bid, the best ask


def runs_of(book: Book, quote: Quote, key: Ints, duty: Ints, start: Ints, duration: Ints) -> Runs:
    """Join the stretches of one book, noting what happened at the start of each run."""
    first = np.flatnonzero(firsts(key))
    at = start[first]
    changed = _row_at(book.rows.time, at)
    after_fill = _row_at(book.rows.time[book.rows.fill], at) != NONE
    ids = np.append(book.rows.order, b"")  # so that NONE, the last index, is no id
    orders = ids[np.column_stack([changed, quote.bid.row[first], quote.ask.row[first]])]
    return Runs(key[first], duty[first], at, np.add.reduceat(duration, first), quote.state[first], after_fill, orders)


class Joiner:
    """Passes on runs once they have ended, holding back the last, which the next batch may prolong."""

    def __init__(self) -> None:
        self.unfinished: Runs | None = None

    def finished(self, runs: Runs) -> Runs:
        runs = stack(self.unfinished, runs)
        first = np.flatnonzero(firsts(runs.key))
        runs = replace(take(runs, first), duration=np.add.reduceat(runs.duration, first))
        self.unfinished = take(runs, np.array([-1]))
        return take(runs, slice(-1))


def longest(runs: Runs, most: int) -> Runs:
    """Of equally long runs the earlier stay, so that the choice does not depend on batches or threads."""
    if len(runs.duration) <= most:
        return runs
    bar = np.partition(runs.duration, -most)[-most] if most else clock.NEVER
    above, level = np.flatnonzero(runs.duration > bar), np.flatnonzero(runs.duration == bar)
    earliest = level[np.lexsort((runs.duty[level], runs.start[level]))]
    return take(runs, np.concatenate([above, earliest[: most - len(above)]]))


def listed(gaps: Runs, duties: Sequence[Duty]) -> tuple[Gap, ...]:
    gaps = take(gaps, np.lexsort((gaps.duty, gaps.start)))
    columns = (gaps.duty, gaps.start, gaps.duration, gaps.state, gaps.after_fill, gaps.orders)
    return tuple(
        Gap(
            date=duties[duty].day,
            symbol=duties[duty].symbol,
            start=clock.iso(start),
            end=clock.iso(start + duration),
            duration_ns=duration,
            cause=CAUSES[state],
            after_fill=after_fill,
            orders=tuple(order.decode(errors="replace") for order in dict.fromkeys(orders) if order),
        )
        for duty, start, duration, state, after_fill, orders in zip(*(c.tolist() for c in columns), strict=True)
    )


def _row_at(times: Ints, instants: Ints) -> Ints:
    """The last row at exactly each instant, or NONE."""
    row = np.searchsorted(times, instants, side="right") - 1
    return np.where(times[row] == instants, row, NONE) if len(times) else row
