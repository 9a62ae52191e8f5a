"""What every tabular format is read into: blocks of rows that know where they came from."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bvbcheck.events import UNSAID
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import BAD, Cells, Integers, Mask
from bvbcheck.inputs.columns.headers import Header
from bvbcheck.inputs.columns.vocabulary import Words, key
from bvbschemas.errors import InputError

BLOCK_ROWS = 2**17
BLANKS = ("", "-", "NULL", "null", "\\N")  # as people and databases write an empty cell
TOTALS = ("total", "totals", "totalgeneral", "grandtotal")
FOOTER = re.compile(
    r"\(\d+ rows?( affected)?\)$|(generat|exportat|tip[aă]rit|generated|exported|printed)\b", re.IGNORECASE
)
# Ends a number that a workbook or JSON holds as a number. With an exponent, its point cannot pass for a thousands mark.
TYPED = "e0"


@dataclass(frozen=True)
class Rows:
    columns: dict[str, Cells]  # by our names
    titles: dict[str, str]  # what the file calls them
    place: Callable[[int], str]  # the file and line of a row

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def __getitem__(self, name: str) -> Cells:
        """A column that the file lacks is blank."""
        return self.columns[name] if name in self.columns else pa.nulls(len(self), pa.string())

    def text(self, name: str) -> Cells:
        return cells.as_text(self[name])

    def where(self, keep: Mask) -> "Rows":
        if keep.all():
            return self
        kept = np.flatnonzero(keep)
        columns = {name: column.take(kept) for name, column in self.columns.items()}
        return replace(self, columns=columns, place=lambda row: self.place(int(kept[row])))

    def refuse(self, name: str, bad: Mask, fault: str, remedy: str) -> None:
        """Stop at the first bad cell, if there is one."""
        if bad.any():
            row = int(bad.argmax())
            value = self.text(name)[row].as_py()
            shown = "a blank" if value is None else f'"{value.removesuffix(TYPED)[:60]}"'
            raise InputError(f"{self.place(row)}, column {self.titles.get(name, name)}", f"{shown} {fault}", remedy)

    def require(self, name: str, needed: Mask | bool = True) -> None:
        if self[name].null_count:
            fault = f"where the {name.replace('_', ' ')} should be"
            self.refuse(name, cells.blank(self[name]) & needed, fault, "Fill it in, or delete the row")

    def meanings(self, name: str, words: Words) -> Integers:
        """What each cell says, or UNSAID."""
        found = cells.translated(self.text(name), words.meaning, UNSAID)
        remedy = f"Write one of {', '.join(words.usual)}; if this is the wrong column, use --column {name}=HEADER"
        remedy += "" if name == "side" else f" or --column {name}="
        self.refuse(name, found == BAD, f"is not {words.noun}", remedy)
        return found


Part = Callable[[], Rows]  # the work of parsing one block, to be done on any thread


@dataclass(frozen=True)
class Table:
    header: Header
    parts: Callable[[], Iterator[Part]]  # from the top, as often as it is called
    separator: str | None = None


def tidy_rows(header: Header, columns: dict[str, Cells], place: Callable[[int], str]) -> Rows:
    """Trimmed cells, less empty rows, repeats of the header and closing totals or footers."""
    rows = Rows({name: cells.trimmed(column) for name, column in columns.items()}, header.titles, place)
    if all(column.null_count for column in rows.columns.values()):
        rows = rows.where(~np.logical_and.reduce([cells.blank(column) for column in rows.columns.values()]))
    repeated = np.ones(len(rows), bool)
    for name, title in header.titles.items():
        if repeated.any():
            repeated &= cells.is_text(rows[name]) and cells.mask(pc.equal(rows[name], title.strip(cells.PADDING)))
    rows = rows.where(~repeated)
    while len(rows) and "time" in rows.columns and _ends_with_footer(rows):
        rows = rows.where(np.arange(len(rows)) < len(rows) - 1)
    return rows


def is_footer(filled: Sequence[str]) -> bool:
    """Whether these are all the cells of a row in which an exporting program signs off."""
    return len(filled) == 1 and bool(FOOTER.match(filled[0]))


def _ends_with_footer(rows: Rows) -> bool:
    last = {name: cells.as_text(column[-1:])[0].as_py() or "" for name, column in rows.columns.items()}
    totals = key(last["time"]) in ("", *TOTALS) and any(key(text) in TOTALS for text in last.values())
    return totals or is_footer(list(filter(None, last.values())))


def text_cells(texts: Iterable[str]) -> Cells:
    return pa.array([None if text in BLANKS else text for text in texts], pa.string())


def rows_of_text(header: Header, records: Sequence[Sequence[str]], place: Callable[[int], str]) -> Rows:
    columns = {
        name: text_cells(record[position] if position < len(record) else "" for record in records)
        for name, position in header.columns.items()
    }
    return tidy_rows(header, columns, place)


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
