"""One symbol's duties, measured under every reading as its books come."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from bvbcheck.facts import Holding
from bvbcheck.rules.owed.duties import Duty
from bvbcheck.rules.owed.variants import Schedule, Terms
from bvbcheck.rules.quoted.book import Book
from bvbcheck.rules.quoted.gaps import Runs
from bvbcheck.rules.quoted.tally import Measure, Met, Tally

TIMELINE_SLICES = 93  # five minutes each in a session from 10:00 to 17:45


@dataclass
class Outcome:
    """What was measured of one duty."""

    duty: Duty
    measures: dict[Schedule, Measure] = field(default_factory=dict)
    met: set[Met] = field(default_factory=set)
    state_now: int | None = None  # at `as_of`, while the session runs

    def under(self, terms: Terms) -> Measure:
        return self.measures[terms.schedule]


class Meter:
    """The first tally takes each duty's first reading, which is the one shown; the second its second, if it has one."""

    def __init__(
        self, duties: Sequence[Duty], holdings: Sequence[Holding], timelines: bool = False, most_gaps: int = 0
    ) -> None:
        self._readings: list[dict[int, Schedule]] = []
        for number, duty in enumerate(duties):
            for n, schedule in enumerate(dict.fromkeys(terms.schedule for terms in duty.terms.values())):
                self._readings += [{}] * (n == len(self._readings))
                self._readings[n][number] = schedule
        self._tallies = [
            Tally(
                [(duties[number], schedule) for number, schedule in reading.items()],
                holdings,
                slices=TIMELINE_SLICES if timelines and not n else 1,
                most_gaps=0 if n else most_gaps,
            )
            for n, reading in enumerate(self._readings)
        ]

    @property
    def gaps(self) -> Runs | None:
        """The longest, once it is closed."""
        return self._tallies[0].gaps if self._tallies else None

    @property
    def turns(self) -> list[int]:
        """The latest instants at which the state may have changed, once it is closed."""
        return self._tallies[0].turns if self._tallies else []

    def fork(self) -> Self:
        other = copy.copy(self)
        other._tallies = [tally.fork() for tally in self._tallies]
        return other

    def add(self, book: Book) -> None:
        for tally in self._tallies:
            tally.add(book)

    def close(self, duties: Sequence[Duty], last: Book) -> list[Outcome]:
        """`duties` are those that it was made for, as of the instant that it has come to."""
        outcomes = [Outcome(duty) for duty in duties]
        for reading, tally in zip(self._readings, self._tallies, strict=True):
            for (number, schedule), measured in zip(reading.items(), tally.close(), strict=True):
                outcomes[number].measures[schedule] = measured
                outcomes[number].met |= tally.met
        for outcome in outcomes:
            if outcome.duty.as_of is not None and outcome.duty.remaining:
                outcome.state_now = self._tallies[0].state_at(last, outcome.duty.as_of)
        return outcomes
