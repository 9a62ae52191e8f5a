"""What a passage says: a claim on one parameter, or a term of the whole sheet."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal

from bvbextract.language.conditions import Condition
from bvbextract.language.figures import NOT_APPLICABLE, Figure
from bvbextract.language.labels import suits
from bvbextract.language.numbers import Number
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import Scope
from bvbextract.language.tokens import Token
from bvbextract.language.vocabulary import Measure, vocabulary
from bvbschemas.base import plain
from bvbschemas.evidence import Outcome
from bvbschemas.obligation import Unit
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Code

BY_MATURITY = ("min_volume", "max_spread", "min_presence", "min_monthly_presence", "max_requote_time")

Part = Literal["title", "row", "note"]
TermName = Literal["first_day", "last_day", "hours", "basis", "monthly", "amendment", "unchanged", "withdrawal"]


@dataclass(frozen=True)
class Claim:
    field: str
    source: Passage
    scope: Scope = Scope()  # noqa: RUF009 - frozen
    value: Decimal | None = None  # with no value and no doubt, the parameter does not apply
    unit: Unit | None = None
    currency: str | None = None
    bare: bool = False  # it was written with no unit
    when: tuple[Condition, ...] = ()
    former: bool = False  # it is the figure that held before
    tabled: bool = False
    doubt: Code | None = None
    why: str = ""
    rivals: tuple[Decimal, ...] = ()


@dataclass(frozen=True)
class Term:
    name: TermName
    source: Passage
    scope: Scope = Scope()  # noqa: RUF009 - frozen
    condition: Condition | None = None  # of a day, or of hours
    unit: Unit | None = None  # of a basis: what the spread or the volume is a measure of
    currency: str | None = None


@dataclass
class Said:
    """What has been read from a passage so far."""

    claims: list[Claim] = field(default_factory=list)
    terms: list[Term] = field(default_factory=list)
    places: set[int] = field(default_factory=set)  # of the words that these took
    kinds: list[str] = field(default_factory=list)  # the wordings that they call for

    def __add__(self, other: "Said") -> "Said":
        return Said(
            self.claims + other.claims, self.terms + other.terms, self.places | other.places, self.kinds + other.kinds
        )


@dataclass
class Reading:
    """A passage, what it says, and the words that this leaves over."""

    passage: Passage
    part: Part
    claims: list[Claim] = field(default_factory=list)
    terms: list[Term] = field(default_factory=list)
    outcome: Outcome = "used"
    kind: str | None = None  # of standard clause or harmless text
    about: tuple[str, ...] = ()  # the parameter of a row, or those that a footnote's mark stands on
    leftovers: list[Token] = field(default_factory=list)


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
    if figure.unit == "factor":
        return _factor(field, figure.number.fractional, figure.unsure, source)
    measure = vocabulary().measures.get(figure.unit, Measure())
    unit = "value" if field == "min_volume" and measure.currency else measure.unit
    unit = unit if unit in PARAMETERS[field].units else None
    value, *others = _readings(field, figure.number, figure, measure, english)
    rivals = [_readings(field, rival, figure, measure, english)[0] for rival in figure.rivals]
    claim = Claim(field, source, value=value, unit=unit, currency=measure.currency, bare=figure.unit == "bare")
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


def _factor(field: str, factor: Decimal, unsure: bool, source: Passage) -> Claim:
    if unsure or not 0 < factor <= 100 or factor != round(factor, 4):
        return not_understood(field, source, "is multiplied by a factor that could not be read exactly")
    return Claim(field, source, value=factor, unit="factor")


def _is_misgrouped(field: str, figure: Figure, source: Passage) -> bool:
    """Whether a scanned count has decimals, as 1.000 has once it loses a zero or gains one."""
    return bool(re.fullmatch(r"\d+[.,](0{1,2}|0{4,})", figure.written)) and PARAMETERS[field].whole and source.scanned


def _readings(field: str, number: Number, figure: Figure, measure: Measure, english: bool) -> list[Decimal]:
    """A count is whole and a percentage is small, so only a price leaves "1.500" in doubt."""
    grouped, fractional = number.grouped * measure.times, number.fractional * measure.times
    groups = ("," if english else ".") in figure.written
    if PARAMETERS[field].whole or figure.unit == "basis_points" or (figure.unit == "seconds" and groups):
        return [grouped]
    return list(dict.fromkeys([fractional, grouped])) if measure.unit == "price" and groups else [fractional]
