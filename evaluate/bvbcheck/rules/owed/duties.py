"""What is owed: for each symbol and trading day, the figures and the time that they cover."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from bvbcheck import clock
from bvbcheck.facts import Facts, Halt, Instrument
from bvbcheck.options import Hours
from bvbcheck.rules.intervals import Span, length, without
from bvbcheck.rules.owed.calendar import Calendar
from bvbcheck.rules.owed.readings import Clause, Picks, Reading
from bvbcheck.rules.owed.scope import Scope
from bvbcheck.rules.owed.variants import Terms, span_of, terms_on, usual_terms


@dataclass(eq=False, slots=True)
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

    # Worked out once, as a month of many symbols asks for them a million times.
    symbol: str = field(init=False)
    subject: str = field(init=False)  # what has a monthly allowance: a futures product, else the symbol
    shown: Terms = field(init=False)
    owed: list[Span] = field(init=False)  # up to `as_of`
    remaining: int = field(init=False)
    is_unknowable: bool = field(init=False)

    def __post_init__(self) -> None:
        self.symbol = self.subject = self.instrument.symbol
        if self.clause.is_for_futures:
            self.subject = self.instrument.product or self.clause.obligation.product or self.symbol
        self.shown = next(iter(self.terms.values()))
        self.owed, self.remaining = self.whole, 0
        if self.as_of is not None and self.as_of < self.hours[1]:
            self.owed = [part for span in self.whole for part in without(span, [(self.as_of, clock.NEVER)])]
            self.remaining = length(self.whole) - length(self.owed)
        self.is_unknowable = self.sheet_is_unusable or bool(self.clashes)

    @property
    def owed_now(self) -> bool:
        return self.as_of is not None and any(start <= self.as_of < end for start, end in self.whole)

    def under(self, reading: Reading) -> Terms:
        return self.terms[tuple(map(reading.__getitem__, self.clause.choices))] if reading else self.shown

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

    is_open = cache(calendar.is_open)

    @cache
    def hours_of(day: dt.date, session: Hours | None, clause: Clause) -> tuple[Span, Span, bool]:
        """The session, the part of it that is owed, and whether that is in doubt."""
        opens, closes = (clock.instant(day, time) for time in calendar.hours(day, session))
        stated = span_of(clause.obligation.hours, day, (opens, closes))
        own = max(stated[0], opens), min(stated[1], closes)
        return (opens, closes), own, (own != stated or own[0] >= own[1]) and not calendar.given_hours(day, session)

    @cache
    def usual(clause: Clause) -> dict[Picks, Terms]:
        return {picks: usual_terms(obligation) for picks, obligation in clause.readings.items()}

    @cache
    def varied(clause: Clause, day: dt.date, whole: tuple[Span, ...], stressed: tuple[Span, ...]) -> dict[Picks, Terms]:
        return {picks: terms_on(day, obligation, whole, stressed) for picks, obligation in clause.readings.items()}

    for symbol in symbols:
        instrument = scope.instrument(symbol)
        pauses = sorted(span for name in {symbol, instrument.underlying or symbol, "*"} for span in halted[name])
        its_stresses = stresses[symbol] + stresses["*"]
        for day in days:
            clause = scope.governing(symbol, day) if is_open(day, instrument.currency) else None
            if clause and clause.standing.chain:
                hours, own, in_doubt = hours_of(day, instrument.session, clause)
                whole = without(hours if in_doubt and own[0] >= own[1] else own, pauses)
                stressed = tuple(s for s in its_stresses if s[0] < own[1] and own[0] < s[1]) if its_stresses else ()
                terms = varied(clause, day, tuple(whole), stressed) if clause.obligation.variants else usual(clause)
                yield Duty(instrument, day, clause, terms, hours, own, in_doubt, whole, stressed, as_of)


def _by_symbol(periods: Sequence[Halt], open_end: int) -> dict[str, list[Span]]:
    spans = defaultdict(list)
    for period in periods:
        if period.start < (end := open_end if period.end == clock.NEVER else period.end):
            spans[period.symbol].append((period.start, end))
    return spans
