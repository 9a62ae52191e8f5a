"""Order events as columns: what every log format is mapped onto. `rules.orders` decides what they mean."""

from collections.abc import Sequence
from enum import IntEnum, auto
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bvbcheck.legend import Legend

PRICE_SCALE = 10**9
BUY, SELL, NEITHER = 0, 1, 2  # a cross, a loan or a subscription is on neither side of the book
UNSAID = -1
NO, YES = 0, 1
EVERY_SYMBOL = "*"  # of a row that names none, such as a mass cancel

Column = NDArray[Any]


class Event(IntEnum):
    """What happened to an order. The same words give its status."""

    NEW = auto()
    REPLACE = auto()
    RESTATE = auto()
    FILL = auto()  # in part or in full: the quantity tells
    PART_FILL = auto()
    FULL_FILL = auto()
    CANCEL = auto()
    END = auto()  # expired, or over in some other way
    REJECT = auto()
    DONE_FOR_DAY = auto()
    SUSPEND = auto()
    INACTIVE = auto()
    ACTIVE = auto()
    TRIGGER = auto()
    LIVE = auto()  # FIX's status, which overrules the event beside it
    PENDING = auto()
    REFUSED = auto()  # a cancel, a replace or a quote was
    SWEEP = auto()  # ends every order that has the row's role, and the side, account, alias and entry that it gives


class Kind(IntEnum):
    LIMIT = auto()
    ICEBERG = auto()
    HIDDEN = auto()
    STOP = auto()
    TO_LIMIT = auto()  # gets a price only if a part is left over
    MARKET = auto()
    OFF_BOOK = auto()
    PEGGED = auto()
    IMMEDIATE = auto()  # some exports give this validity as a type


class Validity(IntEnum):
    DAY = auto()
    UNTIL_CANCELLED = auto()
    UNTIL_DATE = auto()
    UNTIL_TIME = auto()
    AFTER = auto()
    IMMEDIATE = auto()
    AUCTION = auto()


class Role(IntEnum):
    QUOTE = auto()
    ON_QUOTE = auto()  # an execution report that cites a quote


class Ending(IntEnum):
    """Of a file's last row, when no line end follows it."""

    PLAIN = auto()
    IN_SIZE = auto()  # more digits could follow
    ODD = auto()  # its last cell looks like the start of a longer one


TYPES = {
    "i8": """time origin price quantity visible peak start expiry alias former entry identity serial resumes fault_at
        request ticket part cited""",
    "i4": "symbol security account fault sequence",
    "i2": "effect",
    "i1": """side event status kind validity in_auction undisclosed display conditional working role holds resent
        ending shared suspended""",
}
TYPE_OF = {name: np.dtype(kind) for kind, names in TYPES.items() for name in names.split()}


class Events:
    """Equally long columns. One that no row gives is left out, so it costs nothing, and reads as UNSAID."""

    __slots__ = ("__dict__", "legend")

    time: NDArray[np.int64]
    order: NDArray[np.bytes_]  # the id in UTF-8; the width may differ between batches
    origin: NDArray[np.int64]  # the file's number above LINE_BITS of line
    symbol: Column
    account: Column
    event: Column
    status: Column
    side: Column
    price: Column  # times PRICE_SCALE
    quantity: Column  # still open
    visible: Column  # on this row
    peak: Column  # the most that the order shows, from this row on
    undisclosed: Column
    display: Column  # a Kind that a column of yes and no gives, beside the type
    kind: Column
    conditional: Column  # it waits for a trigger, whatever its type
    validity: Column
    in_auction: Column  # restricted to auctions
    working: Column
    start: Column
    expiry: Column
    role: Column
    holds: Column  # a sweep that only suspends (YES) or releases (NO)
    alias: Column  # a digest of the name by which a later row may cite the order
    former: Column  # the alias of the order that this one replaces; on a refusal, the identity of what is refused
    entry: Column  # a digest of a quote's id within a mass quote
    identity: Column  # a digest that a message shares with its resends
    resent: Column
    sequence: Column  # in its FIX session
    serial: Column  # in the order of reading
    shared: Column  # the row names no symbol, so every symbol gets it
    ending: Column
    fault: Column
    # Only while FIX is read
    security: Column  # the symbol that tag 48 would be on its own
    request: Column  # digests of the ids of a quote, of its message and of its entry, or of those that a reply cites
    ticket: Column
    part: Column
    cited: Column  # the sequence number that a reject cites

    def __init__(self, legend: Legend, **columns: Column) -> None:
        self.legend = legend
        self.update(**columns)

    def __len__(self) -> int:
        return len(self.time)

    def __getattr__(self, name: str) -> Column:
        if name not in TYPE_OF:
            raise AttributeError(name)
        return np.broadcast_to(TYPE_OF[name].type(UNSAID), len(self))

    def __contains__(self, name: str) -> bool:
        return name in vars(self)

    def __getitem__(self, rows: Column | slice) -> "Events":
        if not isinstance(rows, slice) and rows.dtype == np.bool_:
            rows = slice(None) if rows.all() else np.flatnonzero(rows)
        return Events(self.legend, **{name: column[rows] for name, column in vars(self).items()})

    def update(self, **columns: Column) -> None:
        for name, column in columns.items():
            vars(self)[name] = column.astype(TYPE_OF.get(name, column.dtype), copy=False)

    def said(self, **columns: Column) -> None:
        """Add those of the columns that say anything."""
        self.update(**{name: column for name, column in columns.items() if (column != UNSAID).any()})


def joined(parts: Sequence[Events]) -> Events:
    if len(parts) == 1:
        return parts[0]
    names = dict.fromkeys(name for part in parts for name in vars(part))
    return Events(parts[0].legend, **{name: np.concatenate([getattr(p, name) for p in parts]) for name in names})
