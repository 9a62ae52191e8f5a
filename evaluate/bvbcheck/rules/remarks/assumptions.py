"""The unconfirmed facts that a report rests on, and only those."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence

from bvbcheck.rules.owed.calendar import Calendar, built_in_hours
from bvbcheck.rules.owed.duties import Duty
from bvbcheck.rules.owed.library import same_name
from bvbcheck.rules.quoted.measure import Outcome
from bvbcheck.rules.quoted.tally import Met
from bvbcheck.rules.remarks.warnings import listing
from bvbcheck.rules.verdicts.months import month_of
from bvbschemas import wording
from bvbschemas.report import Month, Session

OF_QUOTING: dict[Met, str] = {
    "partial_fill": "A partial fill that leaves less than the minimum volume disqualifies the order at once.",
    "hidden_order": "Only the visible quantity of a hidden order counts towards the minimum volume.",
    "bid_while_waived": "A bid is still owed while the ask is waived.",
}


def about_sheets(duties: Sequence[Duty], days: Sequence[dt.date], calendar: Calendar) -> Iterator[str]:
    for sheet in {duty.clause.sheet.source.sha256: duty.clause.sheet for duty in duties}.values():
        yield from (f"An operator changed {sheet.source.name}: {line}" for line in wording.decisions(sheet))
    first = min(duty.clause.starts[0] for duty in duties)
    if any(calendar.is_open(day) for day in days if day < first):
        yield f"Nothing was owed before {first}, when the earliest sheet starts."


def about_calendar(duties: Sequence[Duty], days: Sequence[dt.date], calendar: Calendar) -> Iterator[str]:
    built_in = [duty for duty in duties if not calendar.given_hours(duty.day)]
    for since in sorted({built_in_hours(day)["since"] for day in {duty.day for duty in built_in}}):
        if (hours := built_in_hours(since))["standing"] != "confirmed":
            yield (
                f"Continuous trading ran {hours['opens']:%H:%M}-{hours['closes']:%H:%M} from {since} "
                f"({hours['standing']}, not confirmed); --session overrides it."
            )
    kinds = {duty.clause.sheet.instrument_type or "instrument" for duty in built_in} - {"share"}
    if kinds:
        names = listing(f"{kind.replace('_', ' ')}s" for kind in kinds)
        yield f"The trading hours of these {names} are those of shares; --session overrides them."
    first = min(duty.clause.starts[0] for duty in duties)
    if closed := listing(calendar.closed_unconfirmed(day for day in days if day >= first)):
        yield f"BVB was closed on {closed}; --calendar overrides it."


def about_quoting(outcomes: Sequence[Outcome], sessions: Sequence[Session], accounts: Sequence[str]) -> Iterator[str]:
    met: set[Met] = set()
    for outcome, session in zip(outcomes, sessions, strict=True):
        if outcome.met and (session.present_ns < session.obligated_ns or session.verdict == "undetermined"):
            stated = any(condition.kind == "hidden_orders" for condition in outcome.duty.clause.sheet.conditions)
            met |= outcome.met - {"hidden_order"} if stated else outcome.met
    yield from (text for situation, text in OF_QUOTING.items() if situation in met)
    if any(session.late_requotes for session in sessions):
        yield "The requote time runs from a fill until the firm is present again, and pauses during halts."
    if any(session.near_limit for session in sessions):
        yield "Trading opened on time; the auction's random end, up to 30 s late, could tip a session near its limit."
    clauses = {outcome.duty.clause for outcome in outcomes}
    for name in sorted(
        {c.value for clause in clauses for c in clause.sheet.conditions if c.kind == "account" and c.value}
    ):
        if not accounts or not all(same_name(name, account) for account in accounts):
            yield f"The orders that were counted are on the {name} account, as the sheet demands."


def about_months(
    duties: Sequence[Duty], sessions: Sequence[Session], months: Sequence[Month], begun_before: str | None
) -> Iterator[str]:
    """`begun_before` is the month, if any, that has trading days before the period."""
    lenient = {(month.month, month.subject) for month in months if month.allowed}
    if any(s.verdict == "missed" and s.present_ns and (month_of(s.date), s.subject) in lenient for s in sessions):
        yield "A session under the presence limit uses up the monthly allowance, as does one with no quote at all."
    if any(month == begun_before for month, _ in lenient):
        yield f"No session of {begun_before} was missed before the period that was judged."
    allowances = defaultdict(set)
    for duty in duties:
        allowances[month_of(duty.day), duty.subject].add(duty.clause.shown.max_absent_sessions or 0)
    if any(len(figures) > 1 for figures in allowances.values()):
        yield "Where the allowance changes within a month, that of the last day judged holds for the whole month."
