"""Tables with one parameter to a row: which blocks form them, and which value goes with which label."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

from bvbextract.layout import Cell, Line
from bvbextract.parse.blocks import Block, is_caption
from bvbextract.parse.claims import suits
from bvbextract.parse.dates import dates_in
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


def _is_prose(block: Block) -> bool:
    passage = block.passage
    if passage.at("note", 0):
        return True
    beside = block.label is not None and sum(len(line.cells) > 1 for line in block.lines) + block.raised
    if block.columned or (beside and not block.ruled and "=" not in passage.text and passage[-1].text != "."):
        return False
    if block.ruled and (block.label is None or passage[-1].column > passage[block.label].column):
        return False
    if (
        block.label is None
        and len(passage) <= 8
        and not block.figures
        and passage[-1].column == 0
        and len(_head_scopes(block)) == 1
    ):
        return True  # a sub-heading that names the next rows' symbol
    within_value = passage.covered("not_applicable")
    value = block.figures[0].start if block.figures and block.label is not None else len(passage)
    stated = any(m.start < value and m.end - 1 not in within_value for m in passage.find("statement"))
    closed = passage.plain(len(passage) - 1) in (".", ";") and not _ends_with_row_number(passage)
    return stated or closed or (passage.plain(len(passage) - 1) == ":" and block.label is None)


def _ends_with_row_number(passage: Passage) -> bool:
    return len(passage) > 2 and passage[-2].opens_line and passage[-2].text.isdigit() and len(passage[-2].text) <= 2


def _table_in(run: list[Block]) -> list[Block | Table]:
    labelled = [index for index, block in enumerate(run) if block.label is not None]
    if not labelled:
        return [_particulars(block) or block for block in run]
    first, last = labelled[0], labelled[-1]
    head = next(
        (
            n
            for n in reversed(range(first))
            if not _particulars(run[n]) and (is_caption(run[n].passage) or _head_scopes(run[n])[1:])
        ),
        None,
    )
    while first and (_is_row(run[first - 1]) if head is None else first - 1 > head):
        first -= 1
    values_follow = (
        len(labelled) > 1
        and run[last].passage[run[last].label or 0].capital
        and not any(_has_value(run[index]) for index in labelled)
    )
    while last + 1 < len(run) and (values_follow or _is_row(run[last + 1]) or run[last + 1].ruled):
        last += 1
    table = Table()
    heads = _head_scopes(run[head]) if head is not None else []
    gutter = _gutter([run[index] for index in labelled])
    for block in run[first : last + 1]:
        if block.label is not None:
            table.rows.append(_row(block, gutter, heads))
        elif own := _particulars(block):
            table.particulars += own.particulars
        elif not is_caption(block.passage) and not _is_margin(block, run[labelled[0]]):
            whole = block.passage.part(block.lead)
            table.rows.append(Row(whole, whole, known=False))
    table.rows = _by_symbol(_in_order(table.rows), [block for block in run if _is_margin(block, run[labelled[0]])])
    if not any(row.figures for row in table.rows if row.known) and not run[first].ruled and head is None:
        return list(run)
    return [*(_particulars(block) or block for block in run[:first]), table, *run[last + 1 :]]


def _has_value(block: Block) -> bool:
    return any(figure.unit != "bare" or len(figure.written) > 1 for figure in block.figures)


def _is_margin(block: Block, row: Block) -> bool:
    """Whether a block lies wholly left of the labels, as a symbol does that is centred on several rows."""
    margin = row.passage[row.label or 0].word.box[0]
    return not block.ruled and all(cell.right <= margin for line in block.lines for cell in line.cells)


def _is_row(block: Block) -> bool:
    """Whether a block with no known label looks like one more row."""
    passage, figures = block.passage, block.figures
    if passage.find("approval") or dates_in(passage) or (passage.find("role") and passage.find("instrument_type")):
        return False
    if not figures:
        return passage[-1].column > 0 and not block.apart and not _head_scopes(block)
    ends_in_figure = figures[-1].end == len(passage) and not block.apart
    in_running_text = passage.find("labels") or len(passage) - figures[-1].end > 6
    flattened = (bool(block.lead) or figures[-1].unit != "bare" or ends_in_figure) and not in_running_text
    return block.ruled or block.columned or flattened


def _particulars(block: Block) -> Table | None:
    passage = block.passage.part(block.lead)
    split = next((n for n, token in enumerate(passage) if token.column > passage[0].column), 0)
    keys = passage.covered("descriptive", "role", "start", "approval", "column_head")
    keyed = all(index in keys or passage[index].minor or passage[index].kind == "sign" for index in range(split))
    if (
        not keyed
        or not split
        or _head_scopes(block)[1:]
        or any(f.unit != "bare" for f in block.figures)
        or is_caption(passage.part(split))
    ):
        return None
    colon = replace(passage[split - 1], text=":", plain=":", lemma=":", kind="sign", opens_cell=False)
    tokens = [replace(token, column=0) for token in passage]
    return Table(particulars=[Passage([*tokens[:split], *[colon][tokens[split - 1].text == ":" :], *tokens[split:]])])


def _head_scopes(block: Block) -> list[Scope]:
    cells = [Passage.of(replace(block.lines[0], cells=(cell,))) for cell in block.lines[0].cells]
    return [scope for cell in cells for scope in scopes_in(cell)[:1]]


def _gutter(blocks: list[Block]) -> float | None:
    """Where the values' column starts, if no word of any row crosses that place."""
    words = [word for block in blocks if not block.ruled for line in block.lines for word in line.words]
    labels = max(block.passage[block.label or 0].word.box[2] for block in blocks)
    starts = {word.box[0] for word in words if word.box[0] > labels}
    cells = {cell.left for block in blocks for line in block.lines for cell in line.cells} & starts
    free = (x for x in sorted(starts) if not any(word.box[0] < x - 0.4 and word.box[2] > x - 1 for word in words))
    aligned = (x for x in free if x in cells or sum(abs(w.box[0] - x) < 0.5 and w.text[0].isdigit() for w in words) > 1)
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
    if [word.text for cell in values for word in cell.words] in (["-"], ["–"], ["—"]):
        value = _passage([replace(values[-1].words[0], text="N/A")], block)
    if not value or (not block.ruled and not gutter and not figures_in(value)):
        named = value = Passage.of(*block.lines).part(block.label or 0) if start.word.line or not lead else named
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
    if all(row.figures for row in rows if row.known):
        return rows
    stream = Passage(token for row in rows for token in _value_tokens(row))
    figures = [f for f in figures_in(stream) if not f.weak or (stream[f.start].opens_cell and f.unit != "bare")]
    groups = echoes(figures)
    labels = [row for row in rows if row.known or not is_caption(_label_only(row))]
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
    fit = all(
        any(suits(name, with_label_unit(f, row)) for name in row.fields)
        for row in paired
        if row.known
        for f in row.figures
    )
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


def _by_symbol(rows: list[Row], margin: list[Block]) -> list[Row]:
    """A symbol written once beside a group of rows is meant for all of them. A group ends where a label repeats."""
    groups: list[list[Row]] = [[]]
    for row in rows:
        if row.fields and any(other.fields == row.fields for other in groups[-1]):
            groups.append([])
        groups[-1].append(row)
    unplaced = iter([symbols for block in margin for symbols in symbol_lists(block.passage)])
    scopes = [
        Scope(tuple(dict.fromkeys(symbol for row in group for symbol in row.scope.symbols)) or next(unplaced, ()))
        for group in groups
    ]
    return [replace(r, scope=r.scope.within(scope)) for group, scope in zip(groups, scopes, strict=True) for r in group]
