"""Paragraphs and tables -> words and cells on a made-up page, which is as wide as its longest paragraph."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate, count, groupby
from math import ceil

from bvbextract import limits
from bvbextract.read.content import Content
from bvbextract.read.text import normalised
from bvbextract.words import INSERTED, Box, Page, Revision, Word, superscript
from bvbschemas.sheet import PageView

CHARACTER, HEIGHT, PITCH, GAP = 5, 10, 12, 8  # points
TAB = "    "
WIDEST_SPAN = 64
MARK = re.compile(r"[(\[]?(\d{1,2}|[a-z]|[ivx]{2,4}|[*†‡]+)(, ?\d)*[)\],.]?")


@dataclass(frozen=True)
class Run:
    text: str
    raised: bool = False
    revision: str | None = None  # what became of it; only what was inserted is still part of the text


Paragraph = list[Run]


@dataclass
class Cell:
    blocks: list["Block"]
    across: int = 1
    down: int = 1


@dataclass(frozen=True)
class Table:
    rows: list[list[Cell]]  # a cell stands only in the first of the rows that it spans


Block = Paragraph | Table


def laid_out(blocks: list[Block], name: str, notices: Iterable[str] = ()) -> Content:
    limits.check_characters(_length(blocks), name)
    page = _Page(name)
    page.add(blocks)
    view = PageView(page=1, width=0, height=0)
    whole = Page(view, tuple(page.words), tuple(page.cells), tuple(notices), tuple(page.revisions))
    return Content((whole,), tuple(page.lines))


@dataclass
class _Page:
    name: str
    words: list[Word] = field(default_factory=list)
    cells: list[Box] = field(default_factory=list)
    revisions: list[Revision] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)
    top: float = 0

    def add(self, blocks: list[Block]) -> None:
        for block in blocks:
            if isinstance(block, Table) and _is_frame(block):
                self.add([inner for row in block.rows for cell in row for inner in cell.blocks])
            elif isinstance(block, Table):
                self._add_table(block)
            else:
                for line in _lines([block]):
                    self.lines += [self._write(line, 0, self.top, len(self.lines) + 1)] if _text(line).strip() else []
                    self.top += PITCH
            self.top += GAP

    def _add_table(self, table: Table) -> None:
        cells = sum(min(cell.down, len(table.rows)) for row in table.rows for cell in row)  # merged ones in each row
        limits.check_count(len(self.cells) + cells, limits.MOST_CELLS, "table cells", self.name)
        placed = [(rows, columns, list(_lines(cell.blocks))) for rows, columns, cell in _placed(table)]
        width = CHARACTER * (4 + max((len(_text(line)) for *_, lines in placed for line in lines), default=0))
        heights = [1] * len(table.rows)
        for rows, _, lines in placed:
            for row in rows:
                heights[row] = max(heights[row], ceil(len(lines) / len(rows)))
        tops = list(accumulate((height * PITCH + GAP for height in heights), initial=self.top))
        for _, starting in groupby(placed, key=lambda each: each[0].start):
            shown = []
            for rows, columns, lines in starting:
                left, top = columns.start * width, tops[rows.start]
                self.cells.append((left, top, columns.stop * width, tops[rows.stop]))
                places = zip(lines, count(top + GAP / 2, PITCH))
                shown.append(" ".join(self._write(line, left + GAP, at, len(self.lines) + 1) for line, at in places))
            self.lines.append("  |  ".join(text.strip() for text in shown))
        self.top = tops[-1]

    def _write(self, line: Paragraph, left: float, top: float, number: int) -> str:
        """Set a line's words, and give its text with every revision in sight."""

        def words(runs: Iterable[Run]) -> Iterator[Word]:
            at = left
            for raised, alike in groupby(runs, key=_is_mark):
                text = normalised(_text(alike))
                text = superscript(text) if raised else text
                for found in re.finditer(r"\S+", text):
                    box = (at + found.start() * CHARACTER, top, at + found.end() * CHARACTER, top + HEIGHT)
                    yield Word(found[0], box, line=number, raised=raised)
                at += len(text) * CHARACTER

        self.words += words(run for run in line if run.revision in (None, INSERTED))
        shown = ""
        for what, group in groupby(line, key=lambda run: run.revision):
            runs = list(group)
            text = "".join(superscript(run.text) if _is_mark(run) else run.text for run in runs)
            if what and text.strip():
                self.revisions.append(Revision(what, tuple(words(runs))))
                text = f"[{what}: {text}]"
            shown += text
        return shown


def _is_mark(run: Run) -> bool:
    """Raised words that are no footnote mark are read as any others."""
    return run.raised and bool(MARK.fullmatch(run.text.strip()))


def _is_frame(table: Table) -> bool:
    """Whether a table only arranges the page, as those of e-mails do."""
    blocks = [block for row in table.rows for cell in row for block in cell.blocks]
    nested: list[Block] = [block for block in blocks if isinstance(block, Table)]
    return all(len(row) < 2 for row in table.rows) or 2 * _length(nested) > _length(blocks)


def _placed(table: Table) -> Iterator[tuple[range, range, Cell]]:
    """Each cell with the rows and columns that it covers."""
    free_from: dict[int, int] = {}  # column -> row
    for row, cells in enumerate(table.rows):
        column = 0
        for cell in cells:
            while free_from.get(column, 0) > row:
                column += 1
            rows = range(row, min(row + cell.down, len(table.rows)))
            columns = range(column, column + min(cell.across, WIDEST_SPAN))
            free_from |= dict.fromkeys(columns, rows.stop)
            yield rows, columns, cell
            column = columns.stop


def _lines(blocks: list[Block]) -> Iterator[Paragraph]:
    """A paragraph's lines are those that its author broke. A table inside a cell has one for each row."""
    for block in blocks:
        if isinstance(block, Table):
            for row in block.rows:
                yield [run for cell in row for line in _lines(cell.blocks) for run in (*line, Run(" "))]
            continue
        line: Paragraph = []
        for (raised, revision), alike in groupby(block, key=lambda run: (run.raised, run.revision)):
            for index, part in enumerate(_text(alike).replace("\t", TAB).split("\n")):
                if index:
                    yield line
                    line = []
                line.append(Run(part, raised, revision))
        yield line


def _text(runs: Iterable[Run]) -> str:
    return "".join(run.text for run in runs)


def _length(blocks: list[Block]) -> int:
    return sum(
        sum(_length(cell.blocks) for row in block.rows for cell in row)
        if isinstance(block, Table)
        else len(_text(block))
        for block in blocks
    )
