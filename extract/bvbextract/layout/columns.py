"""Tables with one parameter to a column, and one symbol, maturity, firm or condition to a row."""

from dataclasses import replace
from itertools import pairwise

from bvbextract.language.conditions import conditions_in
from bvbextract.language.dates import dates_in
from bvbextract.language.figures import Figure, figures_in
from bvbextract.language.labels import echoes, fields_named, numbering
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import SYMBOL, Scope, is_symbol, maturities, symbol_list, symbol_lists
from bvbextract.layout.rows import ISSUER, Row, Table, keyed
from bvbextract.words import Cell, Line, Word

MOST_HEAD_LINES = 8
MOST_LINES_BETWEEN = 3


def split_columns(lines: list[Line], apart: set[Line]) -> list[list[Line] | Table]:
    """The lines in order, with each table of columns taken out of them."""
    parts: list[list[Line] | Table] = []
    start = index = 0
    while index < len(lines):
        head = _head(lines[start:index], lines[index], apart) if is_data(Passage.of(lines[index])) else []
        titles = _titles(head, lines[index]) if head else []
        named = sum(bool(fields_named(title)) for title in titles)
        if named < 2 and not (named and _has_key(titles, lines[index])):
            index += 1
            continue
        end = _end(lines, index)
        parts += [lines[start : index - len(head)], _table(titles, head, lines[index:end])]
        start = index = end
    return [*parts, lines[start:]]


def is_data(passage: Passage) -> bool:
    """Whether a line is a row of figures, with few words and no label."""
    figures = _figures(passage)
    keyed_by_time = figures and passage[-1].column and conditions_in(passage)
    if (len(echoes(figures)) < 2 and not keyed_by_time) or passage.find("labels"):
        return False
    within = {index for figure in figures for index in range(figure.start, figure.end)} | passage.covered("maturity")
    words = sum(token.text.islower() for index, token in enumerate(passage) if index not in within)
    return words <= (3 * len(figures) + 4 if passage[-1].column > 1 else len(figures) + 1) and passage[-1].text != "."


def _has_key(titles: list[Passage], data: Line) -> bool:
    """Whether the first of a row's cells is a condition, as in a table of price bands."""
    first = _passage(data.cells[0])
    return len(data.cells) > 1 and bool(
        titles[0] and not fields_named(titles[0]) and conditions_in(keyed(titles[0], first))
    )


def _figures(passage: Passage) -> list[Figure]:
    return [figure for figure in figures_in(passage) if not figure.weak and figure.start >= numbering(passage)]


def _head(above: list[Line], data: Line, apart: set[Line]) -> list[Line]:
    """The lines of column titles over a table's first row."""
    head: list[Line] = []
    for line in reversed(above[-MOST_HEAD_LINES:]):
        passage = Passage.of(line)
        if (data.ruled and not line.ruled) or numbering(passage) or dates_in(passage):
            break
        if any(figure.telling for figure in _figures(passage)):
            break
        if not line.ruled and _is_text(line, data, ends_paragraph=bool(head) and head[0] in apart):
            break
        if head and head[0].ruled and not line.ruled:
            break
        head.insert(0, line)
    while len(data.cells) == 1 and head and not Passage.of(head[0]).find("labels"):
        head.pop(0)
    return head


def _is_text(line: Line, data: Line, ends_paragraph: bool) -> bool:
    passage = Passage.of(line)
    if not passage or passage[-1].text in (".", ":") or (passage.find("role") and passage.find("instrument_type")):
        return True
    if len(line.cells) > 1 or len(passage.distinct("labels")) > 1:
        return False
    across = sum(line.cells[0].overlap(cell) > 0 for cell in data.cells) > 1
    return across or (len(data.cells) > 1 and (ends_paragraph or bool(passage.find("issuer"))))


def _titles(head: list[Line], data: Line) -> list[Passage]:
    """Each column's title: one for each cell of a row, or in flattened text one for each figure."""
    if len(data.cells) == 1:
        passage = Passage.of(*head)
        starts = [mention.start for mention in passage.distinct("labels")]
        if sum(passage[start].opens_line for start in starts) == len(starts) and len(starts) != len(_values(data)):
            return []
        return [passage.part(start, end) for start, end in pairwise([*starts, len(passage)])]
    columns: list[list[Word]] = [[] for _ in data.cells]
    for line in head:
        for index, cell in _placed(line, data):
            if not cell.words or cell.words[0] not in columns[index]:  # a tall cell is in every row that it spans
                columns[index] += cell.words
    return [_passage(Cell(tuple(words), 0, 0)) for words in columns]


def _placed(line: Line, model: Line) -> list[tuple[int, Cell]]:
    """A line's cells, each with the column of the model row that it stands in."""
    if len(line.cells) == len(model.cells):
        return list(enumerate(line.cells))
    if line.ruled:
        return [(n, cell) for cell in line.cells for n, column in enumerate(model.cells) if cell.overlap(column) > 5]
    cells = [part for cell in line.cells for part in _parted(cell, model)]
    return [(max(range(len(model.cells)), key=lambda n: cell.overlap(model.cells[n])), cell) for cell in cells]


def _parted(cell: Cell, model: Line) -> list[Cell]:
    """Titles so close that they read as one cell part at their capitals and brackets."""
    if sum(cell.overlap(column) > 0 for column in model.cells) < 2:
        return [cell]
    lefts = [column.left for column in model.cells]
    runs: list[list[Word]] = []
    for word in cell.words:
        reach = model.height / 2 if word.method == "ocr" and word.text[0].isdigit() else 1.5
        if not runs or word.text.istitle() or any(abs(word.box[0] - left) < reach for left in lefts):
            runs.append([])
        runs[-1].append(word)
    return [Cell(tuple(run), run[0].box[0], run[-1].box[2]) for run in runs]


def _end(lines: list[Line], first: int) -> int:
    def belongs(line: Line) -> bool:
        passage = Passage.of(line)
        if lines[first].ruled:
            return line.ruled and len(line.cells) >= len(lines[first].cells) - 1 and not passage.find("labels")
        return is_data(passage) or (len(line.cells) > 1 and is_symbol(passage[0]) and not passage.find("labels"))

    end = first + 1
    for index in range(first + 1, len(lines)):
        passage = Passage.of(lines[index])
        if index - end > MOST_LINES_BETWEEN or passage.find("labels") or passage.at("note", 0):
            break
        if belongs(lines[index]):
            end = index + 1
    return end


def _table(titles: list[Passage], head: list[Line], data: list[Line]) -> Table:
    table, model = Table(), data[0]
    records: list[tuple[list[Passage], Scope]] = []
    for line in data:
        passage = Passage.of(line)
        if len(model.cells) == 1:
            values, scope = _values(line), _flat_scope(passage)
        else:
            values = _cells(line, model, len(titles))
            scope = _scope(titles, values) if values else Scope()
        unnamed = len(data) > 1 and not scope and any(map(_holds_symbols, titles, values))
        if len(values) == len(titles) and _figures(passage) and not unnamed:
            records.append((values, scope))
        elif _figures(passage) or symbol_lists(passage):
            table.rows.append(Row(passage, passage, known=False))
    others = [n for n, title in enumerate(titles) if title and not fields_named(title)]
    keys = [n for n in others if any(conditions_in(keyed(titles[n], values[n])) for values, _ in records)]
    firms = next((n for n in others if n not in keys and _holds_firms(titles[n])), None)
    for values, scope in records:
        own = tuple(keyed(titles[n], values[n]) for n in keys if values[n])
        scope = scope if firms is None or not values[firms] else replace(scope, firms=(values[firms].text,))
        table.rows += [Row(t, v, scope, keys=own) for t, v in zip(titles, values, strict=True) if v and fields_named(t)]
    table.rows += [] if records else [Row(title, Passage([])) for title in titles if fields_named(title)]
    for index in (n for n in others if n not in keys):
        cells = {values[index].text: values[index] for values, _ in records if values[index]}
        of_title = len(cells) == 1 and (
            index == firms or titles[index].find("issuer") or titles[index].plain(0) in ISSUER
        )
        (table.particulars if of_title else table.details).append(
            keyed(titles[index], *(v[index] for v, _ in records[: 1 if of_title else None]))
        )
    return table


def _holds_firms(title: Passage) -> bool:
    return bool(keyed(title).find("participant")) and title.plain(0) not in ISSUER


def _cells(line: Line, model: Line, columns: int) -> list[Passage]:
    if len(line.cells) != columns and line.words[0].line:
        return []  # in a text file, nothing shows which cell is the empty one
    words: list[list[Word]] = [[] for _ in range(columns)]
    for index, cell in _placed(line, model):
        words[index] += cell.words
    return [_passage(Cell(tuple(column), 0, 0)) for column in words]


def _values(line: Line) -> list[Passage]:
    passage = Passage.of(line)
    return [passage.part(group[0].start, group[0].end) for group in echoes(_figures(passage))]


def _flat_scope(passage: Passage) -> Scope:
    return Scope(next(iter(symbol_lists(passage)), ()), next(iter(maturities(passage)), None))


def _scope(titles: list[Passage], values: list[Passage]) -> Scope:
    others = [(title, value) for title, value in zip(titles, values, strict=True) if not fields_named(title)]
    named = [value for title, value in others if _holds_symbols(title, value)]
    announced = [(v.text,) if SYMBOL.fullmatch(v.text) else symbol_list(v, 0, announced=True)[0] for v in named]
    whole = [symbols for _, value in others for symbols, end in [symbol_list(value, 0)] if end == len(value)]
    ranks = [rank for title, value in others for rank in maturities(value) or maturities(Passage([*title, *value]))]
    return Scope(next(filter(None, announced or whole), ()), next(iter(ranks), None))


def _holds_symbols(title: Passage, value: Passage) -> bool:
    return bool(value and title.find("symbol") and not fields_named(title))


def _passage(cell: Cell) -> Passage:
    return Passage(replace(token, opens_cell=False) for token in Passage.of(Line((cell,), 0, 0, 0)))
