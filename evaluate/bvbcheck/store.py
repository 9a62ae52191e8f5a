"""A log of any size in bounded memory: sorted runs, spilled to disk, merged when a symbol is asked for."""

import datetime as dt
import os
import tempfile
import threading
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import pairwise
from typing import IO, Any, Self
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from bvbcheck import clock
from bvbcheck.events import UNSAID, Events
from bvbschemas.errors import InputError
from bvbschemas.report import Input

MEMORY_BYTES = 256 * 2**20  # runs beyond this go to disk
BATCH_ROWS = 2**16
READS_PER_BATCH = 64
MOST_BATCHES_AT_ONCE = 8
STRIDE = 128  # every so many rows of a run, the time stays in memory as an index
COLUMNS = [column.name for column in fields(Events)]

Records = NDArray[np.void]


@dataclass(frozen=True)
class Run:
    """Rows sorted by symbol and time. Their `account` is an index into this run's own accounts."""

    records: Records
    symbols: dict[str, slice]
    accounts: list[str]


def sorted_run(
    columns: Mapping[str, NDArray[Any]], symbol: NDArray[Any], symbols: list[str], accounts: list[str]
) -> Run:
    """Sort the columns of `Events`, given in file order; `symbol` is an index into `symbols`."""
    records = np.empty(len(symbol), [(name, columns[name].dtype) for name in COLUMNS])
    for name in COLUMNS:
        records[name] = columns[name]
    narrow = symbol.astype(np.min_scalar_type(len(symbols)))  # narrow keys get a radix sort
    if _ascends(columns["time"]):
        order = np.argsort(narrow, kind="stable")
    else:
        order = _time_order(columns["time"])
        order = order.take(np.argsort(narrow.take(order), kind="stable"))
    bounds = pairwise([0, *np.bincount(symbol, minlength=len(symbols)).cumsum().tolist()])
    spans = {name: slice(start, stop) for name, (start, stop) in zip(symbols, bounds, strict=True) if start < stop}
    return Run(records.take(order), spans, accounts)


@dataclass(frozen=True)
class _Piece:
    """One symbol's rows of one run."""

    home: Records | int  # in memory, or at this offset of the spill file
    dtype: np.dtype[np.void]
    rows: int
    marks: NDArray[np.int64]  # the time of every STRIDE-th row
    first: int
    last: int


class Log:
    """Every event that was read. Closing it frees the spill file, which has no name and so outlives no crash."""

    def __init__(self) -> None:
        self.accounts: list[str] = []
        self.warnings: list[str] = []
        self.inputs: list[Input] = []
        self.days: set[dt.date] = set()  # on which any file has a row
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
        return sorted(self._pieces)

    @property
    def first(self) -> int | None:
        return min((piece.first for pieces in self._pieces.values() for piece in pieces), default=None)

    @property
    def last(self) -> int | None:
        return max((piece.last for pieces in self._pieces.values() for piece in pieces), default=None)

    def add(self, run: Run) -> None:
        """Take a run over. Of rows with equal times, those added later come later."""
        records = run.records
        numbers = [self._account_number(name) for name in run.accounts]
        if numbers != list(range(len(numbers))):
            records["account"] = np.array([*numbers, UNSAID])[records["account"]]
        self._bytes += records.nbytes
        offset = self._spill(records) if self._bytes > MEMORY_BYTES else None
        for symbol, span in run.symbols.items():
            time = records["time"][span]
            self.days.update(day for day, _ in clock.by_day(time))
            home = records[span] if offset is None else offset + span.start * records.itemsize
            piece = _Piece(home, records.dtype, len(time), time[::STRIDE].copy(), int(time[0]), int(time[-1]))
            self._pieces[symbol].append(piece)

    def batches(self, symbol: str) -> Iterator[Events]:
        """A symbol's events in time order. Batches are cut at instants, so none is split."""
        pieces = self._pieces.get(symbol)
        if not pieces:
            return
        marks = np.sort(np.concatenate([piece.marks for piece in pieces]))
        # In an unsorted log every batch draws on every piece, so larger batches save many small reads.
        overlap = int(np.diff(marks.searchsorted([(piece.first, piece.last) for piece in pieces])).sum()) // len(marks)
        rows = BATCH_ROWS * min(1 + overlap // READS_PER_BATCH, MOST_BATCHES_AT_ONCE)
        cuts = dict.fromkeys(marks[:: max(1, rows // STRIDE)].tolist())
        for start, stop in pairwise([*cuts, max(piece.last for piece in pieces) + 1]):
            yield _merged([self._between(p, start, stop) for p in pieces if p.first < stop and p.last >= start])

    def _account_number(self, name: str) -> int:
        number = self._account_numbers.setdefault(normalize("NFKC", name).casefold(), len(self.accounts))
        if number == len(self.accounts):
            self.accounts.append(name)
        return number

    @cached_property
    def _disk(self) -> IO[bytes]:
        return self._files.enter_context(tempfile.TemporaryFile(buffering=0))

    def _spill(self, records: Records) -> int:
        try:
            offset = self._disk.seek(0, os.SEEK_END)
            rest = records.view(np.uint8).data
            while rest:
                rest = rest[self._disk.write(rest) :]
        except OSError as error:
            cause = f"a log this large needs temporary space, which cannot be written ({error.strerror})"
            raise InputError(tempfile.tempdir, cause, "Free some, or set TMPDIR to a folder with room") from None
        return offset

    def _between(self, piece: _Piece, start: int, stop: int) -> Records:
        low, high = piece.marks.searchsorted([start, stop]).tolist()
        low, high = max(low - 1, 0) * STRIDE, min(high * STRIDE, piece.rows)
        if isinstance(piece.home, int):
            with self._lock:
                self._disk.seek(piece.home + low * piece.dtype.itemsize)
                records = np.frombuffer(self._disk.read((high - low) * piece.dtype.itemsize), piece.dtype)
        else:
            records = piece.home[low:high]
        if start <= piece.first and piece.last < stop:
            return records
        low, high = records["time"].searchsorted([start, stop])
        return records[low:high]


def _merged(parts: list[Records]) -> Events:
    columns = {name: np.concatenate([part[name] for part in parts]) for name in COLUMNS}
    if not _ascends(columns["time"]):
        order = _time_order(columns["time"])
        columns = {name: column.take(order) for name, column in columns.items()}
    return Events(**columns)


def _time_order(time: NDArray[np.int64]) -> NDArray[np.int64]:
    """A stable argsort. Sorting integers that hold a rough time above the row number does most of it, and faster."""
    since, row_bits = time - time.min(), len(time).bit_length()
    dropped = max(0, int(since.max()).bit_length() + row_bits - 63)
    rough: NDArray[np.int64] = np.sort(since >> dropped << row_bits | np.arange(len(time))) & (1 << row_bits) - 1
    return rough.take(np.argsort(time.take(rough), kind="stable")) if dropped else rough


def _ascends(time: NDArray[np.int64]) -> bool:
    return bool((time[1:] >= time[:-1]).all())
