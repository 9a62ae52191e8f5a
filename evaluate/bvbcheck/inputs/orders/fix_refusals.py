"""Which quote or quote cancel a refusal answers. What was refused never takes effect, so the earlier quote stands."""

import numpy as np

from bvbcheck.clock import SECOND
from bvbcheck.events import EVERY_SYMBOL, UNSAID, Event, Events, Role, joined
from bvbcheck.hashing import NONE, digest, nearest
from bvbcheck.inputs.columns.cells import Integers
from bvbcheck.inputs.orders.common import Context
from bvbcheck.inputs.orders.fix_quotes import BOUNCE, NOT_FOUND, QUOTE, QUOTE_CANCEL, REFUSAL

REPLY_TIME = 60 * SECOND  # a quote that is rejected later than this has stood meanwhile
MOST_REMEMBERED = 200_000
REFERENCES = ("request", "ticket", "part", "cited")
REMEMBERED = ("time", "serial", "symbol", "status", "identity", "sequence", *REFERENCES)
ASSUMPTION = "A refused quote or quote cancel left the earlier quote standing; some venues withdraw that one too."


class Refusals:
    """Takes the blocks in the order of the files, while `serial` still numbers each block's messages."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._sent: Events | None = None
        self._messages = 0

    def answered(self, events: Events) -> Events:
        """Each refusal becomes a REFUSED row beside every row of what it refuses."""
        events.update(serial=events.serial + self._messages)
        self._messages = int(events.serial[-1]) + 1
        sent = Events(events.legend, **{name: getattr(events, name) for name in REMEMBERED})
        sent = sent[np.isin(events.status, (QUOTE, QUOTE_CANCEL))]
        self._sent = sent = joined([self._sent[-MOST_REMEMBERED:], sent]) if self._sent else sent
        if len(rows := np.flatnonzero(np.isin(events.status, (REFUSAL, NOT_FOUND, BOUNCE)))):
            refusals = events[rows]
            which, refused = self._refused_rows(refusals, sent)
            found = np.isin(np.arange(len(rows)), which)
            keep = np.ones(len(events), bool)
            keep[rows] = (refusals.status == NOT_FOUND) | ((refusals.status == REFUSAL) & ~found)
            for origin in refusals.origin[~found & (refusals.status == BOUNCE) & (refusals.role == Role.QUOTE)][:1]:
                place = events.legend.place(origin)
                self._context.warn(f"{place} refuses a quote that was not found in the minute before it.")
            events = joined([events[keep], _notices(refusals[which], sent[refused])])
            if len(which):
                self._context.assume(ASSUMPTION)
        for name in REFERENCES:
            vars(events).pop(name, None)
        replaced = np.isin(events.status, (QUOTE, QUOTE_CANCEL, REFUSAL, NOT_FOUND))
        events.update(status=np.where(replaced, UNSAID, events.status))
        return events

    def _refused_rows(self, refusals: Events, sent: Events) -> tuple[Integers, Integers]:
        """Pairs of a refusal and a row of `sent`."""
        anywhere = refusals.symbol == self._context.legend.symbols.number(EVERY_SYMBOL)
        unnamed = (refusals.request == UNSAID) & (refusals.cited == UNSAID)
        references = (  # the surest first
            (sent.sequence, refusals.cited),
            (sent.ticket, refusals.ticket),
            (sent.request, refusals.request),
            (sent.ticket, refusals.request),
            (sent.symbol, np.where(unnamed & ~anywhere, refusals.symbol, UNSAID)),
            (np.zeros(len(sent)), np.where(unnamed & anywhere, 0, UNSAID)),
        )
        last = np.full(len(refusals), NONE)
        for keys, wanted in references:
            asking = np.flatnonzero((last == NONE) & (wanted != UNSAID))
            if len(asking) and len(sent):
                its = refusals[asking]
                row = nearest(keys, np.arange(len(sent)), wanted[asking], sent.serial.searchsorted(its.serial), -1)
                in_time = (np.abs(its.time - sent.time[row]) <= REPLY_TIME) & (its.status != NOT_FOUND)
                of_cancel = (sent.status[row] == QUOTE_CANCEL) & (its.status != BOUNCE) & ~unnamed[asking]
                last[asking] = np.where(in_time | of_cancel, row, NONE)
        found = np.flatnonzero(last != NONE)
        first, end = (sent.serial.searchsorted(sent.serial[last[found]], side) for side in ("left", "right"))
        which = np.repeat(found, sizes := end - first)
        rows = np.arange(len(which)) + np.repeat(end - sizes.cumsum(), sizes)
        whole = (refusals.part[which] == UNSAID) & ~unnamed[which]
        its_part = (refusals.part[which] == UNSAID) | (refusals.part[which] == sent.part[rows])
        taken = whole | (its_part & (anywhere[which] | (refusals.symbol[which] == sent.symbol[rows])))
        return which[taken], rows[taken]


def _notices(refusals: Events, refused: Events) -> Events:
    count = len(refused)
    return Events(
        refusals.legend,
        time=refused.time,
        symbol=refused.symbol,
        former=refused.identity,
        identity=digest(refused.identity, refused.time),
        origin=refusals.origin,
        serial=refusals.serial,
        order=np.zeros(count, "S1"),
        event=np.full(count, Event.REFUSED),
        role=np.full(count, Role.QUOTE),
    )
