"""The parameters that a sheet can set: their plain names, units and possible values."""

from dataclasses import dataclass
from decimal import Decimal

MOST_DECIMALS = 6
PERCENT_OF = ("percent_of_bid", "percent_of_mid", "percent_of_ask")


@dataclass(frozen=True)
class Kind:
    label: str
    suffix: str = ""
    units: tuple[str | None, ...] = (None,)
    whole: bool = True
    zero: bool = False
    most: int = 10**11

    def objection(self, value: Decimal) -> str | None:
        """Why no sheet could hold this value, if none could."""
        if not value.is_finite() or value < 0 or (value == 0 and not self.zero):
            return "must not be negative" if self.zero else "must be above zero"
        if value > self.most:
            return f"must be at most {self.most}"
        if self.whole and value != int(value):
            return "must be a whole number"
        if value != round(value, MOST_DECIMALS):
            return f"must have at most {MOST_DECIMALS} decimals"
        return None


PARAMETERS = {
    "min_volume": Kind("minimum volume", " per order", units=(None, "value")),
    "max_spread": Kind("maximum spread", units=(*PERCENT_OF, "price"), whole=False, most=100_000),
    "min_presence": Kind("minimum presence", "%", whole=False, most=100),
    "min_monthly_presence": Kind("minimum monthly presence", "%", whole=False, most=100),
    "max_requote_time": Kind("maximum requote time", " s", whole=False, zero=True, most=86_400),
    "min_instruments": Kind("minimum instruments", most=100_000),
    "min_series": Kind("minimum series", most=1000),
    "eligible_series": Kind("eligible series", most=1000),
    "min_term": Kind("minimum term", units=("days", "months"), most=10_000),
    "max_absent_sessions": Kind("absent sessions allowed", " a month", zero=True, most=31),
    "ask_waiver_below": Kind("ask waived below", " held"),
}
ESSENTIAL = ("min_volume", "max_spread", "min_presence")
VARIABLE = (*ESSENTIAL, "max_requote_time")  # those that a variant may change
