"""Instants are integer nanoseconds since 1970 UTC; days and sessions are in exchange time."""

import datetime as dt
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

EXCHANGE = ZoneInfo("Europe/Bucharest")
SECOND = 10**9
DAY = 86400 * SECOND
NEVER = 2**63 - 1
EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)


def instant(day: dt.date, time: dt.time = dt.time.min) -> int:
    return nanoseconds(dt.datetime.combine(day, time, EXCHANGE))


@cache
def end_of(day: dt.date) -> int:
    return instant(day + dt.timedelta(days=1))


def nanoseconds(moment: dt.datetime) -> int:
    return (moment - EPOCH) // dt.timedelta(microseconds=1) * 1000


def wall_clock(at: int) -> dt.datetime:
    """The instant in exchange time, to the second."""
    return (EPOCH + dt.timedelta(seconds=at // SECOND)).astimezone(EXCHANGE)


def day_of(at: int) -> dt.date:
    return wall_clock(at).date()


def by_day(times: "NDArray[np.int64]") -> Iterator[tuple[dt.date, slice]]:
    """The days among sorted instants, and where each lies."""
    first = 0
    while first < len(times):
        day = day_of(int(times[first]))
        after = int(times.searchsorted(end_of(day)))
        yield day, slice(first, after)
        first = after


def iso(at: int) -> str:
    seconds, fraction = divmod(at, SECOND)
    hours, seconds = divmod(seconds, 3600)
    date_and_hour, offset = _hour_in_iso(hours)
    return f"{date_and_hour}:{seconds // 60:02d}:{seconds % 60:02d}.{fraction:09d}".rstrip("0").rstrip(".") + offset


@cache
def _hour_in_iso(hours: int) -> tuple[str, str]:
    """The exchange is always whole hours from UTC, and a report has many instants in each hour."""
    text = wall_clock(hours * 3600 * SECOND).isoformat()
    return text[:13], text[19:]
