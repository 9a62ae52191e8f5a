"""Tables with one parameter to a row: which blocks form them, and which value goes with which label."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

from bvbextract.layout import Cell, Line
from bvbextract.parse.blocks import Block
from bvbextract.parse.claims import suits
from bvbextract.parse.figures import figures_in
from bvbextract.parse.passage import Passage
from bvbextract.parse.rows import Row, echoes, with_label_unit
from bvbextract.parse.scopes import Scope, scopes_in, symbol_lists
from bvbextract.parse.tokens import Token
from bvbextract.words import Word


@dataclass
class Table:
    rows: list[Row] = field(default_factory=list)
    strays: list[Passage] = field(default_factory=list)  # rows of no known parameter
    particulars: list[Passage] = field(default_factory=list)  # rows such as "Symbol: TRP"


def split_tables(blocks: list[Block]) -> list[Block | Table]:
    """The blocks in order, with each table's rows gathered into it."""
    parts: list[Block | Table] = []
    run: list[Block] = []
    for block in [*blocks, None]:
        if block and not _is_prose(block):
            run.append(block)
            continue
        parts += _table_in(run) + ([block] if block else [])
        run = []
    return parts


def is_head(passage: Passage) -> bool:
    """Whether these are column titles."""
    known = passage.covered("column_head", "role", "descriptive", "unit", "maturity")
    words = [index for index, token in enumerate(passage) if len(token.text) > 2 and not token.minor]
    return 2 * len(known.intersection(words)) >= len(words) and all(f.weak for f in figures_in(passage))


def _is_prose(block: Block) -> bool:
    passage = block.passage
    if passage.at("note", 0):
        return True
    if block.columned or (block.ruled and (block.label is None or passage[-1].column > passage[block.label].column)):
        return False
    if block.label is None and len(passage) <= 8 and not block.figures and len(_head_scopes(block)) == 1:
        return True  # a sub-heading that names the next rows' symbol
    within_value = passage.covered("not_applicable")
    stated = any(mention.end - 1 not in within_value for mention in passage.find("statement"))
    closed = passage.plain(len(passage) - 1) in (".", ";") and not _ends_with_row_number(passage)
    return stated or closed or (passage.plain(len(passage) - 1) == ":" and block.label is None)


def _ends_with_row_number(passage: Passage) -> bool:
    return len(passage) > 2 and passage[-2].opens_line and passage[-2].text.isdigit() and len(passage[-2].text) <= 2


def _table_in(run: list[Block]) -> list[Block | Table]:
    labelled = [index for index, block in enumerate(run) if block.label is not None]
    if not labelled:
        return [_particulars(block) or block for block in run]
    first, last = labelled[0], labelled[-1]
    run = _with_raised_value(run, first)
    head = next((n for n in reversed(range(first)) if is_head(run[n].passage) or _head_scopes(run[n])[1:]), None)
    while first and (_is_row(run[first - 1]) if head is None else first - 1 > head):
        first -= 1
    while last + 1 < len(run) and (_is_row(run[last + 1]) or run[last + 1].ruled):
        last += 1
    table = Table()
    heads = _head_scopes(run[head]) if head is not None else []
    blocks = [block for block in run[first : last + 1] if block.label is not None]
    gutter = _gutter(blocks)
    table.rows = _by_symbol(_in_order([_row(block, gutter, heads) for block in blocks]))
    for block in run[first : last + 1]:
        if block.label is None and (own := _particulars(block)):
            table.particulars += own.particulars
        elif block.label is None and not is_head(block.passage):
            table.strays.append(block.passage)
    if not any(row.figures for row in table.rows) and not any(block.ruled for block in blocks):
        return list(run)
    return [*(_particulars(block) or block for block in run[:first]), table, *run[last + 1 :]]


def _is_row(block: Block) -> bool:
    """Whether a block with no known label looks like one more row."""
    passage, figures = block.passage, block.figures
    if not figures or passage.find("approval") or passage.find("role") and passage.find("instrument_type"):
        return bool(block.lead) and not figures and passage[-1].column > 1
    return block.ruled or block.columned or bool(block.lead) or figures[-1].unit != "bare"


def _particulars(block: Block) -> Table | None:
    passage = block.passage.part(block.lead)
    split = next((n for n, token in enumerate(passage) if token.column > passage[0].column), 0)
    keyed = any(passage.at(concept, 0) for concept in ("descriptive", "role", "start", "approval"))
    if not keyed or not 0 < split <= 5 or any(f.unit != "bare" for f in block.figures) or is_head(passage.part(split)):
        return None
    colon = replace(passage[split - 1], text=":", plain=":", lemma=":", kind="sign", opens_cell=False)
    tokens = [replace(token, column=0) for token in passage]
    return Table(particulars=[Passage([*tokens[:split], *[colon][tokens[split - 1].text == ":" :], *tokens[split:]])])


def _head_scopes(block: Block) -> list[Scope]:
    cells = [Passage.of(replace(block.lines[0], cells=(cell,))) for cell in block.lines[0].cells]
    return [scope for cell in cells for scope in scopes_in(cell)[:1]]


def _with_raised_value(run: list[Block], first: int) -> list[Block]:
    """A tall value centred on the first label starts above it."""
    if not first or run[first].ruled or len(run[first - 1].lines) < 2:
        return run
    above, block = run[first - 1].lines, run[first]
    label = block.passage[block.label or 0].word
    for index in range(1, len(above)):
        figures = figures_in(Passage.of(above[index]))
        if figures and not figures[0].start and above[index].cells[0].left > label.box[2]:
            joined = Block((block.lines[0], *above[index:], *block.lines[1:]))
            return [*run[: first - 1], Block(above[:index]), joined, *run[first + 1 :]]
    return run


def _gutter(blocks: list[Block]) -> float | None:
    """Where the values' column starts, if no word of any row crosses that place."""
    words = [word for block in blocks if not block.ruled for line in block.lines for word in line.words]
    labels = max(block.passage[block.label or 0].word.box[2] for block in blocks)
    starts = {word.box[0] for word in words if word.box[0] > labels}
    cells = {cell.left for block in blocks for line in block.lines for cell in line.cells} & starts
    free = (x for x in sorted(starts) if not any(word.box[0] < x - 0.4 and word.box[2] > x - 1 for word in words))
    aligned = (x for x in free if x in cells or sum(abs(word.box[0] - x) < 0.5 for word in words) >= len(blocks) > 2)
    return next(aligned, None) if words and not words[0].line else None


def _row(block: Block, gutter: float | None, heads: list[Scope]) -> Row:
    start = block.passage[block.label or 0]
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
    named = _passage(label, block)
    at = next((n for n, token in enumerate(named) if token.word is start.word and token.text == start.text), 0)
    scope = Scope(
        tuple(s for symbols in symbol_lists(Passage([*_passage(lead, block), *named.part(0, at)])) for s in symbols)
    )
    value = (
        Passage.of(Line(tuple(values), 0, 0, 0))
        if len(heads) > 1
        else _passage([w for c in values for w in c.words], block)
    )
    named = named.part(at)
    if not figures_in(value) and (not block.ruled or not value):
        named = value = block.passage.part(block.label or 0)
    spans_all = block.ruled and len(values) == 1
    per_column = len(heads) > 1 and not spans_all
    row = Row(named, value, scope.within(heads[0]) if len(heads) == 1 and heads[0].maturity else scope)
    return replace(row, heads=tuple(heads)) if per_column else row


def _is_value(cell: Cell, line: Line, index: int, own: int | None, start: Token) -> bool:
    if own is not None:
        return index > own
    after_label = any(other.right > start.word.box[0] + 1 for other in line.cells[:index])
    return after_label or cell.left > start.word.box[2] + 6 * line.height


def _passage(words: list[Word], block: Block) -> Passage:
    return Passage.of(replace(block.lines[0], cells=(Cell(tuple(words), 0, 0),)))


def _in_order(rows: list[Row]) -> list[Row]:
    """Where values do not stand beside their labels, pair them by order, if every one then suits its label."""
    if all(row.figures for row in rows):
        return rows
    stream = Passage(token for row in rows for token in _value_tokens(row))
    figures = [f for f in figures_in(stream) if not f.weak or (stream[f.start].opens_cell and f.unit != "bare")]
    groups = echoes(figures)
    spare = len(groups) - len(rows)
    shares = [1 + spare * (row.fields == ["max_spread"]) for row in rows]  # one spread per maturity
    if spare < 0 or sum(shares) != len(groups):
        return rows
    firsts = [sum(shares[:index]) for index in range(len(rows))]
    cuts = [0, *(_value_start(stream, groups[first][0].start, groups[first - 1][0].end) for first in firsts[1:]), None]
    paired = [
        replace(row, label=_label_only(row), value=stream.part(start or 0, end))
        for row, (start, end) in zip(rows, pairwise(cuts), strict=True)
    ]
    fit = all(any(suits(name, with_label_unit(f, row)) for name in row.fields) for row in paired for f in row.figures)
    return paired if fit else rows


def _value_start(stream: Passage, figure: int, earliest: int) -> int:
    return next((n for n in range(figure, earliest - 1, -1) if stream[n].opens_cell), figure)


def _flat_split(row: Row) -> int:
    starts = [f.start for f in figures_in(row.value) if row.value[f.start].opens_line and f.start and not f.weak]
    return min([*starts, *(figure.start for figure in row.figures), len(row.value)])


def _value_tokens(row: Row) -> Passage:
    return row.value.part(_flat_split(row)) if row.flat else row.value


def _label_only(row: Row) -> Passage:
    return row.label.part(0, _flat_split(row)) if row.flat else row.label


def _by_symbol(rows: list[Row]) -> list[Row]:
    """A symbol written once beside a group of rows is meant for all of them. A group ends where a label repeats."""
    groups: list[list[Row]] = [[]]
    for row in rows:
        if any(other.fields == row.fields for other in groups[-1]):
            groups.append([])
        groups[-1].append(row)
    return [
        replace(row, scope=row.scope.within(Scope(tuple(dict.fromkeys(s for r in group for s in r.scope.symbols)))))
        for group in groups
        for row in group
    ]
