"""The firm quote, and whether it is presence or why not, over stretches of time in which no order changes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

import numpy as np

from bvbcheck.events import BUY, PRICE_SCALE, SELL
from bvbcheck.rules.columns import Bools, Ints
from bvbcheck.rules.intervals import NONE, range_maximum
from bvbcheck.rules.owed.variants import Figure, Quoting
from bvbcheck.rules.quoted.book import Book
from bvbschemas.obligation import Band
from bvbschemas.report import CAUSES

# A state is an index into CAUSES, or PRESENT.
NO_QUOTE, ONE_SIDED, VOLUME, CROSSED, SPREAD, PRESENT = range(len(CAUSES) + 1)
STATES = PRESENT + 1
QUALIFIES = 1 << 62
ASKS_SHARE = {"percent_of_mid": Fraction(1, 2), "percent_of_ask": Fraction(1)}  # in what a spread is a percentage of
Rule = TypeVar("Rule")


@dataclass(frozen=True)
class Side:
    """The best order of one side in each stretch: a qualifying one if there is any."""

    row: Ints  # in the book, or NONE
    qualifies: Bools
    price: Ints
    size: Ints


@dataclass(frozen=True)
class Quote:
    bid: Side
    ask: Side
    state: Ints


def quote(book: Book, starts: Ints, limits: Sequence[Quoting], which: Ints, waived: Bools) -> Quote:
    """The quote at each of the sorted instants `starts`: `which` of the limits holds there, and is the ask `waived`?"""
    best = np.empty((2, len(starts)), np.int64)
    for least, at in where_each([each.min_volume for each in limits], which):
        qualifying = reaches(book.rows.price, book.rows.visible, least)
        best[0, at], best[1, at] = (_best(book, side, qualifying, starts[at]) for side in (BUY, SELL))
    bid, ask = (_side(book, keys) for keys in best)
    too_wide = np.empty(len(starts), np.bool_)
    for (usual, bands), at in where_each([(each.max_spread, each.bands) for each in limits], which):
        bids, asks = bid.price[at], ask.price[at]
        wide = _too_wide(bids, asks, usual)
        for band, limit in bands:
            wide = np.where(within(bids, band), _too_wide(bids, asks, limit), wide)
        too_wide[at] = wide
    has_bid, has_ask = bid.row != NONE, ask.row != NONE
    causes = [
        ~has_bid & ~has_ask,
        ~has_bid | (~has_ask & ~waived),
        ~bid.qualifies | (~ask.qualifies & ~waived),
        (ask.price <= bid.price) & ~waived,
        too_wide & ~waived,
    ]
    return Quote(bid, ask, np.select(causes, range(PRESENT), PRESENT))


def where_each(rules: Sequence[Rule], which: Ints) -> Iterator[tuple[Rule, Ints | slice]]:
    """Each distinct rule that `which` picks, and where it does."""
    numbers = [0] if len(rules) == 1 else np.flatnonzero(np.bincount(which)).tolist()
    picked = dict.fromkeys(rules[number] for number in numbers)
    for rule in picked:
        is_it = np.array([each == rule for each in rules])
        yield rule, slice(None) if len(picked) == 1 else np.flatnonzero(is_it[which])


def reaches(price: Ints, quantity: Ints, least: Figure) -> Bools:
    """Whether orders are large enough."""
    if least.unit != "value":
        return quantity >= math.ceil(least.value or 0)
    worth = _roomy(price, int(quantity.max(initial=0))) * quantity
    return worth >= math.ceil(Fraction(least.value or 0) * PRICE_SCALE)


def _best(book: Book, side: int, qualifying: Bools, starts: Ints) -> Ints:
    """One key ranks orders by whether they qualify, then by price, and still says which row won."""
    rows = np.flatnonzero((book.rows.side == side) & (book.until > book.since))
    first, last = np.searchsorted(starts, book.since[rows]), np.searchsorted(starts, book.until[rows])
    seen = np.flatnonzero(first < last)
    rows, first, last = rows[seen], first[seen], last[seen]
    if not len(rows):
        return np.full(len(starts), NONE)
    row_bits = len(book.until).bit_length()
    price = book.rows.price[rows]
    merit = price - price.min() if side == BUY else price.max() - price
    if int(merit.max()) << row_bits >= QUALIFIES:  # prices too far apart for the key are replaced by their ranks
        merit = np.searchsorted(np.unique(merit), merit)
    return range_maximum(len(starts), first, last, qualifying[rows] * QUALIFIES | merit << row_bits | rows)


def _side(book: Book, best: Ints) -> Side:
    if not len(book.until):
        return Side(best, best > 0, np.zeros_like(best), np.zeros_like(best))
    row = np.where(best == NONE, NONE, best & (1 << len(book.until).bit_length()) - 1)
    return Side(row, best >= QUALIFIES, book.rows.price[row], book.rows.visible[row])


def _too_wide(bid: Ints, ask: Ints, limit: Figure) -> Bools:
    if limit.value is None:
        return np.zeros(len(bid), np.bool_)
    if limit.unit == "price":
        return ask - bid > int(limit.value * PRICE_SCALE)
    # ask - bid > rate * (share * ask + (1 - share) * bid), with each price on one side and no fractions
    rate, share = Fraction(limit.value) / 100, ASKS_SHARE.get(limit.unit or "", 0)
    top, bottom = ((1 - rate * share) / (1 + rate * (1 - share))).as_integer_ratio()
    return _roomy(ask, top) * top > _roomy(bid, bottom) * bottom


def within(bid: Ints, band: Band) -> Bools:
    lowest, highest = 0, np.iinfo(np.int64).max
    if band.at_least is not None:
        lowest = math.ceil(band.at_least * PRICE_SCALE)
    if band.above is not None:
        lowest = math.floor(band.above * PRICE_SCALE) + 1
    if band.at_most is not None:
        highest = math.floor(band.at_most * PRICE_SCALE)
    if band.below is not None:
        highest = math.ceil(band.below * PRICE_SCALE) - 1
    return (lowest <= bid) & (bid <= highest)


def _roomy(prices: Ints, factor: int) -> Ints:
    """Fit to be multiplied by the factor. Python's integers are slow but cannot overflow."""
    fits = int(prices.max(initial=1)) * abs(factor) <= np.iinfo(np.int64).max
    return prices if fits else prices.astype(object)
