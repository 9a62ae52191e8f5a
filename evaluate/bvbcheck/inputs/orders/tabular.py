"""Rows of an order log or a quote log, RTS 24 records among them, as events."""

from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bvbcheck.clock import EXCHANGE
from bvbcheck.events import BUY, EVERY_SYMBOL, NO, SELL, UNSAID, YES, Ending, Event, Events, Kind, Validity
from bvbcheck.hashing import digest
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import Integers, Mask
from bvbcheck.inputs.columns.rows import Rows
from bvbcheck.inputs.columns.vocabulary import (
    EVENTS,
    FLAGS,
    KINDS,
    OTHER_MARKETS,
    RESTRICTIONS,
    RTS24_CODES,
    SIDES,
    STATUSES,
    VALIDITIES,
    Words,
    key,
)
from bvbcheck.inputs.orders import fix_codes
from bvbcheck.inputs.orders.blotter import with_endings
from bvbcheck.inputs.orders.common import Context, digests, order_ids
from bvbcheck.inputs.orders.mishaps import ending, has_backward_ties, refuse_rounded_ids, with_whole_ids
from bvbcheck.inputs.values.habits import Habits, says_filled
from bvbcheck.inputs.values.numbers import prices, quantities
from bvbcheck.inputs.values.times import bare_dates, deadlines, instants
from bvbcheck.legend import Register
from bvbschemas.errors import InputError

NO_PRICE = pa.array(["MKT", "mkt", "Mkt", "MARKET", "market", "Market", "NOAP"])
REMO = "A REMO with the status ACTI ended its order, unless it gave another price or size: that was a refused change."
ALL = r"^(\*|0|all|toate|n/a|none)$"
WORDS = {"side": SIDES, "event": EVENTS, "order_status": STATUSES, "validity": VALIDITIES, "order_type": KINDS}
# Under FIX's own headers, its codes may stand for the words.
FIX_HEADERS = {
    "exectype": fix_codes.EVENTS,
    "ordstatus": fix_codes.STATUSES,
    "ordtype": fix_codes.KINDS,
    "timeinforce": fix_codes.VALIDITIES,
}


def table_events(rows: Rows, habits: Habits, context: Context) -> Events | None:
    rows, times = with_whole_ids(rows), partial(instants, name="time", habits=habits)
    try:
        time = times(rows)
    except InputError:  # a row whose cells have shifted may be in any symbol
        shifted = cells.matches(rows.text("symbol"), ":") | (
            _meanings(rows.lenient(Register()), "side") == UNSAID
        ) & rows.given("side")
        if not len(rows := rows.where(context.timed(rows, times, of_many=shifted))):
            return None
        time = times(rows)
    if bare_dates(rows.where(np.arange(len(rows)) < 100), "time").all():
        remedy = "Export the time too, or name its column with --column time=HEADER"
        rows.refuse("time", np.ones(len(rows), bool), "has no time of day", remedy)
    if has_backward_ties(rows, time):
        context.warn(
            f"{rows.file.path} runs from newest to oldest, but of an order's rows with the same time the lower one is "
            "taken as the later. Export it oldest first."
        )
    if "classification" in rows:  # RTS 24 records also mark a change of trading phase, with no order
        on_order = rows.given("order_id") | rows.given("event")
        rows, time = rows.where(on_order), time[on_order]
    strict, events, rows = rows, context.events(rows, time), rows.lenient(context.legend.faults)
    events.said(event=_events(rows, habits), status=_meanings(rows, "order_status"))
    sweeps = _mark_sweeps(rows, events, context) if "event" in events else np.False_
    strict.require("symbol", ~rows.given("isin") & ~sweeps)
    if "status" in events and (unsure := (events.event == Event.REJECT) & (events.status == Event.ACTIVE)).any():
        coded = cells.matches(rows.text("event"), "^REMO$")  # RTS 24 has no status for an order that is over
        events.update(event=np.where(unsure & ~coded & rows.given("order_id"), Event.REFUSED, events.event))
        if (unsure & coded).any():
            context.assume(REMO)
    if rows.open_end:
        events.update(ending=np.append(np.full(len(rows) - 1, UNSAID), ending(rows, rows.open_end)))
        if rows.open_end == "symbol" and events.ending[-1] == Ending.ODD:
            context.warn(f"{rows.file.place(rows.lines[-1])} has no line end, and its symbol may be cut short.")
    return _orders(rows, events, habits, context) if "order_id" in rows else _quotes(rows, events, habits)


def _mark_sweeps(rows: Rows, events: Events, context: Context) -> Mask:
    """A mass cancel that names an order is that order's own row. Any other takes in its symbol, side and account."""
    if not (sweeps := np.equal(events.event, Event.SWEEP)).any():
        return np.asarray(sweeps)
    sweeps &= (~rows.given("order_id") | cells.matches(rows.text("order_id"), ALL)) & ("order_id" in rows)
    everywhere = sweeps & cells.matches(rows.text("symbol"), ALL)
    events.update(
        event=np.where((events.event == Event.SWEEP) & ~sweeps, Event.CANCEL, events.event),
        symbol=np.where(everywhere, context.legend.symbols.number(EVERY_SYMBOL), events.symbol),
    )
    return np.asarray(sweeps)


def _orders(rows: Rows, events: Events, habits: Habits, context: Context) -> Events:
    events.update(order=order_ids(rows, events.event != Event.SWEEP if "event" in events else True))
    quantity = quantities(rows, "quantity", habits)
    if "filled" in rows and (filled := quantities(rows, "filled", habits)).max() > 0 and habits.gives_whole_size:
        size, done = rows.titles["quantity"], rows.titles["filled"]
        context.warn(f'{rows.file.path}: "{size}" does not fall with fills, so "{done}" is taken off it.')
        quantity = np.where(quantity > 0, np.maximum(quantity - np.maximum(filled, 0), 0), quantity)
    price, kind = _prices_and_kinds(rows, habits)
    _refuse_free(rows, "price", price, quantity)
    events.said(
        side=_meanings(rows, "side"),
        price=price,
        quantity=quantity,
        visible=_visible(rows, quantity, habits),
        peak=quantities(rows, "peak", habits),
        kind=kind,
        **_times(rows, events.time, habits),
    )
    _add_flags(rows, events)
    refuse_rounded_ids(rows, events, habits)
    if "former_id" in rows:
        by_client = "client_id" in rows and "clord" in key(rows.titles["former_id"])
        alias = digests(rows, "client_id") if by_client else digest(events.order)
        events.said(alias=alias, former=digests(rows, "former_id"))
    if "cancel_time" in rows or "fill_time" in rows:
        return with_endings(rows, events, habits)
    events.said(fault=rows.faults)
    return events


def _visible(rows: Rows, quantity: Integers, habits: Habits) -> Integers:
    visible = quantities(rows, "visible_quantity", habits)
    if "hidden_quantity" not in rows:
        return visible
    hidden = quantities(rows, "hidden_quantity", habits)
    return np.where((visible == UNSAID) & (hidden > 0) & (quantity > 0), np.maximum(quantity - hidden, 0), visible)


def _add_flags(rows: Rows, events: Events) -> None:
    """The columns that qualify an order's type."""
    if "hidden" in rows or "iceberg" in rows:
        hidden, iceberg = (rows.meanings(name, FLAGS) for name in ("hidden", "iceberg"))
        said = [iceberg == YES, hidden == YES, (hidden == NO) | (iceberg == NO)]
        events.said(display=np.select(said, [Kind.ICEBERG, Kind.HIDDEN, Kind.LIMIT], UNSAID))
    if "stop_price" in rows and "order_type" not in rows and "classification" not in rows:
        events.said(conditional=np.where(cells.matches(rows.text("stop_price"), "[1-9]"), YES, NO))
    if "market" in rows:
        elsewhere = cells.translated(rows.text("market"), OTHER_MARKETS.meaning, UNSAID) == YES
        events.said(kind=np.where(elsewhere, Kind.OFF_BOOK, events.kind))


def _quotes(rows: Rows, events: Events, habits: Habits) -> Events:
    """A row is two events, which replace the account's orders `bid` and `ask`."""
    bid, ask = (_quote_side(rows, side, habits) for side in ("bid", "ask"))
    price, quantity = (np.column_stack(pair).ravel() for pair in zip(bid, ask, strict=True))
    event = np.where(np.isin(events.event, (Event.FILL, Event.PART_FILL, Event.FULL_FILL)), UNSAID, events.event)
    if "event" in events or "status" in events:
        events.update(event=np.where(np.isin(event, (UNSAID, Event.RESTATE)), Event.NEW, event))
    events.said(fault=rows.faults)
    row, side = np.repeat(np.arange(len(rows)), 2), np.tile([BUY, SELL], len(rows))
    order = pa.array(["bid", "ask"]).take(side)
    if "account" in events:
        order = pc.binary_join_element_wise(
            order, pc.utf8_upper(rows.text("account").take(row)), " ", null_handling="skip"
        )
    events = events[row]
    validity = np.full(len(row), Validity.DAY)
    events.update(order=cells.fixed_width(order), side=side, price=price, quantity=quantity, validity=validity)
    return events


def _quote_side(rows: Rows, side: str, habits: Habits) -> tuple[Integers, Integers]:
    price, quantity = prices(rows, f"{side}_price", habits), quantities(rows, f"{side}_quantity", habits)
    rows.require(f"{side}_price", quantity > 0)
    rows.require(f"{side}_quantity", price > 0)
    _refuse_free(rows, f"{side}_price", price, quantity)
    return price, np.where((quantity == UNSAID) & (rows.faults == UNSAID), 0, quantity)


def _meanings(rows: Rows, name: str) -> Integers:
    words: Words = WORDS[name]
    if name in rows and (in_fix := FIX_HEADERS.keys() & map(key, rows.titles.values())):
        if codes := FIX_HEADERS.get(key(rows.titles[name])):
            words = words.with_codes(codes.meanings)
        elif name == "side" and in_fix != {"timeinforce"}:
            words = words.with_codes({code: side for code, side in fix_codes.SIDES.meanings.items() if code.isdigit()})
    return rows.meanings(name, words)


def _events(rows: Rows, habits: Habits) -> Integers:
    """A plain fill is a full one in RTS 24, beside a word for a part fill, and where the order keeps its size."""
    event = _meanings(rows, "event")
    if "event" in rows and (fill := event == Event.FILL).any():
        words = {key(word) for word in pc.unique(rows.text("event")).drop_null().to_pylist()}
        if words & RTS24_CODES or ("filled" in words and (event == Event.PART_FILL).any()):
            event[fill] = Event.FULL_FILL
        elif (done := says_filled(rows)).any() and habits.filled_keeps_size:
            event[done] = Event.FULL_FILL
    return event


def _prices_and_kinds(rows: Rows, habits: Habits) -> tuple[Integers, Integers]:
    """RTS 24 leaves an order's type to the venue, and classifies it beside; a market order is a LMTO with no price."""
    classified = rows.meanings("classification", KINDS)
    if "classification" in rows:
        kind = np.maximum(cells.translated(rows.text("order_type"), KINDS.meaning, UNSAID), UNSAID)
        kind = np.where((kind == UNSAID) & (classified == Kind.LIMIT), Kind.TO_LIMIT, kind)
        kind = np.where((classified == Kind.STOP) & (kind != Kind.MARKET), Kind.STOP, kind)
        _meanings(rows.where(classified == UNSAID), "order_type")
    else:
        kind = _meanings(rows, "order_type")
    if cells.is_text(price := rows["price"]) and cells.has_letters(price):
        worded = cells.mask(pc.is_in(price, NO_PRICE))
        rows = replace(rows, columns=rows.columns | {"price": pc.if_else(worded, None, price)})
        kind = np.where(worded, Kind.MARKET, kind)
    price = prices(rows, "price", habits)
    if "order_type" in rows or "classification" in rows:
        price = np.where((price == 0) & (kind >= Kind.STOP), UNSAID, price)
    return price, kind


def _times(rows: Rows, time: Integers, habits: Habits) -> dict[str, Integers]:
    """The columns that say when an order is valid."""
    validity, in_auction = _meanings(rows, "validity"), rows.meanings("restriction", RESTRICTIONS)
    found = {"validity": validity, "in_auction": in_auction}
    if "restriction" in rows:
        found["in_auction"] = np.where((in_auction == UNSAID) & (validity != UNSAID), NO, in_auction)
    unread = rows.given("validity") & (validity == UNSAID)
    if "valid_from" in rows:
        found["start"] = deadlines(rows, "valid_from", habits, time, np.zeros(len(rows), int), EXCHANGE)
    if "expiry" in rows:
        after = (validity == Validity.AFTER) & ~rows.given("valid_from")
        timed = after | (validity == Validity.UNTIL_DATE) | (validity == Validity.UNTIL_TIME)
        days_on = np.select([after, validity == Validity.UNTIL_TIME], [0, UNSAID], 1)
        limit = np.full(len(rows), UNSAID)
        # Beside any other validity the column may hold anything, such as the instrument's own expiry.
        for these, its_rows in ((timed, rows), (~timed, rows.lenient(Register()))):
            limit[these] = deadlines(its_rows.where(these), "expiry", habits, time[these], days_on[these], EXCHANGE)
        found["start"] = np.where(after, limit, found.get("start", UNSAID))
        found["expiry"] = np.where(after, UNSAID, limit)
        unread |= timed & (limit == UNSAID) & (rows.faults != UNSAID)
    if unread.any():  # it may last, so its fault must
        found["validity"] = np.where(unread, Validity.UNTIL_CANCELLED, validity)
    return found


def _refuse_free(rows: Rows, name: str, price: Integers, quantity: Integers) -> None:
    remedy = "Correct it; write MKT for a market order"
    rows.refuse(name, (price == 0) & (quantity != 0), "is no price for an open order", remedy)
