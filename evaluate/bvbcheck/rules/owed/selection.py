"""The accounts and days that a check is about, and why there may be nothing to judge."""

import datetime as dt
from collections.abc import Sequence

from bvbcheck import clock
from bvbcheck.options import Options
from bvbcheck.rules.owed.calendar import Calendar, days_from, days_of_month
from bvbcheck.rules.owed.refusals import refuse_stray_years
from bvbcheck.rules.owed.scope import Scope
from bvbcheck.store import Log
from bvbschemas import InputError
from bvbschemas.succession import Entry, Reach
from bvbschemas.text import fold, some

NOTHING = "nothing to judge"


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
    refuse_stray_years(log, first, last or (today if options.as_of else None), today)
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
