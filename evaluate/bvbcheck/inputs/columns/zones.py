"""Time zones as headers and cells name them."""

import datetime as dt
import re
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from bvbcheck.inputs.style import utc_offset
from bvbschemas.errors import InputError
from bvbschemas.text import fold

# People write CET in summer too, so each of these stands for its region's clock.
REGIONS = {
    "Europe/Bucharest": "eet eest romania bucuresti ro",
    "Europe/Berlin": "cet cest mez mesz frankfurt",
    "Europe/London": "bst uk",
    "Europe/Lisbon": "wet west",
    "America/New_York": "et est edt ny",
    "UTC": "zulu",
}
ALIASES = {alias: name for name, aliases in REGIONS.items() for alias in aliases.split()}
BRACKETS = re.compile(r"[(\[（]\s*(.*?)\s*[)\]）]")
SHORT = r"(?:utc|gmt)(?:\s?[+-]\s?[\d:]+)?|[ce]es?t"
REGION = r"(?:europe|america|asia|africa|australia|etc|us)/[\w/+-]+"
# At either end of a header, even with nothing between: TimestampUTC, utc_time
UNBRACKETED = re.compile(rf"(?i)(?:\bin )?({SHORT}|{REGION}|london|bucharest|(?<![a-z])(?:bst|e[sd]t))\W*$|^({SHORT})")


@cache
def zone_named(text: str) -> dt.tzinfo | None:
    if (offset := utc_offset(text.replace(" ", ""))) is not None:
        return dt.timezone(offset)
    name = re.sub(r"^(in|ora) |(ei)? time$|(?<=romani)ei$", "", fold(text).strip()).replace(" ", "_")
    known = ALIASES.get(name) or ALIASES.get(f"{name}a") or _zones().get(name)
    return ZoneInfo(known) if known else None


def zone_in(header: str, place: object) -> dt.tzinfo | None:
    inside = [part.strip() for found in BRACKETS.findall(header) for part in (found, *re.split("[,;]", found))]
    beside = [found[1] or found[2] for text in (header, *inside) if (found := UNBRACKETED.search(text))]
    if zone := next(filter(None, map(zone_named, inside + beside)), None):
        return zone
    if unknown := beside + [part for part in inside if re.fullmatch(r"[A-Z]{1,3}T|[A-Z][a-z]+/[A-Z]\w+", part)]:
        cause = f'the header "{header}" names a zone that is not known, {unknown[0]}'
        raise InputError(place, cause, "Write it like Time (Europe/London) or Time (UTC+1)")
    return None


def without_zone(header: str) -> str:
    return UNBRACKETED.sub("", header) if "(" not in header else header


@cache
def _zones() -> dict[str, str]:
    """By full name, and by city."""
    names = sorted(name for name in available_timezones() if "/" in name)
    return {name.lower().rpartition("/")[2]: name for name in names} | {name.lower(): name for name in names}
