"""Which value goes with which label: by place on the page, or else by order."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from bvbextract.language.figures import figures_in
from bvbextract.language.labels import echoes, is_caption, suits, with_label_unit
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import Scope, is_symbol_and_kind, maturities, maturity_mentions, symbol_lists
from bvbextract.language.tokens import Token
from bvbextract.layout.blocks import Block
from bvbextract.layout.lines import SCANNED_SLACK
from bvbextract.layout.rows import Row
from bvbextract.words import Cell, Line, Word


def gutter_of(blocks: list[Block]) -> float | None:
    """Where the values' column starts, if no word of any row crosses that place."""
    words = [word for block in blocks if not block.ruled for line in block.lines for word in line.words]
    labels = max(block.passage[block.label or 0].word.box[2] for block in blocks)
    starts = {word.box[0] for word in words if word.box[0] > labels}
    cells = {cell.left for block in blocks for line in block.lines for cell in line.cells} & starts
    free = (x for x in sorted(starts) if not any(word.box[0] < x - 0.4 and word.box[2] > x - 1 for word in words))
    slack = SCANNED_SLACK if words and words[0].method == "ocr" else 0
    aligned = (
        x
        for x in free
        if any(0 <= left - x <= slack for left in cells)
        or sum(abs(word.box[0] - x) < 0.5 and word.text[0].isdigit() for word in words) > 1
    )
    return next(aligned, None) if words and not words[0].line else None


def row_of(block: Block, gutter: float | None, heads: list[Passage]) -> Row:
    """A labelled block as a row. `heads` are the titles of its columns of values."""
    start = block.passage[block.label or 0]
    lead, words, values = _parts(block, gutter, start)
    if not values and any(f.unit != "bare" or len(f.written) > 2 for f in figures_in(_passage(lead, block))):
        lead, values = [], [Cell(tuple(lead), 0, 0)]  # the values' column comes first
    label = _passage(words, block)
    at = next((n for n, token in enumerate(label) if token.word is start.word and token.text == start.text), 0)
    before = Passage([*_passage(lead, block), *label.part(0, at)])
    scope = Scope(tuple(symbol for symbols in symbol_lists(before) for symbol in symbols))
    label, value = label.part(at), _value(values, block, keep_columns=len(heads) > 1)
    misplaced = _has_measure(label) and not _has_measure(value)  # only one space parts it from its label
    if not value or (not block.ruled and not gutter and (misplaced or not figures_in(value))):
        label = value = Passage.of(*block.lines).part(block.label or 0) if start.word.line or not lead else label
    if len(heads) == 1:
        scope = replace(scope, maturity=next(iter(maturities(heads[0])), None))
    spans_all = block.ruled and len(values) == 1
    return Row(label, value, scope, heads=tuple(heads) if len(heads) > 1 and not spans_all else ())


def _has_measure(passage: Passage) -> bool:
    return any(figure.telling for figure in figures_in(passage))


def _parts(block: Block, gutter: float | None, start: Token) -> tuple[list[Word], list[Word], list[Cell]]:
    """What stands left of the label that begins with `start`, the label, and the cells right of it."""
    lead: list[Word] = []
    label: list[Word] = []
    values: list[Cell] = []
    for line in block.lines:
        own = next((n for n, cell in enumerate(line.cells) if start.word in cell.words), None)
        for index, cell in enumerate(line.cells):
            if cell.right <= start.word.box[0] + 1 and (len(line.cells) > 1 or not start.word.line):
                lead += cell.words
            elif gutter and not block.ruled:
                label += [word for word in cell.words if word.box[0] < gutter]
                values.append(replace(cell, words=tuple(word for word in cell.words if word.box[0] >= gutter)))
            elif _is_value(cell, line, index, own, start):
                values.append(cell)
            else:
                label += cell.words
    return lead, label, values


def _value(cells: list[Cell], block: Block, keep_columns: bool) -> Passage:
    filled = [cell for cell in cells if cell.words]
    if keep_columns or len(filled) == 1:
        cells = [replace(c, words=(replace(c.words[0], text="N/A"),)) if _is_dash(c) else c for c in filled]
    words = [word for cell in cells for word in cell.words]
    return Passage.of(Line(tuple(cells), 0, 0, 0)) if keep_columns else _passage(words, block)


def _is_dash(cell: Cell) -> bool:
    return [word.text for word in cell.words] in (["-"], ["–"], ["—"])


def _is_value(cell: Cell, line: Line, index: int, own: int | None, start: Token) -> bool:
    if own is not None:
        return index > own
    after_label = any(other.right > start.word.box[0] + 1 for other in line.cells[:index])
    return after_label or cell.left > start.word.box[2] + 6 * line.height


def _passage(words: list[Word], block: Block) -> Passage:
    return Passage.of(replace(block.lines[0], cells=(Cell(tuple(words), 0, 0),)))


def in_order(rows: list[Row]) -> list[Row]:
    """Where values do not stand beside their labels, pair them by order, if every one then suits its label."""
    if all(row.figures and (_fits(row) or not row.flat) for row in rows if row.known):
        return rows
    stream = Passage(token for row in rows for token in _value_tokens(row))
    figures = [f for f in figures_in(stream) if not f.weak or (stream[f.start].opens_cell and f.unit != "bare")]
    groups = echoes(figures)
    labels = list(_labelled(rows))
    spare = len(groups) - len(labels)
    shares = [1 + spare * (row.fields == ["max_spread"]) for row in labels]  # one spread per maturity
    if spare < 0 or sum(shares) != len(groups):
        return rows
    firsts = [sum(shares[:index]) for index in range(len(labels))]
    cuts = [0, *(_value_start(stream, groups[first][0].start, groups[first - 1][0].end) for first in firsts[1:]), None]
    paired = [
        replace(row, label=_label_only(row), value=stream.part(start or 0, end))
        for row, (start, end) in zip(labels, pairwise(cuts), strict=True)
    ]
    return paired if all(_fits(row) for row in paired if row.known) else rows


def _labelled(rows: list[Row]) -> Iterator[Row]:
    """The rows that need a value. A symbol that is centred on the table needs none, and passes to the next row."""
    scope = Scope()
    for row in rows:
        label = _label_only(row)
        if is_symbol_and_kind(label):
            scope = Scope((label[0].text,))
        elif row.known or not is_caption(label):
            yield replace(row, scope=row.scope.within(scope))
            scope = Scope()


def _fits(row: Row) -> bool:
    return all(any(suits(name, with_label_unit(figure, row.label)) for name in row.fields) for figure in row.figures)


def _value_start(stream: Passage, figure: int, earliest: int) -> int:
    return next((n for n in range(figure, earliest - 1, -1) if stream[n].opens_cell), figure)


def _flat_split(row: Row) -> int:
    starts = [f.start for f in figures_in(row.value) if row.value[f.start].opens_line and f.start and not f.weak]
    near = {place for figure in figures_in(row.value) for place in range(max(figure.start - 3, 1), figure.start + 1)}
    starts += [place for place in near if row.value[place].opens_line and _follows_title(row.value, place)]
    bounds = [m for m in row.value.find("bound") if m.end in [figure.start for figure in row.figures]]
    starts += [m.start for m in bounds if m.start and row.value[m.start].opens_line]
    starts += [m.start for m in maturity_mentions(row.value) if row.value[m.start].opens_line and m.start]
    return min([*starts, *(figure.start for figure in row.figures), len(row.value)])


def _follows_title(passage: Passage, index: int) -> bool:
    """Whether the line above is the title of the values' column."""
    start = max((n for n in range(index) if passage[n].opens_line), default=0)
    return bool(start and passage[start].capital and passage.at("column_head", start))


def _value_tokens(row: Row) -> Passage:
    value = row.value.part(_flat_split(row)) if row.flat else row.value
    return Passage([*(replace(token, opens_cell=True) for token in value.part(0, 1)), *value.part(1)])


def _label_only(row: Row) -> Passage:
    return row.label.part(0, _flat_split(row)) if row.flat else row.label
