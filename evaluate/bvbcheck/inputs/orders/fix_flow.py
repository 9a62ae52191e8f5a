"""FIX drop copies as order states: reports are freed of resends and completed from what came before them."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bvbcheck.events import UNSAID
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import Integers, Mask
from bvbcheck.inputs.columns.rows import Rows
from bvbcheck.inputs.formats.fix import message_start, messages
from bvbcheck.inputs.formats.stream import Source
from bvbcheck.inputs.orders.fix_messages import Step, is_one_of, statements
from bvbcheck.inputs.orders.tabular import run_of
from bvbcheck.inputs.style import Style
from bvbcheck.inputs.values.habits import Habits
from bvbcheck.store import Run
from bvbschemas.text import count

TERMS = ("side", "price", "account", "last_day", "peak", "never_rests")  # what a request lends to its reports
HELD_BACK = 2000  # reports that wait for the next block, in case it has a resend that belongs before them
MOST_OPEN = 50_000
CAVEATS = (
    ("type", "Si", "quote message", "(35=S or i) not read"),
    ("type", "r", "mass cancel report", "(35=r) not read; an order ends only with a report of its own"),
    ("order_type", "4", "message", "on stop orders (40=4) read as on limit orders, triggered or not"),
)

Block = tuple[Rows, pa.Table, list[int]]  # the messages on orders, what they say, and a count for each caveat


class OrderFlow:
    """Blocks are parsed in any order, then passed to `runs` in the order of the files."""

    def __init__(self, style: Style, warn: Callable[[str], None]) -> None:
        self._habits, self._warn = Habits(replace(style, decimal="point")), warn
        self._reported: list[Integers] = []  # the identity of every report so far
        self._requests: list[pa.Table] = []  # those still unanswered
        self._special: list[pa.Table] = []  # the last report of each open order that is hidden or cannot rest
        self._open: list[pa.Table] = []  # the last report of each of the latest open orders

    def parts(self, source: Source) -> Iterator[Callable[[], Block]]:
        return (partial(self._parse, source, offset, text) for offset, text in source.blocks(message_start))

    def runs(self, source: Source, blocks: Iterable[Block]) -> Iterator[Run]:
        held: list[pa.Table] = []
        caveats = np.zeros(len(CAVEATS), int)
        for rows, table, counts in blocks:
            caveats += counts
            reports = self._with_requested_terms(self._without_repeats(table))
            _refuse_unpriced(rows, reports)
            reports = _resends_in_place(pa.concat_tables([*held, self._with_former_ids_closed(reports)]))
            ready = max(len(reports) - HELD_BACK, 0)
            held = [reports.slice(ready)]
            if ready:
                yield _run(self._with_lasting_terms(reports.slice(0, ready)))
        if len(held[0]):
            yield _run(self._with_lasting_terms(held[0]))
        else:
            self._warn(f"{source.path} has no execution reports (35=8), so it puts no order in the book.")
        if self._habits.style.zone(dt.UTC).utcoffset(None) != dt.timedelta(0):
            self._warn(f"{source.path}: FIX times are UTC as a rule, but were read as --timezone says.")
        for number, (_, _, noun, fate) in zip(caveats.tolist(), CAVEATS, strict=True):
            if number:
                self._warn(f"{source.path}: {count(number, noun)} {fate}.")

    def _parse(self, source: Source, offset: int, text: bytes) -> Block:
        rows = messages(source, offset, text)
        counts = [int(is_one_of(rows[name], codes).sum()) for name, codes, _, _ in CAVEATS]
        return *statements(rows, self._habits), counts

    def _without_repeats(self, table: pa.Table) -> pa.Table:
        identity, reports = _numbers(table, "identity"), _numbers(table, "step") >= Step.NEW
        repeated = cells.mask(_column(table, "resent")) & reports
        if repeated.any():
            first_here = np.zeros(len(table), bool)
            first_here[np.unique(identity, return_index=True)[1]] = True
            resent = pa.array(identity[repeated])
            known = [earlier[cells.mask(pc.is_in(earlier, resent))] for earlier in self._reported]
            repeated &= ~first_here | np.isin(identity, np.concatenate([identity[:0], *known]))
            table = table.filter(~repeated)
        self._reported.append(identity[reports])
        return table

    def _with_requested_terms(self, table: pa.Table) -> pa.Table:
        """The reports. A request lends its terms to those with its tag 11, up to the one that answers it."""
        if not self._requests and (_numbers(table, "step") >= Step.NEW).all():
            return table
        table = pa.concat_tables([*self._requests, table]).combine_chunks()
        step, request_id = _numbers(table, "step"), _groups(table, "request_id", "symbol")
        asks, answers = step <= Step.ASK_REPLACE, np.isin(step, (Step.NEW, Step.REPLACED, Step.REFUSED))
        order = np.argsort(request_id, kind="stable")
        request = np.empty(len(table), np.int64)
        latest = _latest(asks[order], _changes(request_id[order]) | np.roll(answers[order], 1))
        request[order] = np.where(latest < 0, -1, order[latest])
        lends = (request >= 0) & ((step[request] == Step.ASK_NEW) | (step == Step.REPLACED))
        settled = request[(request >= 0) & (answers | (_numbers(table, "quantity") == 0))]
        waiting = np.setdiff1d(np.flatnonzero(asks), settled)
        self._requests = [table.take(waiting)] if len(waiting) else []
        lender = pa.array(request, mask=~lends)
        for name in TERMS:
            table = _with(table, name, pc.coalesce(table[name], table[name].take(lender)))
        return table.filter(step >= Step.NEW)

    def _with_former_ids_closed(self, reports: pa.Table) -> pa.Table:
        """Some venues give a replaced order a new tag 37. Its tag 41 then names the request of the old one."""
        table = pa.concat_tables([*self._open, reports]).combine_chunks()
        order_id, rows = _groups(table, "order_id", "symbol"), np.arange(len(table))
        last = np.zeros(len(table), np.int64)
        last[order_id] = rows
        is_open = (last[order_id] == rows) & (_numbers(table, "quantity") > 0)
        self._open = [table.take(np.flatnonzero(is_open)[-MOST_OPEN:])]
        unseen = order_id > np.maximum.accumulate(np.concatenate([[-1], order_id]))[:-1]  # numbered as they appear
        replaces = (_numbers(table, "step") == Step.REPLACED) & ~cells.blank(_column(table, "former_request_id"))
        renamed = np.flatnonzero(unseen & replaces & (rows >= len(table) - len(reports)))
        if not len(renamed):
            return reports
        former = _former_reports(table, renamed)
        closings = _with(table.take(renamed), "order_id", table["order_id"].take(np.maximum(former, 0)))
        closings = _with(closings, "quantity", pa.array(np.zeros(len(renamed), np.int64))).filter(former >= 0)
        places = np.concatenate([renamed[former >= 0], rows[len(table) - len(reports) :]])
        return pa.concat_tables([closings, reports]).take(np.argsort(places, kind="stable"))

    def _with_lasting_terms(self, reports: pa.Table) -> pa.Table:
        """An order stays hidden, or out of the book, when later reports are silent. The rules carry all else."""
        if not self._special and not _special(reports).any():
            return reports
        table = pa.concat_tables([*self._special, reports]).combine_chunks()
        order_id = _groups(table, "order_id", "symbol")
        order = np.lexsort((_numbers(table, "time"), order_id))
        table, first = table.take(order), _changes(order_id[order])
        for name in ("peak", "never_rests"):
            latest = _latest(~cells.blank(_column(table, name)), first | (_numbers(table, "step") == Step.NEW))
            table = _with(table, name, table[name].take(pa.array(latest, mask=latest < 0)))
        lasting = np.roll(first, -1) & (_numbers(table, "quantity") > 0) & _special(table)
        self._special = [table.filter(lasting)] if lasting.any() else []
        return table.take(np.argsort(order)[len(table) - len(reports) :])


def _former_reports(table: pa.Table, renamed: Integers) -> Integers:
    """For each of these rows, the last report before it whose tag 11 is its tag 41, or -1."""
    asking = _with(table.take(renamed), "request_id", table["former_request_id"].take(renamed))
    request = _groups(pa.concat_tables([asking, table]), "request_id", "symbol")
    row = np.concatenate([renamed, np.arange(len(table))])
    order = np.lexsort((row, request))
    latest, former = _latest(order >= len(renamed), _changes(request[order])), np.empty_like(row)
    former[order] = np.where(latest < 0, -1, row[order][latest])
    return former[: len(renamed)]


def _resends_in_place(reports: pa.Table) -> pa.Table:
    """A resend that fills a gap comes late; among reports of one instant, sequence numbers give its place."""
    time, resent = _numbers(reports, "time"), cells.mask(_column(reports, "resent"))
    if not resent.any():
        return reports
    return reports.take(np.lexsort((np.where(np.isin(time, time[resent]), _numbers(reports, "sequence"), 0), time)))


def _refuse_unpriced(rows: Rows, reports: pa.Table) -> None:
    unpriced = np.zeros(len(rows), bool)
    placed = (_numbers(reports, "step") == Step.NEW) & (_resting(reports) > 0)
    unpriced[_numbers(reports, "row")] = placed & (_numbers(reports, "price") <= 0)
    remedy = "Include the orders (35=D), ahead of their reports"
    rows.refuse("price", unpriced, "is no price for a new order, and no request before it has one", remedy)


def _resting(reports: pa.Table) -> Integers:
    return np.where(cells.mask(_column(reports, "never_rests")), 0, _numbers(reports, "quantity"))


def _run(reports: pa.Table) -> Run:
    quantity, price, peak = _resting(reports), _numbers(reports, "price"), _numbers(reports, "peak")
    return run_of(
        *(_column(reports, name) for name in ("symbol", "order_id", "account")),
        time=_numbers(reports, "time"),
        side=_numbers(reports, "side"),
        price=np.where(price == 0, UNSAID, price),
        quantity=quantity,
        visible=np.where(peak == UNSAID, quantity, np.minimum(peak, quantity)),
        last_day=_numbers(reports, "last_day"),
        fill=_numbers(reports, "step") == Step.FILL,
    )


def _latest(marked: Mask, starts: Mask) -> Integers:
    """For each row, the last marked one up to it in its stretch, or -1."""
    rows = np.arange(len(marked))
    latest = np.maximum.accumulate(np.where(marked, rows, -1))
    return np.where(latest >= np.maximum.accumulate(np.where(starts, rows, 0)), latest, -1)


def _changes(values: Integers) -> Mask:
    return np.diff(values, prepend=-1).astype(bool)


def _groups(table: pa.Table, *names: str) -> Integers:
    keys = pc.binary_join_element_wise(*(_column(table, name) for name in names), "\x01", null_handling="replace")
    return cells.integers(keys.dictionary_encode().indices, 0)


def _special(table: pa.Table) -> Mask:
    return ~(cells.blank(_column(table, "peak")) & cells.blank(_column(table, "never_rests")))


def _column(table: pa.Table, name: str) -> cells.Cells:
    return table[name].combine_chunks()


def _numbers(table: pa.Table, name: str) -> Integers:
    return cells.integers(_column(table, name), UNSAID)


def _with(table: pa.Table, name: str, column: cells.Cells) -> pa.Table:
    return table.set_column(table.schema.get_field_index(name), name, column)
