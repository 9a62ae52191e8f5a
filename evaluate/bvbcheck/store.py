"""A log of any size in bounded memory: sorted runs, spilled to disk, merged when a symbol is asked for."""

import datetime as dt
import os
import tempfile
import threading
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import IO, Self
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from bvbcheck import clock
from bvbcheck.events import EVERY_SYMBOL, UNSAID, YES, Events, joined
from bvbcheck.legend import Legend, Unread
from bvbschemas.errors import InputError
from bvbschemas.report import Input

MEMORY_BYTES = 256 * 2**20  # runs beyond this go to disk
BATCH_ROWS = 2**16
READS_PER_BATCH = 64
MOST_BATCHES_AT_ONCE = 8
STRIDE = 128  # every so many rows of a run, the time stays in memory as an index


@dataclass(frozen=True)
class Run:
    """Rows sorted by symbol and time."""

    events: Events
    symbols: dict[str, slice]
    accounts: list[int]  # the legend's numbers, in order of appearance


def sorted_run(events: Events) -> Run:
    """Sort rows that are given in file order."""
    names = events.legend.symbols.items
    narrow = events.symbol.astype(np.min_scalar_type(len(names)))  # narrow keys get a radix sort
    if _ascends(events.time):
        order = np.argsort(narrow, kind="stable")
    else:
        order = _time_order(events.time)
        order = order.take(np.argsort(narrow.take(order), kind="stable"))
    counts = np.bincount(narrow)
    present = np.flatnonzero(counts)
    bounds = pairwise([0, *counts[present].cumsum().tolist()])
    spans = {names[number]: slice(*span) for number, span in zip(present.tolist(), bounds, strict=True)}
    changes = events.account[np.diff(events.account, prepend=UNSAID) != 0].tolist() if "account" in events else []
    columns = {name: column.take(order) for name, column in vars(events).items() if name != "symbol"}
    return Run(Events(events.legend, **columns), spans, [n for n in dict.fromkeys(changes) if n != UNSAID])


@dataclass(frozen=True)
class _Piece:
    """One symbol's rows of one run."""

    home: Events | tuple[int, np.dtype[np.void]]  # in memory, or as records at this offset of the spill file
    rows: int
    marks: NDArray[np.int64]  # the time of every STRIDE-th row
    first: int
    last: int
    reach: int  # the latest time in this piece and those before it


class Log:
    """Every event that was read. Closing it frees the spill file, which has no name and so outlives no crash."""

    def __init__(self) -> None:
        self.legend = Legend()
        self.accounts: list[str] = []
        self.warnings: list[str] = []
        self.assumptions: list[str] = []
        self.inputs: list[Input] = []
        self.first: int | None = None
        self.last: int | None = None
        self.days: set[dt.date] = set()  # on which any file has a row
        self.rows_on: Counter[dt.date] = Counter()
        self.a_row_on: dict[dt.date, int] = {}  # its origin
        self._pieces: dict[str, list[_Piece]] = defaultdict(list)
        self._account_numbers: dict[str, int] = {}
        self._bytes = 0
        self._lock = threading.Lock()
        self._files = ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._files.close()

    @property
    def symbols(self) -> list[str]:
        return sorted({*self._pieces, *self.legend.unread} - {EVERY_SYMBOL})

    def place(self, origin: int) -> tuple[Path, int]:
        """The file that a row is from, and its line or row there."""
        file, line = self.legend.locate(origin)
        return file.path, line

    def warn(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)

    def assume(self, assumption: str) -> None:
        if assumption not in self.assumptions:
            self.assumptions.append(assumption)

    def first_unread(self, symbols: Sequence[str], accounts: Sequence[int] | None = None) -> Unread | None:
        """Of the rows that were set aside, the first that may be in these symbols and on these accounts."""
        rows = (
            row
            for symbol in (*symbols, EVERY_SYMBOL)
            for name, row in self.legend.unread.get(symbol, {}).items()
            if accounts is None or name is None or self._account_numbers.get(_account_key(name)) in accounts
        )
        return min(rows, key=lambda row: row.origin, default=None)

    def add(self, run: Run) -> None:
        """Take a run over. Of rows with equal times, those added later come later."""
        events = run.events
        numbers = [self._account_number(self.legend.accounts.items[spelling]) for spelling in run.accounts]
        if numbers != run.accounts:
            renumbered = np.full(max(run.accounts) + 2, UNSAID)
            renumbered[run.accounts] = numbers
            events.update(account=renumbered[events.account])
        self._bytes += sum(column.nbytes for column in vars(events).values())
        spilled = self._spill(events) if self._bytes > MEMORY_BYTES else None
        for symbol, span in run.symbols.items():
            time, pieces = events.time[span], self._pieces[symbol]
            first, last = int(time[0]), int(time[-1])
            home = (spilled[0] + span.start * spilled[1].itemsize, spilled[1]) if spilled else events[span]
            reach = max(last, pieces[-1].reach) if pieces else last
            pieces.append(_Piece(home, len(time), time[::STRIDE].copy(), first, last, reach))
            self.first = first if self.first is None else min(self.first, first)
            self.last = last if self.last is None else max(self.last, last)
            for day, rows in clock.by_day(time):
                self.days.add(day)
                self.rows_on[day] += rows.stop - rows.start
                self.a_row_on.setdefault(day, int(events.origin[span.start + rows.start]))

    def batches(self, symbol: str, since: int = -clock.NEVER, judged: Sequence[int] | None = None) -> Iterator[Events]:
        """A symbol's events in time order, with those that name no symbol. No instant is split between batches.

        It is an error if some on the `judged` accounts could not be read.
        """
        if unread := self.first_unread([symbol], judged):
            raise unread.error.with_traceback(None)
        own, shared = self._since(symbol, since), self._since(EVERY_SYMBOL, since)
        if not (pieces := own + shared):
            return
        marks = np.sort(np.concatenate([piece.marks for piece in pieces]))
        # In an unsorted log every batch draws on every piece, so larger batches save many small reads.
        overlap = int(np.diff(marks.searchsorted([(piece.first, piece.last) for piece in pieces])).sum()) // len(marks)
        rows = BATCH_ROWS * min(1 + overlap // READS_PER_BATCH, MOST_BATCHES_AT_ONCE)
        cuts = dict.fromkeys(np.maximum(marks[:: max(1, rows // STRIDE)], since).tolist())
        for start, stop in pairwise([*cuts, max(piece.last for piece in pieces) + 1]):
            parts, others = (
                [self._between(piece, start, stop) for piece in its if piece.first < stop and piece.last >= start]
                for its in (own, shared)
            )
            for part in others:
                part.update(shared=np.full(len(part), YES))
            if any(map(len, parts + others)):
                yield _in_order(joined(parts + others))

    def _since(self, symbol: str, since: int) -> list[_Piece]:
        pieces = self._pieces.get(symbol, [])
        return [p for p in pieces[bisect_left(pieces, since, key=lambda piece: piece.reach) :] if p.last >= since]

    def _account_number(self, name: str) -> int:
        number = self._account_numbers.setdefault(_account_key(name), len(self.accounts))
        if number == len(self.accounts):
            self.accounts.append(name)
        return number

    @cached_property
    def _disk(self) -> IO[bytes]:
        return self._files.enter_context(tempfile.TemporaryFile(buffering=0))

    def _spill(self, events: Events) -> tuple[int, np.dtype[np.void]]:
        records = np.empty(len(events), [(name, column.dtype) for name, column in vars(events).items()])
        for name, column in vars(events).items():
            records[name] = column
        try:
            with self._lock:
                offset = self._disk.seek(0, os.SEEK_END)
                rest = records.view(np.uint8).data
                while rest:
                    rest = rest[self._disk.write(rest) :]
        except OSError as error:
            cause = f"a log this large needs temporary space, which cannot be written ({error.strerror})"
            raise InputError(tempfile.tempdir, cause, "Free some, or set TMPDIR to a folder with room") from None
        return offset, records.dtype

    def _between(self, piece: _Piece, start: int, stop: int) -> Events:
        if isinstance(piece.home, Events):
            return piece.home[slice(*piece.home.time.searchsorted([start, stop]))]
        offset, layout = piece.home
        low, high = piece.marks.searchsorted([start, stop]).tolist()
        low, high = max(low - 1, 0) * STRIDE, min(high * STRIDE, piece.rows)
        with self._lock:
            self._disk.seek(offset + low * layout.itemsize)
            records = np.frombuffer(self._disk.read((high - low) * layout.itemsize), layout)
        records = records[slice(*records["time"].searchsorted([start, stop]))]
        return Events(self.legend, **{name: records[name] for name in layout.names or ()})


def _account_key(name: str) -> str:
    return normalize("NFKC", name).casefold()


def _in_order(events: Events) -> Events:
    if "shared" in events:
        return events[np.lexsort((events.origin, events.serial, events.time))]
    return events if _ascends(events.time) else events[_time_order(events.time)]


def _time_order(time: NDArray[np.int64]) -> NDArray[np.int64]:
    """A stable argsort. Sorting integers that hold a rough time above the row number does most of it, and faster."""
    since, row_bits = time - time.min(), len(time).bit_length()
    dropped = max(0, int(since.max()).bit_length() + row_bits - 63)
    rough: NDArray[np.int64] = np.sort(since >> dropped << row_bits | np.arange(len(time))) & (1 << row_bits) - 1
    return rough.take(np.argsort(time.take(rough), kind="stable")) if dropped else rough


def _ascends(time: NDArray[np.int64]) -> bool:
    return bool((time[1:] >= time[:-1]).all())
