"""A claim is what one place in the sheet says about one parameter."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from bvbextract.language.figures import NOT_APPLICABLE, Figure
from bvbextract.language.numbers import Number
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import Scope
from bvbextract.language.vocabulary import Measure, vocabulary
from bvbschemas.base import plain
from bvbschemas.obligation import Unit
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Code

BY_MATURITY = ("min_volume", "max_spread", "min_presence", "max_requote_time")


@dataclass(frozen=True)
class Context:
    """What the whole sheet tells about how to read each part of it."""

    english: bool
    symbols: frozenset[str]
    tabled: bool  # it has a table, so its sentences are notes and not a circular
    marked: bool  # footnote marks were flattened into its table


@dataclass(frozen=True)
class Claim:
    field: str
    source: Passage
    scope: Scope = Scope()  # noqa: RUF009 - frozen
    value: Decimal | None = None  # with no value and no doubt, the parameter does not apply
    unit: Unit | None = None
    currency: str | None = None
    tabled: bool = False
    doubt: Code | None = None
    why: str = ""
    rivals: tuple[Decimal, ...] = ()


@dataclass(frozen=True)
class Formula:
    """The unit that the spread's formula implies."""

    unit: Unit
    source: Passage


@dataclass(frozen=True)
class Stray:
    """A row or note that belongs to no known parameter."""

    kind: Literal["row", "note"]
    source: Passage


Statement = Claim | Formula | Stray


def suits(field: str, figure: Figure) -> bool:
    return figure.unit == NOT_APPLICABLE or figure.unit in vocabulary().parameters[field]["units"]


def not_understood(field: str, source: Passage, why: str = "was not understood") -> Claim:
    return Claim(field, source, doubt="not_understood", why=why)


def claim_from(field: str, figure: Figure, source: Passage, english: bool) -> Claim:
    if figure.unit == NOT_APPLICABLE:
        return Claim(field, source)
    if figure.number is None:
        return not_understood(field, source, f'has "{figure.written}", which is no number')
    if not suits(field, figure):
        fault = "without the unit that it needs" if figure.unit == "bare" else "in a unit that cannot be checked"
        return not_understood(field, source, f"has a figure {fault}")
    measure = vocabulary().measures.get(figure.unit, Measure())
    unit = measure.unit if None not in PARAMETERS[field].units else None
    value, *others = _readings(field, figure.number, figure, measure, english)
    rivals = [_readings(field, rival, figure, measure, english)[0] for rival in figure.rivals]
    claim = Claim(field, source, value=value, unit=unit, currency=measure.currency)
    low, high = vocabulary().parameters[field].get("plausible", (0, float("inf")))
    if objection := PARAMETERS[field].objection(value):
        claim = replace(claim, value=None, doubt="implausible", why=f"gives {plain(value)}, but it {objection}")
    elif figure.unsure or set(rivals) - {value} or _is_misgrouped(field, figure, source):
        claim = replace(claim, doubt="ocr_unsure", why="could not be read with certainty")
    elif others:
        claim = replace(claim, doubt="ambiguous", why=f'has "{figure.written}", which can be read in two ways')
    elif unit != "price" and not low <= value <= high:
        claim = replace(claim, doubt="implausible", why=f"gives {plain(value)}, outside the usual {low} to {high}")
    return replace(claim, rivals=tuple(v for v in others + rivals if not PARAMETERS[field].objection(v)))


def scoped(claims: list[list[Claim]], scopes: list[Scope]) -> list[Claim] | None:
    """Pair each figure's claims with the scope named for it; None if they do not pair up."""
    if not scopes:
        return [claim for group in claims for claim in group]
    if len(claims) == 1:
        claims = claims * len(scopes)
    if len(claims) != len(scopes):
        return None
    return [replace(claim, scope=scope) for group, scope in zip(claims, scopes, strict=True) for claim in group]


def _is_misgrouped(field: str, figure: Figure, source: Passage) -> bool:
    """Whether a scanned count has decimals, as 1.000 has once it loses a zero or gains one."""
    decimals = re.fullmatch(r"\d+[.,](0{1,2}|0{4,})", figure.written)
    return bool(decimals) and PARAMETERS[field].whole and source[0].word.method == "ocr"


def _readings(field: str, number: Number, figure: Figure, measure: Measure, english: bool) -> list[Decimal]:
    """A count is whole and a percentage is small, so only a price leaves "1.500" in doubt."""
    grouped, fractional = number.grouped * measure.times, number.fractional * measure.times
    groups = ("," if english else ".") in figure.written
    if PARAMETERS[field].whole or figure.unit == "basis_points" or (figure.unit == "seconds" and groups):
        return [grouped]
    return list(dict.fromkeys([fractional, grouped])) if measure.unit == "price" and groups else [fractional]
