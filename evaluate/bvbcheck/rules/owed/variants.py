"""A day under one reading, cut into stretches in which no figure changes."""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import combinations, pairwise
from typing import NamedTuple

from bvbcheck import clock
from bvbcheck.rules.intervals import Span
from bvbschemas import wording
from bvbschemas.obligation import Band, Hours, Obligation, Variant, resolved
from bvbschemas.parameters import VARIABLE


class Figure(NamedTuple):
    value: Decimal | None  # None is no limit
    unit: str | None


class Quoting(NamedTuple):
    """The figures that decide how time is measured at one instant."""

    min_volume: Figure
    max_spread: Figure
    bands: tuple[tuple[Band, Figure], ...]  # other spreads, by the firm's bid
    max_requote_time: Decimal | None
    ask_waiver_below: Decimal | None


Schedule = tuple[tuple[int, Quoting], ...]  # each holds from its instant on; the first, from midnight


class Terms(NamedTuple):
    schedule: Schedule  # readings that share it share the measuring
    min_presence: Decimal | None
    min_monthly_presence: Decimal | None
    max_absent_sessions: Decimal | None
    clashes: tuple[str, ...]  # variants that hold at once and disagree

    @property
    def times_requotes(self) -> bool:
        return any(quoting.max_requote_time is not None for _, quoting in self.schedule)


def usual_terms(obligation: Obligation) -> Terms:
    """Of any day, when there are no variants."""
    return _terms(obligation, ((0, _quoting(obligation)),), obligation, ())


def terms_on(day: dt.date, obligation: Obligation, owed: Sequence[Span], stressed: Sequence[Span]) -> Terms:
    midnight, end = whole_day = clock.instant(day), clock.end_of(day)
    spans = [*stressed, *(span_of(each.when.hours, day, whole_day) for each in obligation.variants)]
    edges = sorted({midnight, end, *(edge for span in spans for edge in span if midnight < edge < end)})
    schedule, clashes = list[tuple[int, Quoting]](), list[str]()
    for start, stop in pairwise(edges):
        holding = variants_at(start, obligation, stressed)
        quoting = _quoting(now := under(holding, obligation))
        if not schedule or schedule[-1][1] != quoting:
            schedule.append((start, quoting))
        if any(since < stop and start < until for since, until in owed):
            clashes += _clashes(holding, obligation)
    return _terms(obligation, tuple(schedule), now, tuple(dict.fromkeys(clashes)))


def variants_at(instant: int, obligation: Obligation, stressed: Sequence[Span]) -> list[Variant]:
    """Those whose conditions hold, any band of the bid aside."""
    day = clock.day_of(instant)
    return [
        variant
        for variant in obligation.variants
        if (variant.when.first_day or day) <= day <= (variant.when.last_day or day)
        and _covers([span_of(variant.when.hours, day, (0, clock.NEVER))], instant)
        and (not variant.when.stressed or _covers(stressed, instant))
    ]


def under(holding: Sequence[Variant], obligation: Obligation) -> Obligation:
    """The obligation with the figures of those variants for its own. Only the price bands are left as variants."""
    figures = {
        name: resolved(name, parameter, getattr(obligation, name))
        for variant in holding
        for name, parameter in variant.parameters.items()
        if not variant.when.bid
    }
    bands = tuple(
        variant.model_copy(update={"max_spread": resolved("max_spread", variant.max_spread, obligation.max_spread)})
        for variant in holding
        if variant.when.bid
    )
    return obligation.model_copy(update=figures | {"variants": bands})


def span_of(hours: Hours | None, day: dt.date, otherwise: Span) -> Span:
    if hours is None:
        return otherwise
    start = otherwise[0] if hours.start is None else clock.instant(day, hours.start)
    return start, otherwise[1] if hours.end is None else clock.instant(day, hours.end)


def _terms(usual: Obligation, schedule: Schedule, that_day: Obligation, clashes: tuple[str, ...]) -> Terms:
    monthly, absences = usual.min_monthly_presence.value, usual.max_absent_sessions.value
    return Terms(schedule, that_day.min_presence.value, monthly, absences, clashes)


def _quoting(now: Obligation) -> Quoting:
    return Quoting(
        Figure(now.min_volume.value, now.min_volume.unit),
        Figure(now.max_spread.value, now.max_spread.unit),
        tuple((v.when.bid, Figure(v.max_spread.value, v.max_spread.unit)) for v in now.variants if v.when.bid),
        now.max_requote_time.value,
        now.ask_waiver_below.value,
    )


def _clashes(holding: Sequence[Variant], obligation: Obligation) -> Iterator[str]:
    for pair in combinations(holding, 2):
        for name in VARIABLE if _overlap(pair[0].when.bid, pair[1].when.bid) else ():
            figures = [resolved(name, getattr(variant, name), getattr(obligation, name)) for variant in pair]
            if len({(figure.value, figure.unit) for figure in figures if figure.value is not None}) > 1:
                one, other = (
                    f"{wording.figure(name, figure)} {wording.when(variant.when)}"
                    for figure, variant in zip(figures, pair, strict=True)
                )
                yield f"the {wording.label(name)} is {one} and {other}, and the sheet does not say which holds in both"


def _overlap(one: Band | None, other: Band | None) -> bool:
    return not (one and other and (_lies_below(one, other) or _lies_below(other, one)))


def _lies_below(one: Band, other: Band) -> bool:
    top = one.at_most if one.below is None else one.below
    bottom = other.at_least if other.above is None else other.above
    both_included = one.below is None and other.above is None
    return top is not None and bottom is not None and (top < bottom or (top == bottom and not both_included))


def _covers(spans: Sequence[Span], instant: int) -> bool:
    return any(start <= instant < end for start, end in spans)
