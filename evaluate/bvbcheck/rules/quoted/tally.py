"""Adding up one symbol's sessions under one reading, book by book."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from bvbcheck import clock
from bvbcheck.facts import Holding
from bvbcheck.rules.columns import Bools, Ints, firsts, stack, take
from bvbcheck.rules.intervals import cut
from bvbcheck.rules.owed.duties import Duty
from bvbcheck.rules.owed.variants import Schedule
from bvbcheck.rules.quoted.book import Book
from bvbcheck.rules.quoted.gaps import Joiner, Runs, longest, runs_of
from bvbcheck.rules.quoted.quote import PRESENT, STATES, Quote, quote, reaches, where_each
from bvbcheck.rules.quoted.timetable import Timetable

MOST_TURNS = 20
Met = Literal["partial_fill", "hidden_order", "bid_while_waived"]  # situations for which a rule is assumed


@dataclass(frozen=True)
class Measure:
    """One session under one reading."""

    time: list[int]  # in each state
    slices: Ints  # the same for each equal slice of the session
    gaps: int
    late_requotes: int
    means: list[float | None]  # of the spread in percent, the bid's size and the ask's
    requote_left: int = clock.NEVER  # on a requote clock that is still running at the end


class Tally:
    def __init__(
        self, owed: Sequence[tuple[Duty, Schedule]], holdings: Sequence[Holding], slices: int, most_gaps: int
    ) -> None:
        self.met = frozenset[Met]()
        self.gaps: Runs | None = None
        self.turns: list[int] = []  # when the latest runs began
        self.timetable = Timetable([(duty.day, schedule) for duty, schedule in owed], holdings)
        self._most_gaps, duties = most_gaps, [duty for duty, _ in owed]
        # Obligated spans are cut into pieces, each within one slice, under one set of limits, and waived or not.
        spans = np.array([(*span, n) for n, duty in enumerate(duties) for span in duty.owed], np.int64).reshape(-1, 3)
        edges = slice_edges(np.array([duty.hours for duty in duties]), slices)[:, :-1].ravel()
        self._start, self._end, self._span = cut(spans[:, 0], spans[:, 1], np.append(edges, self.timetable.turns))
        self._slice = np.searchsorted(edges, self._start, side="right") - 1
        self._duty = spans[self._span, 2]
        self._which, self._waived = self.timetable.at(self._start)
        self._time = np.zeros((len(duties), slices, STATES), np.int64)
        self._gap_counts, self._late = np.zeros((2, len(duties)), np.int64)
        self._sums, self._weights = np.zeros((2, len(duties), 3))
        self._runs, self._outages = Joiner(), Joiner()

    def fork(self) -> Self:
        """A tally that goes on from here and leaves this one as it is."""
        other = copy.copy(self)
        for name in ("_time", "_gap_counts", "_late", "_sums", "_weights", "_runs", "_outages"):
            setattr(other, name, copy.copy(getattr(self, name)))
        return other

    def add(self, book: Book) -> None:
        starts, ends = np.clip([self._start, self._end], book.start, book.end)
        start, end, piece = cut(starts, ends, at=book.changes)
        if not len(piece):
            return
        duration, duty, waived = end - start, self._duty[piece], self._waived[piece]
        quoted = quote(book, start, self.timetable.limits, self._which[piece], waived)
        np.add.at(self._time.reshape(-1), self._slice[piece] * STATES + quoted.state, duration)
        self._add_means(quoted, duty, duration)
        self._note_situations(book, quoted, waived)
        runs = runs_of(book, quoted, self._span[piece] * STATES + quoted.state, duty, start, duration)
        self._add_gaps(self._runs.finished(runs))
        if self.timetable.times_requotes:  # the clock runs across causes and pauses in halts
            self._add_outages(self._outages.finished(replace(runs, key=runs.duty * 2 + (runs.state == PRESENT))))

    def state_at(self, book: Book, instant: int) -> int:
        at = np.array([instant])
        return int(quote(book, at, self.timetable.limits, *self.timetable.at(at)).state[0])

    def close(self) -> list[Measure]:
        if self._runs.unfinished:
            self._add_gaps(self._runs.unfinished)
        left = [clock.NEVER] * len(self._time)
        if last := self._outages.unfinished:
            self._add_outages(last)
            if last.state[0] != PRESENT and last.after_fill[0]:
                left[last.duty[0]] = int(self.timetable.requote_time(last.start)[0] - last.duration[0])
        means = [
            [total / weight if weight else None for total, weight in zip(sums, weights, strict=True)]
            for sums, weights in zip(self._sums.tolist(), self._weights.tolist(), strict=True)
        ]
        time, gaps, late = self._time.sum(axis=1).tolist(), self._gap_counts.tolist(), self._late.tolist()
        return list(map(Measure, time, self._time, gaps, late, means, left))

    def _add_means(self, quoted: Quote, duty: Ints, duration: Ints) -> None:
        """Floats serve here: these figures are for information, and decide nothing."""
        bid, ask = quoted.bid, quoted.ask
        firm = bid.qualifies & ask.qualifies & (ask.price > bid.price) & (bid.price > 0)
        spread = (ask.price - bid.price) / np.maximum(bid.price, 1) * 100
        first = np.flatnonzero(firsts(duty))
        for n, (value, holds) in enumerate([(spread, firm), (bid.size, bid.qualifies), (ask.size, ask.qualifies)]):
            weight = (duration * holds).astype(np.float64)
            self._sums[duty[first], n] += np.add.reduceat(weight * value, first)
            self._weights[duty[first], n] += np.add.reduceat(weight, first)

    def _note_situations(self, book: Book, quoted: Quote, waived: Bools) -> None:
        rows, found = book.rows, dict[Met, Bools]()
        found["bid_while_waived"] = waived & (quoted.state != PRESENT)
        odd = np.flatnonzero((rows.fill | (rows.visible < rows.quantity)) & (book.until > book.since))
        shown, whole = np.empty((2, len(odd)), np.bool_)
        volumes = [each.min_volume for each in self.timetable.limits]
        for least, at in where_each(volumes, self.timetable.which(book.since[odd])):
            shown[at], whole[at] = (
                reaches(rows.price[odd[at]], size[odd[at]], least) for size in (rows.visible, rows.quantity)
            )
        found["partial_fill"], found["hidden_order"] = rows.fill[odd] & ~whole, whole & ~shown
        self.met |= {situation for situation, where in found.items() if where.any()}

    def _add_gaps(self, runs: Runs) -> None:
        self.turns = [*self.turns, *runs.start[-MOST_TURNS:].tolist()][-MOST_TURNS:]
        gaps = take(runs, np.flatnonzero(runs.state != PRESENT))
        np.add.at(self._gap_counts, gaps.duty, 1)
        self.gaps = longest(stack(self.gaps, gaps), self._most_gaps)

    def _add_outages(self, runs: Runs) -> None:
        late = (runs.state != PRESENT) & runs.after_fill & (runs.duration > self.timetable.requote_time(runs.start))
        np.add.at(self._late, runs.duty[late], 1)


def slice_edges(hours: Ints, slices: int) -> Ints:
    """For each pair of opening and closing instants, the edges of its equal slices."""
    opens, closes = hours[..., :1], hours[..., 1:]
    edges: Ints = opens + (closes - opens) * np.arange(slices + 1) // slices
    return edges
