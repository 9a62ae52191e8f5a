"""The unconfirmed facts that a report rests on, and only those."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence

from bvbcheck.rules.owed.calendar import built_in_hours
from bvbcheck.rules.owed.plan import Plan
from bvbcheck.rules.quoted.meter import Outcome
from bvbcheck.rules.quoted.tally import Met
from bvbcheck.rules.remarks.log_warnings import listing
from bvbcheck.rules.verdicts.months import month_key, month_of
from bvbschemas import wording
from bvbschemas.names import same_name
from bvbschemas.report import Month, Session

OF_QUOTING: dict[Met, str] = {
    "partial_fill": "A partial fill that leaves less than the minimum volume disqualifies the order at once.",
    "hidden_order": "Only the visible quantity of a hidden order counts towards the minimum volume.",
    "bid_while_waived": "A bid is still owed while the ask is waived.",
}


def about_sheets(plan: Plan) -> Iterator[str]:
    used = (entry for clause in dict.fromkeys(duty.clause for duty in plan.duties) for entry in clause.standing.chain)
    for entry in {entry.sheet.source.sha256: entry for entry in used}.values():
        yield from (f"An operator changed {entry.name}: {line}" for line in wording.decisions(entry.sheet))
    first = _first_start(plan)
    if any(plan.calendar.is_open(day) for day in plan.days if day < first):
        yield f"Nothing was owed before {first}, when the earliest sheet starts."


def about_calendar(plan: Plan) -> Iterator[str]:
    calendar = plan.calendar
    built_in = [duty for duty in plan.duties if not calendar.given_hours(duty.day, duty.instrument.session)]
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
    first = _first_start(plan)
    if closed := listing(calendar.closed_unconfirmed(day for day in plan.days if day >= first)):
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


def about_months(plan: Plan, sessions: Sequence[Session], months: Sequence[Month]) -> Iterator[str]:
    begun_before = month_of(plan.days[0]) if any(map(plan.calendar.is_open, plan.days_before)) else None
    lenient = {(month.month, month.subject) for month in months if month.allowed}
    if any(s.verdict == "missed" and s.present_ns and (month_of(s.date), s.subject) in lenient for s in sessions):
        yield "A session under the presence limit uses up the monthly allowance, as does one with no quote at all."
    if any(month == begun_before for month, _ in lenient):
        yield f"No session of {begun_before} was missed before the period that was judged."
    if any(duty.day < plan.days[0] for duty in plan.unjudged):
        yield f"The days of {begun_before} before the period that was judged kept up the monthly presence."
    if any(duty.day > plan.days[-1] for duty in plan.unjudged):
        yield f"The days after {plan.days[-1]} can still count in full towards the monthly presence."
    allowances, presences = defaultdict(set), defaultdict(set)
    for duty in plan.duties:
        allowances[month_key(duty)].add(duty.shown.max_absent_sessions or 0)
        presences[month_key(duty)].add(duty.shown.min_monthly_presence)
    if any(len(figures) > 1 for figures in allowances.values()):
        yield "Where the allowance changes within a month, that of the last day judged holds for the whole month."
    if any(len(figures) > 1 for figures in presences.values()):
        yield "Where the monthly presence changes within a month, each day's time is owed at that day's figure."


def _first_start(plan: Plan) -> dt.date:
    symbols = {duty.symbol for duty in plan.duties}
    return min(entry.first_day.earliest for symbol in symbols for entry in plan.scope.covering[symbol])
