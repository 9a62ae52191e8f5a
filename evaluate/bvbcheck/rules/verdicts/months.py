"""The verdict of each subject's month, under every reading of its sheets."""

import datetime as dt
import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property

from bvbcheck.rules.intervals import length
from bvbcheck.rules.owed.duties import Duty
from bvbcheck.rules.owed.plan import Plan
from bvbcheck.rules.owed.readings import MOST_READINGS, Reading, readings_of
from bvbcheck.rules.quoted.meter import Outcome
from bvbcheck.rules.quoted.quote import PRESENT
from bvbcheck.rules.verdicts.sessions import is_missed, percent
from bvbschemas.base import plain
from bvbschemas.report import Month, Session, Verdict


@cache
def month_of(day: dt.date) -> str:
    return day.isoformat()[:7]


@dataclass
class Ledger:
    """One subject's month."""

    outcomes: list[Outcome] = field(default_factory=list)
    earlier: list[Duty] = field(default_factory=list)  # its days outside the period, if a monthly presence is owed
    later: list[Duty] = field(default_factory=list)

    @cached_property
    def readings(self) -> list[Reading]:
        """The first is the one shown, and the only one where there are too many to try."""
        duties = [*(outcome.duty for outcome in self.outcomes), *self.earlier, *self.later]
        choices = dict.fromkeys(choice for duty in duties for choice in duty.clause.choices)
        if math.prod(len(choice.candidates) for choice in choices) > MOST_READINGS**2:
            return [{choice: choice.candidates[0] for choice in choices}]
        return readings_of(choices)

    @property
    def verdict(self) -> Verdict:
        verdicts = set(map(self._verdict, self.readings))
        untried = len(self.readings) == 1 and any(len(choice.candidates) > 1 for choice in self.readings[0])
        return "undetermined" if untried or len(verdicts) > 1 else verdicts.pop()

    @cached_property
    def missed(self) -> set[dt.date]:
        """Under the reading that is shown."""
        return self.missed_days(self.readings[0])

    @property
    def absences_left(self) -> int:
        return max(0, self.allowed(self.readings[0]) - len(self.missed))

    def with_outcome(self, outcome: Outcome) -> "Ledger":
        """With another measure of one of its sessions."""
        key = outcome.duty.symbol, outcome.duty.day
        return replace(self, outcomes=[outcome if (o.duty.symbol, o.duty.day) == key else o for o in self.outcomes])

    def missed_days(self, reading: Reading) -> set[dt.date]:
        return {o.duty.day for o in self.outcomes if not o.duty.is_unknowable and is_missed(o, o.duty.under(reading))}

    def allowed(self, reading: Reading) -> int:
        return min(int(duty.under(reading).max_absent_sessions or 0) for duty in self._latest)

    def spare(self, reading: Reading, at_best: bool = False) -> int | None:
        """The nanoseconds that can still be lost with the monthly presence within reach; None where none is owed.

        At best, the days before the period and those in doubt were spent quoting.
        """
        owed, lost = Counter[Decimal | None](), 0  # the time at each figure
        for outcome in self.outcomes:
            duty, terms = outcome.duty, outcome.duty.under(reading)
            if terms.min_monthly_presence is not None:
                time = outcome.under(terms).time
                owed[terms.min_monthly_presence] += length(duty.whole)
                lost += sum(time[:PRESENT]) if not duty.is_unknowable else 0 if at_best else sum(time)
        if not owed:
            return None
        for duty in (*self.later, *(self.earlier if at_best else ())):
            owed[duty.under(reading).min_monthly_presence] += length(duty.whole)
        return math.floor(sum(time * (1 - Fraction(least) / 100) for least, time in owed.items() if least)) - lost

    @cached_property
    def spares(self) -> list[int]:
        """Under each reading that owes a monthly presence."""
        if all(terms.min_monthly_presence is None for o in self.outcomes for terms in o.duty.terms.values()):
            return []
        return [spare for reading in self.readings if (spare := self.spare(reading)) is not None]

    def _verdict(self, reading: Reading) -> Verdict:
        missed, allowed = self.missed_days(reading) if reading else self.missed, self.allowed(reading)
        unknown = {o.duty.day for o in self.outcomes if o.duty.is_unknowable and o.duty.owed}
        if unknown and any(duty.sheet_is_unusable for duty in self._latest):
            return "undetermined"  # the allowance itself is in doubt
        may_fall_short = self.spares and (self.spare(reading) or 0) < 0
        if len(missed) > allowed or (may_fall_short and (self.spare(reading, at_best=True) or 0) < 0):
            return "breach"
        daily = {o.duty.day for o in self.outcomes if o.duty.day in unknown and o.duty.can_be_missed}
        return "undetermined" if len(missed | daily) > allowed or may_fall_short else "compliant"

    @cached_property
    def _latest(self) -> list[Duty]:
        """Those of the last day judged, whose sheet sets the month's allowance."""
        last = max(outcome.duty.day for outcome in self.outcomes)
        return [outcome.duty for outcome in self.outcomes if outcome.duty.day == last]


Ledgers = dict[tuple[str, str], Ledger]  # by month and subject


def month_key(duty: Duty) -> tuple[str, str]:
    return month_of(duty.day), duty.subject


def ledgers_of(outcomes: Sequence[Outcome], unjudged: Sequence[Duty]) -> Ledgers:
    ledgers: Ledgers = defaultdict(Ledger)
    for outcome in outcomes:
        ledgers[month_key(outcome.duty)].outcomes.append(outcome)
    for duty in unjudged:
        if ledger := ledgers.get(month_key(duty)):
            (ledger.earlier if duty.day < ledger.outcomes[0].duty.day else ledger.later).append(duty)
    return dict(sorted(ledgers.items()))


def months(ledgers: Ledgers, sessions: Sequence[Session], plan: Plan) -> Iterator[Month]:
    partial = {month_of(day) for day in (*plan.days_before, *plan.days_after) if plan.calendar.is_open(day)}
    groups = defaultdict(list)
    for session in sessions:
        groups[month_of(session.date), session.subject].append(session)
    for (month, subject), ledger in ledgers.items():
        shown, its_sessions = ledger.readings[0], groups[month, subject]
        missed, allowed = len(ledger.missed), ledger.allowed(shown)
        limits = [least for outcome in ledger.outcomes if (least := outcome.duty.shown.min_monthly_presence)]
        over = [s for s in its_sessions if s.verdict not in ("exempt", "in_progress")]
        whole = [s for s in over if not s.live]
        yield Month(
            month=month,
            subject=subject,
            missed=missed,
            allowed=allowed,
            verdict=ledger.verdict,
            absences_left=ledger.absences_left,
            sessions=_days(over, lambda s: True),
            sessions_met=_days(over, lambda s: True) - _days(over, lambda s: s.verdict != "met"),
            sessions_without_quote=_days(whole, lambda s: s.lost_ns.no_quote == s.obligated_ns),
            sessions_near_limit=_days(whole, lambda s: s.near_limit),
            mean_presence=_mean([Fraction(s.present_ns, s.obligated_ns) for s in whole]),
            weighted_presence=_weighted(whole),
            whole_month=month not in partial and not any(s.live for s in its_sessions),
            min_monthly_presence=plain(limits[-1]) if limits else None,
            spare_ns=ledger.spare(shown) if limits else None,
        )


def _days(sessions: Sequence[Session], holds: Callable[[Session], bool]) -> int:
    """A day counts once, however many series it has."""
    return len({session.date for session in sessions if holds(session)})


def _mean(shares: list[Fraction]) -> str | None:
    return percent(statistics.mean(shares)) if shares else None


def _weighted(sessions: Sequence[Session]) -> str | None:
    obligated = sum(session.obligated_ns for session in sessions)
    return percent(Fraction(sum(session.present_ns for session in sessions), obligated)) if obligated else None
