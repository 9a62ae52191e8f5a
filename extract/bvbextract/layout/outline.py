"""Pages -> passages: the title, the rows of the tables, the sentences around them, and the scraps that are left."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from bvbextract.language.parties import firms_in
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import Scope, scopes_in
from bvbextract.language.vocabulary import vocabulary
from bvbextract.layout.blocks import Block, blocks_of
from bvbextract.layout.columns import split_columns
from bvbextract.layout.footnotes import footnote_marks
from bvbextract.layout.furniture import without_furniture
from bvbextract.layout.lines import lines_of, set_apart
from bvbextract.layout.reflow import reflowed
from bvbextract.layout.rows import Row, Table
from bvbextract.layout.sentences import paragraph_starts, sentences_of
from bvbextract.layout.tables import split_tables
from bvbextract.words import Line, Page, Word


@dataclass(frozen=True)
class Outline:
    """Every word of a document is in one of its rows, sentences or scraps."""

    rows: list[Row]
    sentences: list[Passage]
    heading: list[Passage]  # those of the sentences that may name the firm, the instruments and the start
    captions: list[Passage]  # those that say whom or what one of several tables is for
    cover: list[Passage]  # those of the message that it came with
    footnotes: dict[Passage, str]  # and those that belong to a mark
    scraps: list[Passage]  # column titles, letterheads and whatever else stands outside the flow
    whole: Passage
    english: bool


def outline_of(pages: list[Page]) -> Outline:
    printed = [lines_of(page) for page in pages if not page.cover]
    flow = without_furniture(printed)
    lines = reflowed(flow)
    breaks = paragraph_starts(lines)
    heading: list[Passage] = []
    sentences: list[Passage] = []
    tables: list[tuple[Table, list[Passage]]] = []  # each with the sentences that lead up to it
    recent: list[Passage] = []
    for is_table, group in groupby(_parts(lines), key=lambda part: isinstance(part, Table)):
        run = list(group)
        if not is_table:
            recent = sentences_of([line for block in run if isinstance(block, Block) for line in block.lines], breaks)
            sentences += recent
            heading += [sentence for sentence in recent if not tables or _is_title(sentence)]
        for table in (table for table in run if isinstance(table, Table)):
            heading += table.particulars
            sentences += table.particulars + table.details
            recent = recent + table.particulars
            tables += [(table, recent)] if table.rows else []
    repeated = _repeat([table for table, _ in tables])
    rows = [
        replace(row, scope=row.scope or _introduced(lead)) if repeated else row
        for table, lead in tables
        for row in table.rows
    ]
    captions = [lead[-1] for _, lead in tables if repeated and _introduced(lead[-1:])]
    heads = {word for row in rows for head in row.heads for word in head.words}
    heading, sentences = ([s for s in each if not heads or s[-1].word not in heads] for each in (heading, sentences))
    footnotes = footnote_marks(sentences)
    covers = (lines_of(page) for page in pages if page.cover)
    cover = [sentence for own in covers for sentence in sentences_of(own, paragraph_starts(own))]
    sentences += cover
    furniture = [line for page in printed for line in page if line not in set(flow)]
    taken = {
        _spot(t.word) for part in (*sentences, *(p for r in rows for p in (r.whole, *r.heads, *r.keys))) for t in part
    }
    whole, words = Passage.of(*lines), vocabulary()
    english = sum(t.plain in words.english for t in whole) > sum(t.plain in words.romanian for t in whole)
    scraps = list(_scraps(lines + furniture, taken))
    return Outline(rows, sentences, heading, captions, cover, footnotes, scraps, whole, english)


def _parts(lines: list[Line]) -> Iterator[Block | Table]:
    apart = set_apart(lines)
    for part in split_columns(lines, apart):
        yield from [part] if isinstance(part, Table) else split_tables(blocks_of(part, apart))


def _is_title(sentence: Passage) -> bool:
    keyed = sentence.at("symbol", 0) or (sentence.at("descriptive", 0) and ":" in sentence.text[:30])
    return bool(
        keyed or (sentence.plain(0).startswith("paramet") and sentence.find("role") and not sentence.find("labels"))
    )


def _repeat(tables: list[Table]) -> bool:
    """Tables that repeat each other's parameters are each for the symbols or the firm named just before them."""
    plain = [{tuple(row.fields) for row in table.rows if not row.scope and not row.keys} for table in tables]
    return sum(map(len, plain)) > len(set[tuple[str, ...]]().union(*plain))


def _introduced(sentences: list[Passage]) -> Scope:
    scope = next((scopes[-1] for sentence in reversed(sentences) if (scopes := scopes_in(sentence))), Scope())
    firms = next((firms for sentence in reversed(sentences) if (firms := firms_in([sentence], None))), [])
    return replace(scope, firms=tuple(firm.text for firm in firms))


def _scraps(lines: list[Line], taken: set[object]) -> Iterator[Passage]:
    for line in lines:
        if left := [token for token in Passage.of(line) if _spot(token.word) not in taken]:
            taken.update(_spot(token.word) for token in left)  # a merged cell is in every row that it spans
            stops = [
                n
                for n in range(1, len(left))
                if left[n - 1].word.text.endswith(".") and left[n - 1].text == "." and left[n].text.istitle()
            ]
            yield from (Passage(left[start:end]) for start, end in pairwise([0, *stops, len(left)]))


def _spot(word: Word) -> object:
    return word.page, word.line, word.box
