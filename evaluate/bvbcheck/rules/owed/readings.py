"""The figures of an obligation, under each reading that the doubts about its sheet allow."""

import datetime as dt
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import product
from typing import NamedTuple

from bvbcheck.rules.owed.library import possible_starts
from bvbschemas import Sheet
from bvbschemas.obligation import Obligation
from bvbschemas.parameters import ESSENTIAL
from bvbschemas.sheet import Finding

FIGURES = (*ESSENTIAL, "max_requote_time", "ask_waiver_below", "max_absent_sessions")
NO_BEARING = {
    *("participant", "issuer", "role", "instrument_type", "product", "approval"),
    *("min_instruments", "min_series", "eligible_series", "min_term"),
}
MOST_READINGS = 64


class Quoting(NamedTuple):
    """The figures that decide how time is measured; readings that share them share the work. None is no limit."""

    min_volume: Decimal | None
    max_spread: Decimal | None
    max_requote_time: Decimal | None
    ask_waiver_below: Decimal | None
    spread_in_price: bool


class Terms(NamedTuple):
    """One reading of an obligation."""

    quoting: Quoting
    min_presence: Decimal | None
    max_absent_sessions: Decimal | None


class Choice(NamedTuple):
    """A figure with several candidates. Obligations that share the findings read it alike."""

    source: str
    findings: tuple[int, ...]
    field: str
    candidates: tuple[Decimal | None, ...]


Reading = Mapping[Choice, Decimal | None]


def readings_of(choices: Iterable[Choice]) -> list[Reading]:
    """Every way to make the choices; the first takes each figure's `value`."""
    distinct = list(dict.fromkeys(choices))
    return [dict(zip(distinct, picks, strict=True)) for picks in product(*(c.candidates for c in distinct))]


@dataclass(frozen=True, eq=False)
class Clause:
    """One obligation of one sheet, numbered from 1."""

    sheet: Sheet
    number: int

    @cached_property
    def obligation(self) -> Obligation:
        return self.sheet.obligations[self.number - 1]

    @cached_property
    def findings(self) -> list[Finding]:
        return [finding for finding in self.sheet.findings if finding.concerns(self.number)]

    @cached_property
    def starts(self) -> tuple[dt.date, dt.date]:
        return possible_starts(self.sheet)

    @cached_property
    def choices(self) -> list[Choice]:
        return [] if self.is_unknowable else self._choices

    @cached_property
    def is_unknowable(self) -> bool:
        """Whether there is a doubt that no short list of candidates spans."""
        spanned = {choice.field for choice in self._choices}
        spread = self.obligation.max_spread
        return (
            any(_is_open_ended(finding) for finding in self.findings)
            or any(self._is_missing(name) and name not in spanned for name in FIGURES)
            or ("max_spread" in spanned and spread.unit is None)
            or math.prod(len(choice.candidates) for choice in self._choices) > MOST_READINGS
        )

    @cached_property
    def readings(self) -> list[Terms]:
        return list(self._terms.values())

    @property
    def shown(self) -> Terms:
        return self.readings[0]

    def under(self, reading: Reading) -> Terms:
        return self._terms[tuple(map(reading.__getitem__, self.choices))]

    @cached_property
    def _terms(self) -> dict[tuple[Decimal | None, ...], Terms]:
        terms = {}
        for reading in readings_of(self.choices):
            figures = {name: self.obligation.parameters[name].value for name in FIGURES}
            figures |= {choice.field: figure for choice, figure in reading.items()}
            presence, absences = figures.pop("min_presence"), figures.pop("max_absent_sessions")
            quoting = Quoting(spread_in_price=self.obligation.max_spread.unit == "price", **figures)
            terms[tuple(reading.values())] = Terms(quoting, presence, absences)
        return terms

    @cached_property
    def _choices(self) -> list[Choice]:
        choices = []
        for name in FIGURES:
            doubts = {n: f for n, f in enumerate(self.sheet.findings) if f.field == name and f.concerns(self.number)}
            if others := [Decimal(candidate) for finding in doubts.values() for candidate in finding.candidates]:
                parameter = self.obligation.parameters[name]
                own = [parameter.value] if parameter.state in ("stated", "not_applicable") else []
                choices.append(Choice(self.sheet.source.sha256, tuple(doubts), name, (*dict.fromkeys(own + others),)))
        return choices

    def _is_missing(self, name: str) -> bool:
        state = self.obligation.parameters[name].state
        return state == "unreadable" or (state == "not_stated" and name in ESSENTIAL)


def _is_open_ended(finding: Finding) -> bool:
    if finding.field in FIGURES:
        return len(set(map(Decimal, finding.candidates))) < 2
    return finding.field not in NO_BEARING and finding.field != "effective_from"
