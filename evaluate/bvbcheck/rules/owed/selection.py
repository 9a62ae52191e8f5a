"""The accounts and days that a check is about, and why there may be nothing to judge."""

import datetime as dt
import re
from collections.abc import Sequence

from bvbcheck import clock
from bvbcheck.facts import Facts
from bvbcheck.options import Options
from bvbcheck.rules.owed.calendar import Calendar, days_from, days_of_month
from bvbcheck.rules.owed.scope import Scope
from bvbcheck.store import Log
from bvbschemas import InputError
from bvbschemas.succession import Entry, Reach
from bvbschemas.text import fold, some

NOTHING = "nothing to judge"
MOST_SESSIONS = 250_000  # symbols times weekdays
STRAY_DAYS, STRAY_SHARE, STRAY_ROWS = 300, 0.01, 3  # so few rows, so far from the rest, have a mistyped year


def chosen_accounts(logged: Sequence[str], asked: Sequence[str]) -> list[str]:
    """The accounts whose orders count, as the log spells them; none if it names none."""
    names = some(sorted(logged), most=30)
    if not asked and len(logged) > 1:
        raise InputError("the log", f"it has several accounts ({names})", "Choose the market maker's with --account")
    for name in asked:
        if logged and fold(name) not in map(fold, logged):
            raise InputError("--account", f"the log has no account {name}", f"Choose among {names}")
    return sorted(account for account in logged if not asked or fold(account) in map(fold, asked))


def period(log: Log, options: Options, present: int) -> list[dt.date]:
    """It never reaches past the present day."""
    today = clock.day_of(present)
    first, last = asked_days(options, today)
    _refuse_stray_years(log, first, last or (today if options.as_of else None), today)
    first = first or (clock.day_of(log.first) if log.first is not None else today if options.as_of else None)
    last = last or (today if options.as_of else None if log.last is None else clock.day_of(log.last))
    if first is None or last is None:
        raise InputError(NOTHING, "the log has no events", "Check the export, or name the period with --month")
    if first > today:
        raise InputError(NOTHING, f"the period starts on {first}, which has not come", "Check the period and --as-of")
    if first > last:
        cause = f"the period would start on {first} and end on {last}"
        raise InputError(NOTHING, cause, "Check --from, --to and --as-of against the days in the log")
    return days_from(first, min(last, today))


def _refuse_stray_years(log: Log, first: dt.date | None, last: dt.date | None, today: dt.date) -> None:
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


def asked_days(options: Options, today: dt.date) -> tuple[dt.date | None, dt.date | None]:
    if options.month is None:
        return options.first_day, options.last_day
    named = {"this": today, "last": today.replace(day=1) - dt.timedelta(days=1)}
    days = days_of_month(named.get(options.month) or dt.date.fromisoformat(f"{options.month}-01"))
    return days[0], days[-1]


def nothing_to_judge(symbols: Sequence[str], days: Sequence[dt.date], scope: Scope, calendar: Calendar) -> InputError:
    span = f"from {days[0]} to {days[-1]}"
    entries = [entry for symbol in symbols for entry in scope.covering.get(symbol, ())]
    if not any(map(calendar.is_open, days)):
        return InputError(NOTHING, f"there is no trading day {span}", "Check the period, or open a day with --calendar")
    if not entries and (products := [entry for entry in scope.idle if entry.reach is Reach.PRODUCT]):
        return series_unknown(products[0])
    if not entries:
        cause = f"no sheet covers {some(list(symbols)) or 'a symbol in the log'}"
        return InputError(NOTHING, cause, "Check --symbol, and the issuers in --instruments")
    earliest = min(entries, key=lambda entry: entry.first_day.earliest)
    if earliest.first_day.earliest > days[-1]:
        cause = f"{earliest.name} takes effect on {earliest.first_day.earliest}, after the period {span}"
        return InputError(NOTHING, cause, "Give the sheet that was then in force, or a later log")
    cause = f"{some(list(symbols))} has no obligation on any trading day {span}"
    clauses = filter(None, (scope.governing(symbol, days[-1]) for symbol in symbols))
    if ends := sorted({clause.standing.why for clause in clauses if clause.standing.ended_by}):
        return InputError(NOTHING, f"{cause} ({some(ends, 3)})", "Check the period, or file the later sheet")
    return InputError(NOTHING, cause, "Check the sheet's start, and first_day and last_day in --instruments")


def series_unknown(entry: Entry) -> InputError:
    cause = (
        f"it covers the series of {entry.obligation.product or 'a product that it does not name'}, and none is known"
    )
    return InputError(entry.name, cause, "List them in --instruments (symbol,product,first_day,last_day)")
