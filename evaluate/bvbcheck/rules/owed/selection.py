"""The accounts and days that a check is about, and why there may be nothing to judge."""

import datetime as dt
from collections.abc import Sequence

from bvbcheck import clock
from bvbcheck.options import Options
from bvbcheck.rules.owed.calendar import Calendar, days_from
from bvbcheck.rules.owed.readings import Clause
from bvbcheck.rules.owed.scope import Scope
from bvbcheck.store import Log
from bvbschemas import InputError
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


def period(log: Log, options: Options, as_of: int | None) -> list[dt.date]:
    today = None if as_of is None else clock.day_of(as_of)
    first = options.first_day or (today if log.first is None else clock.day_of(log.first))
    last = options.last_day or today or (None if log.last is None else clock.day_of(log.last))
    if first is None or last is None:
        raise InputError(NOTHING, "the log has no events", "Check the export, or name the period with --from and --to")
    last = min(last, today or last)
    if first > last:
        cause = f"the period would start on {first} and end on {last}"
        raise InputError(NOTHING, cause, "Check --from, --to and --as-of against the days in the log")
    return days_from(first, last)


def nothing_to_judge(symbols: Sequence[str], days: Sequence[dt.date], scope: Scope, calendar: Calendar) -> InputError:
    span = f"from {days[0]} to {days[-1]}"
    clauses = [claim.clause for symbol in symbols for claim in scope.claims[symbol]]
    if not any(map(calendar.is_open, days)):
        return InputError(NOTHING, f"there is no trading day {span}", "Check the period, or open a day with --calendar")
    if not clauses and scope.without_series:
        return series_unknown(scope.without_series[0])
    if not clauses:
        cause = f"no sheet covers {some(list(symbols)) or 'a symbol in the log'}"
        return InputError(NOTHING, cause, "Check --symbol, and the issuers in --instruments")
    earliest = min(clauses, key=lambda clause: clause.starts[0])
    if earliest.starts[0] > days[-1]:
        cause = f"{earliest.sheet.source.name} takes effect on {earliest.starts[0]}, after the period {span}"
        return InputError(NOTHING, cause, "Give the sheet that was then in force, or a later log")
    cause = f"{some(list(symbols))} has no obligation on any trading day {span}"
    return InputError(NOTHING, cause, "Check the sheet's start, and first_day and last_day in --instruments")


def series_unknown(clause: Clause) -> InputError:
    cause = (
        f"it covers the series of {clause.obligation.product or 'a product that it does not name'}, and none is known"
    )
    return InputError(clause.sheet.source.name, cause, "List them in --instruments (symbol,product,first_day,last_day)")
