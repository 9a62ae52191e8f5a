"""The obligation in force, under each reading that the doubts about its sheets allow."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import product
from typing import NamedTuple

from bvbcheck.rules.owed.terms import Term, terms_of
from bvbschemas import Sheet
from bvbschemas.obligation import Obligation
from bvbschemas.parameters import VARIABLE
from bvbschemas.sheet import Finding
from bvbschemas.succession import Entry, Standing

FIGURES = (*VARIABLE, "min_monthly_presence", "ask_waiver_below", "max_absent_sessions")
DATES = ("effective_from", "effective_until")
NO_BEARING = {
    *("participant", "issuer", "role", "instrument_type", "product", "approval"),
    *("min_instruments", "min_series", "eligible_series", "min_term"),
}
MOST_READINGS = 64


class Choice(NamedTuple):
    """A figure with several candidates. Obligations that share the findings read it alike."""

    findings: tuple[tuple[str, int], ...]  # each by its source and its number there
    field: str
    candidates: tuple[Decimal | None, ...]


Reading = Mapping[Choice, Decimal | None]
Picks = tuple[Decimal | None, ...]  # one candidate for each of a clause's choices


def readings_of(choices: Iterable[Choice]) -> list[Reading]:
    """Every way to make the choices; the first takes each figure's `value`."""
    distinct = list(dict.fromkeys(choices))
    return [dict(zip(distinct, picks, strict=True)) for picks in product(*(c.candidates for c in distinct))]


@dataclass(frozen=True, eq=False)
class Clause:
    """One obligation of one sheet, as amended."""

    standing: Standing

    @cached_property
    def entry(self) -> Entry:
        return self.standing.chain[0]

    @cached_property
    def sheet(self) -> Sheet:
        return self.entry.sheet

    @cached_property
    def obligation(self) -> Obligation:
        return self.standing.obligation

    @cached_property
    def is_for_futures(self) -> bool:
        return bool(self.obligation.product) or self.sheet.instrument_type == "future"

    @cached_property
    def currencies(self) -> set[str]:
        sets = [self.obligation.parameters, *(variant.parameters for variant in self.obligation.variants)]
        return {figure.currency for figures in sets for figure in figures.values() if figure.currency}

    @cached_property
    def findings(self) -> list[tuple[Entry, Finding]]:
        """Less those about a term that a later amendment has given anew."""
        chain = self.standing.chain
        return [
            (entry, finding)
            for place, entry in enumerate(dict.fromkeys((*chain, *self.standing.unsure)))
            for finding in entry.findings
            if finding.field == "variants" or chain.index(self.standing.origin(finding.field)) <= place
        ]

    @cached_property
    def terms(self) -> list[Term]:
        return list(terms_of(self.standing))

    @cached_property
    def in_words(self) -> str:
        """The terms that decide a verdict; one that an amendment gave is followed by its name."""
        return "; ".join(
            str(term) + ("" if term.origin is self.entry else f" ({term.origin.name})")
            for term in self.terms
            if term.is_stated and term.name not in NO_BEARING
        )

    @cached_property
    def choices(self) -> list[Choice]:
        return [] if self.is_unknowable else self._choices

    @cached_property
    def is_unknowable(self) -> bool:
        """Whether there is a doubt that no short list of candidates spans."""
        spanned = {choice.field for choice in self._choices}
        return (
            bool(self.standing.unsure or self.standing.troubles)
            or any(_is_open_ended(finding) for _, finding in self.findings)
            or any(name in FIGURES and name not in spanned for name in self.obligation.holes)
            or ("max_spread" in spanned and self.obligation.max_spread.unit is None)
            or math.prod(len(choice.candidates) for choice in self._choices) > MOST_READINGS
        )

    @cached_property
    def readings(self) -> dict[Picks, Obligation]:
        """The first is the one that is shown."""
        return {tuple(reading.values()): self._as_read(reading) for reading in readings_of(self.choices)}

    def _as_read(self, reading: Reading) -> Obligation:
        figures = self.obligation.parameters
        picked = {choice.field: figures[choice.field].model_copy(update={"value": x}) for choice, x in reading.items()}
        return self.obligation.model_copy(update=picked)

    @cached_property
    def _choices(self) -> list[Choice]:
        choices = []
        for name in FIGURES:
            doubts = [(entry.sheet, finding) for entry, finding in self.findings if finding.field == name]
            if others := [Decimal(candidate) for _, finding in doubts for candidate in finding.candidates]:
                parameter = self.obligation.parameters[name]
                own = [parameter.value] if parameter.state in ("stated", "not_applicable") else []
                places = tuple((sheet.source.sha256, sheet.findings.index(finding)) for sheet, finding in doubts)
                choices.append(Choice(places, name, (*dict.fromkeys(own + others),)))
        return choices


def _is_open_ended(finding: Finding) -> bool:
    if finding.field in FIGURES:
        return len(set(map(Decimal, finding.candidates))) < 2
    return finding.field not in NO_BEARING and finding.field not in DATES
