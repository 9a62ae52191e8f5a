"""Order events as columns: what every log format is mapped onto. `rules.orders` decides what they mean."""

import threading
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, auto
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from bvbschemas.errors import InputError

PRICE_SCALE = 10**9
BUY, SELL, NEITHER = 0, 1, 2  # a cross, a loan or a subscription is on neither side of the book
UNSAID = -1
NO, YES = 0, 1
EVERY_SYMBOL = "*"  # of a row that names none, such as a mass cancel
LINE_BITS = 32

Column = NDArray[Any]
T = TypeVar("T", bound=Hashable)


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
    REFUSED = auto()  # a cancel or a replace was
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


class Fault(NamedTuple):
    """A cell that could not be read. It stops the run only if its order could bear on the verdict."""

    column: str
    cause: str
    remedy: str
    grave: bool = False  # it leaves in doubt whether the order is open at all


class File(NamedTuple):
    path: Path
    unit: str = "line"  # or row, with its worksheet
    reading: int = 0  # tells apart the contents that one path has had

    def place(self, line: int) -> str:
        return f"{self.path}, {self.unit} {line}"


class Register(Generic[T]):
    """Numbers for things that recur, given out on any thread."""

    def __init__(self) -> None:
        self.items: list[T] = []
        self._numbers: dict[T, int] = {}
        self._lock = threading.Lock()

    def number(self, item: T) -> int:
        with self._lock:
            if item not in self._numbers:
                self._numbers[item] = len(self.items)
                self.items.append(item)
            return self._numbers[item]


@dataclass(frozen=True)
class Legend:
    """What the numbers in the columns stand for."""

    files: Register[File] = field(default_factory=Register)
    symbols: Register[str] = field(default_factory=Register)
    accounts: Register[str] = field(default_factory=Register)  # each spelling apart
    faults: Register[Fault] = field(default_factory=Register)

    def locate(self, origin: int) -> tuple[File, int]:
        file, line = divmod(int(origin), 1 << LINE_BITS)
        return self.files.items[file], line

    def place(self, origin: int) -> str:
        return File.place(*self.locate(origin))

    def error(self, origin: int, fault: int) -> InputError:
        column, cause, remedy, _ = self.faults.items[fault]
        return InputError(f"{self.place(origin)}, column {column}", cause, remedy)


TYPES = {
    "i8": "time origin price quantity visible peak start expiry alias former entry identity serial resumes fault_at",
    "i4": "symbol account fault sequence",
    "i2": "effect",
    "i1": "side event status kind validity in_auction undisclosed working role resent ending shared suspended",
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
    kind: Column
    validity: Column
    in_auction: Column  # restricted to auctions
    working: Column
    start: Column
    expiry: Column
    role: Column
    alias: Column  # a digest of the name by which a later row may cite the order
    former: Column  # the alias of the order that this one replaces; on a sweep or its refusal, the request's id
    entry: Column  # a digest of a quote's id within a mass quote
    identity: Column  # a digest that a message shares with its resends
    resent: Column
    sequence: Column  # in its FIX session
    serial: Column  # in the order of reading
    shared: Column  # the row names no symbol, so every symbol gets it
    ending: Column
    fault: Column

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


def digest(*columns: Column) -> NDArray[np.int64]:
    """A hash of each row, never UNSAID. Text has the same one whatever its padding."""
    total = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        total = _scrambled(total)
        if column.dtype.kind != "S":
            total += column
            continue
        width = -(-column.itemsize // 8)
        for place, word in enumerate(column.astype(f"S{8 * width}").view(np.int64).reshape(-1, width).T):
            total += _scrambled(word * (2 * place + 1))
    return _scrambled(total) & (2**63 - 1)


def occurrence(values: Column) -> NDArray[np.int64]:
    """How many equal values stand before each."""
    order = np.argsort(values, kind="stable")
    counts = np.empty_like(order)
    counts[order] = np.arange(len(values)) - values[order].searchsorted(values[order])
    return counts


def _scrambled(words: NDArray[np.int64]) -> NDArray[np.int64]:
    bits = words.view(np.uint64)
    bits = (bits ^ (bits >> 31)) * 0x5851F42D4C957F2D
    return ((bits ^ (bits >> 29)) * 0x14057B7EF767814F).view(np.int64)
