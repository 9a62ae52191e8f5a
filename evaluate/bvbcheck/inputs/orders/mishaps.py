"""What exporting does to a log: ids as fractions or rounded, the newest row first, a last line cut short."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bvbcheck.events import UNSAID, Ending, Event, Events
from bvbcheck.hashing import digest
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import Integers
from bvbcheck.inputs.columns.rows import Rows
from bvbcheck.inputs.values.habits import Habits

SIZES = ("quantity", "visible_quantity", "peak", "hidden_quantity", "bid_quantity", "ask_quantity")
IDS = ("order_id", "former_id", "client_id", "account")
EXCEL_DIGITS = 15
WORDED = ("side", "event", "order_status", "validity", "order_type", "hidden", "iceberg")  # a cut word is no word


def with_whole_ids(rows: Rows) -> Rows:
    """Programs write the id 2 as 2.0, or guard it as '2 or ="2". Three zeros may be thousands, and stay."""
    ids = {name: rows[name] for name in IDS if name in rows and cells.is_text(rows[name])}
    whole = {
        name: pc.replace_substring_regex(text, r"""^(?:'|=")?(\d+)(?:[.,]00?|")?$""", r"\1")
        for name, text in ids.items()
        if not cells.only_digits(text) and any(cells.holds(text, mark) for mark in ".,'=")
    }
    return replace(rows, columns=rows.columns | whole)


def refuse_rounded_ids(rows: Rows, events: Events, habits: Habits) -> None:
    """In text, zeros at the end may be an id's own, unless they make two orders one."""
    ids, remedy = rows.text("order_id"), "Export the column as text"
    fault = f"is an id that a spreadsheet has rounded, as it keeps only {EXCEL_DIGITS} digits"
    if cells.holds(ids, "+"):
        rows.refuse("order_id", cells.matches(ids, r"^\d([.,]\d+)?e\+\d+$"), fault, remedy)
    if events.order.itemsize <= EXCEL_DIGITS or cells.has_letters(ids):
        return
    rounded = cells.matches(ids, rf"^[1-9]\d{{{EXCEL_DIGITS - 1}}}0+$")
    if rounded.any() and (rounded == cells.matches(ids, rf"^[1-9]\d{{{EXCEL_DIGITS},}}$")).all():
        sides = digest(events.symbol, events.order, events.side)[rounded & (events.side != UNSAID)]
        orders = digest(events.symbol, events.order)
        entered = orders[rounded & (events.event == Event.NEW)]
        merged = len(np.unique(sides)) > len(np.unique(orders[rounded])) or len(np.unique(entered)) < len(entered)
        rows.refuse("order_id", rounded & (merged or bool(habits.table and habits.table.is_worksheet)), fault, remedy)


def has_backward_ties(rows: Rows, time: Integers) -> bool:
    """Whether the newest row comes first, and it matters: an order has two rows at one time."""
    if time[0] <= time[-1] or (time[1:] > time[:-1]).any():
        return False
    keys = pa.table({"time": time, "symbol": rows.text("symbol"), "order": rows.text("order_id")})
    return len(keys.group_by(keys.column_names).aggregate([])) < len(keys)


def ending(rows: Rows, name: str) -> Ending:
    """Whether the file's last cell could be the start of a longer one."""
    column = rows.text(name)
    last, others = column[-1].as_py() or "", pc.unique(column[:-1]).drop_null().to_pylist()
    if name in SIZES and last:
        return Ending.PLAIN if last == "0" else Ending.IN_SIZE
    if name in WORDED and last:
        return Ending.PLAIN
    longer = [other for other in others if len(other) > len(last)]
    odd = any(other.startswith(last) for other in longer) or (bool(longer) and last not in others)
    return Ending.ODD if odd else Ending.PLAIN
