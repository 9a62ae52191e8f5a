"""Dates in a passage: 28.04.2025, 2025-04-28, 28 aprilie 2025, April 28th, 2025."""

import datetime as dt
import re
from dataclasses import dataclass
from functools import lru_cache

from bvbextract.language.passage import Passage
from bvbextract.language.phrases import Mention
from bvbextract.language.tokens import Token, split
from bvbextract.language.vocabulary import vocabulary
from bvbschemas.text import fold

DAY = re.compile(r"([0-3]?[0-9])(?:st|nd|rd|th)?")
YEAR = re.compile(r"(19|20)[0-9]{2}")
DAY_AND_YEAR = re.compile(rf"{DAY.pattern}[.,]({YEAR.pattern})")  # with no space between
ONE_DAY = ("sedinta", "sedintei", "ziua", "zilei", "cea")  # in "sedinta din 5 mai", "din" is no "from"
SPAN_START = re.compile(
    rf"\b(?:intre|between|from|la|din|perioada|intervalul|period|de|of|dintre) {DAY.pattern}"
    r"(?: (?:si|and|to|through|until|la|pana la))?$"
)
# What tells a date's purpose, and from how many tokens before it
CUES = {"start": 7, "end": 7, "approval": 14, "dated_otherwise": 3, "reference": 3}


@dataclass(frozen=True)
class Date:
    start: int
    end: int
    readings: tuple[dt.date, ...]  # none if it has no year or does not exist; two if day and month could swap


@lru_cache(maxsize=256)
def dates_in(passage: Passage, english: bool = False) -> list[Date]:
    return _dates([_as_month(token) if token.word.rivals else token.plain for token in passage], english)


def purpose(passage: Passage, date: Date) -> Mention | None:
    """The nearest cue before a date; failing any, a mere "from"."""
    earlier = max((other.end for other in dates_in(passage) if other.end <= date.start), default=0)
    cues = (m for cue, reach in CUES.items() for m in passage.find(cue) if 0 <= date.start - m.end <= reach)
    cues = (m for m in cues if m.concept != "reference" or not passage.plain(m.end).isalpha())  # unlike "note that"
    cue = max((m for m in cues if m.start >= earlier), key=lambda mention: (mention.end, mention.weight), default=None)
    froms = [m for m in passage.find("weak_start") if 0 <= date.start - m.end <= 3 and m.start >= earlier]
    mere = next((m for m in froms if passage.plain(m.start - 1) not in ONE_DAY), None)
    ceases_from = cue and mere and cue.concept == "end" and cue.end <= mere.start and not _is_on(passage, mere)
    fronted = date.start == 1 and passage.plain(0) == "la"  # as in "La 5 mai, X incepe activitatea"
    return mere if ceases_from else cue or mere or (next(iter(passage.find("start")), None) if fronted else None)


def is_date(passage: Passage) -> bool:
    """Whether it is a date and no more, but for the word "date"."""
    lead = 2 * (passage.plain(0) in ("data", "date") and passage.plain(1) == ":")
    return any(date.start == lead and date.end >= len(passage) - 1 for date in dates_in(passage))


def is_on_the_day(passage: Passage, date: Date) -> bool:
    """Whether only an "on" leads to a date, so that it may be that one day."""
    cue = purpose(passage, date)
    return bool(cue and _is_on(passage, cue))


def _is_on(passage: Passage, cue: Mention) -> bool:
    return cue.weight == 1 and passage.plain(cue.start) in ("on", "pe")


def second_readings(passage: Passage, date: Date, english: bool) -> set[dt.date | None]:
    """What OCR's other readings make of a date; None stands for one that is no date."""
    words = passage.part(date.start, date.end).words
    found: set[dt.date | None] = {None} if any(word.unsure for word in words) else set()
    for doubted in words:
        for rival in doubted.rivals:
            texts = [rival if word is doubted else word.text for word in words]
            dates = _dates([fold(piece) for text in texts for piece, _ in split(text)], english)
            misspelt = re.findall(r"\d+", rival) == re.findall(r"\d+", doubted.text)  # and so no other day
            found.update([reading for other in dates for reading in other.readings] or [None] * (not misspelt))
    return found


def _as_month(token: Token) -> str:
    """The month that one of OCR's readings makes of an unknown word, as "iulie" does of "julie"."""
    rivals = token.word.rivals if token.kind == "word" and not token.known else ()
    readings = [token.plain, *(fold(rival).strip(".,") for rival in rivals)]
    return next(filter(vocabulary().months.__contains__, readings), token.plain)


def _dates(words: list[str], english: bool) -> list[Date]:
    dates = []
    for index, word in enumerate(words):
        if parts := re.fullmatch(r"([0-9]{1,4})([./-])([0-9]{1,2})[./-]([0-9]{2}|[0-9]{4})", word):
            dates.append(Date(index, index + 1, _numeric(parts, english)))
        elif word in vocabulary().months and (date := _worded(words, index)):
            dates.append(date)
    return [each for date in dates for each in (*_span_start(words, date), date)]


def _span_start(words: list[str], last: Date) -> list[Date]:
    """The first day of "between 1 and 15 May", which leaves its month to the last."""
    before = " ".join(words[max(last.start - 5, 0) : last.start])
    found = SPAN_START.search(before)
    if not found or not last.readings or not 0 < int(found[1]) < last.readings[0].day:
        return []
    start = last.start - len(before[found.start(1) :].split())
    return [Date(start, start + 1, tuple(day.replace(day=int(found[1])) for day in last.readings))]


def _numeric(parts: re.Match[str], english: bool) -> tuple[dt.date, ...]:
    first, second, last = int(parts[1]), int(parts[3]), int(parts[4])
    if len(parts[1]) == 4:
        return _existing((first, second, last))
    year = last + 2000 if last < 100 else last
    swapped = [(year, first, second)] if english and parts[2] != "." else []
    return _existing((year, second, first), *swapped)


def _worded(words: list[str], at: int) -> Date | None:
    def word(index: int) -> str:
        return words[index] if 0 <= index < len(words) else ""

    start = at - 2 if word(at - 1) == "of" else at - 1
    end = at + 1
    if tight := DAY_AND_YEAR.fullmatch(word(end)):
        return Date(at, end + 1, _existing((int(tight[2]), vocabulary().months[words[at]], int(tight[1]))))
    day = DAY.fullmatch(word(start))
    month_first = DAY.fullmatch(word(end)) and YEAR.fullmatch(word(end + 1 + (word(end + 1) == ",")))
    if not day or month_first:
        start, day, end = at, DAY.fullmatch(word(end)), end + 1
    if not day or word(end) == "%":
        return None
    year = end + (word(end) == ",")
    if not YEAR.fullmatch(word(year)):  # the first day of a span may leave its year to the last
        shared = [n for n in range(end + 2, end + 7) if YEAR.fullmatch(word(n)) and word(n - 1) in vocabulary().months]
        return Date(
            start, end, _existing(*((int(word(n)), vocabulary().months[words[at]], int(day[1])) for n in shared))
        )
    return Date(start, year + 1, _existing((int(word(year)), vocabulary().months[words[at]], int(day[1]))))


def _existing(*dates: tuple[int, int, int]) -> tuple[dt.date, ...]:
    found = []
    for year, month, day in dict.fromkeys(dates):
        try:
            found.append(dt.date(year, month, day))
        except ValueError:
            continue
    return tuple(date for date in found if 1995 <= date.year <= 2099)
