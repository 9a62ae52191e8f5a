"""What became of each term of the sheets that were used, and the days on which none held."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import groupby

from dateutil.relativedelta import relativedelta

from bvbcheck.rules.owed.duties import Duty
from bvbcheck.rules.owed.plan import Plan
from bvbcheck.rules.owed.readings import Clause
from bvbcheck.rules.owed.terms import Term
from bvbschemas import wording
from bvbschemas.parameters import PARAMETERS
from bvbschemas.report import Lapse, Limit
from bvbschemas.text import count

APPLIED = {
    "min_volume": "an order counts when it shows this much",
    "max_spread": "a wider quote is not presence",
    "min_presence": "a session with less is missed",
    "min_monthly_presence": "a month with less is a breach",
    "max_requote_time": "a longer gap after a fill misses the session",
    "max_absent_sessions": "a month with more missed sessions is a breach",
    "ask_waiver_below": "no ask is owed while the issuer holds fewer",
}
NOT_MET = "not met"


def limits(plan: Plan, with_fills: bool) -> Iterator[Limit]:
    """A term is listed once for each unbroken run of judged days on which it held."""
    by_clause: dict[Clause, list[Duty]] = defaultdict(list)
    by_sheet: dict[str, list[Duty]] = defaultdict(list)
    for duty in plan.duties:
        by_clause[duty.clause].append(duty)
        by_sheet[duty.clause.sheet.source.sha256].append(duty)
    for entry, group in groupby(sorted(by_clause, key=_place), lambda clause: clause.entry):
        held: dict[tuple[Term, bool, str], set[dt.date]] = defaultdict(set)
        for clause in group:
            days, symbols = {duty.day for duty in by_clause[clause]}, {duty.symbol for duty in by_clause[clause]}
            lacking = _lacking(plan, symbols, with_fills)
            for term in clause.terms:
                held[term, *_outcome(term, clause, by_sheet[entry.sheet.source.sha256], lacking)] |= days
        judged_days = sorted(set[dt.date]().union(*held.values()))
        for (term, judged, outcome), days in held.items():
            for run in (list(run) for holds, run in groupby(judged_days, days.__contains__) if holds):
                yield Limit(
                    sheet=term.origin.name,
                    scope=wording.scope(entry.sheet, entry.obligation),
                    parameter=term.name,
                    value=term.value,
                    when=term.when,
                    first_day=run[0],
                    last_day=run[-1],
                    words=term.words,
                    judged=judged,
                    outcome=outcome,
                )


def lapses(plan: Plan) -> Iterator[Lapse]:
    """Only of symbols that were judged, asked for or logged: a library holds many that ended long ago."""
    days = list(filter(plan.calendar.is_open, plan.days))
    of_interest = {*plan.options.symbol, *plan.log.symbols, *(duty.symbol for duty in plan.duties)}
    for symbol in filter(of_interest.__contains__, plan.symbols):
        entries = plan.scope.covering.get(symbol, ())
        if not any(entry.sheet.kind == "withdrawal" or entry.last_day.latest < plan.days[-1] for entry in entries):
            continue
        for clause, group in groupby(days, partial(plan.scope.governing, symbol)):
            if clause and clause.standing.ended_by:
                run = list(group)
                yield Lapse(symbol=symbol, first_day=run[0], last_day=run[-1], why=clause.standing.why)


def shortfalls(limits: Sequence[Limit]) -> list[str]:
    """Too few instruments or series miss no session, and the rest may be in another log, so they only warn."""
    return list(
        dict.fromkeys(
            f"The {PARAMETERS[limit.parameter].label} of {limit.value} on {limit.sheet} is {limit.outcome}."
            for limit in limits
            if limit.outcome.startswith(NOT_MET)
        )
    )


def _place(clause: Clause) -> tuple[str, str, int]:
    return clause.entry.name, clause.entry.hash, clause.entry.number


def _lacking(plan: Plan, symbols: set[str], with_fills: bool) -> dict[str, str]:
    """By parameter or condition, why the inputs leave it unjudged."""
    lacking = {}
    if not any(plan.facts.held[symbol] for symbol in symbols):
        lacking["ask_waiver_below"] = "no holdings were given, so the ask was never waived"
    if not with_fills:
        lacking["max_requote_time"] = "the log marks no fill, so no requote was timed"
    if not plan.options.stressed:
        lacking["stressed"] = "--stressed was not given, so the market was never taken to be stressed"
    return lacking


def _outcome(term: Term, clause: Clause, duties: Sequence[Duty], lacking: Mapping[str, str]) -> tuple[bool, str]:
    """Whether a term was judged, and with what result or why not. `duties` are those of the whole sheet."""
    name = term.name
    if term.is_stated and (why_not := lacking.get(name) or (term.needs_stress and lacking.get("stressed"))):
        return False, why_not
    if term.when:
        return True, "it then takes the place of the usual figure"
    if name == "hours":
        return True, "no quote is owed at other times"
    parameter = clause.obligation.parameters[name]
    if any(choice.field == name for choice in clause.choices):
        return True, "in doubt, so judged under each candidate"
    if parameter.state == "not_applicable":
        consequence = ", so no missed session is allowed" if name == "max_absent_sessions" else ""
        return False, f"the sheet says that it does not apply{consequence}"
    if parameter.value is None:
        return False, "the figure was not read"
    if name in APPLIED:
        return True, APPLIED[name]
    figure = int(parameter.value)
    if name == "min_term":
        return _term(clause.sheet.effective_from, figure, parameter.unit)
    if name == "min_instruments":
        return _reached(len({duty.subject for duty in duties}), figure, "instrument")
    series = Counter((duty.subject, duty.day) for duty in duties).values()
    if name == "min_series":
        return _reached(min(series), figure, "series")
    if max(series) > figure:
        return True, f"{max(series)} series were judged on one day; choose the registered ones with --symbol"
    return True, f"no more than {figure} series were judged on any day"


def _reached(found: int, least: int, noun: str) -> tuple[bool, str]:
    amount = f"{found} series" if noun == "series" else count(found, noun)
    return True, f"{'met' if found >= least else NOT_MET}: {amount} in scope"


def _term(start: dt.date | None, length: int, unit: str | None) -> tuple[bool, str]:
    if start is None:
        return False, "the sheet has no start date to count from"
    end = start + (relativedelta(months=length) if unit == "months" else relativedelta(days=length))
    return True, f"the firm may withdraw from {end}, counting from {start}"
