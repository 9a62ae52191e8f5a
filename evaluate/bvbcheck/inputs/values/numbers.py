"""Prices and quantities as integers.

They pass through doubles, which hold any decimal of 15 digits exactly; what lies beyond that is a spreadsheet's noise.
"""

from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from bvbcheck.events import PRICE_SCALE, UNSAID
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import Cells, Integers
from bvbcheck.inputs.columns.rows import Rows
from bvbcheck.inputs.style import DecimalMark
from bvbcheck.inputs.values.habits import Habits

Doubles = NDArray[np.float64]

HIGHEST_PRICE, HIGHEST_QUANTITY = 10**9, 10**15
MARKS: dict[DecimalMark, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}  # decimal, thousands
SPACES = " '\xa0\u2009\u202f\u2019"
UNIT = r"(?i)[\s\xa0]*(ron|lei|eur|€|buc\.?)$"
EXPONENT = r"^\d+([.,]\d+)?e[-+]?\d{1,3}$"
REMEDY = "Correct it, or name the decimal mark with --decimal point or --decimal comma"


def prices(rows: Rows, name: str, habits: Habits) -> Integers:
    """Times PRICE_SCALE, or UNSAID."""
    if name not in rows:
        return np.broadcast_to(UNSAID, len(rows))
    values = _numbers(rows, name, habits, HIGHEST_PRICE)
    scaled = np.rint(values * PRICE_SCALE).astype(np.int64)
    if (large := values >= 10**6).any():  # 15 digits leave these six decimals
        scaled[large] = np.rint(values[large] * 10**6).astype(np.int64) * (PRICE_SCALE // 10**6)
    return np.maximum(scaled, UNSAID)


def quantities(rows: Rows, name: str, habits: Habits) -> Integers:
    """Whole numbers, or UNSAID."""
    if name not in rows:
        return np.broadcast_to(UNSAID, len(rows))
    if cells.is_text(text := rows[name]) and cells.only_digits(text) and cells.lengths(text).max(initial=0) <= 15:
        return cells.integers(text, UNSAID)
    values = _numbers(rows, name, habits, HIGHEST_QUANTITY)
    _refuse_stray_thousands(rows, name, habits)
    whole = np.rint(values)
    rows.refuse(name, broken := np.abs(values - whole) > 1e-6, "is not a whole number", REMEDY)
    whole[broken] = UNSAID
    return whole.astype(np.int64)


def _doubles(text: Cells, mark: DecimalMark) -> Doubles:
    """Text read under one convention: UNSAID where it is blank, NaN where it is no number."""
    decimal, thousands = MARKS[mark]
    if not cells.holds(text, thousands):
        with suppress(pa.ArrowInvalid):
            return _cast(pc.replace_substring(text, ",", ".") if mark == "comma" else text)
    encoded = text.dictionary_encode(null_encoding="encode")  # patterns are slow, and figures repeat
    text = pc.replace_substring_regex(encoded.dictionary, UNIT, "")
    whole = rf"\d+|[1-9]\d{{0,2}}([{thousands}{SPACES}]\d{{3}})+"
    ordinary = cells.matches(text, rf"^\+?(({whole})([{decimal}]\d*)?|[{decimal}]\d+)$")
    text = pc.if_else(ordinary, pc.replace_substring_regex(text, f"[{thousands}{SPACES}]", ""), text)
    readable = ordinary | cells.matches(text, EXPONENT) | cells.blank(text)
    return _cast(pc.if_else(readable, pc.replace_substring(text, ",", "."), "nan").take(encoded.indices))


def _numbers(rows: Rows, name: str, habits: Habits, highest: int) -> Doubles:
    column = rows[name]
    if pa.types.is_decimal(column.type) or pa.types.is_timestamp(column.type):
        values = _doubles(cells.as_text(column), "point")
    elif not cells.is_text(column):
        values = _cast(column)
    elif not _needs_habit(column):
        values = _doubles(column, "point")
    elif mark := habits.decimal:
        values = _doubles(column, mark)
    else:
        values, other = _doubles(column, "point"), _doubles(column, "comma")
        differs = (values != other) & ~(np.isnan(values) & np.isnan(other))
        remedy = "Say which with --decimal point or --decimal comma"
        rows.refuse(name, differs, "may have decimals or thousands, and the file does not show which", remedy)
    if (readable := values < highest).all():
        return values
    rows.refuse(name, np.isnan(values), "is not a number of 0 or more, as this file writes them", REMEDY)
    rows.refuse(name, values >= highest, "is too large", "Correct it")
    return np.where(readable, values, UNSAID)


def _needs_habit(text: Cells) -> bool:
    """Whether some cell has a mark, and no exponent to show that it is a decimal one."""
    if cells.has_letters(text):
        text = text.filter(~cells.matches(text, EXPONENT))
    return cells.holds(text, ".") or cells.holds(text, ",")


def _refuse_stray_thousands(rows: Rows, name: str, habits: Habits) -> None:
    """Where prices have a decimal point, 750.000 is 750; but not if other quantities have no decimals."""
    column = rows[name]
    for mark, (decimal, _) in MARKS.items():
        if cells.is_text(column) and cells.holds(column, decimal) and habits.decimal == mark != habits.style.decimal:
            stray = cells.matches(column, rf"^[1-9]\d{{0,2}}[{decimal}]000$")
            if stray.any() and cells.matches(column, r"^[1-9]\d*$").any():
                fault = f"looks like thousands, but elsewhere this file has a decimal {mark}"
                rows.refuse(name, stray, fault, f"Take the mark out, or confirm it with --decimal {mark}")


def _cast(column: Cells) -> Doubles:
    """What is negative or infinite becomes NaN, since no price or quantity is."""
    values = pc.cast(column, pa.float64(), safe=False)
    found = np.asarray(values.to_numpy(zero_copy_only=False))
    if not 0 <= found.min(initial=0) <= found.max(initial=0) < np.inf:  # also where there is a blank, as NaN
        found = np.where(cells.blank(values), UNSAID, np.where((found < 0) | np.isinf(found), np.nan, found))
    return found
