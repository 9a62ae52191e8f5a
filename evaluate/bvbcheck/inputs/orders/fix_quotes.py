"""FIX messages about many orders at once, as events: quotes, their cancels and replies, and mass cancels."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bvbcheck.events import BUY, EVERY_SYMBOL, SELL, UNSAID, Event, Events, Role, Validity
from bvbcheck.hashing import digest, occurrence
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import Integers, Mask
from bvbcheck.inputs.columns.rows import Rows
from bvbcheck.inputs.formats.fix import Messages
from bvbcheck.inputs.orders import fix_codes as codes
from bvbcheck.inputs.orders.common import Context, digests
from bvbcheck.inputs.orders.fix_messages import envelopes, identities
from bvbcheck.inputs.values.habits import Habits
from bvbcheck.inputs.values.numbers import prices, quantities
from bvbcheck.inputs.values.times import deadlines

# What an entry of a repeating group takes from its message
OF_THE_MESSAGE = (
    *("type", "number", "sequence", "resent", "time", "sending_time", "first_sending_time", "account", "order_id"),
    *("quote_id", "quote_type", "usual_bid_quantity", "usual_ask_quantity"),
)
OF_A_QUOTE: dict[str, int] = {"event": Event.NEW, "role": Role.QUOTE, "validity": Validity.DAY}
# In `status`, until `FixFlow` has seen what came before
ECHO = -4  # a reply that repeats a quote, which counts only in a log that lacks the quotes themselves
MASS_REQUEST = -5
NEEDS_SYMBOL = -6
QUOTE_CANCEL = -7
REFUSAL = -8  # of a quote, or of a quote cancel


class Bulk:
    def __init__(self, messages: Messages, rows: Rows, habits: Habits, context: Context) -> None:
        self._messages, self._rows, self._habits, self._context = messages, rows, habits, context

    def events(self) -> Iterator[Events]:
        rows = self._rows
        replies, status = self._of("AI b"), rows["quote_status"]
        single = self._of("S") | (self._of("AI") & cells.among(status, codes.QUOTE_STANDS) & _is_sized(rows))
        yield from self._quotes(rows.where(single))
        yield from self._quotes(self._entries("entry_id", self._of("i")))
        yield from self._quotes(self._entries("symbol", self._of("i") & ~rows.given("entry_id")))
        if len(requests := rows.where(self._of("q ca"))):
            yield self._mass(requests, MASS_REQUEST)
        if (cancels := self._of("Z")).any():
            by_id = cancels & cells.among(rows["cancel_type"], "5") & rows.given("quote_id")
            yield from self._quotes_by_id(rows.where(by_id))
            yield from self._by_symbol(cancels & ~by_id, every=cells.among(rows["cancel_type"], "4"))
        if replies.any():
            ends = replies & (
                cells.among(status, codes.QUOTE_ENDS) | (cells.among(status, "9") & rows.given("quote_id"))
            )
            entries = self._entries("entry_id", self._of("b"))
            refused = entries.given("entry_refusal") | cells.among(entries["entry_status"], codes.QUOTE_ENDS)
            in_part = np.isin(np.arange(len(rows)), entries.where(refused)["number"].to_numpy())
            yield from self._quotes_by_id(entries.where(refused), entry=True)
            yield from self._quotes_by_id(rows.where(ends & rows.given("quote_id") & ~in_part))
            unnamed = (ends & ~rows.given("quote_id") & ~in_part) | (replies & cells.among(status, codes.QUOTES_END))
            yield from self._by_symbol(unnamed, every=cells.among(status, "4"))
        if (reports := self._of("r") & ~cells.among(rows["mass_response"], "0")).any():
            yield from self._mass_cancels(reports)

    def _quotes(self, rows: Rows) -> Iterator[Events]:
        """A message takes away the account's quote in each symbol that it names, and enters the sides that it gives."""
        if not len(rows):
            return
        rows.require("symbol", ~rows.given("isin"))
        base = envelopes(rows, self._habits, self._context)
        level = occurrence(digest(base.serial, base.symbol))
        base.said(status=np.where(cells.among(rows["type"], "AI"), ECHO, UNSAID))
        yield self._sweeps(rows, base[:], Role.QUOTE)[level == 0]
        firm, exact = ~cells.among(rows["quote_type"], "0 3"), np.full(len(rows), UNSAID)
        for side, name in ((BUY, "bid"), (SELL, "ask")):
            size = f"{name}_quantity"
            its = rows.first_of(size, f"usual_{size}").first_of("valid_until", "set_valid_until")
            its, events = its.lenient(self._context.legend.faults), base[:]
            labels = [pa.array(level + 1, mask=level == 0).cast(pa.string()), pc.utf8_upper(rows["account"])]
            events.update(
                order=cells.fixed_width(pc.binary_join_element_wise(name, *labels, " ", null_handling="skip")),
                price=prices(its, f"{name}_price", self._habits),
                quantity=quantities(its, size, self._habits),
                **{column: np.full(len(rows), value) for column, value in (OF_A_QUOTE | {"side": side}).items()},
            )
            events.said(
                expiry=deadlines(its, "valid_until", self._habits, base.time, exact, dt.UTC),
                alias=digests(rows, "quote_id"),
                entry=digests(rows, "entry_id"),
                identity=identities(rows, events, "quote_id"),
            )
            events.said(fault=its.faults)
            yield events[firm & rows.given(f"{name}_price") & (events.price != 0) & (events.quantity != 0)]

    def _quotes_by_id(self, rows: Rows, entry: bool = False) -> Iterator[Events]:
        if len(rows):
            events = envelopes(rows, self._habits, self._context)
            events.said(alias=digests(rows, "quote_id"))
            if entry:
                events.said(entry=digests(rows, "entry_id"))
            elif (whole := cells.among(rows["type"], "b")).any():  # its first entry's symbol is not the only one
                events.update(symbol=np.where(whole, self._context.legend.symbols.number(EVERY_SYMBOL), events.symbol))
            yield self._sweeps(rows, events, Role.QUOTE)

    def _by_symbol(self, messages: Mask, every: Mask) -> Iterator[Events]:
        """Quotes end in each symbol that a message lists; in all, if it lists none."""
        by_symbol = messages & ~every & self._rows.given("symbol")
        by_isin = messages & ~every & ~by_symbol & self._rows.given("isin")
        rest = _without(self._rows.where(messages & ~by_symbol & ~by_isin), "symbol", "isin")
        if len(vague := self._rows.where(messages & ~every & ~by_symbol & ~by_isin & ~self._of("AI b"))):
            place = vague.file.place(vague.lines[0])
            self._context.warn(f"{place}: a cancel does not say which quotes it takes in, so all count as cancelled.")
        for rows in (self._entries("symbol", by_symbol), self._entries("isin", by_isin), rest):
            if len(rows):
                yield self._sweeps(rows, envelopes(rows, self._habits, self._context), Role.QUOTE)

    def _mass_cancels(self, reports: Mask) -> Iterator[Events]:
        """The orders that a report lists end. If it lists fewer than all, so does every order in its scope."""
        rows, habits = self._rows, self._habits
        by_id = reports & rows.given("affected_id")
        for opener, messages in (("affected_id", by_id), ("former_id", reports & ~by_id)):
            if len(entries := _without(self._entries(opener, messages), "symbol", "isin")):
                events = envelopes(entries, habits, self._context)
                if opener == "former_id":
                    events.said(alias=digests(entries, opener))
                    yield self._sweeps(entries, events, UNSAID)
                else:
                    events.update(order=cells.fixed_width(entries[opener]), event=np.full(len(entries), Event.END))
                    events.said(identity=identities(entries, events, "order_id"))
                    yield events
        total, listed = (quantities(rows, name, habits) for name in ("mass_total", "mass_listed"))
        unlisted = reports & (total != 0) & ((total > listed) | ~(by_id | rows.given("former_id")))
        everywhere = cells.among(rows["mass_response"], "7")
        for its in (rows.where(unlisted & ~everywhere), _without(rows.where(unlisted & everywhere), "symbol", "isin")):
            if len(its):  # the other scopes that need no symbol are a session and a market
                yield self._mass(its, np.where(cells.among(its["mass_response"], "6 7 8"), UNSAID, NEEDS_SYMBOL))

    def _mass(self, rows: Rows, status: Integers | int) -> Events:
        events = envelopes(rows, self._habits, self._context)
        events.said(side=rows.meanings("side", codes.SIDES), status=np.full(len(rows), status))
        return self._sweeps(rows, events, UNSAID)

    def _sweeps(self, rows: Rows, events: Events, role: int) -> Events:
        events.update(order=np.zeros(len(rows), "S1"), event=np.full(len(rows), Event.SWEEP))
        events.said(role=np.full(len(rows), role))
        if role == Role.QUOTE:
            cancels, refusals = cells.among(rows["type"], "Z"), cells.among(rows["quote_status"], "5 9")
            events.said(status=np.select([cancels, refusals], [QUOTE_CANCEL, REFUSAL], events.status))
            events.said(former=np.where(cancels | refusals, digests(rows, "quote_id"), UNSAID))
        else:
            events.said(former=digests(rows, "client_id"))
        identity = identities(rows, events, "quote_id" if role == Role.QUOTE else "order_id")
        events.update(identity=digest(identity, digests(rows, "type"), events.alias, events.entry, events.symbol))
        return events

    def _entries(self, opener: str, messages: Mask) -> Rows:
        if not messages.any():
            return self._rows.where(messages)
        entries, message = self._messages.entries(opener, messages)
        for name in filter(self._rows.__contains__, OF_THE_MESSAGE):
            shared = self._rows[name].take(message)
            entries.columns[name] = pc.coalesce(entries[name], shared) if name == "time" else shared
        return entries

    def _of(self, types: str) -> Mask:
        return cells.among(self._rows["type"], types)


def _is_sized(rows: Rows) -> Mask:
    return rows.given("bid_quantity") | rows.given("ask_quantity")


def _without(rows: Rows, *names: str) -> Rows:
    return replace(rows, columns={name: column for name, column in rows.columns.items() if name not in names})
