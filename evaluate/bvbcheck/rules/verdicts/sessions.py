"""The verdict of each session, and where a running one stands."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

import numpy as np

from bvbcheck import clock
from bvbcheck.rules.owed.calendar import RANDOM_OPENING, RANDOM_OPENING_SINCE
from bvbcheck.rules.owed.duties import Duty
from bvbcheck.rules.owed.variants import Terms
from bvbcheck.rules.quoted.meter import Outcome
from bvbcheck.rules.quoted.quote import PRESENT
from bvbcheck.rules.quoted.tally import Measure, slice_edges
from bvbschemas.base import plain
from bvbschemas.report import CAUSES, Live, Lost, Outlook, Session, SessionVerdict, Timeline

LETTERS = np.array([*(cause[0].upper() for cause in CAUSES), "P", "X", "F"])


def slack(outcome: Outcome, terms: Terms) -> int:
    """How many more nanoseconds could be lost with presence still reaching its limit; below 0 it does not."""
    time = outcome.under(terms).time
    top, bottom = (terms.min_presence or Decimal(0)).as_integer_ratio()
    needed = -(-(sum(time) + outcome.duty.remaining) * top // (100 * bottom))
    return time[PRESENT] + outcome.duty.remaining - needed


def is_missed(outcome: Outcome, terms: Terms) -> bool:
    return slack(outcome, terms) < 0 or outcome.under(terms).late_requotes > 0


def session(outcome: Outcome, spares: Sequence[int], with_timeline: bool = False) -> Session:
    """`spares` is what its month can still lose, under each reading that owes a monthly presence."""
    duty, terms = outcome.duty, outcome.duty.shown
    measured = outcome.under(terms)
    obligated, present = sum(measured.time), measured.time[PRESENT]
    spread, bid_size, ask_size = measured.means
    return Session(
        date=duty.day,
        symbol=duty.symbol,
        verdict=_verdict(outcome),
        presence=percent(Fraction(present, obligated)) if obligated else None,
        obligated_ns=obligated,
        present_ns=present,
        lost_ns=Lost(**dict(zip(CAUSES, measured.time[:PRESENT], strict=True))),
        min_presence=None if terms.min_presence is None else plain(terms.min_presence),
        subject=duty.subject,
        sheet=duty.clause.entry.name,
        participant=duty.clause.entry.firm,
        terms=duty.clause.in_words,
        maturity=duty.clause.obligation.maturity,
        near_limit=present < obligated and _is_near_limit(outcome, terms),
        late_requotes=measured.late_requotes,
        mean_spread_percent=_rounded(spread, "0.0001"),
        mean_bid_size=_rounded(bid_size, "1"),
        mean_ask_size=_rounded(ask_size, "1"),
        gap_count=measured.gaps,
        live=_live(outcome, spares),
        timeline=_timeline(duty, measured) if with_timeline else None,
    )


def percent(share: Fraction) -> str:
    hundredths = (share.numerator * 20_000 + share.denominator) // (2 * share.denominator)
    return f"{hundredths // 100}.{hundredths % 100:02d}"


def _verdict(outcome: Outcome) -> SessionVerdict:
    duty = outcome.duty
    if not duty.owed and not duty.remaining:
        return "exempt"
    missed = _agreed_missed(outcome)
    if missed:
        return "missed"
    return "in_progress" if duty.remaining else "undetermined" if missed is None else "met"


def _agreed_missed(outcome: Outcome) -> bool | None:
    """Whether the session is missed, if every reading says the same."""
    answers = {is_missed(outcome, terms) for terms in outcome.duty.terms.values()}
    return None if outcome.duty.is_unknowable or len(answers) > 1 else answers.pop()


def _is_near_limit(outcome: Outcome, terms: Terms) -> bool:
    duty = outcome.duty
    applies = duty.day >= RANDOM_OPENING_SINCE and not duty.remaining and terms.min_presence is not None
    return applies and duty.own_hours[0] == duty.hours[0] and abs(slack(outcome, terms)) <= RANDOM_OPENING


def _live(outcome: Outcome, spares: Sequence[int]) -> Live | None:
    duty, state, readings = outcome.duty, outcome.state_now, outcome.duty.terms.values()
    if state is None:
        return None
    missed = _agreed_missed(outcome)
    if missed is False and min(spares, default=0) < 0:
        missed = max(spares) < 0 or None
    least = min([*(slack(outcome, terms) for terms in readings), *spares])
    # A late requote can still miss a session whose presence is assured.
    safe = least >= duty.remaining and not any(terms.times_requotes for terms in readings)
    if state != PRESENT:
        least = min(least, *(outcome.under(terms).requote_left for terms in readings))
    outlook: Outlook = "undetermined" if missed is None else "lost" if missed else "safe" if safe else "open"
    return Live(
        outlook=outlook,
        state="not_obligated" if not duty.owed_now else "present" if state == PRESENT else CAUSES[state],
        quoting=state == PRESENT,
        remaining_ns=duty.remaining,
        can_lose_ns=None if missed is None else 0 if missed else min(least, duty.remaining),
    )


def _timeline(duty: Duty, measured: Measure) -> Timeline:
    """A slice in which any time was lost shows its chief cause, so that no short gap is hidden."""
    edges = slice_edges(np.array(duty.hours), len(measured.slices))
    lost, present = measured.slices[:, :PRESENT], measured.slices[:, PRESENT]
    future = edges[:-1] >= (clock.NEVER if duty.as_of is None else duty.as_of)
    letters = np.where(lost.any(axis=1), lost.argmax(axis=1), np.where(present, PRESENT, PRESENT + 1 + future))
    return Timeline(
        start=clock.iso(duty.hours[0]),
        end=clock.iso(duty.hours[1]),
        states="".join(LETTERS[letters].tolist()),
        shares=(-(-100 * lost.sum(axis=1) // np.diff(edges))).tolist(),
    )


def _rounded(mean: float | None, step: str) -> str | None:
    """Cut to 12 digits first, so that the order of adding floats cannot tip the rounding."""
    return None if mean is None else str(Decimal(f"{mean:.12g}").quantize(Decimal(step), ROUND_HALF_UP))
