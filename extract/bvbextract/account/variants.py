"""Claims with conditions -> an obligation's own hours, its usual figures and its variants."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import combinations, pairwise
from typing import Any

from bvbextract.language.conditions import Condition
from bvbextract.language.vocabulary import vocabulary
from bvbextract.meaning.claims import Claim, not_understood
from bvbschemas import wording
from bvbschemas.obligation import Band, Hours, Parameter, Variant, When
from bvbschemas.parameters import VARIABLE
from bvbschemas.sheet import Finding

Span = tuple[Any, Any]  # from its start to just before its end
ENDLESS = Decimal("Infinity")


def own_hours(claims: list[Claim], stated: list[Condition]) -> tuple[Hours | None, list[Claim], list[Finding]]:
    """Hours that a term gives, or that a presence is counted in; and the claims, which need not repeat them."""
    found = stated + [
        c for claim in claims if claim.field.endswith("presence") for c in claim.when if c.kind == "hours"
    ]
    if not found:
        return None, claims, []
    spans = {_hours(condition.readings[0]) for condition in found}
    claims = [
        replace(claim, when=tuple(c for c in claim.when if c.kind != "hours" or _hours(c.readings[0]) not in spans))
        for claim in claims
    ]
    first = found[0]
    if len(spans) > 1 or first.unsure or not any(start < end for start, end in spans):
        message = f"The hours in which quotes are owed are in doubt: {first.passage.quoted}"
        return (
            None,
            claims,
            [Finding(code="not_understood", field="hours", message=message, evidence=first.passage.evidence)],
        )
    return None if spans == {_hours({})} else Hours(**first.readings[0], evidence=first.source.evidence), claims, []


def split(claims: list[Claim], needs_base: bool) -> tuple[list[Claim], dict[When, list[Claim]]]:
    """One parameter's claims: those for its usual figure, and by their conditions the others."""
    usual: list[Claim] = []
    varied: dict[When, list[Claim]] = {}
    for claim in claims:
        conditions = [condition for condition in claim.when if condition.kind != "usual"]
        if _is_usual(claim):
            usual.append(
                claim if claim.unit != "factor" else _doubted(claim, "is multiplied, but it is not clear when")
            )
        elif claim.tabled and any(_same(claim, other) for other in claims if other.tabled and _is_usual(other)):
            continue  # as a column for other times repeats it
        elif (when := _when(conditions)) and _can_vary(claim, when):
            varied.setdefault(when, []).append(claim)
        else:
            usual.append(_doubted(claim, "holds under a condition that cannot be checked"))
    varied = _in_succession(varied)
    for one, other in combinations(varied, 2):
        if not _same(varied[one][0], varied[other][0]) and one.overlaps(other):
            usual.append(_doubted(varied[other][0], "has two other figures that may hold at the same time"))
    if varied and needs_base and not any(not claim.doubt or claim.value is not None for claim in usual):
        last = _closing(list(varied))
        usual += (
            varied.pop(last)
            if last
            else [_doubted(next(iter(varied.values()))[0], "is not given for all times and prices")]
        )
    return usual, varied


def idle_conditions(
    claims: list[Claim], usual: Mapping[str, Parameter], variants: Sequence[Variant]
) -> Iterator[Finding]:
    """A condition that changes no figure may have been meant to narrow the duty, or to end it."""
    for variant in variants:
        if all(
            (own.value, own.unit) == (usual[name].value, usual[name].unit) for name, own in variant.parameters.items()
        ):
            message = f"It is not clear what changes {wording.when(variant.when)}, since the figures stay the same."
            yield Finding(code="ambiguous", field="variants", message=message, evidence=variant.evidence)
    for claim in claims if all(map(_is_usual, claims)) else ():
        if claim.when:
            message = f"The {wording.label(claim.field)} is given for usual times alone: {claim.source.quoted}"
            yield Finding(code="not_understood", field=claim.field, message=message, evidence=claim.source.evidence)


def _in_succession(varied: dict[When, list[Claim]]) -> dict[When, list[Claim]]:
    """A figure that only has a first day holds until the next such figure starts."""
    starts = sorted(when.first_day for when in varied if when.first_day and when == When(first_day=when.first_day))
    ended = {When(first_day=a): When(first_day=a, last_day=b - dt.timedelta(days=1)) for a, b in pairwise(starts)}
    return varied if varied.keys() & ended.values() else {ended.get(when, when): own for when, own in varied.items()}


def _is_usual(claim: Claim) -> bool:
    return all(condition.kind == "usual" for condition in claim.when)


def _same(one: Claim, other: Claim) -> bool:
    return (one.value, one.unit) == (other.value, other.unit)


def _doubted(claim: Claim, why: str) -> Claim:
    return replace(
        not_understood(claim.field, claim.when[0].passage if claim.when else claim.source, why), tabled=claim.tabled
    )


def _when(conditions: list[Condition]) -> When | None:
    fields: dict[str, Any] = {}
    for condition in conditions:
        reading = condition.readings[0] if len(condition.readings) == 1 and not condition.unsure else None
        if reading is None or fields.setdefault(condition.kind, reading) != reading:
            return None
    try:
        return None if None in fields.get("bid", {}).values() else When(**fields)
    except ValueError:
        return None


def _can_vary(claim: Claim, when: When) -> bool:
    by_time = claim.field == "min_presence" and (when.hours or when.stressed)
    by_price = when.bid and claim.field != "max_spread"
    return claim.field in VARIABLE and claim.value is not None and not by_time and not by_price


def _hours(bounds: dict[str, dt.time | None]) -> Span:
    opens, closes = map(dt.time.fromisoformat, vocabulary().lists["continuous_trading"])
    return bounds.get("start") or opens, bounds.get("end") or closes


def _spans(when: When) -> Iterator[Span]:
    """Its days, its hours and its prices."""
    yield when.first_day or dt.date.min, when.last_day + dt.timedelta(days=1) if when.last_day else dt.date.max
    yield _hours(dict(when.hours) if when.hours else {})
    band = when.bid or Band(at_least=Decimal(0))
    low = (band.above, 1) if band.above else (band.at_least or 0, 0)
    yield low, (band.at_most, 1) if band.at_most else (band.below or ENDLESS, 0)


def _closing(whens: Sequence[When]) -> When | None:
    """Of conditions that between them leave out no day, no hour or no price, the last."""
    usual = [when for when in whens if not when.stressed]
    whole = list(_spans(When(stressed=True)))
    for axis, (start, end) in enumerate(whole):
        along = [when for when in usual if all(span == whole[n] for n, span in enumerate(_spans(when)) if n != axis)]
        along.sort(key=lambda when: list(_spans(when))[axis])
        spans = [list(_spans(when))[axis] for when in along]
        if spans and spans[0][0] <= start and spans[-1][1] >= end and all(a[1] == b[0] for a, b in pairwise(spans)):
            return along[-1]
    return None
