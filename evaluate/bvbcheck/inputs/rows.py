"""What every tabular format is read into: blocks of rows that know where they came from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bvbcheck.events import UNSAID
from bvbcheck.inputs import cells
from bvbcheck.inputs.cells import BAD, Cells, Integers, Mask
from bvbcheck.inputs.headers import Header
from bvbcheck.inputs.vocabulary import Words
from bvbschemas.errors import InputError

BLOCK_ROWS = 2**17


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
        self.refuse(name, found == BAD, f"is not {words.noun}", remedy)
        return found


# Ends a number that a workbook or JSON holds as a number. With an exponent, its point cannot pass for a thousands mark.
TYPED = "e0"

Part = Callable[[], Rows]  # the work of parsing one block, to be done on any thread


@dataclass(frozen=True)
class Table:
    header: Header
    parts: Callable[[], Iterator[Part]]  # from the top, as often as it is called
    separator: str | None = None


def tidy_rows(header: Header, columns: dict[str, Cells], place: Callable[[int], str]) -> Rows:
    """Trimmed cells, less empty rows and repeats of the header."""
    rows = Rows({name: cells.trimmed(column) for name, column in columns.items()}, header.titles, place)
    if all(column.null_count for column in rows.columns.values()):
        rows = rows.where(~np.logical_and.reduce([cells.blank(column) for column in rows.columns.values()]))
    repeated = np.ones(len(rows), bool)
    for name, title in header.titles.items():
        if repeated.any():
            repeated &= cells.is_text(rows[name]) and cells.mask(pc.equal(rows[name], title.strip(cells.PADDING)))
    return rows.where(~repeated)


def rows_of_text(header: Header, records: Sequence[Sequence[str]], place: Callable[[int], str]) -> Rows:
    columns = {
        name: pa.array([record[position] if position < len(record) else None for record in records], pa.string())
        for name, position in header.columns.items()
    }
    return tidy_rows(header, columns, place)
