"""What the side files say. Symbols are in upper case; times are instants."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property


@dataclass(frozen=True)
class Halt:
    symbol: str  # `*` is every symbol
    start: int
    end: int  # clock.NEVER while it lasts
    reason: str = ""


@dataclass(frozen=True)
class Holding:
    time: int
    symbol: str
    quantity: int


@dataclass(frozen=True)
class Instrument:
    symbol: str
    issuer: str | None = None
    product: str | None = None
    underlying: str | None = None
    first_day: dt.date | None = None
    last_day: dt.date | None = None
    currency: str | None = None
    isin: str | None = None  # or whichever other id the logs name it by
    session: tuple[dt.time, dt.time] | None = None


@dataclass(frozen=True)
class CalendarDay:
    """A user's ruling on one day: closed, or open, maybe with its own hours."""

    open: bool
    hours: tuple[dt.time, dt.time] | None = None


@dataclass(frozen=True)
class Facts:
    halts: tuple[Halt, ...] = ()
    holdings: tuple[Holding, ...] = ()  # in time order
    instruments: dict[str, Instrument] = field(default_factory=dict)
    calendar: dict[dt.date, CalendarDay] = field(default_factory=dict)
    stressed: tuple[Halt, ...] = ()  # periods of a stressed market, given as halts are

    @cached_property
    def held(self) -> defaultdict[str, list[Holding]]:
        by_symbol = defaultdict(list)
        for holding in self.holdings:
            by_symbol[holding.symbol].append(holding)
        return by_symbol
