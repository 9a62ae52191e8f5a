"""One pass over each symbol's events, symbols side by side."""

import os
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from itertools import groupby, takewhile

import numpy as np

from bvbcheck.events import Events
from bvbcheck.facts import Holding
from bvbcheck.options import Options
from bvbcheck.rules.columns import stack, take
from bvbcheck.rules.owed.duties import Duty
from bvbcheck.rules.owed.readings import Quoting, Terms
from bvbcheck.rules.quoted.book import Book, books
from bvbcheck.rules.quoted.gaps import Runs, longest
from bvbcheck.rules.quoted.survey import Survey
from bvbcheck.rules.quoted.tally import Measure, Met, Tally
from bvbcheck.store import Log

TIMELINE_SLICES = 93  # five minutes each in a session from 10:00 to 17:45
MOST_THREADS = 4  # each holds a batch in memory


@dataclass
class Outcome:
    """What was measured of one duty."""

    duty: Duty
    measures: dict[Quoting, Measure] = field(default_factory=dict)
    met: set[Met] = field(default_factory=set)
    state_now: int | None = None  # at `as_of`, while the session runs

    def under(self, terms: Terms) -> Measure:
        return self.measures[terms.quoting]


@dataclass(frozen=True)
class Measured:
    outcomes: list[Outcome]  # in the order of the duties
    surveys: dict[str, Survey]
    gaps: Runs | None


def measure(
    duties: Sequence[Duty],
    log: Log,
    accounts: Sequence[int] | None,
    holdings: Sequence[Holding],
    options: Options,
    as_of: int | None,
    show: Callable[[str, int, int], None],
) -> Measured:
    outcomes = [Outcome(duty) for duty in duties]
    numbers = {symbol: list(its) for symbol, its in groupby(range(len(duties)), lambda n: duties[n].symbol)}
    held = defaultdict(list)
    for holding in holdings:
        held[holding.symbol].append(holding)
    surveys = {symbol: Survey([duties[n] for n in its]) for symbol, its in numbers.items()}
    gaps, lock, stopped = None, threading.Lock(), threading.Event()

    def one_symbol(symbol: str) -> None:
        nonlocal gaps
        batches = takewhile(lambda _: not stopped.is_set(), _up_to(as_of, log.batches(symbol)))
        its_outcomes = {n: outcomes[n] for n in numbers[symbol]}
        its_books = books(symbol, batches, accounts)
        for found in _measure_symbol(its_outcomes, its_books, surveys[symbol], held[symbol], options, as_of):
            with lock:
                gaps = longest(stack(gaps, found), options.max_gaps)

    with ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_THREADS)) as pool:
        try:
            for done, _ in enumerate(pool.map(one_symbol, numbers), start=1):
                show("judging", done, len(numbers))
        finally:  # after an error or Ctrl-C, a long symbol must not run to its end
            stopped.set()
    return Measured(outcomes, surveys, gaps)


def _measure_symbol(
    outcomes: dict[int, Outcome],
    its_books: Iterable[Book],
    survey: Survey,
    holdings: Sequence[Holding],
    options: Options,
    as_of: int | None,
) -> Iterator[Runs]:
    """Fill in the outcomes, which are keyed by the duty's number, and yield their longest gaps."""
    groups: dict[tuple[Quoting, bool], list[int]] = defaultdict(list)
    for number, outcome in outcomes.items():
        for n, limits in enumerate(dict.fromkeys(terms.quoting for terms in outcome.duty.clause.readings)):
            groups[limits, n == 0].append(number)  # only the first reading is shown
    tallies = {
        (limits, shown): Tally(
            limits,
            [outcomes[number].duty for number in numbers],
            holdings,
            slices=TIMELINE_SLICES if shown and options.timelines else 1,
            most_gaps=options.max_gaps if shown else 0,
        )
        for (limits, shown), numbers in groups.items()
    }
    for book in its_books:
        survey.add(book)
        for tally in tallies.values():
            tally.add(book)
    for (limits, shown), tally in tallies.items():
        numbers = groups[limits, shown]
        for number, measured in zip(numbers, tally.close(), strict=True):
            outcome = outcomes[number]
            outcome.measures[limits] = measured
            outcome.met |= tally.met
            if shown and as_of is not None and outcome.duty.remaining:
                outcome.state_now = tally.state_at(book, as_of)
        if tally.gaps:
            yield replace(tally.gaps, duty=np.array(numbers)[tally.gaps.duty])


def _up_to(as_of: int | None, batches: Iterable[Events]) -> Iterator[Events]:
    for batch in batches:
        if as_of is not None and batch.time[0] > as_of:
            return
        yield batch if as_of is None else take(batch, slice(np.searchsorted(batch.time, as_of, side="right")))
