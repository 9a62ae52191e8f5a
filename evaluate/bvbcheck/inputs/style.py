"""What the user says about how the files are written. Whatever is left unsaid is settled per file."""

import datetime as dt
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal
from zoneinfo import ZoneInfo, available_timezones

from bvbschemas.errors import InputError

DecimalMark = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy"]
OFFSET = re.compile(r"(?:z|utc|gmt)|(?:utc|gmt)?([+-])([01]?\d)(?::?([0-5]\d))?", re.IGNORECASE)


@dataclass(frozen=True)
class Style:
    timezone: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # our name -> their header; an empty header ignores it
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None

    def zone(self, default: dt.tzinfo) -> dt.tzinfo:
        """The zone of times that name none."""
        if not self.timezone:
            return default
        if (offset := utc_offset(self.timezone)) is not None:
            return dt.timezone(offset)
        try:
            return ZoneInfo(self.timezone)
        except (KeyError, ValueError, OSError):
            for name in available_timezones():
                if name.lower() == self.timezone.lower():
                    return ZoneInfo(name)
        raise InputError(f"--timezone {self.timezone}", "no such time zone", "Give one like Europe/Bucharest or UTC")


def utc_offset(text: str) -> dt.timedelta | None:
    """What `Z`, `UTC`, `+03:00` or `GMT+2` stands for."""
    if not (found := OFFSET.fullmatch(text)):
        return None
    offset = dt.timedelta(hours=int(found[2] or 0), minutes=int(found[3] or 0))
    return -offset if found[1] == "-" else offset
