"""A FIX log as events. What a report leaves out, it takes from the request that it answers."""

import datetime as dt
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from bvbcheck.events import EVERY_SYMBOL, UNSAID, Event, Events, Role, joined
from bvbcheck.hashing import digest
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import Integers, Mask
from bvbcheck.inputs.formats.fix import Messages, message_start, whole_messages
from bvbcheck.inputs.formats.stream import Source, line_breaks
from bvbcheck.inputs.orders.common import Context
from bvbcheck.inputs.orders.fix_messages import REQUEST, completed, order_events
from bvbcheck.inputs.orders.fix_quotes import ECHO, MASS_REQUEST, NEEDS_SYMBOL, QUOTE_CANCEL, REFUSAL, Bulk
from bvbcheck.inputs.style import Style
from bvbcheck.inputs.values.habits import Habits

TERMS = (
    *("side", "price", "account", "kind", "peak", "undisclosed"),
    *("validity", "in_auction", "start", "expiry", "former", "fault"),
)
SCOPE = ("symbol", "side", "account")
MOST_UNANSWERED = 200_000


class FixFlow:
    """Blocks are parsed in any order, then passed to `answered` in the order of the files."""

    def __init__(self, style: Style, context: Context) -> None:
        self._habits, self._context = Habits(replace(style, decimal="point")), context
        self._requests: list[Events] = []  # those still unanswered
        self._mass_requests: dict[int, tuple[int, ...]] = {}  # by tag 11: the SCOPE of each
        self._quote_cancels: dict[int, int] = {}  # by tag 117: the time of each, until a quote has that id
        self._read = 0
        self._has_quotes = False

    def parts(self, source: Source) -> Iterator[Callable[[], Events | None]]:
        if self._habits.style.zone(dt.UTC).utcoffset(None) != dt.timedelta(0):
            self._context.warn(f"{source.path}: FIX times are UTC as a rule, but were read as --timezone says.")
        return (partial(self._parse, source, line, text) for text, line, _ in source.blocks(whole_messages))

    def answered(self, events: Events) -> Events:
        events.update(serial=self._read + np.arange(len(events)))
        self._read += len(events)
        if "role" in events:
            events = self._with_quote_replies(events)
        if (events.event == Event.SWEEP).any():
            events = self._with_requested_scopes(events)
        if self._requests or (events.event <= REQUEST).any():
            events = self._with_requested_terms(joined([*self._requests, events]))
        return events

    def _parse(self, source: Source, first_line: int, text: bytes) -> Events | None:
        messages = Messages(source, first_line, text)
        rows = completed(messages)
        self._warn_of_unread(source, messages, first_line, text)
        on_orders = cells.among(rows["type"], "8 9 D G")
        parts = [order_events(rows.where(on_orders), self._habits, self._context)] if on_orders.any() else []
        if cells.among(rows["type"], "S i Z AI b q ca r").any():
            parts += Bulk(messages, rows, self._habits, self._context).events()
        if not any(map(len, parts)):
            return None
        events = joined(parts)
        return events[np.argsort(events.serial, kind="stable")] if len(parts) > 1 else events

    def _warn_of_unread(self, source: Source, messages: Messages, first_line: int, text: bytes) -> None:
        if (unread := messages.wraps & ~np.append(messages.wrapped[1:], False)).any():
            place = source.file.place(messages.rows.lines[unread.argmax()])
            self._context.warn(f"{place}: XmlData that holds no tag=value message, such as FIXML, is not read.")
        last = text[message_start(text) :] if not text.endswith((b"\n", b"\r")) else b""
        if last.startswith(b"8=FIX") and b"10=" not in last[-40:] and not line_breaks(last):
            place = source.file.place(first_line + line_breaks(text))
            self._context.warn(f"{place} has no checksum and no line end, so it may be cut short.")

    def _with_quote_replies(self, events: Events) -> Events:
        """A cancel's refusal is moved back to the cancel's instant, so that the cancel never takes effect."""
        status, event, time = events.status, events.event.copy(), events.time.copy()
        sent = (events.role == Role.QUOTE) & (event == Event.NEW) & (status != ECHO)
        cancels = status == QUOTE_CANCEL
        reused = sent & np.isin(events.alias, [*self._quote_cancels, *events.former[cancels]])
        for row in np.flatnonzero(reused | ((cancels | (status == REFUSAL)) & (events.former != UNSAID))).tolist():
            if reused[row]:
                self._quote_cancels.pop(events.alias[row], None)
            elif cancels[row]:
                self._quote_cancels[events.former[row]] = time[row]
            elif events.former[row] in self._quote_cancels:
                event[row], time[row] = Event.REFUSED, self._quote_cancels[events.former[row]]
        seen = np.logical_or.accumulate(sent) | self._has_quotes
        self._has_quotes = bool(seen[-1])
        events.update(
            event=event,
            time=time,
            status=np.where(np.isin(status, (ECHO, QUOTE_CANCEL, REFUSAL)), UNSAID, status),
            symbol=np.where(event != events.event, self._context.legend.symbols.number(EVERY_SYMBOL), events.symbol),
        )
        return events[~((status == ECHO) & seen)]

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
                        f"{place}: a cancel does not say which orders it takes in, so each needs its own report."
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
