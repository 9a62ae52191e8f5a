"""What every tabular format is read into: blocks of rows that know where they came from."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bvbcheck.events import UNSAID
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import BAD, Cells, Integers, Mask
from bvbcheck.inputs.columns.headers import Header
from bvbcheck.inputs.columns.vocabulary import key
from bvbcheck.legend import Fault, File, Register
from bvbschemas.errors import InputError

BLOCK_ROWS = 2**17
LONGEST_CELL = 2**15  # bytes; about what a worksheet's cell holds
BLANKS = ("", "-", "NULL", "null", "\\N")  # as people and databases write an empty cell
TOTALS = ("total", "totals", "totalgeneral", "grandtotal")
FOOTER = re.compile(
    r"\(\d+ rows?( affected)?\)$|(generat|exportat|tip[aă]rit|generated|exported|printed)\b", re.IGNORECASE
)
# Ends a number that a workbook or JSON holds as a number. With an exponent, its point cannot pass for a thousands mark.
TYPED = "e0"
# With one of these unread, even a quantity of 0 proves nothing.
GRAVE = {"event", "order_status", "order_id", "cancel_time", "fill_time"}


class Meanings(Protocol):
    noun: str
    usual: list[str]

    def meaning(self, text: str) -> int | None: ...


class Deferral(NamedTuple):
    """Where bad cells are noted, instead of stopping the run."""

    register: Register[Fault]
    faults: Integers  # of all the rows that there were at first
    rows: Integers | None = None  # which of those are left


@dataclass(frozen=True)
class Rows:
    columns: dict[str, Cells]  # by our names
    titles: dict[str, str]  # what the file calls them
    file: File
    lines: Integers
    deferral: Deferral | None = None
    open_end: str | None = None  # the column in which the file ends, when no line end follows

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __getitem__(self, name: str) -> Cells:
        """A column that the file lacks is blank."""
        return self.columns[name] if name in self.columns else pa.nulls(len(self), pa.string())

    def text(self, name: str) -> Cells:
        return cells.as_text(self[name])

    def given(self, name: str) -> Mask:
        return ~cells.blank(self[name]) if name in self else np.zeros(len(self), bool)

    def where(self, keep: Mask) -> "Rows":
        if keep.all():
            return self
        kept, deferral = np.flatnonzero(keep), self.deferral
        if deferral:
            deferral = deferral._replace(rows=kept if deferral.rows is None else deferral.rows[kept])
        columns = {name: column.take(kept) for name, column in self.columns.items()}
        return Rows(columns, self.titles, self.file, self.lines[kept], deferral, self.open_end if keep[-1] else None)

    def first_of(self, name: str, *others: str) -> "Rows":
        """The rows with one column's blanks filled from others."""
        present = [field for field in (name, *others) if field in self]
        if not present or present == [name] or not self[name].null_count:
            return self
        filled = pc.coalesce(*(self.text(field) for field in present))
        title = " or ".join(self.titles[field] for field in present)
        return replace(self, columns=self.columns | {name: filled}, titles=self.titles | {name: title})

    def lenient(self, register: Register[Fault]) -> "Rows":
        """The same rows, whose bad cells are only noted in `faults`."""
        return replace(self, deferral=Deferral(register, np.full(len(self), UNSAID, np.int32)))

    @property
    def faults(self) -> Integers:
        assert self.deferral
        return self.deferral.faults[slice(None) if self.deferral.rows is None else self.deferral.rows]

    def refuse(self, name: str, bad: Mask, fault: str, remedy: str) -> None:
        """Stop at the first bad cell, or note them all."""
        if not bad.any():
            return
        title, rows = self.titles.get(name, name), np.flatnonzero(bad)

        def cause(value: str | None) -> str:
            return f"a blank {fault}" if value is None else f'"{value.removesuffix(TYPED)[:60]}" {fault}'

        if not self.deferral:
            place = f"{self.file.place(self.lines[rows[0]])}, column {title}"
            raise InputError(place, cause(self.text(name)[rows[0]].as_py()), remedy)
        register, faults, places = self.deferral
        values, index = cells.distinct(self.text(name).take(rows))
        numbers = np.array([register.number(Fault(title, cause(v), remedy, name in GRAVE)) for v in (*values, None)])
        places = rows if places is None else places[rows]
        faults[places] = np.where((faults[places] == UNSAID) | (name in GRAVE), numbers[index], faults[places])

    def require(self, name: str, needed: Mask | bool = True) -> None:
        if name not in self or self[name].null_count:
            fault = f"where the {name.replace('_', ' ')} should be"
            self.refuse(name, cells.blank(self[name]) & needed, fault, "Fill it in, or delete the row")

    def meanings(self, name: str, words: Meanings) -> Integers:
        """What each cell says, or UNSAID."""
        if name not in self:
            return np.broadcast_to(UNSAID, len(self))
        found = cells.translated(self.text(name), words.meaning, UNSAID)
        remedy = f"Write one of {', '.join(words.usual)}"
        if not self.titles[name].startswith("tag "):
            remedy += f"; if this is the wrong column, use --column {name}=HEADER"
            remedy += "" if name == "side" else f" or --column {name}="
        self.refuse(name, found == BAD, f"is not {words.noun}", remedy)
        return np.maximum(found, UNSAID)


Part = Callable[[], Rows]  # the work of parsing one block, to be done on any thread


@dataclass(frozen=True)
class Table:
    header: Header
    parts: Callable[[], Iterator[Part]]  # as often as it is called
    separator: str | None = None
    is_worksheet: bool = False


def tidy_rows(header: Header, columns: dict[str, Cells], file: File, lines: Integers) -> Rows:
    """Trimmed cells, less empty rows, repeats of the header and closing totals or footers."""
    rows = Rows({name: cells.trimmed(column) for name, column in columns.items()}, header.titles, file, lines)
    refuse_long_cells(rows)
    if all(column.null_count for column in rows.columns.values()):
        rows = rows.where(~np.logical_and.reduce([cells.blank(column) for column in rows.columns.values()]))
    repeated = np.ones(len(rows), bool)
    for name, title in header.titles.items():
        if repeated.any():
            repeated &= cells.is_text(rows[name]) and cells.equals(rows[name], title.strip(cells.PADDING))
    rows = rows.where(~repeated)
    while len(rows) and "time" in rows.columns and _ends_with_footer(rows):
        rows = rows.where(np.arange(len(rows)) < len(rows) - 1)
    return rows


def refuse_long_cells(rows: Rows) -> None:
    for name, column in rows.columns.items():
        if cells.is_text(column) and cells.lengths(column).max(initial=0) > LONGEST_CELL:
            fault = f"goes on for more than {LONGEST_CELL:,} bytes"
            rows.refuse(name, cells.lengths(column) > LONGEST_CELL, fault, "Mend or delete the row")


def is_footer(filled: Sequence[str]) -> bool:
    """Whether these are all the cells of a row in which an exporting program signs off."""
    return len(filled) == 1 and bool(FOOTER.match(filled[0]))


def _ends_with_footer(rows: Rows) -> bool:
    last = {name: cells.as_text(column[-1:])[0].as_py() or "" for name, column in rows.columns.items()}
    totals = key(last["time"]) in ("", *TOTALS) and any(key(text) in TOTALS for text in last.values())
    return totals or is_footer(list(filter(None, last.values())))


def text_cells(texts: Iterable[str]) -> Cells:
    return pa.array([None if text in BLANKS else text for text in texts], pa.string())


def rows_of_text(header: Header, records: Sequence[Sequence[str]], file: File, lines: Sequence[int]) -> Rows:
    columns = {
        name: text_cells(record[position] if position < len(record) else "" for record in records)
        for name, position in header.columns.items()
    }
    return tidy_rows(header, columns, file, np.array(lines, np.int64))


def typed_number(number: str) -> str:
    return number.removesuffix(".0") if number.endswith(".0") or "e" in number.lower() else number + TYPED


def typed_text(value: object) -> str:
    """A cell of a workbook or of JSON, whose columns may mix numbers, dates and text."""
    match value:
        case str():
            return value if value.isascii() else value.encode(errors="replace").decode()
        case None:
            return ""
        case float():
            return typed_number(repr(value))
    return str(value)
