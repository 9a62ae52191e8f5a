"""What held from when to when for each firm and subject, as far as the sheets alone can tell."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from bvbschemas.names import different_names, may_be_same
from bvbschemas.sheet import Sheet
from bvbschemas.succession.entries import Entry, Reach, Trouble, entries_of, unretired
from bvbschemas.succession.standing import Standing, passed_over, standing
from bvbschemas.text import name_key

A_DAY = dt.timedelta(days=1)


class Period(NamedTuple):
    """Both days are included; None is no bound."""

    first_day: dt.date | None
    last_day: dt.date | None
    standing: Standing


@dataclass(frozen=True)
class History:
    firm: str | None
    subject: str  # a symbol, a futures product or an issuer's products
    maturity: int | None
    entries: list[Entry]

    def on(self, day: dt.date) -> Standing:
        return standing(self.entries, day, self.maturity)

    @cached_property
    def periods(self) -> list[Period]:
        periods: list[Period] = []
        for day in turning_days(self.entries):
            now = self.on(day)
            if now != (periods[-1].standing if periods else Standing()):
                if periods:
                    periods[-1] = periods[-1]._replace(last_day=day - A_DAY)
                periods.append(Period(None if day == dt.date.min else day, None, now))
        return periods

    @property
    def troubles(self) -> list[Trouble]:
        return [*passed_over(self.entries), *(each for period in self.periods for each in period.standing.troubles)]


def turning_days(entries: Sequence[Entry]) -> list[dt.date]:
    """The days on which the standing may be another than on the day before."""
    firsts = {day for entry in entries for day in entry.first_day}
    afters = {day + A_DAY for entry in entries for day in entry.last_day if dt.date.min < day < dt.date.max}
    return sorted((firsts | afters) - {dt.date.max})


def histories(sheets: Sequence[Sheet]) -> list[History]:
    return histories_of(entries_of(unretired(sheets)))


def histories_of(entries: Sequence[Entry]) -> list[History]:
    """In the order of subjects. A sheet for all of an issuer's products also stands under those known to be its."""
    shelves: dict[str, list[Entry]] = defaultdict(list)
    titles: dict[str, str] = {}
    for entry in entries:
        for key, title in _subjects(entry):
            shelves[key].append(entry)
            titles.setdefault(key, title)
    wide = [entry for entry in entries if entry.reach is Reach.ISSUER]
    for own in shelves.values():
        own += [entry for entry in wide if entry not in own and any(entry.takes_in(each) for each in own)]
    return [
        History(firm, titles[key], maturity, its)
        for key, own in sorted(shelves.items())
        for firm in list[str | None](different_names(entry.firm for entry in own)) or [None]
        if (its := [entry for entry in own if may_be_same(firm, entry.firm)])
        for maturity in _maturities(its)
    ]


def troubles(sheets: Sequence[Sheet]) -> list[Trouble]:
    """Every reason why a sheet is passed over or cannot be placed, once for each sheet or pair of sheets."""
    found = (trouble for history in histories(sheets) for trouble in history.troubles)
    return list({trouble.message: trouble for trouble in found}.values())


def _subjects(entry: Entry) -> Iterator[tuple[str, str]]:
    """Keys and titles. Symbols are in upper case and the keys of names in lower, so the two never meet."""
    obligation = entry.obligation
    yield from ((symbol, symbol) for symbol in dict.fromkeys(obligation.symbols))
    if not obligation.symbols:
        title = obligation.product or f"every product of {entry.sheet.issuer or 'the issuer'}"
        yield name_key(title), title


def _maturities(entries: Sequence[Entry]) -> Sequence[int | None]:
    ranked = {entry.obligation.maturity for entry in entries if entry.reach is Reach.PRODUCT}
    return sorted(filter(None, ranked)) or [None]
