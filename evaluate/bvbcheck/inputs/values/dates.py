"""One date, as people and programs write it."""

import datetime as dt
import re
from collections.abc import Callable

from bvbcheck.inputs.style import DateOrder
from bvbschemas.text import fold

MONTHS = ("jan ian", "feb", "mar", "apr", "may mai", "jun iun", "jul iul", "aug", "sep", "oct", "nov noi", "dec")
MONTH_NUMBERS = {name: number for number, names in enumerate(MONTHS, 1) for name in names.split()}
FORMS = [
    re.compile(form, re.ASCII)
    for form in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>\d{4}|\d\d)",
        r"(?P<day>\d\d?)[-/. ](?P<month>[a-z]{3})[a-z]*\.?[-/ ]?(?P<year>\d{4}|\d\d)",
        r"(?P<month>[a-z]{3})[a-z]*\.? (?P<day>\d\d?),? (?P<year>\d{4})",
    )
]
EITHER_ORDER = re.compile(r"(\d\d?)[/-](\d\d?)[/-](\d{4}|\d\d)", re.ASCII)


class AmbiguousDate(ValueError):
    """Day and month could be either way round."""


def read_date(text: str, order: Callable[[], DateOrder | None]) -> dt.date | None:
    """`order` is asked only about dates like 03/06/2025."""
    if found := EITHER_ORDER.fullmatch(text):
        first, second, year = found.groups()
        readings = {"dmy": _date(year, second, first), "mdy": _date(year, first, second)}
        if settled := order():
            return readings[settled]
        if len(possible := set(readings.values()) - {None}) > 1:
            raise AmbiguousDate(text)
        return next(iter(possible), None)
    for form in FORMS:
        if found := form.fullmatch(fold(text)):
            return _date(**found.groupdict())
    return None


def _date(year: str, month: str, day: str) -> dt.date | None:
    try:
        return dt.date(int(year) + (2000 if len(year) == 2 else 0), MONTH_NUMBERS.get(month) or int(month), int(day))
    except ValueError:
        return None
