"""Which row follows which: under one id, under a new id, or as a sweep of many orders."""

from dataclasses import dataclass
from itertools import compress

import numpy as np

from bvbcheck.events import UNSAID, Column, Event, Events, Role
from bvbcheck.hashing import NONE, digest, nearest
from bvbcheck.rules.columns import Bools, Ints, grouped
from bvbcheck.rules.orders.effects import Effect, does

SWEPT_BY = ("side", "account", "alias", "entry")


@dataclass(frozen=True)
class Links:
    previous: Ints  # the row whose terms a row keeps, or NONE
    following: Ints  # the row that ends a row's state, or the number of rows

    @classmethod
    def by_id(cls, rows: Events, ended: Bools) -> "Links":
        by_order, is_first = grouped(rows.order)
        previous, following = np.full(len(rows), NONE), np.full(len(rows), len(rows))
        later = np.flatnonzero(~is_first)
        before, after = by_order[later - 1], by_order[later]
        following[before], previous[after] = after, np.where(ended[before], NONE, before)
        return cls(previous, following)

    def inherited(self, values: Column, fresh: Bools | None = None) -> Column:
        """The values with blanks filled from each order's past, which does not reach back beyond a fresh row."""
        blank = values == UNSAID
        if blank.all() or not blank.any():
            return values
        asking = np.flatnonzero(blank & (self.previous != NONE) & (True if fresh is None else ~fresh))
        source = np.arange(len(values))
        source[asking] = self.previous[asking]
        while len(asking):  # each round doubles the reach
            near = source[asking]
            source[asking] = far = source[near]
            asking = asking[far != near]
        return values[source]

    def ever(self, flags: Bools) -> Bools:
        """Whether the flag is set on a row, or in its order's past."""
        return np.not_equal(self.inherited(np.where(flags, 1, UNSAID)), UNSAID)

    def before(self, values: Column) -> Column:
        return np.where(self.previous == NONE, UNSAID, values[self.previous])

    def end(self, rows: Ints, by: Ints) -> None:
        """Let these rows' states end early."""
        np.minimum.at(self.following, rows, by)
        self.previous[self.following[self.previous] != np.arange(len(self.previous))] = NONE


def follow_new_ids(rows: Events, links: Links, ended: Bools) -> None:
    """An order that comes under a new id takes the place of the one that it cites."""
    earlier = links.before(rows.alias)
    known = (links.previous != NONE) & ((earlier == rows.former) | (earlier == rows.alias))
    new = np.flatnonzero((rows.former != UNSAID) & ~known & (rows.event != Event.REJECT) & (rows.event != Event.SWEEP))
    old = nearest(rows.alias, np.flatnonzero(~ended), rows.former[new], new, step=-1)
    stands = (old != NONE) & (links.following[old] > new)
    new, old = new[stands], old[stands]
    links.previous[new] = old
    links.end(old, by=new)


def sweep(rows: Events, links: Links, ended: Bools) -> None:
    """End each order at the first later sweep that takes it in. One that names no account is on every account."""
    sweeps, orders = np.flatnonzero((rows.event == Event.SWEEP) & (rows.holds == UNSAID)), np.flatnonzero(~ended)
    shapes = np.column_stack([getattr(rows, name)[sweeps] != UNSAID for name in SWEPT_BY])
    shape_numbers, unowned = shapes @ (1 << np.arange(len(SWEPT_BY))), rows.account[orders] == UNSAID
    for number in np.unique(shape_numbers):
        alike = shape_numbers == number
        given = list(compress(SWEPT_BY, shapes[alike.argmax()]))
        for these, names in ((orders[~unowned], given), (orders[unowned], [n for n in given if n != "account"])):
            keys = digest(rows.role, *(getattr(rows, name) for name in names))
            by = nearest(keys, sweeps[alike], keys[these], these, step=1)
            links.end(these[by != NONE], by[by != NONE])


def taken_in(rows: Events, sweep: int) -> Bools:
    """The rows in the scope of one sweep."""
    inside: Bools = rows.role == rows.role[sweep]
    for name in SWEPT_BY:
        if (column := getattr(rows, name))[sweep] != UNSAID:
            inside &= (column == column[sweep]) | ((column == UNSAID) & (name == "account"))
    return inside


def attach_to_quotes(rows: Events, links: Links, carried: int) -> None:
    """Execution reports on a quote bear an id of their own. Give them that of the quote's side that they concern.

    They are those that cite a quote, and the fills of orders that were never entered.
    """
    quotes = np.flatnonzero((rows.role == Role.QUOTE) & (rows.event != Event.SWEEP))
    unentered = ~links.ever(~does(rows, Effect.FILLS) | (np.arange(len(rows)) < carried))
    reports = np.flatnonzero((rows.role == Role.ON_QUOTE) | unentered)
    priced = digest(rows.side, rows.price)
    quote = np.where(
        rows.price[reports] == UNSAID,
        nearest(rows.side, quotes, rows.side[reports], reports, step=-1),
        nearest(priced, quotes, priced[reports], reports, step=-1),
    )
    stands = (quote != NONE) & (links.following[quote] > reports)
    order, role, alias = rows.order.copy(), rows.role.copy(), rows.alias.copy()
    order[reports[stands]], alias[reports[stands]] = order[quote[stands]], UNSAID
    role[reports[stands | (rows.role[reports] == Role.ON_QUOTE)]] = Role.QUOTE
    rows.update(order=order, role=role, alias=alias)
