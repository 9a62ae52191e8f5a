"""One pass over each symbol's events, symbols side by side."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from itertools import groupby

from bvbcheck import clock
from bvbcheck.rules.columns import stack
from bvbcheck.rules.owed.plan import Plan
from bvbcheck.rules.quoted.book import Book, books
from bvbcheck.rules.quoted.gaps import Runs, longest
from bvbcheck.rules.quoted.meter import Meter, Outcome
from bvbcheck.rules.quoted.survey import Survey

MOST_THREADS = 4  # each holds a batch in memory
Show = Callable[[str, int, int], None]


@dataclass
class Measured:
    outcomes: list[Outcome] = field(default_factory=list)  # in the order of the duties
    surveys: dict[str, Survey] = field(default_factory=dict)
    gaps: Runs | None = None

    def add(self, outcomes: Sequence[Outcome], gaps: Runs | None, most_gaps: int) -> None:
        if gaps:
            self.gaps = longest(stack(self.gaps, replace(gaps, duty=gaps.duty + len(self.outcomes))), most_gaps)
        self.outcomes += outcomes


def measure(plan: Plan, show: Show) -> Measured:
    duties = {symbol: list(its) for symbol, its in groupby(plan.duties, lambda duty: duty.symbol)}
    measured, stopped = Measured(surveys={symbol: Survey(its) for symbol, its in duties.items()}), threading.Event()

    def one_symbol(symbol: str) -> tuple[list[Outcome], Runs | None]:
        meter = Meter(duties[symbol], plan.facts.held[symbol], plan.options.timelines, plan.options.max_gaps)
        for book in books_of(symbol, plan, plan.present + 1):
            if stopped.is_set():
                break
            measured.surveys[symbol].add(book)
            meter.add(book)
        return meter.close(duties[symbol], book), meter.gaps

    with ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_THREADS)) as pool:
        try:
            for done, (outcomes, gaps) in enumerate(pool.map(one_symbol, duties), start=1):
                measured.add(outcomes, gaps, plan.options.max_gaps)
                show("judging", done, len(duties))
        finally:  # after an error or Ctrl-C, a long symbol must not run to its end
            stopped.set()
    return measured


def books_of(symbol: str, plan: Plan, end: int, after: Book | None = None) -> Iterator[Book]:
    judged = clock.instant(plan.days[0]), min(clock.end_of(plan.days[-1]), end)
    batches = plan.log.batches(symbol, after.end if after else -clock.NEVER, plan.account_numbers)
    return books(batches, plan.account_numbers, after, end, judged)
