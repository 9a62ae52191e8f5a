"""Rows of an order log or a quote log as order states."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bvbcheck.events import BUY, DAY, SELL, UNSAID, UNTIL_CANCELLED
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import Cells, Integers, Mask
from bvbcheck.inputs.columns.rows import Rows
from bvbcheck.inputs.columns.vocabulary import (
    EVENTS,
    NOT_FIRM,
    ORDER_RESTS,
    REFUSED,
    RTS24_CODES,
    SIDES,
    VALIDITIES,
    Event,
    Validity,
    key,
    symbol_name,
)
from bvbcheck.inputs.values.habits import Habits, says_filled
from bvbcheck.inputs.values.numbers import prices, quantities
from bvbcheck.inputs.values.times import bare_dates, days, instants
from bvbcheck.store import Run, sorted_run

LONGEST_ID = 128
NO_PRICE = pa.array(["MKT", "mkt", "Mkt", "MARKET", "market", "Market", "NOAP"])


def log_run(rows: Rows, habits: Habits, on_backwards: Callable[[], None]) -> Run:
    time = instants(rows, "time", habits)
    if bare_dates(rows.where(np.arange(len(rows)) < 100), "time").all():
        remedy = "Export the time too, or name its column with --column time=HEADER"
        rows.refuse("time", np.ones(len(rows), bool), "has no time of day", remedy)
    rows.require("symbol")
    if _has_backward_ties(rows, time):
        on_backwards()
    if "event" in rows.columns and (idle := _changes_nothing(rows)).any():
        rows, time = rows.where(~idle), time[~idle]
    return _order_run(rows, time, habits) if "order_id" in rows.columns else _quote_run(rows, time, habits)


def run_of(symbol: Cells, order: Cells, account: Cells, **numbers: Integers | Mask) -> Run:
    """Sort order states, given as the columns of `Events` with symbols, ids and accounts still as text."""
    spellings, spelling = cells.distinct(symbol)
    symbols, numbers_of_spellings = np.unique([symbol_name(name) for name in spellings], return_inverse=True)
    accounts, account_numbers = cells.distinct(account)
    columns = numbers | {
        "order": cells.fixed_width(order),
        "side": numbers["side"].astype(np.int8),
        "account": account_numbers.astype(np.int32),
        "last_day": numbers["last_day"].astype(np.int32),
    }
    return sorted_run(columns, numbers_of_spellings.take(spelling), symbols.tolist(), accounts)


def order_ids(rows: Rows, name: str) -> Cells:
    rows.require(name)
    ids = rows.text(name)
    rows.refuse(name, cells.mask(pc.greater(pc.binary_length(ids), LONGEST_ID)), "is too long for an id", "Shorten it")
    if cells.holds(ids, "+"):
        rounded = cells.matches(ids, r"^\d([.,]\d+)?e\+\d+$")
        rows.refuse(name, rounded, "is an id that a spreadsheet has rounded", "Export the column as text")
    return ids


def last_days(validity: Integers, rows: Rows, expiry: str, habits: Habits) -> Integers:
    last_day = np.where(validity == UNSAID, UNSAID, UNTIL_CANCELLED)
    last_day[(validity == Validity.DAY) | (validity == Validity.NEVER_RESTS)] = DAY
    if (dated := (validity == Validity.UNTIL_DATE) & ~cells.blank(rows[expiry])).any():
        last_day[dated] = days(rows.where(dated), expiry, habits)
    return last_day


def _has_backward_ties(rows: Rows, time: Integers) -> bool:
    """Whether the newest row comes first, and it matters: an order has two rows at one time."""
    if time[0] <= time[-1] or (time[1:] > time[:-1]).any():
        return False
    keys = pa.table({"time": time, "symbol": rows.text("symbol"), "order": rows.text("order_id")})
    return len(keys.group_by(keys.column_names).aggregate([])) < len(keys)


def _changes_nothing(rows: Rows) -> Mask:
    event = rows.meanings("event", EVENTS)
    idle: Mask = event == Event.NOTHING
    if "order_status" in rows.columns:
        request = (event == Event.REPLACE) | cells.matches(rows.text("event"), "^(cancel|anulare)$")
        idle |= request & cells.matches(rows.text("order_status"), REFUSED)
    return idle


def _order_run(rows: Rows, time: Integers, habits: Habits) -> Run:
    event, validity = _events(rows, habits), rows.meanings("validity", VALIDITIES)
    rows, at_market = _without_market_prices(rows)
    gone = (event == Event.REMOVE) | (event == Event.FULL_FILL) | (validity == Validity.NEVER_RESTS) | at_market
    if "order_status" in rows.columns:
        gone |= cells.matches(rows.text("order_status"), f"{REFUSED}|{NOT_FIRM}")
    rows.require("quantity", ~gone)
    quantity = np.where(gone, 0, quantities(rows, "quantity", habits))
    if habits.gives_whole_size:
        quantity = np.maximum(quantity - np.maximum(quantities(rows, "filled", habits), 0), 0)
    price, visible = prices(rows, "price", habits), quantities(rows, "visible_quantity", habits)
    placed = (event == Event.NEW) & (quantity > 0)
    rows.require("side", placed)
    rows.require("price", placed)
    _refuse_free(rows, "price", price, quantity)
    return run_of(
        rows.text("symbol"),
        order_ids(rows, "order_id"),
        rows.text("account"),
        time=time,
        side=rows.meanings("side", SIDES),
        price=price,
        quantity=quantity,
        visible=np.where(visible == UNSAID, quantity, np.minimum(visible, quantity)),
        last_day=last_days(validity, rows, "expiry", habits),
        fill=(event >= Event.FILL) & (event <= Event.FULL_FILL),
    )


def _events(rows: Rows, habits: Habits) -> Integers:
    """A plain fill is a full one in RTS 24, beside a word for a part fill, and where the order keeps its size."""
    event = rows.meanings("event", EVENTS)
    if (fill := event == Event.FILL).any():
        words = {key(word) for word in pc.unique(rows.text("event")).drop_null().to_pylist()}
        if words & RTS24_CODES or ("filled" in words and (event == Event.PART_FILL).any()):
            event[fill] = Event.FULL_FILL
        elif (done := says_filled(rows)).any() and habits.filled_keeps_size:
            event[done] = Event.FULL_FILL
    return event


def _without_market_prices(rows: Rows) -> tuple[Rows, Mask]:
    """The rows with words such as MKT blanked from the prices, and which of them are market orders."""
    at_market, price = rows.meanings("order_type", ORDER_RESTS) == 0, rows["price"]
    if cells.is_text(price) and cells.has_letters(price):
        worded = cells.mask(pc.is_in(price, NO_PRICE))
        return replace(rows, columns=rows.columns | {"price": pc.if_else(worded, None, price)}), at_market | worded
    return rows, at_market


def _quote_run(rows: Rows, time: Integers, habits: Habits) -> Run:
    bid, ask = (_quote_side(rows, side, habits) for side in ("bid", "ask"))
    price, quantity = (np.column_stack(pair).ravel() for pair in zip(bid, ask, strict=True))
    row, side = np.repeat(np.arange(len(rows)), 2), np.tile([BUY, SELL], len(rows))
    account, order = rows.text("account").take(row), pa.array(["bid", "ask"]).take(side)
    if account.null_count < len(account):  # each account keeps its own quote
        order = pc.binary_join_element_wise(order, pc.utf8_upper(account), " ", null_handling="skip")
    return run_of(
        rows.text("symbol").take(row),
        order,
        account,
        time=time[row],
        side=side,
        price=price,
        quantity=quantity,
        visible=quantity,
        last_day=np.full(len(row), DAY),
        fill=np.zeros(len(row), bool),
    )


def _quote_side(rows: Rows, side: str, habits: Habits) -> tuple[Integers, Integers]:
    price, quantity = prices(rows, f"{side}_price", habits), quantities(rows, f"{side}_quantity", habits)
    rows.require(f"{side}_price", quantity > 0)
    rows.require(f"{side}_quantity", price > 0)
    _refuse_free(rows, f"{side}_price", price, quantity)
    return price, np.where(rows.meanings("event", EVENTS) == Event.REMOVE, 0, np.maximum(quantity, 0))


def _refuse_free(rows: Rows, name: str, price: Integers, quantity: Integers) -> None:
    remedy = "Correct it; write MKT for a market order"
    rows.refuse(name, (price == 0) & (quantity > 0), "is no price for an open order", remedy)
