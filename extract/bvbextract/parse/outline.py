"""A document's parts: the title, the tables, and the sentences around them."""

from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from statistics import median

from bvbextract.layout import Line, lines_of
from bvbextract.parse.blocks import Block, blocks_of, numbering
from bvbextract.parse.columns import split_columns
from bvbextract.parse.furniture import without_furniture
from bvbextract.parse.passage import Passage
from bvbextract.parse.scopes import Scope, scopes_in
from bvbextract.parse.tables import Table, is_head, split_tables
from bvbextract.parse.tokens import BULLET
from bvbextract.parse.vocabulary import vocabulary
from bvbextract.words import Page

FULL_LINE = 0.6  # of the widest line: a shorter one was ended on purpose, not wrapped


@dataclass(frozen=True)
class Outline:
    heading: list[Passage]  # the sentences that may name the firm, the instruments and the start
    tables: list[Table]
    sentences: list[Passage]
    whole: Passage
    english: bool


def outline_of(pages: list[Page]) -> Outline:
    lines = without_furniture([lines_of(page) for page in pages])
    parts: list[Block | Table] = []
    for part in split_columns(lines):
        parts += [part] if isinstance(part, Table) else split_tables(blocks_of(part))
    breaks = _paragraph_starts(lines)
    heading: list[Passage] = []
    sentences: list[Passage] = []
    tables: list[tuple[Table, Scope]] = []
    recent: list[Passage] = []
    for is_table, group in groupby(parts, key=lambda part: isinstance(part, Table)):
        run = list(group)
        if not is_table:
            recent = _sentences([line for block in run if isinstance(block, Block) for line in block.lines], breaks)
            sentences += recent
            heading += [sentence for sentence in recent if not tables or _is_title(sentence)]
        for table in (table for table in run if isinstance(table, Table)):
            heading += table.particulars
            sentences += table.particulars
            recent = recent + table.particulars
            tables += [(table, _introduced(recent))] if table.rows or table.strays else []
    whole = Passage.of(*lines)
    words = vocabulary()
    english = sum(t.plain in words.english for t in whole) > sum(t.plain in words.romanian for t in whole)
    return Outline(heading, _scoped(tables), sentences, whole, english)


def _is_title(sentence: Passage) -> bool:
    keyed = sentence.at("symbol", 0) or (sentence.at("descriptive", 0) and ":" in sentence.text[:30])
    return bool(
        keyed or (sentence.plain(0).startswith("paramet") and sentence.find("role") and not sentence.find("labels"))
    )


def _introduced(sentences: list[Passage]) -> Scope:
    return next((scopes[-1] for sentence in reversed(sentences) if (scopes := scopes_in(sentence))), Scope())


def _scoped(tables: list[tuple[Table, Scope]]) -> list[Table]:
    """Tables that repeat each other's parameters are each for the symbols named just before them."""
    fields = [name for table, _ in tables for name in {tuple(row.fields) for row in table.rows if not row.scope}]
    if len(fields) == len(set(fields)):
        return [table for table, _ in tables]
    return [
        replace(table, rows=[replace(row, scope=row.scope or scope) for row in table.rows]) for table, scope in tables
    ]


def _paragraph_starts(lines: list[Line]) -> set[Line]:
    """The lines that are not the wrapped rest of the line above."""
    pairs = [(above, line) for above, line in pairwise(lines) if not above.ruled and not line.ruled]
    wraps = [_pitch(above, line) for above, line in pairs if line.text[0].islower() and above.page == line.page]
    usual = median(wraps) if wraps else 1.2
    widest = max((_width(line) for line in lines if len(line.cells) == 1), default=0)
    return set(lines) - {
        line
        for above, line in pairs
        if _pitch(above, line) < 1.35 * usual and _width(above) > FULL_LINE * widest and not _resized(above, line)
    }


def _pitch(above: Line, line: Line) -> float:
    return (line.top - above.top) / max(above.height, line.height, 0.1)


def _width(line: Line) -> float:
    return line.cells[-1].right - line.cells[0].left


def _resized(above: Line, line: Line) -> bool:
    return line.words[0].method == "text" and abs(above.height - line.height) > 0.06 * line.height


def _sentences(lines: list[Line], breaks: set[Line]) -> list[Passage]:
    passage, starts = Passage.of(*lines), []
    for line in lines:
        own = Passage.of(line)
        before = passage[len(starts) - 1]
        unfinished = before.text.islower() and before.minor or before.text in (",", "&", "=")
        listed = before.text == ":" and not own.at("labels", numbering(own))
        fresh = line in breaks and own[numbering(own)].capital and not unfinished and not listed
        item = (BULLET.match(line.text) or numbering(own)) and own.at("labels", numbering(own))
        starts += [
            bool(
                fresh
                or item
                or (len(own) > 1 and is_head(own) and own[0].capital and own.at("column_head", 0) and not unfinished)
            )
        ]
        starts += [False] * (len(own) - 1)
    spans = vocabulary().sentences([token.lemma for token in passage], starts)
    return [passage.part(start, end) for start, end in spans]
