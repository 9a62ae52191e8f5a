"""From rows of a log to order states, each lasting until the order's next row or its expiry."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise

import numpy as np

from bvbcheck import clock
from bvbcheck.events import DAY, UNSAID, UNTIL_CANCELLED, Events
from bvbcheck.rules.columns import Bools, Ints, grouped, stack, take
from bvbschemas import InputError

INHERITED = ("side", "price", "account", "last_day")
MOST_LAPSED = 50_000
NO_EVENTS = Events(*(np.empty(0, kind) for kind in ("i8", "S1", "i1", "i8", "i8", "i8", "i4", "i4", "?")))


@dataclass(frozen=True)
class Book:
    """The orders on the chosen accounts from `start` to `end`. Rows from before `start` are those left open."""

    start: int
    end: int
    changes: Ints  # when any order changes, as one may leave the chosen accounts
    rows: Events
    since: Ints  # each row's order is in the book from `since` up to `until`
    until: Ints
    outlived: Bools  # it lapsed for want of a validity, yet has a row on a later day
    without_account: int  # rows left out for naming none
    idle_fills: int = 0  # first fills that left the order as large as it was


def books(symbol: str, batches: Iterable[Events], accounts: Sequence[int] | None) -> Iterator[Book]:
    """Books that together span all time. `accounts` of None chooses every order."""
    start, left_open, waiting = -clock.NEVER, None, []
    for batch, following in pairwise(chain(batches, [None])):
        assert batch is not None
        waiting.append(batch)
        if following and left_open and sum(len(events.time) for events in waiting) < len(left_open.time):
            continue  # so that carrying open orders never costs more than the new rows do
        end = int(following.time[0]) if following else clock.NEVER
        rows, next_time, idle_fills = _linked(stack(left_open, *waiting))
        expiry = _expiry(rows)
        yield replace(_book(symbol, start, end, rows, next_time, expiry, accounts), idle_fills=idle_fills)
        # A lapsed order is remembered too, as a later row may show that it stood overnight.
        latest = (next_time == clock.NEVER) & (rows.quantity > 0)
        latest[np.flatnonzero(latest & (expiry <= end))[:-MOST_LAPSED]] = False
        start, left_open, waiting = end, take(rows, np.flatnonzero(latest)), []
    if left_open is None:
        yield _book(symbol, start, clock.NEVER, NO_EVENTS, NO_EVENTS.time, NO_EVENTS.time, accounts)


def _book(
    symbol: str, start: int, end: int, rows: Events, next_time: Ints, expiry: Ints, accounts: Sequence[int] | None
) -> Book:
    changes, without_account = rows.time, 0
    if accounts is not None:
        without_account = int(np.count_nonzero((rows.account == UNSAID) & (rows.quantity > 0) & (rows.time >= start)))
        chosen = np.flatnonzero(np.isin(rows.account, accounts))
        rows, next_time, expiry = take(rows, chosen), next_time[chosen], expiry[chosen]
    is_open = rows.quantity > 0
    until = np.where(is_open, np.minimum(next_time, expiry), rows.time)
    outlived = is_open & (rows.last_day == UNSAID) & (expiry < next_time) & (next_time != clock.NEVER)
    _refuse_unknown(symbol, rows, until > rows.time)
    return Book(start, end, changes, rows, rows.time, until, outlived, without_account)


def _linked(rows: Events) -> tuple[Events, Ints, int]:
    """The rows with blanks filled from each order's earlier state, the time of its next row, and the idle fills."""
    by_order, is_first = grouped(rows.order)
    next_time = np.full(len(by_order), clock.NEVER)
    next_time[by_order[:-1]] = np.where(is_first[1:], clock.NEVER, rows.time[by_order[1:]])
    for name in INHERITED:
        column = getattr(rows, name)
        if 0 < np.count_nonzero(column == UNSAID) < len(column):
            said = column[by_order]
            stands_alone = is_first | (said != UNSAID)
            stands_alone[1:] |= rows.quantity[by_order[:-1]] == 0
            filled = np.empty_like(column)
            filled[by_order] = said[np.maximum.accumulate(np.arange(len(column)) * stands_alone)]
            rows = replace(rows, **{name: filled})
    fills = np.flatnonzero(rows.fill[by_order] & ~is_first) if rows.fill.any() else by_order[:0]
    fill, before = by_order[fills], by_order[fills - 1]
    idle = (rows.quantity[fill] == rows.quantity[before]) & (rows.quantity[fill] > 0) & ~rows.fill[before]
    return rows, next_time, int(np.count_nonzero(idle))


def _expiry(rows: Events) -> Ints:
    """The midnight that ends each row's day, or the later one that its validity names."""
    expiry = np.empty_like(rows.time)
    for day, its_rows in clock.by_day(rows.time):
        expiry[its_rows] = clock.end_of(day)
    lasting = np.flatnonzero(rows.last_day > DAY)
    last_days, which = np.unique(rows.last_day[lasting], return_inverse=True)
    ends = np.array([_end_of_validity(int(day)) for day in last_days], np.int64)
    expiry[lasting] = np.maximum(expiry[lasting], ends[which])
    return expiry


def _end_of_validity(last_day: int) -> int:
    beyond_reach = last_day == UNTIL_CANCELLED or last_day >= clock.day_of(clock.NEVER).toordinal()
    return clock.NEVER if beyond_reach else max(0, clock.end_of(dt.date.fromordinal(last_day)))


def _refuse_unknown(symbol: str, rows: Events, stands: Bools) -> None:
    for name, column in (("side", rows.side), ("price", rows.price)):
        if (unknown := stands & (column == UNSAID)).any():
            row = unknown.argmax()
            place = f"{symbol}, order {rows.order[row].decode(errors='replace')} at {clock.iso(int(rows.time[row]))}"
            remedy = f"Add the log that holds the order's entry, or fill in its {name}"
            raise InputError(place, f"the order is open, but no row so far gives its {name}", remedy)
