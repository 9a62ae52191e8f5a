"""Logs that would give a verdict, but not one worth having: a stray year, an unknown ISIN, too many sessions."""

import datetime as dt
import re
from collections.abc import Sequence

from bvbcheck import clock
from bvbcheck.facts import Facts
from bvbcheck.store import Log
from bvbschemas import InputError
from bvbschemas.text import some

MOST_SESSIONS = 250_000  # symbols times weekdays
STRAY_DAYS, STRAY_SHARE, STRAY_ROWS = 300, 0.01, 3  # so few rows, so far from the rest, have a mistyped year


def refuse_stray_years(log: Log, first: dt.date | None, last: dt.date | None, today: dt.date) -> None:
    """`first` and `last` are the ends of the period that the user has set."""

    def error(day: dt.date, why: str) -> InputError:
        return InputError(log.legend.place(log.a_row_on[day]), f"the row is dated {day}, {why}", "Correct its date")

    days = sorted(log.days)
    if days and (days[-1] - today).days > 1 and today == dt.datetime.now(clock.EXCHANGE).date():
        raise error(days[-1], "which has not come")
    gaps = [n for n in range(1, len(days)) if (days[n] - days[n - 1]).days >= STRAY_DAYS]
    for stray, is_set in ((days[: gaps[0]], first), (days[gaps[-1] :], last)) if gaps else ():
        rows, total = sum(log.rows_on[day] for day in stray), log.rows_on.total()
        if 2 * rows < total and rows <= max(STRAY_ROWS, STRAY_SHARE * total):
            doubt = error(stray[0], f"{STRAY_DAYS} days or more from the rest of the log")
            if not is_set:
                raise InputError(doubt.place, doubt.cause, "Correct its date, or name the period with --from and --to")
            log.warn(f"{doubt.place}: {doubt.cause}. Is its year right?")


def refuse_too_many(symbols: Sequence[str], days: Sequence[dt.date]) -> None:
    if len(symbols) * (weekdays := sum(day.weekday() < 5 for day in days)) > MOST_SESSIONS:
        cause = f"{len(symbols):,} symbols on {weekdays:,} weekdays are more than {MOST_SESSIONS:,} sessions"
        raise InputError(f"the period {days[0]} to {days[-1]}", cause, "Check a part with --month, --from or --symbol")


def _unmatched_ids(log: Log, symbols: Sequence[str], facts: Facts) -> list[str]:
    """ISINs and numbers that the log has in place of a symbol, if one of them could be a judged symbol's."""
    if all(symbol in facts.instruments and facts.instruments[symbol].isin for symbol in symbols):
        return []
    known = {*symbols, *facts.instruments}
    return [name for name in log.symbols if name not in known and re.fullmatch(r"[A-Z]{2}[A-Z\d]{9}\d|\d+", name)]


def refuse_unmatched(log: Log, symbols: Sequence[str], facts: Facts) -> None:
    """A symbol would be judged as not quoted, while its orders stand in the log under an id."""
    logged = set(log.symbols)
    if unmatched := _unmatched_ids(log, symbols, facts):
        remedy = "Give --instruments a file with the columns symbol,isin"
        absent = [symbol for symbol in symbols if symbol not in logged]
        if absent and _unmatched_ids(log, absent, facts):
            cause = f"it has no rows for {some(absent)}, but has some for {some(unmatched)}, whose symbol is not known"
            raise InputError("the log", cause, remedy)
        log.warn(f"The rows for {some(unmatched)} did not count, as their symbol is not known. {remedy}.")
