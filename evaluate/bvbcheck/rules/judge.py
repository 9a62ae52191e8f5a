"""The rules in their order, from sheets and a log to a report."""

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from bvbcheck import clock
from bvbcheck.facts import Facts
from bvbcheck.options import Options
from bvbcheck.rules.owed.calendar import Calendar, days_from
from bvbcheck.rules.owed.duties import duties_of
from bvbcheck.rules.owed.scope import Scope
from bvbcheck.rules.owed.selection import chosen_accounts, nothing_to_judge, period
from bvbcheck.rules.quoted import gaps
from bvbcheck.rules.quoted.measure import measure
from bvbcheck.rules.remarks import assumptions, limits, warnings
from bvbcheck.rules.verdicts.months import month_of, months
from bvbcheck.rules.verdicts.sessions import session
from bvbcheck.store import Log
from bvbschemas import Report, Sheet
from bvbschemas.command import version
from bvbschemas.report import Input, worst


def judge(
    sheets: Sequence[Sheet],
    log: Log,
    facts: Facts,
    options: Options,
    as_of: int | None,
    show: Callable[[str, int, int], None],
    homes: Mapping[str, Path],
) -> Report:
    """`homes` maps a source's sha256 to the file in which its sheet is stored."""
    calendar = Calendar(facts.calendar, options.session)
    accounts = chosen_accounts(log.accounts, options.account)
    days = period(log, options, as_of)
    scope = Scope(sheets, facts.instruments, options.symbol, log.symbols)
    symbols = sorted(set(options.symbol or scope.claims))
    duties = list(duties_of(symbols, days, scope, calendar, facts.halts, as_of))
    if not duties:
        raise nothing_to_judge(symbols, days, scope, calendar)

    account_numbers = [log.accounts.index(name) for name in accounts] if options.account and accounts else None
    measured = measure(duties, log, account_numbers, facts.holdings, options, as_of, show)
    sessions = [session(outcome, as_of, options.timelines) for outcome in measured.outcomes]
    begun_before, goes_on = _cut_months(days, calendar)
    its_months = tuple(months(measured.outcomes, sessions, partial=set(filter(None, (begun_before, goes_on)))))
    listed_gaps = gaps.listed(measured.gaps, duties) if measured.gaps else ()
    doubts = tuple(limits.doubts(duties, its_months, homes))
    with_fills = any(survey.has_fills for survey in measured.surveys.values())
    applied = tuple(limits.limits(duties, {holding.symbol for holding in facts.holdings}, with_fills))
    uncovered = tuple(sorted(set(options.symbol or log.symbols) - measured.surveys.keys()))
    sources = {duty.clause.sheet.source.sha256: duty.clause.sheet.source.name for duty in duties}

    return Report(
        verdict=worst({month.verdict for month in its_months}),
        version=version(),
        first_day=days[0],
        last_day=days[-1],
        as_of=None if as_of is None else clock.iso(as_of),
        accounts=tuple(accounts),
        sessions=tuple(sorted(sessions, key=lambda session: session.date)),
        months=its_months,
        gaps=listed_gaps,
        gaps_omitted=sum(session.gap_count for session in sessions) - len(listed_gaps),
        limits=applied,
        doubts=doubts,
        uncovered_symbols=uncovered,
        assumptions=(
            *assumptions.about_sheets(duties, days, calendar),
            *assumptions.about_calendar(duties, days, calendar),
            *assumptions.about_quoting(measured.outcomes, sessions, accounts),
            *assumptions.about_months(duties, sessions, its_months, begun_before),
        ),
        warnings=(
            *log.warnings,
            *(["The log names no accounts, so every order counts."] if options.account and not accounts else []),
            *warnings.about_scope(scope, sheets, uncovered, facts, options),
            *warnings.about_sheets(duties, doubts, facts, options),
            *limits.shortfalls(applied),
            *warnings.about_days(measured.surveys, duties, days, calendar, options),
            *warnings.about_orders(measured.surveys, sessions),
        ),
        inputs=(*(Input(kind="sheet", name=name, sha256=sha256) for sha256, name in sources.items()), *log.inputs),
    )


def _cut_months(days: Sequence[dt.date], calendar: Calendar) -> tuple[str | None, str | None]:
    """The month with trading days before the period, and the one with trading days after it."""

    def cut(edge: dt.date, beyond: list[dt.date]) -> str | None:
        month = month_of(edge)
        return month if any(month_of(day) == month and calendar.is_open(day) for day in beyond) else None

    first, last, a_month = days[0], days[-1], dt.timedelta(days=31)
    return cut(first, days_from(first - a_month, first)[:-1]), cut(last, days_from(last, last + a_month)[1:])
