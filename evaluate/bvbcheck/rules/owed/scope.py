"""Which obligation of which sheet governs a symbol on a day."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

from bvbcheck.facts import Instrument
from bvbcheck.rules.owed.library import different_names, may_be_same, refuse_tie, same_name, start
from bvbcheck.rules.owed.readings import Clause
from bvbschemas import InputError, Sheet
from bvbschemas.text import name_key, some


class Reach(IntEnum):
    """How an obligation comes to cover a symbol. The higher prevails."""

    ISSUER = 0
    PRODUCT = 1
    NAMED = 2


class Claim(NamedTuple):
    clause: Clause
    reach: Reach
    presumed: bool = False  # nothing says that the symbol is this issuer's


class Scope:
    def __init__(
        self, sheets: Sequence[Sheet], instruments: dict[str, Instrument], asked: Sequence[str], logged: Sequence[str]
    ) -> None:
        self.claims: dict[str, list[Claim]] = defaultdict(list)
        self.without_series: list[Clause] = []
        self.without_symbols: list[Clause] = []
        self._instruments = instruments
        self._series: dict[str, list[Instrument]] = defaultdict(list)
        for instrument in instruments.values():
            if instrument.product:
                self._series[name_key(instrument.product)].append(instrument)
        clauses = [Clause(sheet, n) for sheet in sheets for n in range(1, len(sheet.obligations) + 1)]
        for clause in sorted(clauses, key=_reach, reverse=True):
            self._enter(clause, asked or logged)

    def instrument(self, symbol: str) -> Instrument:
        return self._instruments.get(symbol) or Instrument(symbol)

    def governing(self, symbol: str, day: dt.date) -> Claim | None:
        claims = [claim for claim in self.claims[symbol] if claim.clause.starts[0] <= day]
        if not claims or not _is_alive(self.instrument(symbol), day):
            return None
        if len(claims) > 1:
            _refuse_rivals(symbol, claims)
            foremost = max(map(_precedence, claims))
            claims = [claim for claim in claims if _precedence(claim) == foremost]
        if claims[0].reach is Reach.PRODUCT and any(claim.clause.obligation.maturity for claim in claims):
            maturity = self._maturity(symbol, day)
            exact = [claim for claim in claims if claim.clause.obligation.maturity == maturity]
            claims = exact or [claim for claim in claims if claim.clause.obligation.maturity is None]
        for one, other in pairwise(claim.clause for claim in claims):
            refuse_tie(symbol, day, (one.sheet, one.obligation), (other.sheet, other.obligation))
        return min(claims, key=lambda claim: len(claim.clause.findings), default=None)

    def _enter(self, clause: Clause, offered: Sequence[str]) -> None:
        obligation, issuer, reach = clause.obligation, clause.sheet.issuer, _reach(clause)
        presumed = False
        if reach is Reach.NAMED:
            symbols = list(obligation.symbols)
        elif reach is Reach.PRODUCT:
            symbols = [series.symbol for series in self._series.get(name_key(obligation.product or ""), [])]
            if not symbols:
                self.without_series.append(clause)
        else:
            symbols = [symbol for symbol, known in self._instruments.items() if same_name(known.issuer, issuer)]
            if presumed := not symbols:
                symbols = [symbol for symbol in offered if not self._is_anothers(symbol, issuer)]
            if not symbols:
                self.without_symbols.append(clause)
        for symbol in symbols:
            self.claims[symbol].append(Claim(clause, reach, presumed))

    def _is_anothers(self, symbol: str, issuer: str | None) -> bool:
        return not may_be_same(self.instrument(symbol).issuer, issuer) or any(
            claim.reach > Reach.ISSUER and not same_name(claim.clause.sheet.issuer, issuer)
            for claim in self.claims.get(symbol, ())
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


def _reach(clause: Clause) -> Reach:
    obligation = clause.obligation
    return (
        Reach.NAMED
        if obligation.symbols
        else Reach.PRODUCT
        if obligation.product or obligation.maturity
        else Reach.ISSUER
    )


def _precedence(claim: Claim) -> tuple[Reach, dt.date]:
    return claim.reach, max(start(claim.clause.sheet), claim.clause.starts[0])


def _is_alive(instrument: Instrument, day: dt.date) -> bool:
    return (instrument.first_day or day) <= day <= (instrument.last_day or day)


def _refuse_rivals(symbol: str, claims: list[Claim]) -> None:
    issuers = different_names(claim.clause.sheet.issuer for claim in claims if claim.presumed)
    if len(issuers) > 1:
        cause = f"it could fall under the sheets of several issuers ({some(issuers)})"
        raise InputError(symbol, cause, "Give --instruments with each symbol's issuer")
    firms = different_names(claim.clause.sheet.participant for claim in claims)
    if len(firms) > 1:
        raise InputError(symbol, f"sheets of several firms cover it ({some(firms)})", "Choose one with --participant")
