"""What FIX requests and execution reports say, each on its own."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import replace
from enum import IntEnum, auto

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bvbcheck.events import BUY, SELL, UNSAID
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import BAD, Cells, Integers, Mask
from bvbcheck.inputs.columns.rows import Rows
from bvbcheck.inputs.columns.vocabulary import Validity
from bvbcheck.inputs.orders.tabular import last_days, order_ids
from bvbcheck.inputs.values.habits import Habits
from bvbcheck.inputs.values.numbers import prices, quantities
from bvbcheck.inputs.values.times import DAY, instants


class Step(IntEnum):
    """A message's part in the life of an order. Those from NEW on are reports of its state."""

    NONE = auto()
    ASK_NEW = auto()
    ASK_REPLACE = auto()
    REFUSED = auto()
    NEW = auto()
    REPLACED = auto()
    FILL = auto()
    OUT = auto()
    OTHER = auto()


def _codes(meanings: Mapping[int, str]) -> dict[str, int]:
    return {code: meaning for meaning, codes in meanings.items() for code in codes}


TYPES = _codes({Step.ASK_NEW: "D", Step.ASK_REPLACE: "G", Step.REFUSED: "9", Step.OTHER: "8"})
EXECUTIONS = _codes({Step.NONE: "A6E", Step.NEW: "0", Step.REPLACED: "5", Step.FILL: "12F", Step.OUT: "489C"})
SIDES = _codes({BUY: "13", SELL: "2456"})
VALIDITIES = _codes(
    {Validity.DAY: "05", Validity.UNTIL_CANCELLED: "1", Validity.UNTIL_DATE: "6", Validity.NEVER_RESTS: "2347"}
)
UNPRICED_TYPES = "135"  # market, stop and market on close


def statements(rows: Rows, habits: Habits) -> tuple[Rows, pa.Table]:
    """The messages that bear on orders, and a table of what they say, in which unsaid is null."""
    step = cells.translated(rows["type"], lambda code: TYPES.get(code, Step.NONE), Step.NONE)
    execution = pc.coalesce(rows["execution"], rows["status"])
    reported = cells.translated(execution, lambda code: EXECUTIONS.get(code, Step.OTHER), Step.OTHER)
    step = np.where(step == Step.OTHER, reported, step)
    rows, step = rows.where(step != Step.NONE), step[step != Step.NONE]
    reports = step >= Step.NEW
    rows.require("symbol", reports)
    order_ids(rows.where(reports), "order_id")
    time = instants(_first_of(rows, "time", "first_sending_time", "sending_time"), "time", habits, dt.UTC)
    quantity, validity = _open_quantity(rows, step, habits), _meanings(rows, "validity", VALIDITIES)
    peaks = _first_of(rows, "display_quantity", "max_floor", "max_show")
    terms = {
        "side": _meanings(rows, "side", SIDES),
        "price": prices(rows, "price", habits),
        "peak": quantities(peaks, "display_quantity", habits),
        "last_day": last_days(validity, _first_of(rows, "expiry", "expiry_time"), "expiry", habits),
    }
    unpriced = is_one_of(rows["order_type"], UNPRICED_TYPES)
    return rows, pa.table(
        {name: pa.array(values, mask=values == UNSAID) for name, values in terms.items()}
        | {name: rows[name] for name in ("symbol", "order_id", "request_id", "former_request_id", "account")}
        | {
            "never_rests": pa.array(np.ones(len(rows), bool), mask=~unpriced & (validity != Validity.NEVER_RESTS)),
            "row": np.arange(len(rows)),
            "step": step,
            "time": time,
            "quantity": quantity,
            "sequence": quantities(rows, "sequence", habits),
            "resent": is_one_of(rows["resent"], "Y"),
            "identity": _identity(rows, time // DAY, quantity, step),
        }
    )


def _open_quantity(rows: Rows, step: Integers, habits: Habits) -> Integers:
    """Tag 151, or in its absence what was ordered less what was filled."""
    quantity = quantities(rows, "quantity", habits)
    out = (step == Step.OUT) & ~is_one_of(rows["status"], "01")
    if (silent := (quantity == UNSAID) & (step >= Step.NEW)).any():
        out |= silent & is_one_of(rows["status"], "2348C")
        rows.require("quantity", silent & ~out & cells.blank(rows["ordered"]))
        left = quantities(rows, "ordered", habits) - np.maximum(quantities(rows, "filled", habits), 0)
        quantity = np.where(silent, np.maximum(left, 0), quantity)
    return np.where(out, 0, quantity)


def _identity(rows: Rows, *numbers: Integers) -> Integers:
    """A hash that a report shares with its resends. Eight bytes a report let a month of them be remembered."""
    digest = np.zeros(len(rows), np.int64)
    for number, text in enumerate((rows["order_id"], pc.coalesce(rows["execution_id"], rows["sequence"]))):
        words = cells.fixed_width(text, multiple=8)
        for place, word in enumerate(words.view(np.int64).reshape(len(rows), words.itemsize // 8).T):
            digest += _scrambled(word * (4 * place + 2 * number + 1))  # padding adds nothing, whatever the width
    for values in numbers:
        digest = _scrambled(digest) + values
    return digest


def _scrambled(words: Integers) -> Integers:
    words = (words ^ (words >> 31)) * 0x5851F42D4C957F2D
    return (words ^ (words >> 29)) * 0x14057B7EF767814F


def _first_of(rows: Rows, name: str, *others: str) -> Rows:
    """The rows with one field's blanks filled from others."""
    if not rows[name].null_count:
        return rows
    title = " or ".join(rows.titles[field] for field in (name, *others))
    filled = pc.coalesce(rows[name], *(rows[other] for other in others))
    return replace(rows, columns=rows.columns | {name: filled}, titles=rows.titles | {name: title})


def _meanings(rows: Rows, name: str, codes: Mapping[str, int]) -> Integers:
    found = cells.translated(rows[name], codes.get, UNSAID)
    rows.refuse(name, found == BAD, f"is not a known {name}", f"Use one of {', '.join(sorted(codes))}")
    return found


def is_one_of(column: Cells, codes: str) -> Mask:
    return cells.mask(pc.is_in(column, pa.array(list(codes))))
