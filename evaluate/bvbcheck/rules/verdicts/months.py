"""The verdict of each subject's month, under every reading of its sheets."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction

from bvbcheck.rules.owed.readings import MOST_READINGS, Reading, readings_of
from bvbcheck.rules.quoted.measure import Outcome
from bvbcheck.rules.verdicts.sessions import is_missed, percent
from bvbschemas.report import Month, Session, Verdict


def month_of(day: dt.date) -> str:
    return day.isoformat()[:7]


def months(outcomes: Sequence[Outcome], sessions: Sequence[Session], partial: Collection[str]) -> Iterator[Month]:
    """`partial` holds the months with trading days outside the period."""
    groups = defaultdict(list)
    for n, session in enumerate(sessions):
        groups[month_of(session.date), session.subject].append(n)
    for (month, subject), members in sorted(groups.items()):
        its_outcomes, its_sessions = [outcomes[n] for n in members], [sessions[n] for n in members]
        choices = {choice: None for outcome in its_outcomes for choice in outcome.duty.clause.choices}
        shown = {choice: choice.candidates[0] for choice in choices}
        missed, allowed = len(_missed_days(its_outcomes, shown)), _allowed(its_outcomes, shown)
        too_many = math.prod(len(choice.candidates) for choice in choices) > MOST_READINGS**2
        verdicts = set() if too_many else {_verdict(its_outcomes, reading) for reading in readings_of(choices)}
        over = [s for s in its_sessions if s.verdict not in ("exempt", "in_progress")]
        whole = [s for s in over if not s.live]
        yield Month(
            month=month,
            subject=subject,
            missed=missed,
            allowed=allowed,
            verdict=verdicts.pop() if len(verdicts) == 1 else "undetermined",
            absences_left=max(0, allowed - missed),
            sessions=_days(over, lambda s: True),
            sessions_met=_days(over, lambda s: True) - _days(over, lambda s: s.verdict != "met"),
            sessions_without_quote=_days(whole, lambda s: s.lost_ns.no_quote == s.obligated_ns),
            sessions_near_limit=_days(whole, lambda s: s.near_limit),
            mean_presence=_mean([Fraction(s.present_ns, s.obligated_ns) for s in whole]),
            weighted_presence=_weighted(whole),
            whole_month=month not in partial and not any(s.live for s in its_sessions),
        )


def _verdict(outcomes: Sequence[Outcome], reading: Reading) -> Verdict:
    missed, allowed = _missed_days(outcomes, reading), _allowed(outcomes, reading)
    unknown = {o.duty.day for o in outcomes if o.duty.is_unknowable and o.duty.owed}
    if unknown and any(outcome.duty.is_unknowable for outcome in _latest(outcomes)):
        return "undetermined"  # the allowance itself is in doubt
    return "breach" if len(missed) > allowed else "undetermined" if len(missed | unknown) > allowed else "compliant"


def _missed_days(outcomes: Sequence[Outcome], reading: Reading) -> set[dt.date]:
    return {o.duty.day for o in outcomes if not o.duty.is_unknowable and is_missed(o, o.duty.clause.under(reading))}


def _allowed(outcomes: Sequence[Outcome], reading: Reading) -> int:
    return min(int(outcome.duty.clause.under(reading).max_absent_sessions or 0) for outcome in _latest(outcomes))


def _latest(outcomes: Sequence[Outcome]) -> list[Outcome]:
    """Those of the last day judged, whose sheet sets the month's allowance."""
    last = max(outcome.duty.day for outcome in outcomes)
    return [outcome for outcome in outcomes if outcome.duty.day == last]


def _days(sessions: Sequence[Session], holds: Callable[[Session], bool]) -> int:
    """A day counts once, however many series it has."""
    return len({session.date for session in sessions if holds(session)})


def _mean(shares: list[Fraction]) -> str | None:
    return percent(sum(shares, Fraction()) / len(shares)) if shares else None


def _weighted(sessions: Sequence[Session]) -> str | None:
    obligated = sum(session.obligated_ns for session in sessions)
    return percent(Fraction(sum(session.present_ns for session in sessions), obligated)) if obligated else None
