"""When a figure holds: between days, between hours, in a stressed market, or in a band of prices."""

import calendar
import datetime as dt
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import Any, Literal

from bvbextract.language.dates import YEAR, Date, dates_in, purpose, second_readings
from bvbextract.language.figures import CURRENCIES, Figure, figures_in
from bvbextract.language.passage import Passage
from bvbextract.language.vocabulary import vocabulary

Kind = Literal["first_day", "last_day", "hours", "stressed", "bid", "usual", "firm"]

CLOCK = re.compile(r"([01]?\d|2[0-3])(?:([:.])([0-5]\d)(?::([0-5]\d))?)?")
THROUGH = {"si", "and", "to", "pana", "la", "until", "till", "through", "ora", "orele", "data", "de"}
HOUR_WORDS = ("ora", "orele", "orar", "intervalul", "hours")
LOW_BOUNDS = ("at_least", "above")


@dataclass(frozen=True, eq=False)
class Condition:
    kind: Kind
    readings: tuple[Any, ...]  # one, unless it is in doubt
    passage: Passage
    start: int
    end: int
    cue: tuple[int, ...] = ()  # the places of words before it that tell its kind
    unsure: bool = False  # OCR cannot vouch for it

    @property
    def places(self) -> set[int]:
        return {*self.cue, *range(self.start, self.end)}

    def moved(self, days: int) -> "Condition":
        return replace(self, readings=tuple(day + dt.timedelta(days) for day in self.readings))

    @property
    def source(self) -> Passage:
        return self.passage.part(self.start, self.end)


@lru_cache(maxsize=256)
def conditions_in(passage: Passage, english: bool = False) -> list[Condition]:
    found = [*_days(passage, english), *_months(passage), *_hours(passage), *_bands(passage)]
    found += [Condition("stressed", (True,), passage, m.start, m.end) for m in passage.distinct("stressed")]
    found += [Condition("usual", (True,), passage, m.start, m.end) for m in passage.distinct("usual")]
    return sorted(found, key=lambda condition: condition.start)


def day(kind: Kind, passage: Passage, date: Date, english: bool, cue: tuple[int, ...] = ()) -> Condition:
    others = second_readings(passage, date, english) - set(date.readings)
    readings = (*date.readings, *sorted(filter(None, others)))
    weekday = (m.start for m in passage.find("weekday") if m.end + (passage.plain(m.end) == ",") == date.start)
    return Condition(kind, readings, passage, date.start, date.end, (*cue, *weekday), unsure=bool(others))


def _days(passage: Passage, english: bool) -> Iterator[Condition]:
    dates = dates_in(passage, english)
    spans = {one: other for one, other in pairwise(dates) if _runs_through(passage, one.end, other.start)}
    for date in dates:
        cue = purpose(passage, date)
        if date in spans:
            yield day("first_day", passage, date, english)
            yield day("last_day", passage, spans[date], english, tuple(range(date.end, spans[date].start)))
        elif cue and cue.concept in ("start", "weak_start", "end") and date not in spans.values():
            yield day("last_day" if cue.concept == "end" else "first_day", passage, date, english, tuple(cue.places))
        elif after := next((mention for mention in passage.find("after_day") if mention.end == date.start), None):
            yield day("first_day", passage, date, english, tuple(after.places)).moved(1)


def _months(passage: Passage) -> Iterator[Condition]:
    """A whole month, as in "during August 2027", or its end."""
    for cue in passage.find("month"):
        month, year = vocabulary().months.get(passage.plain(cue.end)), passage.plain(cue.end + 1)
        led = any(0 <= cue.start - other.end <= 1 for each in ("start", "end") for other in passage.find(each))
        if month and YEAR.fullmatch(year) and (cue.name == "end" or not led):
            first = dt.date(int(year), month, 1)
            last = first.replace(day=calendar.monthrange(first.year, month)[1])
            days: dict[Kind, dt.date] = (
                {"last_day": last} if cue.name == "end" else {"first_day": first, "last_day": last}
            )
            yield from (Condition(kind, (each,), passage, cue.start, cue.end + 2) for kind, each in days.items())
            return


def _runs_through(passage: Passage, start: int, end: int) -> bool:
    """Whether two days or times are the ends of one span."""
    between = {token.plain for token in passage.part(start, end)}
    if between in ({"si"}, {"and"}):  # else they are a list
        return any(token.plain in ("intre", "dintre", "between") for token in passage.part(start - 6, start))
    return between <= THROUGH and end - start <= 5


def _hours(passage: Passage) -> Iterator[Condition]:
    dated = {place for date in dates_in(passage) for place in range(date.start, date.end)}
    clocks = [clock for index in range(len(passage)) if index not in dated and (clock := _clock(passage, index))]
    while clocks:
        start, end, time = clocks.pop(0)
        leads = [m for cue in ("from_time", "until_time") for m in passage.find(cue) if m.end == start][:1]
        bounds = {"end" if leads and leads[0].concept == "until_time" else "start": time}
        closes = [
            m for m in passage.find("until_time") if clocks and leads and m.end == clocks[0][0] and m.start - end <= 3
        ]
        if "start" in bounds and clocks and (closes or _runs_through(passage, end, clocks[0][0])):
            _, end, bounds["end"] = clocks.pop(0)
        elif not leads or dates_in(passage):  # beside a date, it may be the moment at which the sheet starts
            continue
        cue = tuple(place for lead in leads for place in lead.places)
        yield Condition("hours", (bounds,), passage, start, end, cue, _is_unsure(passage.part(start, end)))


def _clock(passage: Passage, index: int) -> tuple[int, int, dt.time] | None:
    found = CLOCK.fullmatch(passage.plain(index))
    if not found:
        return None
    half = passage.plain(index + 1).replace(".", "")
    hour = int(found[1]) % 12 + 12 * (half == "pm") if half in ("am", "pm") else int(found[1])
    near = [token.plain for token in passage.part(index - 3, index + 4)]
    pair = sum(bool(re.fullmatch(r"1[0-7]\.[0-5][05]", each)) for each in near) > 1 and not passage.find("price_band")
    announced = pair or any(token.plain in HOUR_WORDS for token in passage.part(index - 3, index))
    if found[2] != ":" and half not in ("am", "pm") and (not announced or passage.at("unit", index + 1)):
        return None
    return index, index + 1 + (half in ("am", "pm")), dt.time(hour, int(found[3] or 0), int(found[4] or 0))


def _bands(passage: Passage) -> Iterator[Condition]:
    """Only the first band of a passage needs to say that it is of prices."""
    prices = [f for f in figures_in(passage) if f.number and not f.weak and f.unit in ("bare", "bani", *CURRENCIES)]
    cues = passage.find("price_band") + [
        m
        for m in passage.find("price_key")
        if not m.start
        or passage[m.start].opens_cell
        or passage.plain(m.start - 1) in (";", "(", ",")
        or passage.plain(m.end) == ":"
    ]
    first = True
    while prices and cues:
        price = prices.pop(0)
        kind, start, end = _bound(passage, price)
        bounds = {kind: _price(price)}
        if prices and kind in (None, *LOW_BOUNDS):
            upper, lead, last = _bound(passage, prices[0])
            joined = {token.plain for token in passage.part(end, lead)} <= {
                "si",
                "and",
                "to",
                "pana",
                "la",
                "dar",
                "but",
            }
            spanned = kind or passage.plain(start - 1) in ("intre", "between") or prices[0].start == end
            if joined and spanned and upper not in LOW_BOUNDS and not passage[lead].opens_cell:
                start -= passage.plain(start - 1) in ("intre", "between")
                bounds, end = {kind or "at_least": _price(price), upper or "at_most": _price(prices.pop(0))}, last
        cue = next(
            (
                m
                for m in cues
                if m.start < start <= m.end or (m.concept == "price_key" and 0 <= start - m.end < (2 if m.start else 8))
            ),
            None,
        )
        goes_on = kind in ("below", "above") or len(bounds) > 1 or bool(passage.at("comparison_after", price.end))
        goes_on = goes_on or any(0 <= start - key.end <= 1 for key in passage.find("price_key"))
        if None not in bounds and (cue or (not first and goes_on)):
            first = False
            places = tuple(cue.places) if cue else ()
            yield Condition("bid", (bounds,), passage, start, end, places, _is_unsure(passage.part(start, end)))


def _bound(passage: Passage, price: Figure) -> tuple[str | None, int, int]:
    """How a band is bounded by a price, and where the words that say so start and end."""
    before = next((m for m in passage.find("comparison") if m.end == price.start), None)
    after = passage.at("comparison_after", price.end)
    kind = after.name if after else before and before.name
    end = after.end if after else price.end
    word = end + (passage.plain(end) == "(")
    if passage.plain(word) in ("inclusiv", "inclusive", "included"):
        kind, end = {"below": "at_most", "above": "at_least"}.get(kind or "", kind), word + 1
    elif passage.plain(word) in ("exclusiv", "exclusive", "excluded") and kind:
        kind, end = {"at_most": "below", "at_least": "above"}.get(kind, kind), word + 1
    return kind, before.start if before else price.start, end


def _price(figure: Figure) -> Decimal | None:
    """None where "1.500" may be either of two prices."""
    number, measure = figure.number, vocabulary().measures.get(figure.unit)
    sure = number and not number.ambiguous
    return number.fractional * (measure.times if measure else 1) if number and sure else None


def _is_unsure(passage: Passage) -> bool:
    """Whether OCR doubts any of its digits."""
    for word in passage.words:
        digits = re.findall(r"\d+", word.text)
        if digits and (word.unsure or any(re.findall(r"\d+", rival) != digits for rival in word.rivals)):
            return True
    return False
