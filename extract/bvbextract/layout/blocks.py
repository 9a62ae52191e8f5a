"""Lines -> blocks: each a row of a table with all its wrapped lines, or a piece of running text."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from bvbextract.language.figures import Figure, figures_in
from bvbextract.language.labels import is_caption, numbering
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import is_symbol, may_be_symbol
from bvbextract.language.tokens import BULLET, Token
from bvbextract.language.vocabulary import vocabulary
from bvbextract.layout.lines import loose_lines
from bvbextract.words import Cell, Line


@dataclass(frozen=True)
class Block:
    lines: tuple[Line, ...]
    apart: bool = False  # whether there is space above it
    raised: int = 0  # lines above the label's first: a tall value that is centred on it starts higher

    @cached_property
    def passage(self) -> Passage:
        return Passage.of(*self.lines)

    @cached_property
    def label(self) -> int | None:
        """Where a parameter's label opens the block, if one does."""
        own = label_start(self.passage, len(Passage.of(*self.lines[: self.raised + 1])))
        return _wrapping_label(self.lines[0], self.lines[1:4]) if own is None else own

    @property
    def ruled(self) -> bool:
        return self.lines[0].ruled

    @property
    def figures(self) -> list[Figure]:
        start = 0 if self.raised else self.label or self.lead
        return [figure for figure in figures_in(self.passage) if not figure.weak and figure.start >= start]

    @property
    def has_value(self) -> bool:
        return any(figure.telling for figure in self.figures)

    @cached_property
    def lead(self) -> int:
        return numbering(self.passage)

    @property
    def columned(self) -> bool:
        """Whether a value stands apart from the words before it."""
        return any(self.passage[f.start].opens_cell and self.passage[f.start].column for f in figures_in(self.passage))


def blocks_of(lines: list[Line], apart: set[Line]) -> list[Block]:
    lines = [part for line in lines for part in (loose_lines(line.words) if _holds_many_rows(line) else [line])]
    blocks: list[Block] = []
    for index, line in enumerate(lines):
        last = blocks[-1] if blocks else None
        if last and line.ruled and _split_by_page(last, line):
            blocks[-1] = Block((_rejoined(last.lines[0], line),))
        elif not last or line.ruled or last.ruled:
            blocks.append(Block((line,)))
        elif label := _opening_label(line, lines[index + 1 : index + 4], last):
            _open_row(blocks, line, label, apart)
        elif not _completes_label(last, lines[index : index + 2]) and _opens(line, last, line in apart):
            blocks.append(Block((line,), line in apart))
        else:
            blocks[-1] = replace(last, lines=(*last.lines, line))
    return blocks


def label_start(passage: Passage, first_line: int) -> int | None:
    """A label opens a cell, or has only a row number, a symbol, a kind of instrument or "maximum" before it."""
    kinds = passage.covered("instrument_type", "bound")
    for mention in passage.find("labels"):
        start = mention.start
        if start >= first_line:
            break
        cell = max(index for index in range(start + 1) if passage[index].opens_cell)
        if not passage[start].capital and any(
            f.start >= cell and f.end == start and f.unit == "instruments" for f in figures_in(passage)
        ):
            continue  # "10 bonds minimum volume" is a value, not a row number and a kind of instrument
        before = [passage[index] for index in range(cell, start) if index not in kinds]
        if all(is_symbol(t) or may_be_symbol(t) or len(t.text) <= 2 or t.plain == "the" for t in before) and not (
            passage.at("note", 0) or any(token.minor and len(token.text) == 2 for token in before)
        ):
            return start - (start > cell and bool(passage.at("bound", start - 1)))
    return None


def _opening_label(line: Line, following: list[Line], block: Block) -> Token | None:
    """The first word of the label with which a line starts a new row; the label may wrap."""
    own = Passage.of(line)
    start = _wrapping_label(line, following)
    if start is None or _beside(line, block):
        return None
    numbered = numbering(own) and (block.lead or block.figures or block.label is None)  # else it is centred on the row
    listed = numbered or BULLET.match(line.text) or not block.passage[block.label or block.lead].capital
    # OCR cannot always tell these letters from their capitals.
    misread = own[start].word.method == "ocr" and own[start].plain[0] in "icosuvp" and own.at("bound", start + 1)
    return own[start] if own[start].capital or listed or (misread and block.columned) else None


def _wrapping_label(line: Line, following: Sequence[Line]) -> int | None:
    """Where a label starts in a line, each cell being read on into the one under it."""
    if vocabulary().label_starts.isdisjoint(token.lemma for token in Passage.of(line)):
        return None
    for index, cell in enumerate(line.cells):
        own = Passage.of(replace(line, cells=line.cells[: index + 1]) if index + 1 < len(line.cells) else line)
        under = [each for other in following for each in other.cells if each.overlap(cell) > 0]
        start = label_start(Passage([*own, *Passage.of(replace(line, cells=tuple(under[:1])))]), len(own))
        if start is not None:
            return start
    return None


def _widest(line: Line) -> Cell:
    return max(line.cells, key=lambda cell: cell.right - cell.left)


def _open_row(blocks: list[Block], line: Line, label: Token, apart: set[Line]) -> None:
    """Start a row, with those lines just above that belong to its value and are not its column's title."""
    above = [each for block in blocks[-2:] if not block.ruled for each in block.lines]
    raised: list[Line] = []
    for each, below in zip(reversed(above), [line, *reversed(above)], strict=False):
        first = next((cell for cell in each.cells if cell.right > label.word.box[0]), each.cells[0])  # past any margin
        if below in apart or first.left < label.word.box[2] + 4 * line.height:
            break
        raised.insert(0, each)
    titles = raised and is_caption(Passage.of(*raised)) and not (":" in raised[0].text or BULLET.match(raised[0].text))
    if titles or not apart.intersection(raised[:1]):
        raised = []
    kept = [replace(block, lines=tuple(each for each in block.lines if each not in raised)) for block in blocks[-2:]]
    blocks[-2:] = [*(block for block in kept if block.lines), Block((*raised, line), line in apart, len(raised))]


def _completes_label(block: Block, following: list[Line]) -> bool:
    """Whether a block's one line becomes a label with the next, or the one after a symbol that is centred between."""
    first, *rest = block.lines
    alone = all(line.cells[0].left > first.cells[-1].right for line in rest)  # a centred value may have begun
    begun = block.label is None and alone and not Block((first,)).figures and not _ends_sentence(block)
    return begun and Block((*block.lines, *following)).label is not None


def _opens(line: Line, block: Block, apart: bool) -> bool:
    """Whether a line with no label starts something new."""
    if _ends_sentence(block):
        return True
    in_row = block.label is not None
    wraps = not apart or line.cells[-1].words[0].text.islower()
    if in_row and wraps and not line.words[0].line:  # a row number or symbol may be centred on the row
        margin = block.passage[block.label or 0].word.box[0] + 1
        line = replace(line, cells=tuple(cell for cell in line.cells if cell.right > margin))
    passage = Passage.of(line)
    if not passage:
        return False
    lead = numbering(passage)
    next_item = BULLET.match(line.text) and line.text[0] == block.lines[0].text[0] and not block.raised
    if next_item and block.has_value and not passage.find("maturity"):
        return True
    if passage[0].opening_mark and (apart or passage[-1].text == ".") and len(passage) > 3:
        return True
    if (passage.at("note", 0) and passage.plain(1) in ("", ":", "1")) or passage.plain(0).startswith("nota"):
        return True
    opening = [f for f in figures_in(passage) if f.start == lead and (not f.spelled or f.unit != "bare")]
    value = any(f.unit not in ("bare", "other") or len(passage) <= 6 or not block.has_value for f in opening)
    value = value and not (passage.at("not_applicable", lead) and passage.find("listing"))
    note = passage[lead].capital and len(passage) > 6 and all(figure.weak for figure in figures_in(passage))
    if in_row and (value or (passage.at("maturity", lead) and not note) or _beside(line, block)):
        return False
    if in_row and not block.has_value and is_caption(passage):  # all the labels, then the values under their title
        return False
    if not passage[lead].capital:
        return (bool(opening) and not value and apart) or (bool(lead) and passage.plain(lead - 1) == ")")
    if block.passage.plain(len(block.passage) - 1) == "." or (apart and block.figures) or (lead and apart):
        return True
    carried = in_row and passage.at("continuation", lead) and passage.plain(lead + 1) != ":"
    last = Passage.of(replace(block.lines[-1], cells=(_widest(block.lines[-1]),)))
    unfinished = last and last[-1].minor and last[-1].text.islower() and not figures_in(last)
    if (
        in_row
        and not apart
        and len(line.cells) == 1
        and line.text.isupper()
        and block.lines[0].cells[0].words[0].text.isupper()
    ):
        return False  # where all is in capitals, they start nothing
    return not (value or carried or unfinished)


def _ends_sentence(block: Block) -> bool:
    """Whether a block is running text that has come to its full stop."""
    last = block.passage.part(len(block.passage) - 2)
    plain = all(len(line.cells) == 1 for line in block.lines) and not block.figures
    return plain and len(block.passage) > 8 and last[1].text == "." and last[0].text.islower()


def _beside(line: Line, block: Block) -> bool:
    """Whether a line starts in the column of the block's value."""
    if block.label is None:
        return False
    label = block.passage[block.label].word
    own = next(cell for each in block.lines for cell in each.cells if label in cell.words)
    return line.cells[0].left > min(own.right, own.left + 16 * line.height)


def _holds_many_rows(line: Line) -> bool:
    """A table may have rules between its columns but none between its rows."""
    for cell in line.cells if line.ruled else ():
        passage = Passage.of(replace(line, cells=(cell,)))
        labels = [m for m in passage.distinct("labels") if passage[m.start].capital and m.weight > 1]
        translated = len(labels) == 2 and passage.at(labels[0].concept, labels[1].start)
        if len(labels) > 1 and not translated and passage.at("labels", numbering(passage)):
            return True
    return False


def _split_by_page(block: Block, line: Line) -> bool:
    """Whether a page's first row is the rest of the row before."""
    before = block.lines[0]
    if not before.ruled or before.page == line.page or block.label is None:
        return False
    rest = Block((line,))
    if (rest.lead and block.lead) or (rest.label is not None and rest.passage[rest.label].capital):
        return False
    label = next(cell for cell in before.cells if block.passage[block.label].word in cell.words)
    under = Passage.of(replace(line, cells=(max(line.cells, key=label.overlap),)))
    return not under or not under[0].capital or bool(under.at("continuation", 0)) or not block.figures


def _rejoined(before: Line, line: Line) -> Line:
    def rest(cell: Cell) -> Cell:
        below = [word for other in line.cells if max(before.cells, key=other.overlap) is cell for word in other.words]
        return replace(cell, words=(*cell.words, *below))

    return replace(before, cells=tuple(map(rest, before.cells)), page=line.page)
