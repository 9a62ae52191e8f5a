"""Figures for people: rounded, but never across the limit that they are judged by."""

import datetime as dt
import math
import re
from decimal import ROUND_CEILING, Decimal
from fractions import Fraction

from bvbschemas.report import Session

SECOND = 10**9
HUNDREDTH = Decimal("0.01")
IN_A_DURATION = re.compile(r"(?<=\d) (?=(h|min|s|ms|ns)\b)|(?<=\d h) (?=\d)|(?<=\d min) (?=\d)")


def shortfall(session: Session) -> int:
    """The nanoseconds of presence that a session lacks."""
    owed = math.ceil(Fraction(session.min_presence or 0) * session.obligated_ns / 100)
    return max(0, owed - session.present_ns)


def presence(session: Session) -> Decimal | None:
    """Presence on its true side of the limit: 89.999% against 90% is 89.99, not 90.00."""
    if session.presence is None:
        return None
    shown, limit = Decimal(session.presence), Decimal(session.min_presence or 0)
    if shortfall(session):
        return min(shown, limit.quantize(HUNDREDTH, ROUND_CEILING) - HUNDREDTH)
    return max(shown, limit)


def percent(figure: Decimal | str | None) -> str:
    return "-" if figure is None else f"{figure}%"


def duration(ns: int) -> str:
    """Its two largest units, rounded down; what is not zero never reads as zero."""
    hours, minutes, seconds = ns // SECOND // 3600, ns // SECOND // 60 % 60, ns // SECOND % 60
    if hours or minutes:
        parts = [(hours, "h"), (minutes, "min")] if hours else [(minutes, "min"), (seconds, "s")]
        return " ".join(f"{number} {unit}" for number, unit in parts if number)
    if ns >= SECOND or not ns:
        return f"{ns * 10 // SECOND / 10:g} s"
    return f"{ns // 10**6} ms" if ns >= 10**6 else f"{ns:,} ns"


def unbroken(text: str, glue: str = "\N{NO-BREAK SPACE}") -> str:
    """Text in which no line can end inside a duration."""
    return IN_A_DURATION.sub(glue, text)


def wall_time(instant: str) -> dt.datetime:
    """What the exchange's clock showed, to the microsecond."""
    return dt.datetime.fromisoformat(instant).replace(tzinfo=None)
