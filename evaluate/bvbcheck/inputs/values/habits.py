"""How one file writes numbers, dates and fills. Its rows are searched for evidence only when needed."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pyarrow.compute as pc

from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import Cells, Mask
from bvbcheck.inputs.columns.rows import Rows, Table
from bvbcheck.inputs.style import DateOrder, DecimalMark, Style

PRICES = ("price", "bid_price", "ask_price")
QUANTITIES = ("quantity", "visible_quantity", "bid_quantity", "ask_quantity")
DATES = ("time", "date", "expiry", "valid_from", "start", "end", "start_date", "end_date", "first_day", "last_day")

GROUP = r"[1-9]\d{0,2}"
EITHER = re.compile(rf"{GROUP}([.,])(\d{{3}})")  # 1.250 is one and a quarter, or 1250
FIGURE = re.compile(r"[\d.,]*\d")
MEANS_DECIMALS: dict[str, DecimalMark] = {".": "point", ",": "comma"}
MEANS_THOUSANDS: dict[str, DecimalMark] = {".": "comma", ",": "point"}
USUAL_MARK: dict[str | None, DecimalMark] = {",": "point", ";": "comma"}  # by separator
ENOUGH_CELLS = 200_000  # of hints that agree; searching on for a proof would read a large log twice


@dataclass
class _Hints:
    """With no proof, a price's mark is likely a decimal one and a quantity's is not."""

    by_prices: set[DecimalMark] = field(default_factory=set)
    by_quantities: set[DecimalMark] = field(default_factory=set)
    whole_prices: bool = False
    ungrouped: bool = False
    cells: int = 0

    def add(self, figure: str, is_price: bool) -> None:
        if not (either := EITHER.fullmatch(figure)):
            self.whole_prices |= is_price and bool(figure.strip("0"))
            self.ungrouped |= len(figure) > 3
        elif is_price:
            self.by_prices.add(MEANS_DECIMALS[either[1]])
        else:
            self.by_quantities.add(MEANS_THOUSANDS[either[1]])

    def likely(self, separator: str | None) -> DecimalMark | None:
        usual, likely = USUAL_MARK.get(separator), self.by_prices | self.by_quantities
        if self.by_prices == {usual}:
            return usual
        doubted = self.by_prices and not self.by_quantities and (self.whole_prices or (usual and not self.ungrouped))
        return likely.pop() if len(likely) == 1 and not doubted else None


class Habits:
    """`settled` is what earlier pieces of a growing file have shown."""

    def __init__(self, style: Style, table: Table | None = None, settled: dict[str, Any] | None = None) -> None:
        self.style, self.table = style, table
        self._separator = table.separator if table else None
        vars(self).update(settled or {})

    @property
    def settled(self) -> dict[str, Any]:
        habits = ("decimal", "date_order", "gives_whole_size", "filled_keeps_size")
        return {name: found for name in habits if (found := vars(self).get(name)) is not None}

    @cached_property
    def decimal(self) -> DecimalMark | None:
        """None when the file leaves it open."""
        if self.style.decimal:
            return self.style.decimal
        hints = _Hints()
        for name, column in self._columns(PRICES + QUANTITIES):
            for figure in map(_figure, pc.unique(column).drop_null().to_pylist()):
                if mark := _proven_mark(figure, whole=name in QUANTITIES):
                    return mark
                hints.add(figure, is_price=name in PRICES)
            hints.cells += len(column)
            if hints.cells >= ENOUGH_CELLS and (mark := hints.likely(self._separator)):
                return mark  # a later figure that contradicts it is refused, not misread
        return hints.likely(self._separator)

    @cached_property
    def date_order(self) -> DateOrder | None:
        """Of dates like 03/06/2025; None when the file leaves it open."""
        if self.style.date_order:
            return self.style.date_order
        padded = True
        for _, column in self._columns(DATES):
            if cells.matches(column, r"^(1[3-9]|[23]\d)[/-]\d\d?[/-]\d").any():
                return "dmy"
            if cells.matches(column, r"^\d\d?[/-](1[3-9]|[23]\d)[/-]\d").any():
                return "mdy"
            padded &= not cells.matches(column, r"^(\d[/-]|\d\d[/-]\d[/-])|[ap]m$").any()
        return "dmy" if self._separator == ";" and padded else None  # as Romanian Excel writes them

    @cached_property
    def gives_whole_size(self) -> bool | None:
        """Whether the quantity stays what it was when an order fills, while another column counts the fills."""
        if not self.table or "filled" not in self.table.header.columns or self.table.header.is_plainly("quantity"):
            return False
        return self._keeps_size(lambda rows: cells.matches(rows.text("filled"), "^[^e]*[1-9]"))

    @cached_property
    def filled_keeps_size(self) -> bool | None:
        """Whether orders that are called filled still show their size, which then cannot be what is open."""
        return self._keeps_size(says_filled)

    def _keeps_size(self, fills: Callable[[Rows], Mask]) -> bool | None:
        """Of the first block that has orders both before and after a fill."""
        for rows in self._blocks():
            order = pc.binary_join_element_wise(rows.text("symbol").fill_null(""), rows.text("order_id"), " ")
            size, filled = rows.text("quantity"), fills(rows)
            entry = pc.index_in(order.filter(filled), order.filter(~filled))
            unchanged = pc.equal(size.filter(filled), size.filter(~filled).take(entry)).drop_null()
            if len(unchanged):
                return bool(2 * unchanged.true_count > len(unchanged))
        return None

    def _blocks(self) -> Iterator[Rows]:
        return (part() for part in (self.table.parts() if self.table else ()))

    def _columns(self, names: tuple[str, ...]) -> Iterator[tuple[str, Cells]]:
        for columns in (rows.columns for rows in self._blocks()):
            yield from ((name, columns[name]) for name in names if name in columns and cells.is_text(columns[name]))


def says_filled(rows: Rows) -> Mask:
    return cells.matches(rows.text("event"), "^(filled|executed|executat)$")


def _figure(text: str) -> str:
    """The digits and marks of a number; nothing for one with an exponent, which shows no habit."""
    if FIGURE.fullmatch(text):
        return text
    found = FIGURE.match(re.sub(r"[\s'’+]", "", text))
    return found[0] if found and not re.search(r"\de[-+]?\d", text.lower()) else ""


def _proven_mark(figure: str, whole: bool) -> DecimalMark | None:
    if either := EITHER.fullmatch(figure):
        return MEANS_THOUSANDS[either[1]] if whole and either[2] != "000" else None
    if grouped := re.fullmatch(rf"{GROUP}([.,])\d{{3}}(\1\d{{3}})+", figure):
        return MEANS_THOUSANDS[grouped[1]]
    last = re.search(r"([.,])\d+$", figure)
    return MEANS_DECIMALS[last[1]] if last else None
