"""Tables with one parameter to a row: which blocks form them."""

from dataclasses import replace

from bvbextract.language.conditions import conditions_in
from bvbextract.language.dates import dates_in
from bvbextract.language.figures import figures_in
from bvbextract.language.formulas import formulas_in
from bvbextract.language.labels import is_caption
from bvbextract.language.names import is_firm_alone
from bvbextract.language.parties import firms_in
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import Scope, is_symbol_and_kind, scopes_in, symbol_lists
from bvbextract.layout.blocks import Block
from bvbextract.layout.furniture import ADDRESS
from bvbextract.layout.pairing import gutter_of, in_order, row_of
from bvbextract.layout.rows import ISSUER, Row, Table, keyed

LONGEST_KEY, LONGEST_ROLE = 12, 5  # tokens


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
    if passage.at("note", 0) or (not block.figures and not block.ruled and formulas_in(passage)):
        return True
    beside = block.label is not None and sum(len(line.cells) > 1 for line in block.lines) + block.raised
    if block.columned or (beside and not block.ruled and "=" not in passage.text and passage[-1].text != "."):
        return False
    if block.ruled and (block.label is None or passage[-1].column > passage[block.label].column):
        return False
    if (
        block.label is None
        and len(passage) <= (20 if passage.find("symbol") else 8)
        and not block.figures
        and passage[-1].column == 0
        and (scopes_in(passage) or firms_in([passage], None))
    ):
        return True  # a sub-heading that names the next rows' symbol or firm
    if _is_value_column(block):
        return False
    within_value = passage.covered("not_applicable")
    value = block.figures[0].start if block.figures and block.label is not None else len(passage)
    stated = any(m.start < value and m.end - 1 not in within_value for m in passage.find("statement"))
    closed = passage.plain(len(passage) - 1) in (".", ";") and not _ends_with_row_number(passage)
    marked = passage.plain(len(passage) - 2) == "." and passage[-1].opens_line and len(passage[-1].text) == 1
    closed |= marked and block.label is None  # by the next note's mark
    return stated or closed or (passage.plain(len(passage) - 1) == ":" and block.label is None)


def _is_value_column(block: Block) -> bool:
    """Whether these are all the values under their title, though one of them may read like a sentence."""
    title = Passage.of(block.lines[0])
    starts = {figure.start for figure in block.figures if block.passage[figure.start].opens_line}
    return block.label is None and is_caption(title) and len(title) in starts and len(starts) > 1


def _ends_with_row_number(passage: Passage) -> bool:
    return len(passage) > 2 and passage[-2].opens_line and passage[-2].text.isdigit() and len(passage[-2].text) <= 2


def _table_in(run: list[Block]) -> list[Block | Table]:
    labelled = [index for index, block in enumerate(run) if block.label is not None]
    if not labelled:
        return list(map(_keyed_or_not, run))
    first, last = labelled[0], labelled[-1]
    head = next((n for n in reversed(range(first)) if _is_head(run[n], run[first])), None)
    if head is not None and any(
        block.passage.covered("broker", "start") and not block.passage[-1].column for block in run[head + 1 : first]
    ):
        head = None  # the title goes on under it
    while first and (_is_row(run[first - 1], spaced=False) if head is None else first - 1 > head):
        first -= 1
    values_follow = (
        len(labelled) > 1
        and run[last].passage[run[last].label or 0].capital
        and not any(run[index].has_value for index in labelled)
    )
    while last + 1 < len(run) and (values_follow or _is_row(run[last + 1], run[last].apart) or run[last + 1].ruled):
        last += 1
    table = _table(run[first : last + 1], _heads(run[head]) if head is not None else [], run)
    if not any(row.figures for row in table.rows if row.known) and not run[first].ruled and head is None:
        return list(run)
    return [*map(_keyed_or_not, run[:first]), table, *map(_keyed_or_not, run[last + 1 :])]


def _table(blocks: list[Block], heads: list[Passage], around: list[Block]) -> Table:
    table = Table()
    labelled = [block for block in blocks if block.label is not None]
    gutter, model = gutter_of(labelled), labelled[0]
    for block in blocks:
        if block.label is not None:
            table.rows.append(row_of(block, gutter, heads))
        elif own := _particulars(block):
            table.particulars += own.particulars
            table.details += own.details
        elif _is_section(block, model):
            table.particulars.append(block.passage)
        elif not is_caption(block.passage) and not _is_margin(block, model):
            whole = block.passage.part(block.lead)
            table.rows.append(Row(whole, whole, _in_margin(block, model), known=False))
    table.rows = _by_symbol(in_order(table.rows), [block for block in around if _is_margin(block, model)])
    return table


def _is_head(block: Block, row: Block) -> bool:
    """Whether a block holds the titles of a row's columns, and is not the sheet's own title."""
    titles = is_caption(block.passage) or len(_heads(block)) > 1
    running = len(block.passage) > 8 and block.passage[-1].column == 0
    return titles and not _particulars(block) and not (running and (row.ruled or block.passage.find("role")))


def _is_section(block: Block, row: Block) -> bool:
    """Whether a block among ruled rows only heads those below it: a few words, with no value."""
    passage = block.passage
    above = block.ruled and (block.lines[0].page, block.lines[0].top) < (row.lines[0].page, row.lines[0].top)
    spans = row.ruled and (passage[-1].column == 0 or (above and len(passage) <= 4)) and len(passage) <= 8
    return spans and not figures_in(passage.part(block.lead)) and not passage.find("statement")


def _is_margin(block: Block, row: Block) -> bool:
    """Whether a block lies wholly left of the labels, as a symbol does that is centred on several rows."""
    left = all(cell.right <= _margin(row) for line in block.lines for cell in line.cells)
    return not block.ruled and (left or is_symbol_and_kind(block.passage))


def _in_margin(block: Block, row: Block) -> Scope:
    """The symbols that stand left of the labels in a row of no known parameter."""
    lines = (replace(line, cells=tuple(c for c in line.cells if c.right <= _margin(row) + 1)) for line in block.lines)
    return Scope(tuple(symbol for symbols in symbol_lists(Passage.of(*lines)) for symbol in symbols))


def _margin(row: Block) -> float:
    return row.passage[row.label or 0].word.box[0]


def _is_row(block: Block, spaced: bool) -> bool:
    """Whether a block with no known label looks like one more row, in a table that may have space between rows."""
    passage, figures = block.passage, block.figures
    if passage.find("approval") or dates_in(passage) or (passage.find("role") and passage.find("instrument_type")):
        return False
    if passage.find("furniture") and ADDRESS.search(passage.text):
        return False
    if not figures:
        return passage[-1].column > 0 and not block.apart and not _heads(block)
    ends_in_figure = figures[-1].end == len(passage) and (spaced or not block.apart)
    in_running_text = passage.find("labels") or len(passage) - figures[-1].end > 6
    flattened = (bool(block.lead) or figures[-1].unit != "bare" or ends_in_figure) and not in_running_text
    centred = any(line.cells[0].left > block.lines[0].cells[-1].right for line in block.lines[1:])
    return block.ruled or block.columned or flattened or centred


def _keyed_or_not(block: Block) -> Block | Table:
    return _particulars(block) or block


def _particulars(block: Block) -> Table | None:
    passage = block.passage.part(block.lead)
    split = next((n for n, token in enumerate(passage) if token.column > passage[0].column), 0)
    keys = passage.covered("descriptive", "role", "start", "approval", "column_head")
    is_key = all(index in keys or passage[index].minor or passage[index].kind == "sign" for index in range(split))
    is_key |= bool(passage.part(0, split).covered("start", "end") and dates_in(passage.part(split)))
    if (
        not is_key
        or not 0 < split <= LONGEST_KEY
        or (passage.part(split).find("role") and len(passage) - split > LONGEST_ROLE)  # a title with a gap in it
        or _heads(block)[1:]
        or any(f.unit != "bare" for f in block.figures)
        or is_caption(passage.part(split))
    ):
        return None
    line = keyed(passage.part(0, split), passage.part(split))
    of_each_column = passage.plain(0) in ISSUER and passage[-1].column > passage[split].column
    return Table(details=[line]) if of_each_column else Table(particulars=[line])


def _heads(block: Block) -> list[Passage]:
    """The column titles that tell several values in one row apart: symbols, firms, conditions, or old and new."""
    cells = [Passage.of(replace(block.lines[0], cells=(cell,))) for cell in block.lines[0].cells]
    if block.passage.plain(0) in ISSUER:
        return []
    if named := [cell for cell in cells if scopes_in(cell) and not is_firm_alone(cell)]:
        return named
    telling = [
        n for n, cell in enumerate(cells) if n and (conditions_in(cell) or cell.find("former") or is_firm_alone(cell))
    ]
    return cells[min(telling[0], len(cells) - 2) :] if telling and len(cells) > 2 else []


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
