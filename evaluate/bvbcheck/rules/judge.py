"""The rules in their order, from sheets and a log to a report."""

from bvbcheck import clock
from bvbcheck.facts import Facts
from bvbcheck.options import Options
from bvbcheck.rules.owed.library import Library
from bvbcheck.rules.owed.plan import Plan, plan_of
from bvbcheck.rules.owed.refusals import refuse_too_many, refuse_unmatched
from bvbcheck.rules.owed.selection import nothing_to_judge, period
from bvbcheck.rules.quoted import gaps
from bvbcheck.rules.quoted.measure import Measured, Show, measure
from bvbcheck.rules.remarks import assumptions, doubts, limits, log_warnings, sheet_warnings
from bvbcheck.rules.verdicts.months import ledgers_of, month_key, months
from bvbcheck.rules.verdicts.sessions import session
from bvbcheck.store import Log
from bvbschemas import Report
from bvbschemas.command import version
from bvbschemas.names import different_names
from bvbschemas.report import Input, worst


def judge(library: Library, log: Log, facts: Facts, options: Options, present: int, show: Show) -> Report:
    plan = plan_of(library, log, facts, options, period(log, options, present), present)
    refuse_too_many(plan.symbols, plan.days)
    if not plan.duties:
        raise nothing_to_judge(plan.symbols, plan.days, plan.scope, plan.calendar)
    refuse_unmatched(log, sorted({duty.symbol for duty in plan.duties}), facts)
    return report(plan, measure(plan, show))


def report(plan: Plan, measured: Measured) -> Report:
    duties, log, options = plan.duties, plan.log, plan.options
    ledgers = ledgers_of(measured.outcomes, plan.unjudged)
    sessions = [session(each, ledgers[month_key(each.duty)].spares, options.timelines) for each in measured.outcomes]
    its_months = tuple(months(ledgers, sessions, plan))
    listed_gaps = gaps.listed(measured.gaps, duties) if measured.gaps else ()
    its_doubts = tuple(doubts.doubts(duties, its_months, plan.library.homes))
    applied = tuple(limits.limits(plan, with_fills=any(survey.has_fills for survey in measured.surveys.values())))
    lapses = tuple(limits.lapses(plan))
    known = measured.surveys.keys() | {lapse.symbol for lapse in lapses}
    uncovered = tuple(sorted(set(options.symbol or log.symbols) - known))
    used = [entry for clause in dict.fromkeys(duty.clause for duty in duties) for entry in clause.standing.chain]
    sources = {entry.sheet.source.sha256: entry.name for entry in used}

    return Report(
        verdict=worst({month.verdict for month in its_months}),
        version=version(),
        first_day=plan.days[0],
        last_day=plan.days[-1],
        as_of=clock.iso(plan.present) if options.as_of or any(duty.remaining for duty in duties) else None,
        participants=tuple(different_names(entry.firm for entry in used)),
        accounts=tuple(plan.accounts),
        last_event=None if log.last is None else clock.iso(log.last),
        days_without_data=tuple(sorted({duty.day for duty in duties if duty.owed} - log.days)),
        sessions=tuple(sorted(sessions, key=lambda session: session.date)),
        months=its_months,
        gaps=listed_gaps,
        gaps_omitted=sum(session.gap_count for session in sessions) - len(listed_gaps),
        limits=applied,
        lapses=lapses,
        doubts=its_doubts,
        uncovered_symbols=uncovered,
        assumptions=(
            *assumptions.about_sheets(plan),
            *assumptions.about_calendar(plan),
            *log.assumptions,
            *assumptions.about_quoting(measured.outcomes, sessions, plan.accounts),
            *assumptions.about_months(plan, sessions, its_months),
        ),
        warnings=(
            *log.warnings,
            *sheet_warnings.about_library(plan.library, options.participant),
            *sheet_warnings.about_scope(plan, uncovered),
            *sheet_warnings.about_unjudged(plan, lapses),
            *doubts.warnings(duties, its_doubts),
            *sheet_warnings.about_terms(plan),
            *sheet_warnings.about_months(plan, its_months),
            *limits.shortfalls(applied),
            *log_warnings.about_log(plan),
            *log_warnings.about_days(measured.surveys, duties, plan.days, plan.calendar, options),
            *log_warnings.about_orders(measured.surveys, sessions),
        ),
        inputs=(*(Input(kind="sheet", name=name, sha256=sha256) for sha256, name in sources.items()), *log.inputs),
    )
