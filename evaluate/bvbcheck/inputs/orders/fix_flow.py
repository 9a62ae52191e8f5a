"""A FIX log as events. What a report leaves out, it takes from the request that it answers."""

import datetime as dt
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa

from bvbcheck.events import EVERY_SYMBOL, UNSAID, Event, Events, Role, joined
from bvbcheck.hashing import digest
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import Integers, Mask
from bvbcheck.inputs.columns.rows import Rows
from bvbcheck.inputs.formats.fix import Messages, message_start, whole_messages
from bvbcheck.inputs.formats.stream import Source, line_breaks
from bvbcheck.inputs.orders.common import Context
from bvbcheck.inputs.orders.fix_messages import REQUEST, completed, order_events, times
from bvbcheck.inputs.orders.fix_quotes import ECHO, MASS_REQUEST, NEEDS_SYMBOL, TYPES, Bulk
from bvbcheck.inputs.orders.fix_refusals import Refusals
from bvbcheck.inputs.style import Style
from bvbcheck.inputs.values.habits import Habits
from bvbschemas.errors import InputError

TERMS = (
    *("side", "price", "account", "kind", "conditional", "peak", "undisclosed"),
    *("validity", "in_auction", "start", "expiry", "former", "fault"),
)
SCOPE = ("symbol", "side", "account")
MOST_UNANSWERED = 200_000
ON_ORDERS = "8 9 D G"
OTHER_REQUESTS = "E AB AC s t DJ"  # lists, multileg and cross orders, and mass orders
ON_THE_BOOK = re.compile(r"<(\w+:)?(Exec|Quot|MassQuot|Ord\w*(Mass|Rej))")  # elements of FIXML
XML_SYMBOL = re.compile(r"""\bSym=["']([^"']+)""")


class FixFlow:
    """Blocks are parsed in any order, then passed to `answered` in the order of the files."""

    def __init__(self, style: Style, context: Context) -> None:
        self._habits, self._context = Habits(replace(style, decimal="point")), context
        self._requests: list[Events] = []  # those still unanswered
        self._mass_requests: dict[int, tuple[int, ...]] = {}  # by tag 11: the SCOPE of each
        self._refusals = Refusals(context)
        self._symbols: dict[int, int] = {}  # that have stood beside each tag 48
        self._read = 0
        self._has_quotes = False

    def parts(self, source: Source) -> Iterator[Callable[[], Events | None]]:
        if self._habits.style.zone(dt.UTC).utcoffset(None) != dt.timedelta(0):
            self._context.warn(f"{source.path}: FIX times are UTC as a rule, but were read as --timezone says.")
        source.warn_of_padding(self._context.warn)
        return (partial(self._parse, source, line, text) for text, line, _ in source.blocks(whole_messages))

    def answered(self, events: Events) -> Events:
        if "security" in events:
            self._name_securities(events)
        if "role" in events or events.status.min() < UNSAID:
            events = self._without_echoes(self._refusals.answered(events))
        events.update(serial=self._read + np.arange(len(events)))
        self._read += len(events)
        if (events.event == Event.SWEEP).any():
            events = self._with_requested_scopes(events)
        if self._requests or (events.event <= REQUEST).any():
            events = self._with_requested_terms(joined([*self._requests, events]))
        return events

    def _parse(self, source: Source, first_line: int, text: bytes) -> Events | None:
        messages = Messages(source, first_line, text)
        rows = completed(messages)
        self._warn_of_cut(source, messages, first_line, text)
        self._set_aside_xml(messages, rows)
        self._tell_of_unread(rows)
        try:
            return self._events(messages, rows)
        except InputError:
            read = cells.among(rows["type"], f"{ON_ORDERS} {TYPES}")
            of_many = ~cells.among(rows["type"], f"{ON_ORDERS} S")[read]
            read[read] = self._context.timed(rows.where(read), partial(times, habits=self._habits), of_many)
            types = rows["type"].take(pa.array(np.arange(len(rows)), mask=~read))
            return self._events(messages, replace(rows, columns=rows.columns | {"type": types}))

    def _events(self, messages: Messages, rows: Rows) -> Events | None:
        on_orders = cells.among(rows["type"], ON_ORDERS)
        parts = [order_events(rows.where(on_orders), self._habits, self._context)] if on_orders.any() else []
        if cells.among(rows["type"], TYPES).any():
            parts += Bulk(messages, rows, self._habits, self._context).events()
        if not any(map(len, parts)):
            return None
        events = joined(parts)
        return events[np.argsort(events.serial, kind="stable")] if len(parts) > 1 else events

    def _warn_of_cut(self, source: Source, messages: Messages, first_line: int, text: bytes) -> None:
        last = text[message_start(text) :] if not text.endswith((b"\n", b"\r")) else b""
        if messages.ends_cut:
            place = source.file.place(messages.rows.lines[-1])
            self._context.warn(
                f"{place}: the last message is cut short and was left out, and the verdict may hang on it. "
                "Check again once the log is complete."
            )
        elif last.startswith(b"8=FIX") and b"10=" not in last[-40:] and not line_breaks(last):
            place = source.file.place(first_line + line_breaks(text))
            self._context.warn(f"{place} has no checksum and no line end, so it may be cut short.")

    def _set_aside_xml(self, messages: Messages, rows: Rows) -> None:
        others = []
        for row in np.flatnonzero(messages.wraps & ~np.append(messages.wrapped[1:], False)).tolist():
            if ON_THE_BOOK.search(text := messages.text(row)):
                symbols = pa.array(XML_SYMBOL.findall(text) or [None], pa.string())
                its = Rows({"symbol": symbols}, rows.titles, rows.file, np.full(len(symbols), rows.lines[row]))
                cause = "XmlData holds a message on orders or quotes in FIXML, which is not read"
                self._context.set_aside(its, cause, "Export the messages as tag=value")
            else:
                others.append(rows.lines[row])
        if others:
            place = rows.file.place(others[0])
            self._context.warn(f"{place}: XmlData that holds no tag=value message, such as FIXML, is not read.")

    def _tell_of_unread(self, rows: Rows) -> None:
        if cells.among(rows["type"], OTHER_REQUESTS).any():
            self._context.warn(
                f"{rows.file.path} has list, cross, multileg or mass orders, whose requests are not read: "
                "each counts as its execution reports describe it."
            )
        if cells.among(rows["type"], "AE").any():
            self._context.assume("Each trade in a trade capture report (35=AE) also has an execution report.")

    def _name_securities(self, events: Events) -> None:
        """A message with only a venue's id for the instrument is in the symbol that others give beside that id."""
        security, symbol = events.security, events.symbol.copy()
        pairs = (security.astype(np.int64) << 32 | symbol)[(security != symbol) & (security != UNSAID)]
        self._symbols.update(divmod(pair, 1 << 32) for pair in pa.array(pairs).unique().to_pylist())
        if (bare := security == symbol).any():
            symbol[bare] = cells.translated(pa.array(symbol[bare]), lambda id_: self._symbols.get(id_, id_), UNSAID)
        events.update(symbol=symbol)
        del events.security

    def _without_echoes(self, events: Events) -> Events:
        echoes = events.status == ECHO
        sent = (events.role == Role.QUOTE) & (events.event == Event.NEW) & ~echoes
        seen = np.logical_or.accumulate(sent) | self._has_quotes
        self._has_quotes |= bool(sent.any())
        events.update(status=np.where(echoes, UNSAID, events.status))
        return events[~(echoes & seen)]

    def _with_requested_scopes(self, events: Events) -> Events:
        """What a mass cancel report does not say of its scope, its request may."""
        legend, keep = self._context.legend, events.status != MASS_REQUEST
        columns = [getattr(events, name).copy() for name in SCOPE]
        unsaid = (legend.symbols.number(EVERY_SYMBOL), UNSAID, UNSAID)
        for row in np.flatnonzero((events.event == Event.SWEEP) & (events.role == UNSAID)).tolist():
            if not keep[row]:
                self._mass_requests[events.former[row]] = tuple(column[row] for column in columns)
            elif events.alias[row] == UNSAID:
                asked = self._mass_requests.get(events.former[row], unsaid)
                for column, blank, value in zip(columns, unsaid, asked, strict=True):
                    column[row] = value if column[row] == blank else column[row]
                if events.status[row] == NEEDS_SYMBOL and columns[0][row] == unsaid[0]:
                    keep[row], place = False, legend.place(events.origin[row])
                    self._context.warn(
                        f"{place}: a cancel or suspension does not say which orders it takes in, "
                        "so each needs its own report."
                    )
        events.said(**dict(zip(SCOPE, columns, strict=True)))
        events.update(status=np.maximum(events.status, UNSAID))
        return events[keep]

    def _with_requested_terms(self, events: Events) -> Events:
        """The reports. A request lends its terms to those with its tag 11, up to the one that answers it."""
        event, key = events.event, digest(events.alias, events.symbol)
        asks = event <= REQUEST
        answers = np.isin(event, (Event.NEW, Event.REPLACE, Event.REFUSED, Event.REJECT)) & (events.resent == UNSAID)
        order = np.argsort(key, kind="stable")
        latest = _latest(asks[order], (np.diff(key[order], prepend=-1) != 0) | np.roll(answers[order], 1))
        request = np.empty(len(events), np.int64)
        request[order] = np.where(latest < 0, -1, order[latest])
        request[(events.alias == UNSAID) | (events.role == Role.QUOTE)] = -1
        lends = (request >= 0) & ((event[request] == REQUEST) | (event == Event.REPLACE))
        settled = request[(request >= 0) & (answers | (events.status == Event.END))]
        waiting = np.setdiff1d(np.flatnonzero(asks), settled)[-MOST_UNANSWERED:]
        self._requests = [events[waiting]] if len(waiting) else []
        for name in filter(events.__contains__, TERMS):
            column = getattr(events, name)
            events.update(**{name: np.where(lends & (column == UNSAID), column[request], column)})
        return events[~asks]


def _latest(marked: Mask, starts: Mask) -> Integers:
    """For each row, the last marked one up to it in its stretch, or -1."""
    rows = np.arange(len(marked))
    latest = np.maximum.accumulate(np.where(marked, rows, -1))
    return np.where(latest >= np.maximum.accumulate(np.where(starts, rows, 0)), latest, -1)
