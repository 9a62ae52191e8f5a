"""Months, sessions and gaps as flat, typed rows for spreadsheets."""

import datetime as dt
from collections.abc import Callable
from decimal import Decimal
from operator import attrgetter
from typing import Any

from bvbcheck.outputs.words.figures import presence, shortfall, wall_time
from bvbschemas.report import CAUSES

Value = str | int | Decimal | dt.date | None
Columns = dict[str, Callable[[Any], Value]]


def _fields(*names: str) -> Columns:
    return {name: attrgetter(name) for name in names}


def _figures(*names: str) -> Columns:
    def reader(name: str) -> Callable[[Any], Value]:
        return lambda row: None if (figure := getattr(row, name)) is None else Decimal(figure)

    return {name: reader(name) for name in names}


SESSIONS: Columns = {
    **_fields("date", "symbol", "verdict"),
    "presence": presence,
    **_figures("min_presence"),
    "short_ns": lambda session: None if session.live else shortfall(session),
    **_fields("obligated_ns", "present_ns"),
    **{f"{cause}_ns": attrgetter(f"lost_ns.{cause}") for cause in CAUSES},
    **_fields("gap_count", "late_requotes", "near_limit"),
    **_figures("mean_spread_percent", "mean_bid_size", "mean_ask_size"),
    **_fields("subject", "maturity", "sheet", "participant", "terms"),
}
MONTHS: Columns = {
    "month": lambda month: dt.date.fromisoformat(f"{month.month}-01"),
    **_fields("subject", "verdict", "missed", "allowed", "absences_left", "sessions", "sessions_met"),
    **_figures("mean_presence", "weighted_presence"),
    **_fields("sessions_without_quote", "sessions_near_limit", "whole_month"),
    **_figures("min_monthly_presence"),
    **_fields("spare_ns"),
}
GAPS: Columns = {
    **_fields("date", "symbol"),
    "start": lambda gap: wall_time(gap.start),
    "end": lambda gap: wall_time(gap.end),
    **_fields("duration_ns", "cause", "after_fill"),
    "orders": lambda gap: ", ".join(gap.orders),
}
LIMITS = _fields("sheet", "scope", "parameter", "value", "judged", "outcome", "words", "when", "first_day", "last_day")
