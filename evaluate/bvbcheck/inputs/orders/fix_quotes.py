"""FIX messages about many orders at once, as events: quotes, their cancels and replies, and mass cancels."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bvbcheck.events import BUY, EVERY_SYMBOL, NEITHER, NO, SELL, UNSAID, YES, Event, Events, Role, Validity
from bvbcheck.hashing import digest, occurrence
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import Integers, Mask
from bvbcheck.inputs.columns.rows import Rows
from bvbcheck.inputs.formats.fix import Messages
from bvbcheck.inputs.orders import fix_codes as codes
from bvbcheck.inputs.orders.common import Context, digests
from bvbcheck.inputs.orders.fix_messages import envelopes, identities, in_auction
from bvbcheck.inputs.values.habits import Habits
from bvbcheck.inputs.values.numbers import prices, quantities
from bvbcheck.inputs.values.times import deadlines

# What an entry of a repeating group takes from its message
OF_THE_MESSAGE = (
    *("type", "number", "sequence", "resent", "time", "sending_time", "first_sending_time", "account", "order_id"),
    *("quote_id", "ticket", "quote_type", "quote_status", "private", "mass_action"),
    *("usual_bid_quantity", "usual_ask_quantity"),
)
OF_A_QUOTE: dict[str, int] = {"event": Event.NEW, "role": Role.QUOTE, "validity": Validity.DAY}
# In `status`, until `FixFlow` has seen what came before
ECHO = -4  # a reply that repeats a quote, which counts only in a log that lacks the quotes themselves
MASS_REQUEST = -5
NEEDS_SYMBOL = -6
QUOTE = -7
QUOTE_CANCEL = -8
REFUSAL = -9  # of a quote, or of a quote cancel
NOT_FOUND = -10
BOUNCE = -11  # a reject at the level of the session or of the application, which may be of any message
TYPES = "S i Z AI b q CA r j 3"


class Bulk:
    def __init__(self, messages: Messages, rows: Rows, habits: Habits, context: Context) -> None:
        self._messages, self._rows, self._habits, self._context = messages, rows, habits, context

    def events(self) -> Iterator[Events]:
        rows = self._rows
        replies, status = self._of("AI b"), rows["quote_status"]
        single = self._of("S") | (self._of("AI") & cells.among(status, codes.QUOTE_STANDS) & _is_sized(rows))
        yield from self._quotes(rows.where(single))
        yield from self._sizes(rows.where(self._of("AI") & cells.among(status, codes.QUOTE_SIZES)))
        if (unknown := replies & rows.given("quote_status") & ~cells.among(status, codes.QUOTE_STATUSES)).any():
            remedy = "Write the standard code for it, or delete the line"
            self._context.set_aside(rows.where(unknown), "tag 297 is not a known QuoteStatus", remedy)
        yield from self._quotes(self._entries("entry_id", self._of("i")))
        yield from self._quotes(self._entries("symbol", self._of("i") & ~rows.given("entry_id")))
        if len(requests := rows.where(self._of("q CA"))):
            yield self._mass(requests, MASS_REQUEST)
        if (cancels := self._of("Z") & ~cells.among(rows["quote_type"], "0")).any():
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
            named = rows.given("quote_id") | (rows.given("ticket") & cells.among(status, "5"))
            yield from self._quotes_by_id(rows.where(ends & named & ~in_part))
            unnamed = (ends & ~named & ~in_part) | (replies & cells.among(status, codes.QUOTES_END))
            yield from self._by_symbol(unnamed, every=cells.among(status, "4"))
        bounces = self._of("j 3") & (cells.among(rows["cited_type"], "S i Z") | ~rows.given("cited_type"))
        if len(its := rows.where(bounces & (rows.given("cited_id") | rows.given("cited_sequence")))):
            yield self._bounces(its)
        if (reports := self._of("r") & ~cells.among(rows["mass_response"], "0")).any():
            yield from self._mass_cancels(reports)

    def _quotes(self, rows: Rows) -> Iterator[Events]:
        """A message takes away the account's quote in each symbol that it names, and enters the sides that it gives."""
        if not len(rows):
            return
        rows.require("symbol", ~rows.given("isin"))
        base = envelopes(rows, self._habits, self._context)
        level = occurrence(digest(base.serial, base.symbol))
        base.said(status=np.where(cells.among(rows["type"], "AI"), ECHO, QUOTE), **_references(rows))
        public = ~cells.among(rows["private"], "Y")
        firm = public & ~cells.among(rows["quote_type"], "0 3")
        sweeps, exact = self._sweeps(rows, base[:], Role.QUOTE), np.full(len(rows), UNSAID)
        for code, side, other in (("1", BUY, "ask_price"), ("2", SELL, "bid_price")):  # a quote for one side only
            sweeps.said(side=np.where(cells.among(rows["side"], code) & ~rows.given(other), side, sweeps.side))
        yield sweeps[public]
        auction = in_auction(rows) if "restriction" in rows else np.full(len(rows), UNSAID)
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
                identity=digest(identities(rows, events, "quote_id"), base.ticket, base.symbol),
            )
            events.said(fault=its.faults, in_auction=auction)
            yield events[firm & rows.given(f"{name}_price") & (events.price != 0) & (events.quantity != 0)]

    def _sizes(self, rows: Rows) -> Iterator[Events]:
        """Replies that tell what is left of a quote are reports on its sides."""
        for side, name in ((BUY, "bid"), (SELL, "ask")):
            if len(its := rows.where(rows.given(f"{name}_quantity"))):
                events, its = envelopes(its, self._habits, self._context), its.lenient(self._context.legend.faults)
                constants = {"order": name.encode(), "side": side, "event": Event.RESTATE, "role": Role.ON_QUOTE}
                events.update(**{column: np.full(len(its), value) for column, value in constants.items()})
                price = prices(its, f"{name}_price", self._habits)
                events.update(quantity=quantities(its, f"{name}_quantity", self._habits))
                events.update(price=np.where(price == 0, UNSAID, price))
                events.said(identity=identities(its, events, "execution_id"), fault=its.faults)
                yield events

    def _quotes_by_id(self, rows: Rows, entry: bool = False) -> Iterator[Events]:
        if len(rows):
            events = envelopes(rows, self._habits, self._context)
            events.said(alias=digests(rows.first_of("quote_id", "ticket"), "quote_id"))
            if entry:
                rejected = cells.among(rows["entry_status"], "5") | ~rows.given("entry_status")
                events.said(entry=(part := digests(rows, "entry_id")), part=part)
                events.said(status=np.where(rejected, REFUSAL, UNSAID))
            elif (whole := cells.among(rows["type"], "b")).any():  # its first entry's symbol is not the only one
                events.update(symbol=np.where(whole, self._context.legend.symbols.number(EVERY_SYMBOL), events.symbol))
            yield self._sweeps(rows, events, Role.QUOTE)

    def _bounces(self, rows: Rows) -> Events:
        events = envelopes(rows, self._habits, self._context)
        events.said(request=digests(rows, "cited_id"), cited=quantities(rows, "cited_sequence", self._habits))
        events.update(order=np.zeros(len(rows), "S1"), status=np.full(len(rows), BOUNCE))
        events.said(role=np.where(rows.given("cited_type"), Role.QUOTE, UNSAID))
        return events

    def _by_symbol(self, messages: Mask, every: Mask) -> Iterator[Events]:
        """Quotes end in each symbol that a message lists; in all, if it lists none."""
        by_symbol = messages & ~every & self._rows.given("symbol")
        by_isin = messages & ~every & ~by_symbol & self._rows.given("isin")
        rest = _unnamed(self._rows.where(messages & ~by_symbol & ~by_isin))
        if len(vague := self._rows.where(messages & ~every & ~by_symbol & ~by_isin & ~self._of("AI b"))):
            place = vague.file.place(vague.lines[0])
            self._context.warn(f"{place}: a cancel does not say which quotes it takes in, so all count as cancelled.")
        for rows in (self._entries("symbol", by_symbol), self._entries("isin", by_isin), rest):
            if len(rows):
                yield self._sweeps(rows, envelopes(rows, self._habits, self._context), Role.QUOTE)

    def _mass_cancels(self, reports: Mask) -> Iterator[Events]:
        """A report is about the orders that it lists. If it lists fewer than all, about every order in its scope."""
        rows, habits = self._rows, self._habits
        by_id = reports & rows.given("affected_id")
        aliases = {name: reports & ~by_id & rows.given(name) for name in ("former_id", "affected_alias")}
        for opener, messages in {"affected_id": by_id, **aliases}.items():
            if len(entries := _unnamed(self._entries(opener, messages))):
                events = envelopes(entries, habits, self._context)
                if opener in aliases:
                    events.said(alias=digests(entries, opener))
                    yield self._sweeps(entries, events, UNSAID)
                else:
                    holds = entries.meanings("mass_action", codes.HOLDS)
                    events.update(order=cells.fixed_width(entries[opener]))
                    events.update(event=np.where(holds == UNSAID, Event.END, Event.RESTATE))
                    events.said(status=np.select([holds == YES, holds == NO], [Event.SUSPEND, Event.LIVE], UNSAID))
                    events.said(identity=identities(entries, events, "order_id"))
                    yield events
        total, listed = (quantities(rows, name, habits) for name in ("mass_total", "mass_listed"))
        unlisted = reports & (total != 0) & ((total > listed) | ~np.logical_or.reduce([by_id, *aliases.values()]))
        if (sparing := unlisted & (quantities(rows, "mass_spared", habits) > 0)).any():
            cause = "a mass action lists the orders that it spares (tag 1370), which is not read"
            remedy = "If each order has a report of its own, delete the line"
            self._context.set_aside(rows.where(sparing), cause, remedy)
        everywhere = cells.among(rows["mass_response"], "7")
        for its in (rows.where(unlisted & ~everywhere), _unnamed(rows.where(unlisted & everywhere))):
            if len(its):  # the other scopes that need no symbol are a session and a market
                yield self._mass(its, np.where(cells.among(its["mass_response"], "6 7 8"), UNSAID, NEEDS_SYMBOL))

    def _mass(self, rows: Rows, status: Integers | int) -> Events:
        events = envelopes(rows, self._habits, self._context)
        side = cells.translated(rows["side"], codes.SIDES.meaning, UNSAID)
        if (side < UNSAID).any():
            self._context.set_aside(rows.where(side < UNSAID), "tag 54 is not a known Side", "Correct it")
        events.said(side=np.where(side < UNSAID, NEITHER, side), status=np.full(len(rows), status))
        return self._sweeps(rows, events, UNSAID)

    def _sweeps(self, rows: Rows, events: Events, role: int) -> Events:
        events.update(order=np.zeros(len(rows), "S1"), event=np.full(len(rows), Event.SWEEP))
        events.said(role=np.full(len(rows), role))
        if role == Role.QUOTE:
            answers = [cells.among(rows["type"], "Z"), *(cells.among(rows["quote_status"], code) for code in "59")]
            events.said(status=np.select(answers, [QUOTE_CANCEL, REFUSAL, NOT_FOUND], events.status))
            events.said(request=digests(rows, "quote_id"), ticket=digests(rows, "ticket"))
        else:
            events.said(former=digests(rows, "client_id"), holds=rows.meanings("mass_action", codes.HOLDS))
        identity = identities(rows, events, "quote_id" if role == Role.QUOTE else "order_id")
        identity = digest(identity, events.ticket, events.part, events.holds)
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


def _references(rows: Rows) -> dict[str, Integers]:
    """The ids by which a refusal may cite a quote."""
    return {"request": digests(rows, "quote_id"), "ticket": digests(rows, "ticket"), "part": digests(rows, "entry_id")}


def _is_sized(rows: Rows) -> Mask:
    return rows.given("bid_quantity") | rows.given("ask_quantity")


def _unnamed(rows: Rows) -> Rows:
    names = ("symbol", "isin", "other_id")
    return replace(rows, columns={name: column for name, column in rows.columns.items() if name not in names})
