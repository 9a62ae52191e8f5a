"""Lines -> blocks: each a row of a table with all its wrapped lines, or a piece of running text."""

from dataclasses import dataclass, replace
from functools import cached_property

from bvbextract.layout import Cell, Line, loose_lines
from bvbextract.parse.figures import Figure, figures_in
from bvbextract.parse.passage import Passage
from bvbextract.parse.scopes import is_symbol
from bvbextract.parse.tokens import BULLET


@dataclass(frozen=True)
class Block:
    lines: tuple[Line, ...]

    @cached_property
    def passage(self) -> Passage:
        return Passage.of(*self.lines)

    @cached_property
    def label(self) -> int | None:
        """Where a parameter's label opens the block, if one does."""
        return label_start(self.passage, first_line=len(Passage.of(self.lines[0])))

    @property
    def ruled(self) -> bool:
        return self.lines[0].ruled

    @property
    def figures(self) -> list[Figure]:
        return [figure for figure in figures_in(self.passage) if not figure.weak and figure.start >= self.lead]

    @cached_property
    def lead(self) -> int:
        return numbering(self.passage)

    @property
    def columned(self) -> bool:
        """Whether a value stands apart from the words before it."""
        return any(self.passage[f.start].opens_cell and self.passage[f.start].column for f in figures_in(self.passage))


def blocks_of(lines: list[Line]) -> list[Block]:
    lines = [part for line in lines for part in (loose_lines(line.words) if _holds_many_rows(line) else [line])]
    blocks: list[Block] = []
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        if blocks and line.ruled and _split_by_page(blocks[-1], line):
            blocks[-1] = Block((_rejoined(blocks[-1].lines[0], line),))
        elif blocks and not line.ruled and not blocks[-1].ruled and not _opens(line, following, blocks[-1]):
            blocks[-1] = Block((*blocks[-1].lines, line))
        else:
            blocks.append(Block((line,)))
    return blocks


def numbering(passage: Passage) -> int:
    """How many tokens a leading "3." or "b)" takes."""
    first, closed = passage.plain(0), passage.plain(1) in (".", ",", ")")
    length = 1 + closed
    if len(passage) <= length or passage[length].kind != "word":
        return 0
    if len(first) <= 2 and first.isdigit():
        apart = closed or passage[length].capital or passage[length].opens_cell
        return length if apart and not passage.at("unit", length) else 0
    return length if len(first) == 1 and first.isalpha() and (closed or passage[1].column > 0) else 0


def label_start(passage: Passage, first_line: int) -> int | None:
    """A label opens a cell, or has only a row number, a symbol or a kind of instrument before it."""
    kinds = passage.covered("instrument_type")
    for mention in passage.find("labels"):
        start = mention.start
        if start >= first_line:
            break
        cell = max(index for index in range(start + 1) if passage[index].opens_cell)
        before = [(index, passage[index]) for index in range(cell, start)]
        if all(i in kinds or is_symbol(t) or len(t.text) <= 2 or t.plain == "the" for i, t in before) and not (
            passage.at("note", 0) or any(token.minor and len(token.text) == 2 for _, token in before)
        ):
            return start
    return None


def _opens(line: Line, following: Line | None, block: Block) -> bool:
    passage, opener = Passage.of(line), block.passage
    lead = numbering(passage)
    wrapped = Passage.of(line, replace(following, cells=following.cells[:1])) if following else passage
    label = label_start(wrapped, len(passage))
    if label is not None:
        listed = lead or BULLET.match(line.text) or not opener[block.lead].capital
        return bool(wrapped[label].capital or listed) and not _beside(line, block, wrapped[label].column)
    if passage.at("note", 0) and passage.plain(1) in ("", ":", "1") or passage.plain(0).startswith("nota"):
        return True
    if not passage[lead].capital and not (lead and passage.plain(1) == ")"):
        return False
    if opener.plain(len(opener) - 1) == ".":
        return True
    value = any(figure.start == lead for figure in figures_in(passage) if not figure.spelled or figure.unit != "bare")
    carried = passage.at("continuation", lead) and passage.plain(lead + 1) != ":" and block.label is not None
    last = Passage.of(replace(block.lines[-1], cells=block.lines[-1].cells[:1]))
    unfinished = bool(last) and last[-1].minor and last[-1].text.islower() and not figures_in(last)[-1:]
    qualifier = block.label is not None and passage.at("maturity", lead)
    return not (value or carried or unfinished or qualifier or _beside(line, block, 0))


def _beside(line: Line, block: Block, column: int) -> bool:
    """Whether a line starts in the column of the block's value."""
    head = block.lines[0].cells
    if block.label is None or column or len(head) < 2:
        return False
    return line.cells[0].left >= head[min(block.passage[block.label].column + 1, len(head) - 1)].left - line.height


def _holds_many_rows(line: Line) -> bool:
    """A table may have rules between its columns but none between its rows."""
    for cell in line.cells if line.ruled else ():
        passage = Passage.of(replace(line, cells=(cell,)))
        labels = [m for m in passage.distinct("labels") if passage[m.start].capital and m.weight > 1]
        if len(labels) > 1 and passage.at("labels", numbering(passage)):
            return True
    return False


def _split_by_page(block: Block, line: Line) -> bool:
    """Whether a page's first row is the rest of the row before."""
    before = block.lines[0]
    if not before.ruled or before.page == line.page or block.label is None:
        return False
    rest = Block((line,))
    if rest.lead or (rest.label is not None and rest.passage[rest.label].capital):
        return False
    label = next(cell for cell in before.cells if block.passage[block.label].word in cell.words)
    under = Passage.of(replace(line, cells=(max(line.cells, key=label.overlap),)))
    return not under or not under[0].capital or bool(under.at("continuation", 0)) or not block.figures


def _rejoined(before: Line, line: Line) -> Line:
    def rest(cell: Cell) -> Cell:
        below = [word for other in line.cells if max(before.cells, key=other.overlap) is cell for word in other.words]
        return replace(cell, words=(*cell.words, *below))

    return replace(before, cells=tuple(map(rest, before.cells)), page=line.page)
