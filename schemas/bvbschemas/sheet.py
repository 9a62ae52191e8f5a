"""A parameter sheet as data: its obligations, the evidence for each, and what is in doubt."""

import datetime as dt
from decimal import Decimal, InvalidOperation
from typing import Annotated, Literal, Self

from pydantic import Field, PositiveInt, StringConstraints, model_validator

from bvbschemas.base import Exact, Model, optional
from bvbschemas.parameters import ESSENTIAL, PARAMETERS

Role = Literal["market_maker", "issuer_market_maker", "liquidity_provider"]
InstrumentType = Literal["share", "fund_unit", "structured_product", "future", "bond"]
State = Literal["stated", "not_applicable", "not_stated", "unreadable"]
Unit = Literal["percent_of_bid", "price", "days", "months"]
Method = Literal["text", "ocr"]
Code = Literal["conflict", "ocr_unsure", "missing", "not_understood", "ambiguous", "implausible"]
ConditionKind = Literal["account", "hidden_orders", "underlying_halts", "maturity_roll"]
Symbol = Annotated[str, StringConstraints(strip_whitespace=True, to_upper=True, min_length=1)]


class Evidence(Model):
    """Where something was read: a box on a page, or a line of a text file."""

    page: PositiveInt | None = optional()
    box: tuple[float, float, float, float] | None = optional()
    line: PositiveInt | None = optional()
    text: str
    method: Method = "text"


class Parameter(Model):
    state: State = "not_stated"
    value: Exact | None = optional()
    unit: Unit | None = optional()
    currency: Annotated[str, StringConstraints(pattern="^[A-Z]{3}$")] | None = optional()
    evidence: tuple[Evidence, ...] = optional(())

    @model_validator(mode="after")
    def _figure_goes_with_state(self) -> Self:
        if self.state == "stated" and self.value is None:
            raise ValueError("a stated parameter needs a value")
        if self.state != "stated" and (self.value is not None or self.unit):
            raise ValueError(f"a parameter that is {self.state} has no value or unit")
        if self.currency and self.unit != "price":
            raise ValueError("only a spread in price has a currency")
        return self


class Obligation(Model):
    """One set of figures for named symbols, else a futures product, else every product of the issuer."""

    symbols: tuple[Symbol, ...] = ()
    product: str | None = None
    maturity: PositiveInt | None = None
    min_volume: Parameter = Parameter()
    max_spread: Parameter = Parameter()
    min_presence: Parameter = Parameter()
    max_requote_time: Parameter = Parameter()
    min_instruments: Parameter = Parameter()
    min_series: Parameter = Parameter()
    eligible_series: Parameter = Parameter()
    min_term: Parameter = Parameter()
    max_absent_sessions: Parameter = Parameter()
    ask_waiver_below: Parameter = Parameter()

    @property
    def parameters(self) -> dict[str, Parameter]:
        return {name: getattr(self, name) for name in PARAMETERS}

    @property
    def holes(self) -> list[str]:
        """The parameters that need a figure and have none."""
        return [
            name
            for name, parameter in self.parameters.items()
            if parameter.state == "unreadable" or (name in ESSENTIAL and parameter.state == "not_stated")
        ]

    @model_validator(mode="after")
    def _figures_are_possible(self) -> Self:
        for name, parameter in self.parameters.items():
            kind = PARAMETERS[name]
            if parameter.value is None:
                continue
            if objection := kind.objection(parameter.value):
                raise ValueError(f"{name} {objection}, not {parameter.value}")
            if parameter.unit not in (kind.units or (None,)):
                raise ValueError(f"{name} takes {' or '.join(kind.units) or 'no unit'}, not {parameter.unit}")
        return self


class Finding(Model):
    """A doubt that an operator must settle."""

    code: Code
    field: str
    candidates: tuple[str, ...] = ()
    message: str
    obligations: tuple[PositiveInt, ...] = optional(())  # counted from 1; empty means all
    evidence: tuple[Evidence, ...] = optional(())

    def concerns(self, obligation: int) -> bool:
        return not self.obligations or obligation in self.obligations

    @model_validator(mode="after")
    def _candidates_are_possible(self) -> Self:
        for candidate in self.candidates:
            if self.field == "effective_from":
                dt.date.fromisoformat(candidate)
            elif self.field in PARAMETERS:
                try:
                    objection = PARAMETERS[self.field].objection(Decimal(candidate))
                except InvalidOperation:
                    objection = "must be a number"
                if objection:
                    raise ValueError(f"a candidate for {self.field} {objection}, not {candidate!r}")
        return self


class Condition(Model):
    """A note that was understood and sets no figure."""

    kind: ConditionKind
    value: str | None = optional()
    evidence: tuple[Evidence, ...] = optional(())


class Approval(Model):
    decision: str | None = None
    date: dt.date | None = None
    evidence: tuple[Evidence, ...] = optional(())


class Decision(Model):
    """An operator's ruling, kept with what it replaced."""

    field: str
    value: str
    obligations: tuple[PositiveInt, ...] = optional(())
    was: tuple[str, ...]
    settled: tuple[Finding, ...] = optional(())
    by: str
    at: dt.datetime
    reason: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


class PageView(Model):
    """How a page was turned (degrees, anticlockwise) to stand upright, and its size then, in points."""

    page: PositiveInt
    width: float
    height: float
    turned: float = 0
    method: Method = "text"


class Source(Model):
    name: str
    sha256: str
    pages: tuple[PageView, ...] = optional(())


class Sheet(Model):
    schema_version: Literal[1] = 1
    status: Literal["ok", "needs_review"]
    source: Source
    role: Role | None = None
    instrument_type: InstrumentType | None = None
    participant: str | None = None
    issuer: str | None = None
    effective_from: dt.date | None = None
    obligations: tuple[Obligation, ...] = Field(min_length=1)
    findings: tuple[Finding, ...] = ()
    conditions: tuple[Condition, ...] = ()
    approval: Approval | None = None
    evidence: dict[str, tuple[Evidence, ...]] = Field(default_factory=dict)  # for the fields that are no parameter
    notices: tuple[str, ...] = ()
    decisions: tuple[Decision, ...] = ()

    @model_validator(mode="after")
    def _status_tells_the_truth(self) -> Self:
        if (self.status == "ok") == bool(self.findings):
            raise ValueError("status is ok exactly when there are no findings")
        for finding in self.findings:
            if max(finding.obligations, default=0) > len(self.obligations):
                raise ValueError(f"the finding on {finding.field} names an obligation that is not there")
        for obligation in self.obligations if self.status == "ok" else ():
            for name in obligation.holes:
                raise ValueError(f"status cannot be ok while {name} is {obligation.parameters[name].state}")
        return self
