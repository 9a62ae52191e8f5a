"""What a user can choose about a check, validated the same way from flags, a config file or Python."""

import datetime as dt
import re
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, StrictInt, StringConstraints, ValidationError

from bvbschemas import InputError
from bvbschemas.base import Model
from bvbschemas.obligation import Symbol

SIDE_FILES = ("halts", "stressed", "holdings", "instruments", "calendar")
Hours = tuple[dt.time, dt.time]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


def listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple | set) else [value]


def _names(value: Any) -> Any:
    """An account may be all digits, and so be written without quotes."""
    return [str(name) if type(name) is int else name for name in listed(value)]


def _symbols(value: Any) -> Any:
    return [part for name in _names(value) for part in (name.split(",") if isinstance(name, str) else [name])]


def _day(value: Any) -> dt.date:
    if isinstance(value, dt.date):
        return value
    try:
        return dt.date.fromisoformat(re.sub(r"^(\d\d)\.(\d\d)\.(\d{4})$", r"\3-\2-\1", value))
    except (TypeError, ValueError):
        raise ValueError("should be a date such as 2025-05-30") from None


def _within_reach(day: dt.date) -> dt.date:
    if not 1990 <= day.year <= 2100:
        raise ValueError("should lie between 1990 and 2100")
    return day


def _hours(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    try:
        opens, closes = (dt.time.fromisoformat(re.sub(r"^(\d:)", r"0\1", t.strip())) for t in re.split("[-–]", value))
    except ValueError:
        raise ValueError("should be hours such as 10:00-17:45") from None
    return opens, closes


def _forwards(hours: Hours) -> Hours:
    if any(time.tzinfo for time in hours) or hours[0] >= hours[1]:
        raise ValueError("should be in exchange time, and end after it starts")
    return hours


def _columns(value: Any) -> Any:
    if isinstance(value, Mapping):
        return value
    pairs = [str(pair).partition("=") for pair in listed(value)]
    if not all(ours and equals for ours, equals, _ in pairs):
        raise ValueError("should be NAME=HEADER, such as time=Ora")
    return {ours.strip().lower(): theirs.strip() for ours, _, theirs in pairs}


def _month(value: str) -> str:
    if not re.fullmatch(r"this|last|(199\d|20\d\d)-(0[1-9]|1[0-2])", month := value.strip().lower()):
        raise ValueError("should be this, last, or a month such as 2025-05")
    return month


Day = Annotated[dt.date, BeforeValidator(_day), AfterValidator(_within_reach)]


class Options(Model):
    first_day: Day | None = None
    last_day: Day | None = None
    month: Annotated[str, AfterValidator(_month)] | None = None
    as_of: Annotated[str, BeforeValidator(str)] | None = None
    account: Annotated[tuple[Name, ...], BeforeValidator(_names)] = ()
    symbol: Annotated[tuple[Symbol, ...], BeforeValidator(_symbols)] = ()
    participant: Name | None = None
    session: Annotated[Hours, BeforeValidator(_hours), AfterValidator(_forwards)] | None = None
    timezone: Name | None = None
    column: Annotated[dict[str, str], BeforeValidator(_columns)] = Field(default_factory=dict)
    decimal: Literal["point", "comma"] | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    halts: Path | None = None
    stressed: Path | None = None
    holdings: Path | None = None
    instruments: Path | None = None
    calendar: Path | None = None
    max_gaps: Annotated[StrictInt, Field(ge=0)] = 10_000
    timelines: bool = False

    @classmethod
    def of(cls, values: Mapping[str, Any], place: Callable[[str], str]) -> Self:
        """Validate values; `place` says where the user wrote an option."""
        if values.get("month") and (values.get("first_day") or values.get("last_day")):
            raise InputError(place("month"), "the period is also given by its days", "Give one or the other")
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            problem = error.errors()[0]
        name = str(problem["loc"][0])
        if problem["type"] == "extra_forbidden":
            alike = get_close_matches(name, cls.model_fields, n=1)
            remedy = f"Write {alike[0]}, if that was meant" if alike else "See bvbcheck --help"
            raise InputError(place(name), "there is no such option", remedy)
        demand = "should be a path" if problem["type"] == "path_type" else problem["msg"]
        demand = re.sub(r"^(Value error,|Input|String) ", "", demand)
        given = ", ".join(map(str, listed(problem["input"])))
        raise InputError(place(name), f"{given!r} {demand}", "Correct it")
