"""Columns of times as instants, exact to the nanosecond.

A cell is first read as a stamp: the nanoseconds since 1970 that its clock shows, and that clock's offset from UTC.
A time with no date is a stamp on the first day of 1970.
"""

import datetime as dt
import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bvbcheck.clock import DAY, EPOCH, EXCHANGE, SECOND, instant
from bvbcheck.events import UNSAID
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import BAD, Cells, Integers, Mask
from bvbcheck.inputs.columns.headers import DATE_OF
from bvbcheck.inputs.columns.rows import TYPED, Rows
from bvbcheck.inputs.columns.zones import zone_in, zone_named
from bvbcheck.inputs.style import Style, utc_offset
from bvbcheck.inputs.values.dates import AmbiguousDate, read_date
from bvbcheck.inputs.values.habits import Habits
from bvbcheck.legend import File
from bvbschemas.errors import InputError

MINUTE, HOUR = 60 * SECOND, 3600 * SECOND
YEARS = range(1990, 2101)
EARLIEST, LATEST = ((dt.date(year, 1, 1) - EPOCH.date()).days * DAY for year in (YEARS.start, YEARS.stop))
EXCEL_1970 = 25569  # the serial number of 1970-01-01
NO_ZONE, AMBIGUOUS = -1, BAD // 2

DATE_AND_HOUR = re.compile(r"(?:(.+?)(?:,?\s+|[Tt_-]))?([01]?\d|2[0-3])", re.ASCII)
AFTER_THE_HOUR = (
    r"(?i)^(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:[.,:](?P<fraction>\d{1,9})\d*)?)?"
    r"[\s\x{a0}\x{202f}]*(?P<half>[ap]m)?\s*(?P<zone>.*)$"
)
COMPACT = r"^((?:19|20)\d{6})[T _-]?(\d\d)(\d\d)(\d\d)(?:[.,]?(\d{3})|([.,]\d+))?(Z|[+-][\d:]+)?$"
DOTTED_CLOCK = r"(\d) (\d\d?)\.(\d\d)\.(\d\d)\b"  # as Oracle writes it, after a date
NUMBER = rf"^(?P<whole>0|\d{{5}}|\d{{9,18}}|[1-4]\d{{18}})(?:[.,](?P<fraction>\d+))?(?:{TYPED})?$"
ZONE_NAMES = {"EET": "+2", "EEST": "+3", "CET": "+1", "CEST": "+2"}  # beside a time, these are exact


class Stamps(NamedTuple):
    shown: Integers
    offset: Integers  # or NO_ZONE


def instants(rows: Rows, name: str, habits: Habits, zone: dt.tzinfo = EXCHANGE) -> Integers:
    """A time with no date takes it from a date column. `zone` is the format's own, which the user can overrule."""
    rows.require(name)
    shown, offset = _stamps(rows[name], habits)
    dates = [date for date in (DATE_OF.get(name), "date", "start_date") if date in rows.columns]
    if dates and (undated := (shown >= 0) & (shown < DAY)).any():
        dated, shown = rows.first_of(*dates), shown.copy()
        dated.require(dates[0], undated)
        shown[undated] += (days(dated.where(undated), dates[0], habits) - EPOCH.toordinal()) * DAY
    elif name == "end" and (undated := (shown >= 0) & (shown < DAY)).any():  # on the day of its start
        shown = shown + undated * (_stamps(rows["start"], habits).shown // DAY * DAY)
    _check(rows, name, shown, "a date and time", "2025-06-03 10:00:00.125 or 03.06.2025 10:00:00,125")
    if rows.deferral:  # a bad time has only been noted
        shown = np.clip(shown, EARLIEST, LATEST)
    return _in_utc(rows, name, Stamps(shown, offset), habits.style.zone(zone))


def deadlines(rows: Rows, name: str, habits: Habits, time: Integers, days_on: Integers, zone: dt.tzinfo) -> Integers:
    """When orders begin or end, or UNSAID. A time alone is on the day of its row, whose `time` is given.

    A date stands for the midnight that is `days_on` later: 0 for its start, 1 for its end. So does a midnight,
    unless `days_on` is UNSAID, as a spreadsheet cannot tell the two apart.
    """
    found = np.full(len(rows), UNSAID)
    if name not in rows:
        return found
    given = rows.given(name) & ~cells.matches(rows.text(name), r"^([^:]*\D)?9999")  # as programs write never
    if not given.any():
        return found
    rows, time, days_on, zone = rows.where(given), time[given], days_on[given], habits.style.zone(zone)
    shown, offset = _stamps(rows[name], habits)
    clock_only = (shown >= 0) & (shown < DAY)
    shown = shown + clock_only * ((time + _offsets(time, EXCHANGE)) // DAY * DAY)
    _check(rows, name, shown, "a date or a time", "2025-06-03 or 2025-06-03 12:00")
    readable = (shown >= EARLIEST) & (shown < LATEST)
    shown = np.where(readable, shown, EARLIEST)
    exact = _in_utc(rows, name, Stamps(shown, offset), zone)
    local = exact + _offsets(exact, EXCHANGE)
    is_date = bare_dates(rows, name) | (((shown % DAY == 0) | (local % DAY == 0)) & (days_on != UNSAID) & ~clock_only)
    day = np.where(shown % DAY == 0, shown, local) // DAY + np.abs(days_on) + EPOCH.toordinal()
    midnight = cells.translated(pa.array(day), lambda ordinal: instant(dt.date.fromordinal(ordinal)), 0)
    found[given] = np.where(readable, np.where(is_date, midnight, exact), UNSAID)
    return found


def days(rows: Rows, name: str, habits: Habits) -> Integers:
    """Dates as ordinals, or UNSAID."""
    given = ~cells.blank(rows[name])
    ordinals = np.full(len(rows), UNSAID)
    if given.any():
        rows = rows.where(given)
        shown, offset = _stamps(rows[name], habits)
        _check(rows, name, shown, "a date", "2025-06-03 or 03.06.2025")
        if (in_utc := offset == 0).any():  # midnight in Bucharest is the evening before in UTC
            shown = np.where(in_utc & (shown % DAY >= 21 * HOUR) & (shown % HOUR == 0), shown + 3 * HOUR, shown)
        ordinals[given] = shown // DAY + EPOCH.toordinal()
    return ordinals


def bare_dates(rows: Rows, name: str) -> Mask:
    """Which cells give a day but no time of day."""
    text = rows.text(name)
    return cells.matches(text, r"^(\d{5}|\d{8}|[^:]*[-/. ][^:]*[-/. ][^:]*)$") & ~cells.matches(text, DOTTED_CLOCK)


def parse_instant(text: str, style: Style) -> int:
    """One date and time, as a user types it."""
    rows = Rows({"time": cells.trimmed(pa.array([text], pa.string()))}, {"time": "time"}, File(Path()), np.ones(1, int))
    style.zone(EXCHANGE)  # a wrong zone is the user's to hear of, and no fault of this text
    try:
        return int(instants(rows, "time", Habits(style))[0])
    except InputError as error:
        raise ValueError(error.cause) from None


def _in_utc(rows: Rows, name: str, stamps: Stamps, zone: dt.tzinfo) -> Integers:
    """A time's zone is its own, else that in its row, else that in its header or its date's, else `zone`."""
    shown, offset = stamps
    if not (unzoned := offset == NO_ZONE).any():
        return shown - offset
    titles = [rows.titles[column] for column in (name, DATE_OF.get(name), "date") if column in rows.titles]
    usual = _offsets(shown, next(filter(None, (zone_in(title, rows.file.path) for title in titles)), zone))
    if "zone" in rows:
        (names, index), usual = cells.distinct(rows.text("zone")), usual.copy()
        for number, named in enumerate(map(zone_named, names)):
            rows.refuse("zone", (index == number) & (not named), "is not a time zone", "Write it like Europe/London")
            usual[index == number] = _offsets(shown[index == number], named or zone)
    return shown - (usual if unzoned.all() else np.where(unzoned, usual, offset))


def _check(rows: Rows, name: str, shown: Integers, noun: str, example: str) -> None:
    if len(shown) and not EARLIEST <= shown.min() <= shown.max() < LATEST:
        fault = "may have the day or the month first, and the file does not show which"
        ambiguous = (shown >= AMBIGUOUS) & (shown < AMBIGUOUS + DAY)
        rows.refuse(name, ambiguous, fault, "Say which with --date-order dmy or --date-order mdy")
        rows.refuse(name, (shown < EARLIEST) | (shown >= LATEST), f"is not {noun}", f"Write it like {example}")


def _stamps(column: Cells, habits: Habits) -> Stamps:
    if pa.types.is_floating(column.type):  # as text, with no exponent and no more digits than a double holds
        digits = 6 if pc.max(column).as_py() > 10**6 else 11
        with suppress(pa.ArrowInvalid):
            column = column.cast(pa.decimal128(38, digits))
    if not pa.types.is_timestamp(column.type):
        column = cells.as_text(column)
    if stamps := _iso(column):
        return stamps
    text = cells.as_text(column)
    with_colon = cells.mask(pc.match_substring(text, ":"))
    if with_colon.all():
        return _written(text, habits)
    text = pc.replace_substring_regex(text, DOTTED_CLOCK, r"\1 \2:\3:\4")
    text = pc.replace_substring_regex(text, COMPACT, r"\1 \2:\3:\4.\5\6\7")
    text = pc.replace_substring_regex(text, r"(:\d\d)\.([.,Z+-]|$)", r"\1\2")
    with_colon, counted = cells.mask(pc.match_substring(text, ":")), cells.matches(text, NUMBER)
    shown = cells.translated(pc.if_else(with_colon | counted, None, text), lambda date: _midnight(date, habits), BAD)
    offset = np.full(len(text), NO_ZONE)
    shown[with_colon], offset[with_colon] = _written(text.filter(with_colon), habits)
    shown[counted], offset[counted] = _counted(text.filter(counted))
    return Stamps(shown, offset)


def _iso(column: Cells) -> Stamps | None:
    """The quick way, for timestamps and for ISO 8601 in which all cells have a zone or none has."""
    for zone, offset in ((None, NO_ZONE), ("UTC", 0)):
        if not cells.is_text(column) and bool(column.type.tz) != bool(zone):
            continue
        with suppress(pa.ArrowInvalid):
            column[:1].cast(pa.timestamp("ns", zone))  # failing on a whole column is slow
            return Stamps(cells.integers(column.cast(pa.timestamp("ns", zone)), BAD), np.full(len(column), offset))
    return None


def _written(text: Cells, habits: Habits) -> Stamps:
    """Any date and clock. What stands before the first colon repeats, so Python reads each such start only once."""

    def hour_of(start: str) -> int | None:
        found = DATE_AND_HOUR.fullmatch(start)
        midnight = found and (_midnight(found[1], habits) if found[1] else 0)
        return None if found is None or midnight is None else midnight + int(found[2]) * HOUR

    halves = pc.split_pattern(text, ":", max_splits=1)
    hours, rest = cells.translated(pc.list_element(halves, 0), hour_of, BAD), pc.list_element(halves, 1)
    quick = _iso(pc.binary_join_element_wise("1970-01-01 00:", pc.replace_substring(rest, ",", "."), ""))
    if quick and (quick.offset == NO_ZONE).all():
        return Stamps(hours + quick.shown, quick.offset)
    minute, second, fraction, half, zone = pc.extract_regex(rest, AFTER_THE_HOUR).flatten()
    shown = hours + cells.integers(minute, 0) * MINUTE + _digits(second, 2) * SECOND + _digits(fraction, 9)
    hour, half_day = hours % DAY // HOUR, cells.translated(half, lambda word: ["", "am", "pm"].index(word.lower()), 0)
    shown += 12 * HOUR * (((half_day == 2) & (hour < 12)).astype(int) - ((half_day == 1) & (hour == 12)))
    offset = cells.translated(zone, _zone_offset, BAD)
    return Stamps(np.where(offset == BAD, BAD, shown), offset)


def _counted(text: Cells) -> Stamps:
    """Excel's days, or the epoch's seconds, milliseconds, microseconds or nanoseconds: the size tells which."""
    whole_text, fraction_text = pc.extract_regex(text, NUMBER).flatten()
    whole, billionths = cells.integers(whole_text, 0), _digits(fraction_text, 9)
    unit = np.select([whole < 5 * 10**9, whole < 5 * 10**12, whole < 5 * 10**15], [10**9, 10**6, 10**3], 1)
    milliseconds = (_digits(fraction_text, 11) * 86_400_000 + 10**11 // 2) // 10**11  # Excel keeps no more
    serial = np.where(whole > 0, whole - EXCEL_1970, 0) * DAY + milliseconds * 10**6
    is_serial = whole < 10**5
    return Stamps(
        np.where(is_serial, serial, whole * unit + billionths * unit // 10**9), np.where(is_serial, NO_ZONE, 0)
    )


def _digits(text: Cells, count: int) -> Integers:
    """The first so many decimals, as an integer."""
    return cells.integers(pc.utf8_slice_codeunits(pc.ascii_rpad(text, count, "0"), 0, count), 0)


def _midnight(text: str, habits: Habits) -> int | None:
    try:
        date = read_date(text, lambda: habits.date_order)
    except AmbiguousDate:
        return AMBIGUOUS
    return (date - EPOCH.date()).days * DAY if date and date.year in YEARS else None


def _zone_offset(text: str) -> int | None:
    if not text:
        return NO_ZONE
    text = re.sub(r"(?<=.)( UTC|\[[\w/]+\])$", "", text)  # as Go and Java write it, after the offset
    offset = utc_offset(ZONE_NAMES.get(text.upper(), text))
    return None if offset is None else int(offset.total_seconds()) * SECOND


def _offsets(shown: Integers, zone: dt.tzinfo) -> Integers:
    """A zone's offset at each wall time. Clocks change on the hour; of an hour that repeats, the first is meant."""

    def offset_at(hour: int) -> int:
        offset = zone.utcoffset(dt.datetime(1970, 1, 1) + dt.timedelta(hours=hour))
        return int(offset.total_seconds()) * SECOND if offset else 0

    first, last = (int(shown.min()) // HOUR, int(shown.max()) // HOUR) if len(shown) else (0, 0)
    if last - first < 24 * 31 and offset_at(first) == offset_at(last):  # no clock changes twice in a month
        return np.broadcast_to(offset_at(first), len(shown))
    hours = shown // HOUR
    changes = np.flatnonzero(np.diff(hours, prepend=-1))  # few, in a log that is in order
    return np.repeat(cells.translated(pa.array(hours[changes]), offset_at, 0), np.diff(changes, append=len(hours)))
