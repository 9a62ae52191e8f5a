"""Which sheets cover a symbol, and what they come to on a day."""

import datetime as dt
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from bvbcheck.facts import Instrument
from bvbcheck.rules.owed.library import refuse_ties
from bvbcheck.rules.owed.readings import Clause
from bvbschemas import InputError
from bvbschemas.names import different_names, may_be_same, same_name
from bvbschemas.succession import Entry, Reach, standing, turning_days
from bvbschemas.text import name_key, some

Entries = tuple[Entry, ...]


class Scope:
    def __init__(
        self, entries: Sequence[Entry], instruments: dict[str, Instrument], asked: Sequence[str], logged: Sequence[str]
    ) -> None:
        self.entries = entries
        self.covering: dict[str, Entries] = {}
        self.presumed: set[tuple[str, Entry]] = set()  # nothing says that the symbol is this issuer's
        self.idle: list[Entry] = []  # they cover no symbol
        self._instruments = instruments
        self._series: dict[str, list[Instrument]] = defaultdict(list)
        self._dates = cache(_dates)
        self._clauses: dict[tuple[Entries, int, int | None], Clause] = {}
        self._alike: dict[object, Clause] = {}
        for instrument in instruments.values():
            if instrument.product:
                self._series[name_key(instrument.product)].append(instrument)
        for entry in sorted(entries, key=lambda entry: (-entry.reach, entry.sheet.kind != "parameters")):
            if not (symbols := self._symbols(entry, asked or logged)):
                self.idle.append(entry)
            self.covering |= {symbol: (*self.covering.get(symbol, ()), entry) for symbol in symbols}

    def instrument(self, symbol: str) -> Instrument:
        return self._instruments.get(symbol) or Instrument(symbol)

    def governing(self, symbol: str, day: dt.date) -> Clause | None:
        """None where no sheet covers the symbol, or it is not listed that day."""
        if not (entries := self.covering.get(symbol)) or not _is_alive(self.instrument(symbol), day):
            return None
        turns, ranked_from = self._dates(entries)
        maturity = self._maturity(symbol, day) if ranked_from <= day else None
        key = entries, bisect_right(turns, day), maturity
        if key not in self._clauses:
            self._refuse_rivals(symbol, [entry for entry in entries if entry.first_day.earliest <= day])
            refuse_ties(symbol, found := standing(entries, day, maturity))
            self._clauses[key] = self._alike.setdefault(found, Clause(found))
        return self._clauses[key]

    def _symbols(self, entry: Entry, offered: Sequence[str]) -> Sequence[str]:
        if entry.reach is Reach.NAMED:
            return entry.obligation.symbols
        if entry.reach is Reach.PRODUCT:
            return [series.symbol for series in self._series.get(name_key(entry.obligation.product or ""), [])]
        issuer = entry.sheet.issuer
        symbols = [symbol for symbol, known in self._instruments.items() if same_name(known.issuer, issuer)]
        if entry.sheet.kind != "parameters":  # a notice follows the sheets that it is about
            symbols = [symbol for symbol in symbols if symbol not in self.covering]
            symbols += [symbol for symbol in self.covering if self._is_about(entry, symbol)]
        if not symbols:
            symbols = [symbol for symbol in offered if not self._is_anothers(symbol, issuer)]
            self.presumed |= {(symbol, entry) for symbol in symbols}
        return symbols

    def _is_about(self, notice: Entry, symbol: str) -> bool:
        return any(notice.takes_in(entry, self.instrument(symbol).issuer) for entry in self.covering[symbol])

    def _is_anothers(self, symbol: str, issuer: str | None) -> bool:
        return not may_be_same(self.instrument(symbol).issuer, issuer) or any(
            entry.reach > Reach.ISSUER and not same_name(entry.sheet.issuer, issuer)
            for entry in self.covering.get(symbol, ())
            if entry.sheet.issuer or entry.sheet.kind == "parameters"
        )

    def _maturity(self, symbol: str, day: dt.date) -> int:
        own = self.instrument(symbol)
        expiries = {}
        for series in self._series[name_key(own.product or "")]:
            if series.last_day is None:
                cause = "it has no last_day, so the maturities of its product cannot be ranked"
                raise InputError(series.symbol, cause, "Add its expiry to the instruments file")
            if _is_alive(series, day):
                expiries[series.symbol] = series.last_day
        return sorted(set(expiries.values())).index(expiries[symbol]) + 1

    def _refuse_rivals(self, symbol: str, entries: Sequence[Entry]) -> None:
        issuers = different_names(entry.sheet.issuer for entry in entries if (symbol, entry) in self.presumed)
        if len(issuers) > 1:
            cause = f"it could fall under the sheets of several issuers ({some(issuers)})"
            raise InputError(symbol, cause, "Give --instruments with each symbol's issuer")
        if len(firms := different_names(entry.firm for entry in entries)) > 1:
            cause = f"sheets of several firms cover it ({some(firms)})"
            raise InputError(symbol, cause, "Choose one with --participant")


def _dates(entries: Entries) -> tuple[list[dt.date], dt.date]:
    """The days on which another clause may come into force, and the first on which maturity matters."""
    ranked = (entry for entry in entries if entry.reach is Reach.PRODUCT and entry.obligation.maturity)
    return turning_days(entries), min((entry.first_day.earliest for entry in ranked), default=dt.date.max)


def _is_alive(instrument: Instrument, day: dt.date) -> bool:
    return (instrument.first_day or day) <= day <= (instrument.last_day or day)
