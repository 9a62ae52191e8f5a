"""The outcome of judging logs against sheets."""

import datetime as dt
from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeInt, StringConstraints, model_validator

from bvbschemas.base import Model, optional

Verdict = Literal["compliant", "breach", "undetermined"]
SessionVerdict = Literal["met", "missed", "exempt", "undetermined", "in_progress"]
Cause = Literal["no_quote", "one_sided", "volume", "crossed", "spread"]
CAUSES: tuple[Cause, ...] = ("no_quote", "one_sided", "volume", "crossed", "spread")
State = Literal["present", "not_obligated"] | Cause
Outlook = Literal["safe", "open", "lost", "undetermined"]
Figure = Annotated[str, StringConstraints(pattern=r"^\d+(\.\d+)?$")]
Instant = Annotated[str, Field(description="ISO 8601 in exchange time, with its offset, exact to the nanosecond")]


class Lost(Model):
    no_quote: NonNegativeInt = 0
    one_sided: NonNegativeInt = 0
    volume: NonNegativeInt = 0
    crossed: NonNegativeInt = 0
    spread: NonNegativeInt = 0

    @property
    def by_cause(self) -> dict[Cause, int]:
        return {cause: getattr(self, cause) for cause in CAUSES}


class Gap(Model):
    """An unbroken stretch of obligated time lost to one cause."""

    date: dt.date
    symbol: str
    start: Instant
    end: Instant
    duration_ns: NonNegativeInt
    cause: Cause
    after_fill: bool
    orders: tuple[str, ...]


class Live(Model):
    """Where a session that is still running stands."""

    outlook: Outlook
    state: State
    quoting: bool
    remaining_ns: NonNegativeInt
    can_lose_ns: NonNegativeInt | None


class Timeline(Model):
    """A session in equal slices: the chief state of each, and the percentage of the slice not present."""

    start: Instant
    end: Instant
    states: Annotated[str, Field(description="P present, X exempt, F future, else the cause: N, O, V, C, S")]
    shares: tuple[int, ...]


class Session(Model):
    date: dt.date
    symbol: str
    verdict: SessionVerdict
    presence: Figure | None
    obligated_ns: NonNegativeInt
    present_ns: NonNegativeInt
    lost_ns: Lost
    min_presence: Figure | None = None
    subject: str
    sheet: str
    participant: str | None = optional()
    terms: str = optional("")  # in plain words
    maturity: int | None = optional()
    near_limit: bool = False
    late_requotes: NonNegativeInt = 0
    mean_spread_percent: Figure | None = None
    mean_bid_size: Figure | None = None
    mean_ask_size: Figure | None = None
    gap_count: NonNegativeInt = 0
    live: Live | None = optional()
    timeline: Timeline | None = optional()

    @model_validator(mode="after")
    def _time_adds_up(self) -> Self:
        if self.present_ns + sum(vars(self.lost_ns).values()) != self.obligated_ns:
            raise ValueError("present and lost time must add up to obligated time")
        if self.verdict == "exempt" and self.obligated_ns:
            raise ValueError("an exempt session has no obligated time")
        return self


class Month(Model):
    month: Annotated[str, StringConstraints(pattern=r"^\d{4}-\d\d$")]
    subject: str
    missed: NonNegativeInt
    allowed: NonNegativeInt
    verdict: Verdict
    absences_left: NonNegativeInt
    sessions: NonNegativeInt
    sessions_met: NonNegativeInt
    sessions_without_quote: NonNegativeInt
    sessions_near_limit: NonNegativeInt
    mean_presence: Figure | None
    weighted_presence: Figure | None
    whole_month: bool
    min_monthly_presence: Figure | None = optional()
    spare_ns: int | None = optional()  # what can still be lost with that presence in reach; below 0 it is not

    @property
    def short(self) -> bool:
        return (self.spare_ns or 0) < 0

    @model_validator(mode="after")
    def _verdict_follows_the_count(self) -> Self:
        if self.verdict != "undetermined" and (self.verdict == "breach") != (self.missed > self.allowed or self.short):
            raise ValueError("a month is a breach exactly when it misses more sessions than allowed, or its presence")
        return self


class Limit(Model):
    """One term, the document that it came from, the judged days on which it held, and what became of it."""

    sheet: str
    scope: str
    parameter: str
    value: str
    when: str = optional("")  # a variant's condition
    first_day: dt.date | None = None
    last_day: dt.date | None = None
    words: str
    judged: bool
    outcome: str


class Lapse(Model):
    """Trading days on which a symbol was not judged, as its sheet had ended or was withdrawn."""

    symbol: str
    first_day: dt.date
    last_day: dt.date
    why: str


class Doubt(Model):
    """A finding on a sheet that was used, and the ruling that would settle it."""

    sheet: str
    field: str
    message: str
    decisive: bool
    settle: tuple[str, ...]


class Input(Model):
    kind: Literal["sheet", "log", "halts", "stressed", "holdings", "instruments", "calendar"]
    name: str
    sha256: str


class Report(Model):
    schema_version: Literal[1] = 1
    verdict: Verdict
    version: str
    first_day: dt.date
    last_day: dt.date
    as_of: Instant | None = optional()
    participants: tuple[str, ...] = ()
    accounts: tuple[str, ...] = ()
    last_event: Instant | None = None
    days_without_data: tuple[dt.date, ...] = ()
    sessions: tuple[Session, ...]
    months: tuple[Month, ...]
    gaps: tuple[Gap, ...] = ()
    gaps_omitted: NonNegativeInt = 0
    limits: tuple[Limit, ...] = ()
    lapses: tuple[Lapse, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    uncovered_symbols: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    inputs: tuple[Input, ...] = ()

    @model_validator(mode="after")
    def _verdict_follows_the_months(self) -> Self:
        if self.verdict != worst({month.verdict for month in self.months}):
            raise ValueError("the verdict must be the worst of the months' verdicts")
        return self


def worst(verdicts: set[Verdict]) -> Verdict:
    return "breach" if "breach" in verdicts else "undetermined" if "undetermined" in verdicts else "compliant"
