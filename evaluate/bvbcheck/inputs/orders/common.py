"""The fields that every format has: where a row is, and its symbol, account and id."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow.compute as pc

from bvbcheck.events import EVERY_SYMBOL, UNSAID, Events
from bvbcheck.facts import Instrument
from bvbcheck.hashing import digest
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import LONGEST_ID, Integers, Mask
from bvbcheck.inputs.columns.rows import Rows
from bvbcheck.inputs.columns.vocabulary import symbol_name
from bvbcheck.legend import LINE_BITS, Legend, Unread
from bvbschemas.errors import InputError

MOST_SYMBOLS = 50_000


@dataclass(frozen=True)
class Context:
    legend: Legend
    instruments: Mapping[str, Instrument]
    warn: Callable[[str], None]
    assume: Callable[[str], None]

    @cached_property
    def by_isin(self) -> dict[str, str]:
        return symbols_by_isin(self.instruments)

    def events(self, rows: Rows, time: Integers) -> Events:
        origin = rows.lines + (self.legend.files.number(rows.file) << LINE_BITS)
        events = Events(self.legend, time=time, origin=origin, symbol=self._symbols(rows))
        if "account" in rows:
            events.said(account=cells.translated(rows.text("account"), self.legend.accounts.number, UNSAID))
        return events

    def timed(self, rows: Rows, times: Callable[[Rows], Integers], of_many: Mask | bool = False) -> Mask:
        """Which rows have a time that can be read. The others are set aside; those `of_many` for every symbol."""
        times(lenient := rows.lenient(self.legend.faults))
        bad: Mask = lenient.faults != UNSAID
        if bad.any():
            events = self.events(rows, np.zeros(len(rows), np.int64))
            events.update(symbol=np.where(of_many, self.legend.symbols.number(EVERY_SYMBOL), events.symbol))
            faults = lenient.faults[bad]
            self._set_aside(events := events[bad], lambda row: self.legend.error(events.origin[row], faults[row]))
        return ~bad

    def set_aside(self, rows: Rows, cause: str, remedy: str) -> None:
        """Leave out rows that cannot be read. They stop the run if their symbol and account are judged."""
        events = self.events(rows, np.zeros(len(rows), np.int64))
        self._set_aside(events, lambda row: InputError(self.legend.place(events.origin[row]), cause, remedy))

    def _set_aside(self, events: Events, error: Callable[[int], InputError]) -> None:
        for row in np.unique(digest(events.symbol, events.account), return_index=True)[1].tolist():
            account = None if events.account[row] == UNSAID else self.legend.accounts.items[events.account[row]]
            symbol = self.legend.symbols.items[events.symbol[row]]
            self.legend.set_aside(symbol, account, Unread(int(events.origin[row]), error(row)))

    def symbols_in(self, rows: Rows, column: str, wanted: Callable[[str], bool] = bool) -> Integers:
        register = self.legend.symbols

        def number(text: str) -> int:
            name = self.by_isin.get(name := symbol_name(text), name)
            if len(register.items) > MOST_SYMBOLS:
                remedy = "Check that the symbols are in this column, or leave other instruments out"
                raise InputError(rows.file.path, f"the logs have more than {MOST_SYMBOLS:,} symbols", remedy)
            return register.number(name) if wanted(name) and name != "[N/A]" else UNSAID

        return cells.translated(rows.text(column), number, UNSAID)

    def _symbols(self, rows: Rows) -> Integers:
        """A symbol that the instruments file lists comes first, then an ISIN that it lists, then either as it is."""
        columns = ["symbol", *(name for name in ("other_id", "isin") if name in rows)]
        tests = [self.instruments.__contains__, bool] if columns[1:] and self.by_isin else [bool]
        first, *others = [(column, test) for test in tests for column in columns]
        found = self.symbols_in(rows, *first)
        for choice in others:
            if (found == UNSAID).any():
                found = np.where(found == UNSAID, self.symbols_in(rows, *choice), found)
        if found.min(initial=0) >= 0:
            return found
        return np.where(found == UNSAID, self.legend.symbols.number(EVERY_SYMBOL), found)


def symbols_by_isin(instruments: Mapping[str, Instrument]) -> dict[str, str]:
    """An ISIN that several symbols share is that of the first."""
    return {known.isin: symbol for symbol, known in reversed(list(instruments.items())) if known.isin}


def order_ids(rows: Rows, needed: Mask | bool = True) -> np.ndarray:
    rows.require("order_id", needed)
    ids = rows.text("order_id")
    rows.refuse("order_id", cells.lengths(ids) > LONGEST_ID, "is too long for an id", "Shorten it")
    return cells.fixed_width(ids)


def digests(rows: Rows, name: str) -> Integers:
    """Of a column of names, or UNSAID."""
    if name not in rows:
        return np.broadcast_to(UNSAID, len(rows))
    found = digest(cells.fixed_width(rows.text(name)))
    return np.where(cells.mask(pc.is_null(rows[name])), UNSAID, found) if rows[name].null_count else found
