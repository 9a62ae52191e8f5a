"""The orders on the chosen accounts, one stretch of time after another."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise, takewhile

import numpy as np
from numpy.typing import NDArray

from bvbcheck.clock import NEVER
from bvbcheck.events import UNSAID, Column, Events, joined
from bvbcheck.legend import Legend
from bvbcheck.rules.columns import Bools, Ints
from bvbcheck.rules.intervals import Span
from bvbcheck.rules.orders.effects import Effect, does
from bvbcheck.rules.orders.machine import States, states
from bvbcheck.rules.orders.repeats import without_overlaps, without_resends
from bvbschemas import InputError

MOST_LAPSED = 50_000
NO_EVENTS = Events(Legend(), time=np.empty(0), origin=np.empty(0), order=np.empty(0, "S1"))


@dataclass(frozen=True)
class Orders:
    """Order states in time order."""

    time: Ints
    order: NDArray[np.bytes_]
    side: Column
    price: Ints
    quantity: Ints  # still open; 0 for an order that is over, or can never rest
    visible: Ints
    account: Column
    fill: Bools
    origin: Ints  # for `Log.place`


@dataclass(frozen=True)
class Book:
    """The orders on the chosen accounts from `start` to `end`. Rows from before `start` are those left open."""

    start: int
    end: int
    changes: Ints  # when any order comes, changes or goes
    rows: Orders
    since: Ints  # each row's order is in the book from `since` up to `until`
    until: Ints
    states: States  # of the rows on every account
    chosen: Bools  # which of those are `rows`
    reported: tuple[Ints, ...]  # the identity of every FIX message so far


def books(
    batches: Iterable[Events],
    accounts: Sequence[int] | None,
    after: Book | None = None,
    end: int = NEVER,
    judged: Span = (-NEVER, NEVER),
) -> Iterator[Book]:
    """Books that span the time from the end of `after` up to `end`. `accounts` of None chooses every order.

    An order that is not understood is an error only if it may rest during the `judged` time.
    """
    start, carried, reported = (after.end, _left_open(after), after.reported) if after else (-NEVER, None, ())
    waiting: list[Events] = []
    batches = _before(end, batches)
    for batch, following in pairwise(chain([next(batches, NO_EVENTS)], batches, [None])):
        assert batch is not None
        waiting.append(batch)
        if following and carried and sum(map(len, waiting)) < len(carried):
            continue  # so that carrying open orders never costs more than the new rows do
        events = without_resends(without_overlaps(joined(waiting)), reported)
        reported = _remembered(reported, events)
        found = states(carried, events)
        book = _book(start, int(following.time[0]) if following else end, found, accounts, reported)
        _refuse_unknown(found, book.chosen, judged)
        yield book
        start, carried, waiting = book.end, _left_open(book), []


def _before(end: int, batches: Iterable[Events]) -> Iterator[Events]:
    for batch in takewhile(lambda batch: batch.time[0] < end, batches):
        yield batch[: batch.time.searchsorted(end)]


def _book(start: int, end: int, found: States, accounts: Sequence[int] | None, reported: tuple[Ints, ...]) -> Book:
    rows, rests = found.rows, found.since < found.until
    chosen = found.is_news if accounts is None else found.is_news & np.isin(rows.account, accounts)
    since, until, counts = found.since, found.until, found.is_open & found.can_rest
    changes = [rows.time]
    if since is not rows.time:
        changes.append(since[rests & (since > rows.time)])
        since, until = np.where(rests, since, rows.time), np.where(rests, until, rows.time)
    if "expiry" in rows:
        changes.append(until[rests & (until < found.next_time)])
        until = np.maximum(until, rows.time)
    quantity = rows.quantity * counts
    visible = quantity if found.visible is rows.quantity else found.visible * counts
    fill = does(rows, Effect.FILLS)
    orders = Orders(rows.time, rows.order, rows.side, rows.price, quantity, visible, rows.account, fill, rows.origin)
    if not chosen.all():
        kept = np.flatnonzero(chosen)
        orders = replace(orders, **{name: column[kept] for name, column in vars(orders).items()})
        since, until = since[kept], until[kept]
    return Book(start, end, np.concatenate(changes), orders, since, until, found, chosen, reported)


def _left_open(book: Book) -> Events:
    """A lapsed order is remembered too, as a later row may show that it stood overnight."""
    found = book.states
    latest = (found.next_time == NEVER) & found.is_open
    latest[np.flatnonzero(latest & (found.expiry <= book.end))[:-MOST_LAPSED]] = False
    carried = found.rows[np.flatnonzero(latest)]
    vars(carried).pop("shared", None)  # it has found its order
    return carried


def _remembered(reported: tuple[Ints, ...], events: Events) -> tuple[Ints, ...]:
    """Pieces are joined as they reach the size of the one before, so that there are always few."""
    pieces = [*reported, events.identity] if "identity" in events else list(reported)
    while len(pieces) > 1 and len(pieces[-1]) >= len(pieces[-2]):
        pieces[-2:] = [np.concatenate(pieces[-2:])]
    return tuple(pieces)


def _refuse_unknown(found: States, chosen: Bools, judged: Span) -> None:
    rows = found.rows
    terms = {"side": rows.side, "price": rows.price, "quantity": rows.quantity, "visible quantity": found.visible}
    faulty = rows.fault != UNSAID
    doubted = np.flatnonzero(np.logical_or.reduce([faulty, *(column == UNSAID for column in terms.values())]) & chosen)
    since = np.where(faulty[doubted], rows.time[doubted], found.since[doubted])
    for row in doubted[np.maximum(since, judged[0]) < np.minimum(found.until[doubted], judged[1])][:1]:
        if faulty[row]:
            raise rows.legend.error(rows.fault_at[row], rows.fault[row])
        name = next(name for name, column in terms.items() if column[row] == UNSAID)
        cause = f"order {rows.order[row].decode(errors='replace')} is open, but the log does not give its {name}"
        remedy = "Fill it in, or add the log that holds the order's entry (in FIX, its 35=D)"
        raise InputError(rows.legend.place(rows.origin[row]), cause, remedy)
