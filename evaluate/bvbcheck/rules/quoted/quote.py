"""The firm quote, and whether it is presence or why not, over stretches of time in which no order changes."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from bvbcheck.events import BUY, PRICE_SCALE, SELL
from bvbcheck.rules.columns import Bools, Ints
from bvbcheck.rules.intervals import NONE, range_maximum
from bvbcheck.rules.owed.readings import Quoting
from bvbcheck.rules.quoted.book import Book
from bvbschemas.report import CAUSES

# A state is an index into CAUSES, or PRESENT.
NO_QUOTE, ONE_SIDED, VOLUME, CROSSED, SPREAD, PRESENT = range(len(CAUSES) + 1)
STATES = PRESENT + 1
QUALIFIES = 1 << 62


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


def quote(book: Book, limits: Quoting, starts: Ints, waived: Bools) -> Quote:
    """The quote at each of the sorted instants `starts`; `waived` says where no ask is owed."""
    bid, ask = (_best(book, side, int(limits.min_volume or 0), starts) for side in (BUY, SELL))
    has_bid, has_ask = bid.row != NONE, ask.row != NONE
    causes = [
        ~has_bid & ~has_ask,
        ~has_bid | (~has_ask & ~waived),
        ~bid.qualifies | (~ask.qualifies & ~waived),
        (ask.price <= bid.price) & ~waived,
        _too_wide(bid.price, ask.price, limits) & ~waived,
    ]
    return Quote(bid, ask, np.select(causes, range(PRESENT), PRESENT))


def _best(book: Book, side: int, min_volume: int, starts: Ints) -> Side:
    rows = np.flatnonzero((book.rows.side == side) & (book.until > book.rows.time))
    first, last = np.searchsorted(starts, book.rows.time[rows]), np.searchsorted(starts, book.until[rows])
    seen = np.flatnonzero(first < last)
    rows, first, last = rows[seen], first[seen], last[seen]
    if not len(rows):
        nothing = np.zeros(len(starts), np.int64)
        return Side(nothing + NONE, nothing > 0, nothing, nothing)
    # One key ranks orders by whether they qualify, then by price, and still says which row won.
    row_bits = len(book.until).bit_length()
    price = book.rows.price[rows]
    merit = price - price.min() if side == BUY else price.max() - price
    if int(merit.max()) << row_bits >= QUALIFIES:  # prices too far apart for the key are replaced by their ranks
        merit = np.searchsorted(np.unique(merit), merit)
    keys = (book.rows.visible[rows] >= min_volume) * QUALIFIES | merit << row_bits | rows
    best = range_maximum(len(starts), first, last, keys)
    row = np.where(best == NONE, NONE, best & (1 << row_bits) - 1)
    return Side(row, best >= QUALIFIES, book.rows.price[row], book.rows.visible[row])


def _too_wide(bid: Ints, ask: Ints, limits: Quoting) -> Bools:
    if limits.max_spread is None:
        return np.zeros(len(bid), np.bool_)
    if limits.spread_in_price:
        return ask - bid > int(limits.max_spread * PRICE_SCALE)
    ratio = 1 + Fraction(limits.max_spread) / 100
    if int(max(bid.max(initial=0), ask.max(initial=0))) * ratio.numerator > np.iinfo(np.int64).max:
        bid, ask = bid.astype(object), ask.astype(object)  # Python's integers are slow but cannot overflow
    return ask * ratio.denominator > bid * ratio.numerator
