"""Which limits hold for one symbol at any instant, and whether its ask is waived."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from bvbcheck import clock
from bvbcheck.facts import Holding
from bvbcheck.rules.columns import Bools, Ints
from bvbcheck.rules.owed.variants import Quoting, Schedule
from bvbcheck.rules.quoted.quote import where_each

A_DAY = dt.timedelta(days=1)


class Timetable:
    def __init__(self, days: Sequence[tuple[dt.date, Schedule]], holdings: Sequence[Holding]) -> None:
        numbers: dict[Quoting, int] = {}
        changes = [
            (since or clock.end_of(day - A_DAY), numbers.setdefault(quoting, len(numbers)))
            for day, schedule in days
            for since, quoting in schedule
        ]
        self.limits = list(numbers)
        self._since, self._numbers = np.array(changes, np.int64).T
        self._switches = {below: _switches(holdings, below) for below in {each.ask_waiver_below for each in numbers}}
        self.turns: Ints = np.concatenate([self._since, *self._switches.values()])  # when anything changes
        seconds = [each.max_requote_time for each in self.limits]
        self._requote_times = np.array([clock.NEVER if s is None else int(s * clock.SECOND) for s in seconds], np.int64)
        self.times_requotes = any(each is not None for each in seconds)

    def which(self, instants: Ints) -> Ints:
        """An index into `limits` for each instant."""
        which: Ints = self._numbers[np.searchsorted(self._since[1:], instants, side="right")]
        return which

    def at(self, instants: Ints) -> tuple[Ints, Bools]:
        """Which limits hold, and whether the ask is waived."""
        which, waived = self.which(instants), np.empty(len(instants), np.bool_)
        for below, at in where_each([each.ask_waiver_below for each in self.limits], which):
            waived[at] = np.searchsorted(self._switches[below], instants[at], side="right") & 1
        return which, waived

    def requote_time(self, fills: Ints) -> Ints:
        """What is allowed after a fill at each instant."""
        return self._requote_times[self.which(fills)]


def _switches(holdings: Sequence[Holding], below: Decimal | None) -> Ints:
    """The instants at which the ask is waived and owed again, in turn."""
    switches: list[int] = []
    if below is not None:
        for time, held in {holding.time: holding.quantity for holding in holdings}.items():
            if held > below if len(switches) % 2 else held < below:
                switches.append(time)
    return np.array(switches, np.int64)
