"""What is owed in one scope: its figures, its hours, and the other figures that hold at times."""

import datetime as dt
from collections.abc import Iterator
from decimal import ROUND_CEILING, Decimal
from itertools import combinations
from typing import Annotated, Any, Literal, Self

from pydantic import PositiveInt, StringConstraints, model_validator

from bvbschemas.base import Exact, Model, optional
from bvbschemas.evidence import Evidence
from bvbschemas.parameters import ESSENTIAL, PARAMETERS, VARIABLE

State = Literal["stated", "not_applicable", "not_stated", "unreadable"]
Unit = Literal["percent_of_bid", "percent_of_mid", "percent_of_ask", "price", "value", "days", "months", "factor"]
Symbol = Annotated[str, StringConstraints(strip_whitespace=True, to_upper=True, min_length=1)]
LATER_UNITS = ("percent_of_mid", "percent_of_ask", "value")  # version 1 has none of these


class Parameter(Model):
    state: State = "not_stated"
    value: Exact | None = optional()
    unit: Unit | None = optional()
    currency: Annotated[str, StringConstraints(pattern="^[A-Z]{3}$")] | None = optional()
    previous: "Parameter | None" = optional()  # the old figure, where an amendment cites it
    evidence: tuple[Evidence, ...] = optional(())

    @model_validator(mode="after")
    def _figure_goes_with_state(self) -> Self:
        if self.state == "stated" and self.value is None:
            raise ValueError("a stated parameter needs a value")
        if self.state != "stated" and (self.value is not None or self.unit):
            raise ValueError(f"a parameter that is {self.state} has no value or unit")
        if self.currency and self.unit not in ("price", "value"):
            raise ValueError("only a spread in price or a size by value has a currency")
        return self

    def check_as(self, name: str) -> None:
        """Raise ValueError unless the parameter of that name could have this figure."""
        kind = PARAMETERS[name]
        if self.value is not None and (objection := kind.objection(self.value)):
            raise ValueError(f"{name} {objection}, not {self.value}")
        if self.value is not None and self.unit not in kind.units:
            raise ValueError(f"{name} takes {' or '.join(unit or 'no unit' for unit in kind.units)}, not {self.unit}")


class Hours(Model):
    """A part of the day in exchange time, its end excluded. A missing bound is the session's own."""

    start: dt.time | None = None
    end: dt.time | None = None
    evidence: tuple[Evidence, ...] = optional(())

    @model_validator(mode="after")
    def _hours_run_forward(self) -> Self:
        if self.start is None and self.end is None:
            raise ValueError("hours need a start or an end")
        if any(bound and bound.tzinfo for bound in (self.start, self.end)):
            raise ValueError("hours are in exchange time, with no offset")
        if (self.start or dt.time.min) >= (self.end or dt.time.max):
            raise ValueError("hours must end after they start")
        return self


class Band(Model):
    """A range of the firm's bid."""

    at_least: Exact | None = optional()
    above: Exact | None = optional()
    below: Exact | None = optional()
    at_most: Exact | None = optional()

    @model_validator(mode="after")
    def _band_holds_a_price(self) -> Self:
        lows = [bound for bound in (self.at_least, self.above) if bound is not None]
        highs = [bound for bound in (self.below, self.at_most) if bound is not None]
        if len(lows) > 1 or len(highs) > 1 or not lows + highs:
            raise ValueError("a band has a lower bound, an upper bound or one of each")
        if min(lows + highs) < 0 or (lows and highs and lows[0] >= highs[0]):
            raise ValueError("a band runs upwards, from a price that is not negative")
        return self


class When(Model):
    """Conditions that must all hold. Both days are included."""

    first_day: dt.date | None = optional()
    last_day: dt.date | None = optional()
    hours: Hours | None = optional()
    stressed: bool = optional(False)
    bid: Band | None = optional()

    def overlaps(self, other: "When") -> bool:
        """Where one holds only in a stressed market, the check finds out whether both ever do."""
        pairs = zip(self._spans(), other._spans(), strict=True)
        return self.stressed == other.stressed and all(max(a[0], b[0]) < min(a[1], b[1]) for a, b in pairs)

    def _spans(self) -> Iterator[tuple[Any, Any]]:
        """Its days, hours and prices, each from its start to just before its end."""
        hours, band = self.hours, self.bid or Band(at_least=Decimal(0))
        yield (self.first_day or dt.date.min, 0), (self.last_day or dt.date.max, 1)
        yield (hours and hours.start) or dt.time.min, (hours and hours.end) or dt.time.max
        low = (band.above, 1) if band.above else (band.at_least or 0, 0)
        yield low, (band.at_most, 1) if band.at_most else (band.below or Decimal("Infinity"), 0)

    @model_validator(mode="after")
    def _can_hold(self) -> Self:
        if not (self.first_day or self.last_day or self.hours or self.stressed or self.bid):
            raise ValueError("a variant needs a condition")
        if (self.first_day or dt.date.min) > (self.last_day or dt.date.max):
            raise ValueError("a variant's last day is before its first")
        return self


class Variant(Model):
    """Other figures, or factors of the obligation's own, that hold under some conditions."""

    when: When
    min_volume: Parameter = optional(Parameter())
    max_spread: Parameter = optional(Parameter())
    min_presence: Parameter = optional(Parameter())
    max_requote_time: Parameter = optional(Parameter())
    evidence: tuple[Evidence, ...] = optional(())

    @property
    def parameters(self) -> dict[str, Parameter]:
        """Those that it changes."""
        return {name: getattr(self, name) for name in VARIABLE if getattr(self, name).state != "not_stated"}

    @model_validator(mode="after")
    def _figures_can_vary(self) -> Self:
        if not self.parameters:
            raise ValueError("a variant needs a figure")
        for name, parameter in self.parameters.items():
            if parameter.value is None:
                raise ValueError(f"a variant's {name} needs a figure")
            if parameter.unit != "factor":
                parameter.check_as(name)
            elif not 0 < parameter.value <= 100:
                raise ValueError(f"a factor of {name} must be above 0 and at most 100")
            if self.when.bid and name != "max_spread":
                raise ValueError("only the spread can depend on the price")
            if name == "min_presence" and (self.when.hours or self.when.stressed):
                raise ValueError("presence is of a whole session, so it can vary by date alone")
        return self


def resolved(name: str, varied: Parameter, usual: Parameter) -> Parameter:
    """A variant's figure, with a factor worked out from the obligation's."""
    if varied.unit != "factor" or varied.value is None:
        return varied
    if usual.value is None:
        return usual
    value = usual.value * varied.value
    if name == "min_volume" and usual.unit is None:  # no order holds half a share
        value = value.to_integral_value(ROUND_CEILING)
    return usual.model_copy(update={"value": value, "evidence": varied.evidence, "previous": None})


class Obligation(Model):
    """One set of figures for named symbols, else a futures product, else every product of the issuer."""

    symbols: tuple[Symbol, ...] = ()
    product: str | None = None
    maturity: PositiveInt | None = None
    participant: str | None = optional()  # where one document binds several firms
    min_volume: Parameter = Parameter()
    max_spread: Parameter = Parameter()
    min_presence: Parameter = Parameter()
    min_monthly_presence: Parameter = optional(Parameter())
    max_requote_time: Parameter = Parameter()
    min_instruments: Parameter = Parameter()
    min_series: Parameter = Parameter()
    eligible_series: Parameter = Parameter()
    min_term: Parameter = Parameter()
    max_absent_sessions: Parameter = Parameter()
    ask_waiver_below: Parameter = Parameter()
    hours: Hours | None = optional()
    variants: tuple[Variant, ...] = optional(())

    @property
    def parameters(self) -> dict[str, Parameter]:
        return {name: getattr(self, name) for name in PARAMETERS}

    @property
    def essential(self) -> tuple[str, ...]:
        """The parameters without which it cannot be judged. A monthly presence may stand for the daily one."""
        monthly = self.min_monthly_presence.state in ("stated", "unreadable")
        return tuple(name for name in ESSENTIAL if not (monthly and name == "min_presence"))

    @property
    def holes(self) -> list[str]:
        """The parameters that need a figure and have none."""
        essential = self.essential
        return [
            name
            for name, parameter in self.parameters.items()
            if parameter.state == "unreadable" or (name in essential and parameter.state == "not_stated")
        ]

    def clashing(self, name: str) -> list[Variant]:
        """The variants that give a parameter different figures at the same time."""
        own = [each for each in self.variants if name in each.parameters]
        figures = {each: (each.parameters[name].value, each.parameters[name].unit) for each in own}
        pairs = (pair for pair in combinations(own, 2) if pair[0].when.overlaps(pair[1].when))
        return list(
            dict.fromkeys(each for one, other in pairs if figures[one] != figures[other] for each in (one, other))
        )

    @property
    def has_later_terms(self) -> bool:
        """Whether a program written for version 1 would misread it."""
        later_unit = self.min_volume.unit in LATER_UNITS or self.max_spread.unit in LATER_UNITS
        monthly = self.min_monthly_presence.state != "not_stated"
        return bool(self.participant or self.hours or self.variants or monthly or later_unit)

    @model_validator(mode="after")
    def _figures_are_possible(self) -> Self:
        for name, parameter in self.parameters.items():
            parameter.check_as(name)
        return self
