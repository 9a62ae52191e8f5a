"""Days, hours and the conditions of a variant, as an operator types them and as bvbschemas.wording writes them."""

import datetime as dt
import re
from decimal import Decimal

from bvbschemas.obligation import Band, Hours, When

DAY = r"20\d\d-\d\d?-\d\d?|\d\d?\.\d\d?\.20\d\d"
TIME = r"\d\d?:\d\d(?::\d\d)?"
STRESSED = r"\bstress(?:ed)?(?: markets?)?\b"
BOUNDS = {"at_least": "at least|>=", "above": "above|over|>", "at_most": "at most|<=", "below": "below|under|<"}
FILLERS = r"\b(?:when|while|if|during|in|an?|the|is|and|market|bid|price)\b|[\s,]"
OPENING = re.compile(r" (?=(?:when|while|if|during|in (?:a )?stress\w*|from|until|between|after|before|on)\b)")
EXAMPLES = '"when stressed", "from 2026-03-02 until 2026-03-31", "from 10:00 to 10:30" or "when bid below 1"'


def day(text: str) -> dt.date:
    if not re.fullmatch(DAY, text):
        raise ValueError("write the date like 2026-02-28 or 28.02.2026")
    parts = text.split("-") if "-" in text else text.split(".")[::-1]
    return dt.date(*map(int, parts))


def hours(text: str) -> Hours:
    part, rest = _hours(text.lower())
    if not part or rest.strip():
        raise ValueError('write the hours like 11:00-16:00, "from 11:00" or "until 16:00"')
    return part


def split(text: str) -> tuple[str, When | None]:
    """A figure, and the condition that follows it, as in `3% when stressed`."""
    figure, *condition = OPENING.split(" ".join(text.lower().split()), maxsplit=1)
    return (figure, _when(condition[0])) if condition else (text, None)


def _when(text: str) -> When:
    first, last, text = _span(text, DAY, "from", "until|to", "on")
    part, text = _hours(text)
    text, stressed = re.subn(STRESSED, " ", text)
    band, text = _band(text)
    if re.sub(FILLERS, "", text) or not (first or last or part or stressed or band):
        raise ValueError(f"its condition is not understood; write it like {EXAMPLES}")
    first_day, last_day = (day(bound) if bound else None for bound in (first, last))
    return When(first_day=first_day, last_day=last_day, hours=part, stressed=bool(stressed), bid=band)


def _hours(text: str) -> tuple[Hours | None, str]:
    *bounds, rest = _span(text, TIME, "from|after", "until|to|before")
    start, end = (dt.time.fromisoformat(re.sub(r"^(?=\d:)", "0", bound)) if bound else None for bound in bounds)
    return Hours(start=start, end=end) if start or end else None, rest


def _span(text: str, point: str, opens: str, closes: str, alone: str = "(?!)") -> tuple[str, str, str]:
    """The first and last point of a span, either perhaps empty, and the text without it."""
    for pattern in (
        rf"(?:\b(?:{opens}|between) )?({point}) ?(?:{closes}|and|-|–) ?({point})",
        rf"\b(?:{opens}) ({point})()",
        rf"\b(?:{closes}) ()({point})",
        rf"\b{alone} (({point}))",
    ):
        if found := re.search(pattern, text):
            return found[1], found[2], text.replace(found[0], " ", 1)
    return "", "", text


def _band(text: str) -> tuple[Band | None, str]:
    bounds = {}
    for name, words in BOUNDS.items():
        if re.search(r"\b(bid|price)\b", text) and (found := re.search(rf"(?:{words}) ?(\d+(?:[.,]\d+)?)", text)):
            bounds[name], text = Decimal(found[1].replace(",", ".")), text.replace(found[0], " ", 1)
    return Band(**bounds) if bounds else None, text
