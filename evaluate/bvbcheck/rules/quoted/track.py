"""One symbol, measured up to a moving present. A late row costs only the work since the mark before it."""

import copy
from collections.abc import Sequence
from typing import NamedTuple

from bvbcheck import clock
from bvbcheck.rules.owed.duties import Duty
from bvbcheck.rules.owed.plan import Plan
from bvbcheck.rules.quoted.book import Book
from bvbcheck.rules.quoted.gaps import Runs
from bvbcheck.rules.quoted.measure import books_of
from bvbcheck.rules.quoted.meter import Meter, Outcome
from bvbcheck.rules.quoted.survey import Survey

MOST_ROWS_IN_A_MARK = 1000


class Mark(NamedTuple):
    """All that is known at the end of a book. It is never changed."""

    book: Book
    meter: Meter
    survey: Survey

    def then(self, book: Book) -> "Mark":
        meter = self.meter.fork()
        meter.add(book)
        return Mark(book, meter, _surveyed(self.survey, book))


class Today(NamedTuple):
    outcomes: list[Outcome]  # one, or none on a day with no duty
    gaps: Runs | None
    survey: Survey
    turns: list[int]  # the latest instants at which the state may have changed


class Track:
    def __init__(self, symbol: str, plan: Plan) -> None:
        """The earlier days are measured now, once."""
        self._symbol, self._plan = symbol, plan
        self.midnight = clock.instant(plan.days[-1])
        earlier = plan.duties_on(plan.days[:-1], [symbol], plan.present)
        whole_day = plan.duties_on(plan.days[-1:], [symbol], None)
        before, survey = self._meter(earlier), Survey(earlier + whole_day)
        for book in books_of(symbol, plan, self.midnight):
            before.add(book)
            survey.add(book)
        self.earlier, self.earlier_gaps = before.close(earlier, book), before.gaps
        self._marks = [Mark(self._slim(book), self._meter(whole_day), survey)]

    def rewind(self, instant: int) -> None:
        """Forget what a row at this instant of the day would change."""
        self._marks[1:] = [mark for mark in self._marks[1:] if mark.book.end <= instant]

    def at(self, now: int, duties: Sequence[Duty]) -> Today:
        """`duties` are the day's, as of now."""
        self.rewind(now)
        mark = self._marks[-1]
        if mark.book.end < now:
            for book in books_of(self._symbol, self._plan, now, mark.book):
                mark = mark.then(book)
                self._marks.append(mark._replace(book=self._slim(book)))
            self._thin(now)
        last, survey = self._marks[-1].book, mark.survey
        coming = next(self._plan.log.batches(self._symbol, now, self._plan.account_numbers), None)
        if coming is not None and coming.time[0] == now:
            *_, last = books_of(self._symbol, self._plan, now + 1, last)  # they set the state, but no time has passed
            survey = _surveyed(survey, last)
        meter = mark.meter.fork()
        return Today(meter.close(duties, last), meter.gaps, survey, meter.turns)

    def _meter(self, duties: Sequence[Duty]) -> Meter:
        options = self._plan.options
        return Meter(duties, self._plan.facts.held[self._symbol], options.timelines, options.max_gaps)

    def _slim(self, book: Book) -> Book:
        """A book of no length holds only the orders that are left open."""
        is_small = len(book.changes) <= MOST_ROWS_IN_A_MARK
        return book if is_small else next(books_of(self._symbol, self._plan, book.end, book))

    def _thin(self, now: int) -> None:
        """One mark is kept for each power of two of their ages."""
        oldest = {(now - mark.book.end).bit_length(): mark for mark in reversed(self._marks)}
        self._marks = list(reversed(oldest.values()))


def _surveyed(before: Survey, book: Book) -> Survey:
    if not (book.states.rows.time >= book.start).any():
        return before
    survey = Survey(**{name: copy.copy(value) for name, value in vars(before).items()})
    survey.add(book)
    return survey
