"""FIX requests and execution reports as events, each message on its own."""

import datetime as dt
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bvbcheck.clock import DAY
from bvbcheck.events import NO, UNSAID, YES, Event, Events, Kind, Role, Validity
from bvbcheck.hashing import digest
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import Integers, Mask
from bvbcheck.inputs.columns.rows import Rows
from bvbcheck.inputs.formats.fix import Messages
from bvbcheck.inputs.orders import fix_codes as codes
from bvbcheck.inputs.orders.common import Context, digests, order_ids
from bvbcheck.inputs.values.habits import Habits
from bvbcheck.inputs.values.numbers import prices, quantities
from bvbcheck.inputs.values.times import deadlines, instants
from bvbcheck.legend import Register

REQUEST, CHANGE_REQUEST = -2, -3  # in `event`, until a request has lent its terms and is dropped


def completed(messages: Messages) -> Rows:
    """The messages, with the fields that FIX has two ways to give in one place."""
    rows = messages.rows
    columns = dict(rows.columns)
    if "mass_action" in rows:  # FIX 5.0's mass action report
        done = cells.among(rows["type"], "BZ") & ~cells.among(rows["mass_action_response"], "0")
        columns["type"] = pc.if_else(done, "r", rows["type"])
        columns["mass_response"] = pc.if_else(done, rows["mass_scope"], rows["mass_response"])
    if "quote_id" in rows or "ticket" in rows:  # the other messages that reject a quote by its id
        rejects = cells.among(rows["type"], "8") & cells.among(rows["event"], "8") & rows.given("quote_id")
        rejects |= cells.among(rows["type"], "CW") & cells.among(rows["quote_ack"], "2")
        columns["type"] = pc.if_else(rejects, "AI", columns["type"])
        columns["quote_status"] = pc.if_else(rejects, "5", rows["quote_status"])
    if messages.ends_cut:
        columns["type"] = pc.if_else(np.arange(len(rows)) == len(rows) - 1, None, columns["type"])
    resent = cells.among(rows["duplicate"], "Y") | cells.among(rows["resent"], "Y")
    resent |= messages.wrapped & np.roll(resent, 1)  # a wrapper's flag holds for what it wraps
    if (looks_back := cells.among(rows["event"], "G H I") | cells.among(rows["transaction"], "1 2 3")).any():
        sent = pc.if_else(resent, rows["first_sending_time"], messages.column("sending_time"))
        columns["sending_time"] = messages.column("sending_time")
        columns["told"] = pc.if_else(looks_back, sent, None)
    columns["resent"], columns["number"] = pa.array(resent), pa.array(np.arange(len(rows)))
    return replace(rows, columns=columns, titles=rows.titles | {"told": rows.titles["sending_time"]})


def times(rows: Rows, habits: Habits) -> Integers:
    """A status reply or a trade's correction has the order as it is when sent, though tag 60 may be of its subject."""
    time = instants(rows.first_of("time", "first_sending_time", "sending_time"), "time", habits, dt.UTC)
    if "told" in rows and (told := rows.given("told")).any():
        time = time.copy()
        time[told] = np.maximum(time[told], instants(rows.where(told), "told", habits, dt.UTC))
    return time


def envelopes(rows: Rows, habits: Habits, context: Context) -> Events:
    """What every kind of message has."""
    events = context.events(rows, times(rows, habits))
    if "isin" in rows:
        events.said(security=context.symbols_in(rows, "isin"))
    events.update(serial=rows["number"].to_numpy())
    sequence = quantities(rows.lenient(Register()), "sequence", habits)  # it only orders resends
    events.said(sequence=sequence, resent=np.where(cells.mask(rows["resent"]), 1, UNSAID))
    return events


def identities(rows: Rows, events: Events, id_name: str) -> Integers:
    """What a message shares with its resends: its id, else its sequence number. A resend may come on a later day."""
    named = rows.given(id_name)
    day = np.where(named & ~rows.given("time"), 0, events.time // DAY)
    message = np.where(named, digests(rows, id_name), events.sequence)
    return digest(message, day, events.order, events.event, events.status, events.quantity, events.price)


def order_events(rows: Rows, habits: Habits, context: Context) -> Events:
    """Of messages of the types D, G, 8 and 9."""
    events, rows = envelopes(rows, habits, context), rows.lenient(context.legend.faults)
    alias, former = digests(rows, "client_id"), digests(rows, "former_id")
    event, status = _events(rows, answers=(former != UNSAID) & (former != alias))
    is_report = event > REQUEST
    sets_terms = ~is_report | (event == Event.NEW) | (event == Event.REPLACE)
    kind, price = rows.meanings("order_type", codes.KINDS), prices(rows, "price", habits)
    if "pegged_price" in rows:
        pegged = prices(rows, "pegged_price", habits)
        kind, price = np.where(pegged > 0, Kind.LIMIT, kind), np.where(pegged > 0, pegged, price)
    if "instructions" in rows:
        held = sets_terms & np.isin(status, (Event.LIVE, UNSAID)) & cells.matches(rows["instructions"], "(?-i)S")
        status = np.where(held & is_report, Event.SUSPEND, status)
    peak = quantities(rows.first_of("peak", "max_floor", "max_show"), "peak", habits)
    working = np.maximum(rows.meanings("working", codes.WORKING), rows.meanings("triggered", codes.TRIGGERED))
    if "restriction" in rows or "instructions" in rows:  # other reports tell in which phase they were made
        events.said(in_auction=np.where(sets_terms, in_auction(rows), UNSAID))
    if "trigger_type" in rows or "trigger_action" in rows:  # the other actions change or cancel an order that rests
        given = rows.given("trigger_type") | rows.given("trigger_action")
        events.said(conditional=np.select([cells.among(rows["trigger_action"], "2 3"), given], [NO, YES], UNSAID))
    if "quote_id" in rows or "entry_id" in rows:
        events.said(role=np.where(rows.given("quote_id") | rows.given("entry_id"), Role.ON_QUOTE, UNSAID))
    if "display_method" in rows or (peak != UNSAID).any():
        method = cells.among(rows["display_method"], "4")
        events.said(undisclosed=np.where(rows.given("display_method") | (peak != UNSAID), method, UNSAID))
    rows.require("symbol", (event == Event.NEW) & ~rows.given("isin"))
    events.update(order=order_ids(rows, is_report), event=event)
    events.said(
        status=status,
        side=rows.meanings("side", codes.SIDES),
        price=np.where(price == 0, UNSAID, price),
        quantity=_open_quantity(rows, habits),
        peak=peak,
        kind=kind,
        working=working,
        alias=alias,
        former=former,
        **_times(rows, events.time, sets_terms, habits),
    )
    events.said(identity=identities(rows, events, "execution_id"), fault=rows.faults)
    return events


def in_auction(rows: Rows) -> Integers:
    """Whether an order or quote is only for an auction: by its phase, or as imbalance only."""
    phase = np.maximum(cells.translated(rows["restriction"], codes.IN_AUCTION.meaning, UNSAID), UNSAID)
    return np.where(cells.matches(rows["instructions"], "(?-i)i"), YES, phase)


def _events(rows: Rows, answers: Mask) -> tuple[Integers, Integers]:
    """ExecType and OrdStatus. `answers` says which messages reply to a cancel or a replace."""
    status, event = rows.meanings("order_status", codes.STATUSES), rows.meanings("event", codes.EVENTS)
    if not (stated := rows.given("event")).all():  # before FIX 4.1 the status stood for both
        event = np.where(stated, event, cells.translated(rows["order_status"], codes.EVENTS.meaning, UNSAID))
    if "transaction" in rows:  # FIX 4.2's status reply, or a trade's correction, repeats the ExecType of its subject
        event = np.where(cells.among(rows["transaction"], "1 2 3") & (event != Event.PENDING), Event.RESTATE, event)
    answers = answers | cells.among(rows["reject_reason"], codes.DUPLICATE)
    refused = cells.among(rows["type"], "9") | ((event == Event.REJECT) & answers)
    types = [cells.among(rows["type"], "D"), cells.among(rows["type"], "G"), refused]
    event = np.select(types, [REQUEST, CHANGE_REQUEST, Event.REFUSED], np.maximum(event, UNSAID))
    return event, np.where((status == Event.REJECT) & ~refused & (event != Event.PENDING), Event.END, status)


def _open_quantity(rows: Rows, habits: Habits) -> Integers:
    """Tag 151, or in its absence what was ordered less what was filled."""
    quantity = quantities(rows, "quantity", habits)
    if (silent := ~rows.given("quantity") & rows.given("ordered")).any():
        its_rows, quantity = rows.where(silent), quantity.copy()
        left = quantities(its_rows, "ordered", habits) - np.maximum(quantities(its_rows, "filled", habits), 0)
        quantity[silent] = np.where(its_rows.faults == UNSAID, np.maximum(left, 0), UNSAID)
    return quantity


def _times(rows: Rows, time: Integers, sets_terms: Mask, habits: Habits) -> dict[str, Integers]:
    """The columns that say when an order is valid."""
    exact = np.full(len(rows), UNSAID)
    validity = rows.meanings("validity", codes.VALIDITIES)
    expiry = deadlines(rows.first_of("expiry", "expiry_date"), "expiry", habits, time, exact, dt.UTC)
    if (monthly := cells.among(rows["validity"], "C") & (expiry == UNSAID)).any():
        month_end = (time.astype("M8[ns]").astype("M8[M]") + 1).astype("M8[ns]").astype(np.int64)
        expiry = np.where(monthly, month_end, expiry)
    if (timed := cells.among(rows["validity"], "A") & (expiry == UNSAID) & sets_terms & rows.given("duration")).any():
        unit = np.abs(np.where(rows.given("duration_unit"), rows.meanings("duration_unit", codes.DURATION_UNITS), 1000))
        expiry = np.where(timed, time + np.clip(quantities(rows, "duration", habits), 0, 10**6) * unit * 10**6, expiry)
    unread = rows.given("validity") & (validity == UNSAID)  # it may last, so its fault must
    return {
        "validity": np.where(unread, Validity.UNTIL_CANCELLED, validity),
        "expiry": expiry,
        "start": deadlines(rows, "valid_from", habits, time, exact, dt.UTC),
    }
