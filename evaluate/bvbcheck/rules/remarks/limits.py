"""What became of each parameter of the sheets that were used, and of each doubt about them."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path

from dateutil.relativedelta import relativedelta

from bvbcheck.rules.owed.duties import Duty
from bvbcheck.rules.owed.readings import NO_BEARING, Clause
from bvbcheck.rules.verdicts.months import month_of
from bvbschemas import wording
from bvbschemas.parameters import ESSENTIAL, PARAMETERS
from bvbschemas.report import Doubt, Limit, Month
from bvbschemas.text import count

APPLIED = {
    "min_volume": "an order counts when it shows this much",
    "max_spread": "a wider quote is not presence",
    "min_presence": "a session with less is missed",
    "max_requote_time": "a longer gap after a fill misses the session",
    "max_absent_sessions": "a month with more missed sessions is a breach",
    "ask_waiver_below": "no ask is owed while the issuer holds fewer",
}
NOT_MET = "not met"


def limits(duties: Sequence[Duty], with_holdings: Collection[str], with_fills: bool) -> Iterator[Limit]:
    by_clause: dict[Clause, list[Duty]] = defaultdict(list)
    by_sheet: dict[str, list[Duty]] = defaultdict(list)
    for duty in duties:
        by_clause[duty.clause].append(duty)
        by_sheet[duty.clause.sheet.source.sha256].append(duty)
    for clause in sorted(by_clause, key=lambda clause: (clause.sheet.source.name, clause.number)):
        holdings_known = any(duty.symbol in with_holdings for duty in by_clause[clause])
        for name, parameter in clause.obligation.parameters.items():
            if parameter.state != "not_stated" or name in ESSENTIAL:
                judged, outcome = _outcome(name, clause, by_sheet[clause.sheet.source.sha256], holdings_known)
                if name == "max_requote_time" and judged and not with_fills:
                    judged, outcome = False, "the log marks no fill, so no requote was timed"
                yield Limit(
                    sheet=clause.sheet.source.name,
                    scope=wording.scope(clause.sheet, clause.obligation),
                    parameter=name,
                    value=wording.figure(name, parameter),
                    words=" … ".join(dict.fromkeys(evidence.text for evidence in parameter.evidence)),
                    judged=judged,
                    outcome=outcome,
                )


def shortfalls(limits: Sequence[Limit]) -> list[str]:
    """Too few instruments or series miss no session, and the rest may be in another log, so they only warn."""
    return list(
        dict.fromkeys(
            f"The {PARAMETERS[limit.parameter].label} of {limit.value} on {limit.sheet} is {limit.outcome}."
            for limit in limits
            if limit.outcome.startswith(NOT_MET)
        )
    )


def doubts(duties: Sequence[Duty], months: Sequence[Month], homes: Mapping[str, Path]) -> Iterator[Doubt]:
    undetermined = {(month.month, month.subject) for month in months if month.verdict == "undetermined"}
    at_stake = [duty for duty in duties if (month_of(duty.day), duty.subject) in undetermined]
    used = dict.fromkeys(duty.clause for duty in duties)
    for sheet in {clause.sheet.source.sha256: clause.sheet for clause in used}.values():
        for finding in sheet.findings:
            concerned = {clause for clause in used if clause.sheet is sheet and finding.concerns(clause.number)}
            if concerned:
                yield Doubt(
                    sheet=sheet.source.name,
                    field=finding.field,
                    message=finding.message,
                    decisive=any(duty.clause in concerned and _bears_on(finding.field, duty) for duty in at_stake),
                    settle=wording.settling_commands(sheet, finding, homes.get(sheet.source.sha256)),
                )


def _bears_on(field: str, duty: Duty) -> bool:
    return duty.day < duty.clause.starts[1] if field == "effective_from" else field not in NO_BEARING


def _outcome(name: str, clause: Clause, duties: Sequence[Duty], holdings_known: bool) -> tuple[bool, str]:
    """Whether a parameter was judged, and with what result or why not. `duties` are those of the whole sheet."""
    parameter = clause.obligation.parameters[name]
    if name == "ask_waiver_below" and parameter.value and not holdings_known:
        return False, "no holdings were given, so the ask was never waived"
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
