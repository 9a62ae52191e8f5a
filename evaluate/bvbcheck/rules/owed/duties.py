"""What is owed: for each symbol and trading day, the obligation and the time that it covers."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from bvbcheck import clock
from bvbcheck.facts import Halt, Instrument
from bvbcheck.rules.intervals import Span, length, without
from bvbcheck.rules.owed.calendar import Calendar
from bvbcheck.rules.owed.readings import Clause
from bvbcheck.rules.owed.scope import Scope


@dataclass(frozen=True, eq=False)
class Duty:
    instrument: Instrument
    day: dt.date
    clause: Clause
    presumed: bool  # the symbol is only taken to be the sheet's
    hours: Span
    owed: list[Span]  # the hours less halts, up to `as_of`
    remaining: int  # what is owed after `as_of`
    owed_now: bool  # at `as_of`

    @property
    def symbol(self) -> str:
        return self.instrument.symbol

    @property
    def subject(self) -> str:
        """What has a monthly allowance: a futures product, else the symbol."""
        product = self.clause.obligation.product
        if product or self.clause.sheet.instrument_type == "future":
            return self.instrument.product or product or self.symbol
        return self.symbol

    @property
    def currencies_differ(self) -> bool:
        limit, own = self.clause.obligation.max_spread.currency, self.instrument.currency
        return bool(limit and own and limit != own.upper())

    @property
    def is_unknowable(self) -> bool:
        return self.clause.is_unknowable or self.day < self.clause.starts[1] or self.currencies_differ


def duties_of(
    symbols: Sequence[str],
    days: Sequence[dt.date],
    scope: Scope,
    calendar: Calendar,
    halts: Sequence[Halt],
    as_of: int | None,
) -> Iterator[Duty]:
    """In the order of symbols, then of days."""
    halted: dict[str, list[Span]] = defaultdict(list)
    for halt in halts:
        # A halt that has not ended may end the next moment, so the rest of a running day still counts.
        end = as_of + 1 if as_of is not None and halt.end == clock.NEVER else halt.end
        halted[halt.symbol] += [(halt.start, end)] if halt.start < end else []
    future = [] if as_of is None else [(as_of, clock.NEVER)]

    @cache
    def hours(day: dt.date) -> Span:
        opens, closes = calendar.hours(day)
        return clock.instant(day, opens), clock.instant(day, closes)

    for symbol in symbols:
        instrument = scope.instrument(symbol)
        pauses = sorted(span for name in {symbol, instrument.underlying or symbol, "*"} for span in halted[name])
        for day in days:
            if calendar.is_open(day, instrument.currency) and (claim := scope.governing(symbol, day)):
                whole = without(hours(day), pauses)
                owed = [part for span in whole for part in without(span, future)]
                remaining = length(whole) - length(owed)
                owed_now = as_of is not None and any(start <= as_of < end for start, end in whole)
                yield Duty(instrument, day, claim.clause, claim.presumed, hours(day), owed, remaining, owed_now)
