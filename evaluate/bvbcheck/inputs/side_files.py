"""Halts, holdings, instruments and the calendar, through the same readers as the logs."""

import datetime as dt
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Literal, TypeVar, get_args

import numpy as np
import pyarrow.compute as pc

from bvbcheck.clock import NEVER, instant
from bvbcheck.events import UNSAID
from bvbcheck.facts import CalendarDay, Facts, Halt, Holding, Instrument
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.headers import CALENDAR, HALTS, HOLDINGS, INSTRUMENTS, LOGS, STRESSED, Layout, find_header
from bvbcheck.inputs.columns.rows import Rows
from bvbcheck.inputs.columns.vocabulary import DAY_IS_OPEN, key, symbol_name
from bvbcheck.inputs.formats.stream import Source
from bvbcheck.inputs.formats.tables import tables_in
from bvbcheck.inputs.orders.common import symbols_by_isin
from bvbcheck.inputs.style import Style
from bvbcheck.inputs.values.habits import Habits
from bvbcheck.inputs.values.numbers import quantities
from bvbcheck.inputs.values.times import bare_dates, days, instants
from bvbschemas.command import say
from bvbschemas.errors import InputError
from bvbschemas.report import Input

CLOCK = r"([01]?\d|2[0-3])[:.]([0-5]\d)(?::([0-5]\d))?"
HOURS = re.compile(rf"{CLOCK}\s*[-–—]\s*{CLOCK}", re.ASCII)
EVERY = ("ALL", "TOATE")
LEI = ("LEI", "LEU")

K = TypeVar("K")
T = TypeVar("T")
Dated = TypeVar("Dated", Halt, Holding)
Kind = Literal["halts", "stressed", "holdings", "instruments", "calendar"]


def read_facts(
    style: Style,
    *,
    halts: Path | None = None,
    stressed: Path | None = None,
    holdings: Path | None = None,
    instruments: Path | None = None,
    calendar: Path | None = None,
    warn: Callable[[str], None] = say,
) -> tuple[Facts, list[Input]]:
    """`warn` is told of worksheets and columns that were not read."""
    inputs = []

    def read(kind: Kind, path: Path | None, layout: Layout, items: Callable[[Rows, Habits], Iterator[T]]) -> list[T]:
        if path is None:
            return []
        source, found = Source(path), list[T]()
        inputs.append(Input(kind=kind, name=path.name, sha256=source.sha256()))
        for table in tables_in(source, [layout], style, warn):
            if not find_header([table.header.cells], LOGS, style).missing:
                raise InputError(path, f"it holds a log, not {layout.noun}", f"Give --{kind} a file of its own")
            habits = Habits(style, table)
            found += [item for part in table.parts() if len(rows := part()) for item in items(rows, habits)]
        return found

    known = _one_each(read("instruments", instruments, INSTRUMENTS, _instruments), instruments)
    by_isin = symbols_by_isin(known)

    def named(items: list[Dated]) -> tuple[Dated, ...]:
        return tuple(replace(item, symbol=by_isin.get(item.symbol, item.symbol)) for item in items)

    facts = Facts(
        halts=named(read("halts", halts, HALTS, _halts)),
        stressed=named(read("stressed", stressed, STRESSED, _halts)),
        holdings=named(sorted(read("holdings", holdings, HOLDINGS, _holdings), key=lambda holding: holding.time)),
        instruments=known,
        calendar=_one_each(read("calendar", calendar, CALENDAR, _calendar), calendar),
    )
    return facts, sorted(inputs, key=lambda given: get_args(Kind).index(given.kind))


def _halts(rows: Rows, habits: Habits) -> Iterator[Halt]:
    start, end = instants(rows, "start", habits), np.full(len(rows), NEVER)  # with no end, it is still halted
    ended = ~cells.blank(rows["end"])
    rows.require("end", rows.given("end_date"))
    if ended.any():
        end[ended] = instants(rows.where(ended), "end", habits)
    resumes = bool(re.search("relu|resum", key(rows.titles["end"])))
    for name, times, days_on in (("start", start, 0), ("end", end, not resumes)):  # a bare date is that whole day
        bare = bare_dates(rows, name)
        times[bare] = [instant(dt.date.fromordinal(day + days_on)) for day in days(rows.where(bare), name, habits)]
    rows.refuse(
        "end",
        end - bare_dates(rows, "end") * (not resumes) < start,
        "is before the start",
        "Correct one of them",
    )
    reasons = [reason or "" for reason in rows.text("reason").to_pylist()]
    for row, listed in enumerate(_symbols(rows)):
        for symbol in re.split(r"\s*[,;]\s*", listed):
            yield Halt("*" if symbol in EVERY else symbol, int(start[row]), int(end[row]), reasons[row])


def _holdings(rows: Rows, habits: Habits) -> Iterator[Holding]:
    rows.require("quantity")
    times, held = instants(rows, "time", habits), quantities(rows, "quantity", habits)
    return map(Holding, times.tolist(), _symbols(rows), held.tolist())


def _instruments(rows: Rows, habits: Habits) -> Iterator[tuple[str, Instrument]]:
    rows.require("symbol")
    first, last = days(rows, "first_day", habits), days(rows, "last_day", habits)
    rows.refuse("last_day", (last != UNSAID) & (last < first), "is before the first day", "Correct one of them")
    issuer, product, underlying, currency, isin = (
        pc.utf8_normalize(rows.text(name), "NFKC").to_pylist()
        for name in ("issuer", "product", "underlying", "currency", "isin")
    )
    sessions = rows.text("session").to_pylist()
    for row, symbol in enumerate(_symbols(rows)):
        yield (
            symbol,
            Instrument(
                symbol,
                issuer=issuer[row],
                product=product[row],
                underlying=underlying[row] and symbol_name(underlying[row]),
                first_day=_date(first[row]),
                last_day=_date(last[row]),
                currency=currency[row] and ("RON" if currency[row].upper() in LEI else currency[row].upper()),
                isin=isin[row] and symbol_name(isin[row]),
                session=_hours(rows, row, "session", sessions[row]),
            ),
        )


def _calendar(rows: Rows, habits: Habits) -> Iterator[tuple[dt.date, CalendarDay]]:
    """A day with no status is open if it has hours, and otherwise closed."""
    rows.require("date")
    rows.require("start", ~cells.blank(rows["end"]))
    rows.require("end", ~cells.blank(rows["start"]))
    status = rows.meanings("status", DAY_IS_OPEN)
    session, start, end = (rows.text(name).to_pylist() for name in ("session", "start", "end"))
    for row, ordinal in enumerate(days(rows, "date", habits).tolist()):
        written = session[row] or (start[row] and f"{start[row]}-{end[row]}")
        hours = _hours(rows, row, "session" if session[row] else "start", written)
        is_open = bool(hours if status[row] == UNSAID else status[row])
        yield dt.date.fromordinal(ordinal), CalendarDay(is_open, hours if is_open else None)


def _hours(rows: Rows, row: int, column: str, written: str | None) -> tuple[dt.time, dt.time] | None:
    if found := HOURS.fullmatch(written or ""):
        hour, minute, second, end_hour, end_minute, end_second = map(int, found.groups("0"))
        start, end = dt.time(hour, minute, second), dt.time(end_hour, end_minute, end_second)
        if start < end:
            return start, end
    bad = (np.arange(len(rows)) == row) & bool(written)
    rows.refuse(column, bad, "does not give a session's hours", "Write them like 10:00-13:00, the start first")
    return None


def _symbols(rows: Rows) -> list[str]:
    rows = rows.first_of("symbol", "isin")
    rows.require("symbol")
    return [symbol_name(symbol) for symbol in rows.text("symbol").to_pylist()]


def _date(ordinal: int) -> dt.date | None:
    return None if ordinal == UNSAID else dt.date.fromordinal(ordinal)


def _one_each(pairs: list[tuple[K, T]], path: Path | None) -> dict[K, T]:
    found: dict[K, T] = {}
    for name, value in pairs:
        if found.setdefault(name, value) != value:
            raise InputError(path, f"two rows for {name} disagree", "Keep one of them")
    return found
