"""Trading days and hours: exchange.toml and the legal holidays, under the user's rulings."""

import datetime as dt
import tomllib
from calendar import monthrange
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import holidays

from bvbcheck import clock
from bvbcheck.facts import CalendarDay
from bvbcheck.options import Hours
from bvbschemas import InputError

EXCHANGE = tomllib.loads(files(__package__).joinpath("exchange.toml").read_text(encoding="utf-8"))
RANDOM_OPENING_SINCE: dt.date = EXCHANGE["random_opening"]["since"]
RANDOM_OPENING: int = EXCHANGE["random_opening"]["seconds"] * clock.SECOND


@dataclass(frozen=True)
class Calendar:
    rulings: Mapping[dt.date, CalendarDay]
    session: Hours | None = None

    def is_open(self, day: dt.date, currency: str | None = None) -> bool:
        if ruling := self.rulings.get(day):
            return ruling.open
        if day.weekday() > 4 or _is_year_end(day) or day in _legal_holidays(day.year):
            return False
        return not (currency and currency.upper() == "EUR" and day in _target_holidays(day.year))

    def hours(self, day: dt.date, own: Hours | None = None) -> Hours:
        """`own` is an instrument's session."""
        if given := self.given_hours(day, own):
            return given
        known = built_in_hours(day)
        return known["opens"], known["closes"]

    def given_hours(self, day: dt.date, own: Hours | None = None) -> Hours | None:
        ruling = self.rulings.get(day)
        return (ruling and ruling.hours) or own or self.session

    def closed_unconfirmed(self, days: Iterable[dt.date]) -> list[dt.date]:
        """The weekdays that are taken as closed with no source to confirm it."""
        expected = (day for day in days if _is_year_end(day) and day.weekday() <= 4 and day not in self.rulings)
        return [day for day in expected if day.year not in EXCHANGE["year_end"]["confirmed_years"]]


def days_from(first: dt.date, last: dt.date) -> list[dt.date]:
    return [first + dt.timedelta(days) for days in range((last - first).days + 1)]


def days_of_month(day: dt.date) -> list[dt.date]:
    return days_from(day.replace(day=1), day.replace(day=monthrange(day.year, day.month)[1]))


def built_in_hours(day: dt.date) -> Mapping[str, Any]:
    hours: list[Mapping[str, Any]] = EXCHANGE["hours"]
    if day < hours[-1]["since"]:
        cause = f"BVB's trading hours before {hours[-1]['since']} are not known"
        raise InputError(day, cause, "Give them, as in --session 10:00-16:30, or start later with --from")
    return next(known for known in hours if known["since"] <= day)


def _is_year_end(day: dt.date) -> bool:
    return day.month == 12 and day.day in EXCHANGE["year_end"]["december_days"]


@cache
def _legal_holidays(year: int) -> frozenset[dt.date]:
    return frozenset(holidays.country_holidays("RO", years=year))


@cache
def _target_holidays(year: int) -> frozenset[dt.date]:
    return frozenset(holidays.financial_holidays("XECB", years=year))
