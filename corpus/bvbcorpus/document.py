"""A worded sheet, not yet laid out.

Its text may hold **bold**, a_{subscript}, raised marks (¹²³), a BULLET and line breaks.
"""

from dataclasses import dataclass

MARKS = "¹²³⁴⁵⁶⁷⁸⁹"
MARKS_AS_DIGITS = str.maketrans(MARKS, "123456789")
BULLET = "•"

Row = tuple[str, ...]
Cell = tuple[int, int]  # column, row


@dataclass(frozen=True)
class Table:
    head: tuple[Row, ...]
    body: tuple[Row, ...]
    widths: tuple[float, ...]  # relative to one another
    merged: tuple[tuple[Cell, Cell], ...] = ()


@dataclass(frozen=True)
class Document:
    letterhead: str
    title: str
    table: Table | None
    paragraphs: tuple[str, ...]
    footer: str
