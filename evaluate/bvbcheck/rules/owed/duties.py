"""What is owed: for each symbol and trading day, the figures and the time that they cover."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from bvbcheck import clock
from bvbcheck.facts import Facts, Halt, Instrument
from bvbcheck.options import Hours
from bvbcheck.rules.intervals import Span, length, without
from bvbcheck.rules.owed.calendar import Calendar
from bvbcheck.rules.owed.readings import Clause, Picks, Reading
from bvbcheck.rules.owed.scope import Scope
from bvbcheck.rules.owed.variants import Terms, span_of, terms_on, usual_terms


@dataclass(frozen=True, eq=False)
class Duty:
    instrument: Instrument
    day: dt.date
    clause: Clause
    terms: Mapping[Picks, Terms]  # under each reading
    hours: Span  # of the session
    own_hours: Span  # the part of it in which quotes are owed
    hours_in_doubt: bool  # the sheet's reach outside a session that is only assumed
    whole: list[Span]  # its own hours less halts
    stressed: Sequence[Span]
    as_of: int | None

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

    @cached_property
    def owed(self) -> list[Span]:
        """Up to `as_of`."""
        future = [] if self.as_of is None else [(self.as_of, clock.NEVER)]
        return [part for span in self.whole for part in without(span, future)]

    @cached_property
    def remaining(self) -> int:
        return length(self.whole) - length(self.owed)

    @property
    def owed_now(self) -> bool:
        return self.as_of is not None and any(start <= self.as_of < end for start, end in self.whole)

    @property
    def shown(self) -> Terms:
        return next(iter(self.terms.values()))

    def under(self, reading: Reading) -> Terms:
        return self.terms[tuple(map(reading.__getitem__, self.clause.choices))]

    @property
    def currencies_differ(self) -> bool:
        own = self.instrument.currency
        return bool(own and self.clause.currencies - {own.upper()})

    @property
    def clashes(self) -> list[str]:
        return [clash for terms in self.terms.values() for clash in terms.clashes]

    @property
    def sheet_is_unusable(self) -> bool:
        return self.clause.is_unknowable or self.hours_in_doubt or self.currencies_differ

    @cached_property
    def is_unknowable(self) -> bool:
        return self.sheet_is_unusable or bool(self.clashes)

    @property
    def can_be_missed(self) -> bool:
        daily = (terms.min_presence is not None or terms.times_requotes for terms in self.terms.values())
        return self.clause.is_unknowable or any(daily)


def duties_of(
    symbols: Iterable[str], days: Sequence[dt.date], scope: Scope, calendar: Calendar, facts: Facts, as_of: int | None
) -> Iterator[Duty]:
    """In the order of symbols, then of days."""
    # A halt that has not ended may end the next moment, so the rest of a running day still counts.
    halted = _by_symbol(facts.halts, open_end=clock.NEVER if as_of is None else as_of + 1)
    stresses = _by_symbol(facts.stressed, open_end=clock.NEVER)

    @cache
    def session(day: dt.date, own: Hours | None) -> Span:
        opens, closes = calendar.hours(day, own)
        return clock.instant(day, opens), clock.instant(day, closes)

    @cache
    def usual(clause: Clause) -> dict[Picks, Terms]:
        return {picks: usual_terms(obligation) for picks, obligation in clause.readings.items()}

    @cache
    def varied(clause: Clause, day: dt.date, whole: tuple[Span, ...], stressed: tuple[Span, ...]) -> dict[Picks, Terms]:
        return {picks: terms_on(day, obligation, whole, stressed) for picks, obligation in clause.readings.items()}

    for symbol in symbols:
        instrument = scope.instrument(symbol)
        pauses = sorted(span for name in {symbol, instrument.underlying or symbol, "*"} for span in halted[name])
        for day in days:
            clause = scope.governing(symbol, day) if calendar.is_open(day, instrument.currency) else None
            if clause and clause.standing.chain:
                hours = session(day, instrument.session)
                stated = span_of(clause.obligation.hours, day, hours)
                own = max(stated[0], hours[0]), min(stated[1], hours[1])
                in_doubt = (own != stated or own[0] >= own[1]) and not calendar.given_hours(day, instrument.session)
                whole = without(hours if in_doubt and own[0] >= own[1] else own, pauses)
                stressed = tuple(s for s in (*stresses[symbol], *stresses["*"]) if s[0] < own[1] and own[0] < s[1])
                terms = varied(clause, day, tuple(whole), stressed) if clause.obligation.variants else usual(clause)
                yield Duty(instrument, day, clause, terms, hours, own, in_doubt, whole, stressed, as_of)


def _by_symbol(periods: Sequence[Halt], open_end: int) -> dict[str, list[Span]]:
    spans = defaultdict(list)
    for period in periods:
        if period.start < (end := open_end if period.end == clock.NEVER else period.end):
            spans[period.symbol].append((period.start, end))
    return spans
