"""An outline -> a reading of each of its passages."""

from dataclasses import replace
from itertools import zip_longest

from bvbextract.language.labels import is_caption
from bvbextract.language.names import distinct_firms
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import Scope, symbol_list
from bvbextract.language.vocabulary import vocabulary
from bvbextract.layout.footnotes import opening
from bvbextract.layout.outline import Outline
from bvbextract.meaning.claims import Reading, Said
from bvbextract.meaning.exemptions import announces_exemptions
from bvbextract.meaning.harmless import harmless_kind, is_name
from bvbextract.meaning.heading import Heading
from bvbextract.meaning.outcomes import accounted
from bvbextract.meaning.rows import read_row, scope_of
from bvbextract.meaning.sentences import Place, read_sentence
from bvbextract.meaning.values import Context

MOST_PIECES = 10


def readings_of(outline: Outline, heading: Heading) -> list[Reading]:
    """In the order of the page."""
    context = _context(outline, heading)
    readings = [
        each if each.about else _or_harmless(each, context) for row in outline.rows for each in read_row(row, context)
    ]
    figures = {
        (claim.field.replace("monthly_", ""), claim.value)
        for reading in readings
        for claim in reading.claims
        if claim.value
    }
    context = replace(context, tabled=frozenset(figures))
    readings += [*_sentences(outline, context), *(_scrap(scrap, context) for scrap in outline.scraps)]
    titles = {tuple(reading.passage.words): reading for reading in readings if not reading.claims}  # rows share them
    readings = sorted([*(reading for reading in readings if reading.claims), *titles.values()], key=_position)
    for index, reading in enumerate(readings):
        beside = (other.outcome == "harmless" for other in readings[max(index - 1, 0) : index + 2])
        if reading.outcome == "unknown" and is_name(reading.passage) and any(beside):
            readings[index] = _harmless(reading.passage, "signature")
    return readings


def _position(reading: Reading) -> tuple[int, float, float]:
    word = reading.passage[-1 if reading.part == "row" else 0].word
    return word.page, word.line or round(word.box[1] / 4), word.box[0]


def _context(outline: Outline, heading: Heading) -> Context:
    scopes = [scope for row in outline.rows for scope in (row.scope, *map(scope_of, row.heads))]
    sources = [*(name.source for name in heading.names), *(source for _, source in heading.lists[:1])]
    return Context(
        english=outline.english,
        symbols=frozenset(heading.symbols).union(*(scope.symbols for scope in scopes)),
        firms=distinct_firms([*(name.text for name in heading.firms), *(f for scope in scopes for f in scope.firms)]),
        names=frozenset(token.plain for name in heading.names for token in name.source),
        parties=frozenset(word for source in sources for word in source.words),
        instrument_type=heading.instrument_type and heading.instrument_type[0],
        marked=any(row.flattened_marks for row in outline.rows),
    )


def _sentences(outline: Outline, context: Context) -> list[Reading]:
    listed, readings = False, list[Reading]()
    for sentence in outline.sentences:
        cover = sentence in outline.cover
        about, scope = _marked(outline, outline.footnotes.get(sentence), context)
        titled = cover or sentence in outline.heading or sentence in outline.captions
        place = Place("title" if titled else "note", about, scope, listed, cover)
        own = _in_pieces(sentence, place, context)
        if cover and _is_for_others(sentence, context):
            own = [Reading(sentence, "note", outcome="unknown")]
        is_item = own[0].outcome == "unknown" or any(claim.value is None for claim in own[0].claims)
        listed = announces_exemptions(sentence) or (listed and is_item)
        readings += own
    for reading, following in zip_longest(readings, readings[1:]):
        items = following and (following.outcome == "unknown" or any(c.value is None for c in following.claims))
        if announces_exemptions(reading.passage) and not reading.claims and not items and reading.outcome == "used":
            reading.outcome = "unknown"
    return readings


def _is_for_others(sentence: Passage, context: Context) -> bool:
    """Whether a message names only symbols that its sheet lacks, so that the wrong file may be attached."""
    named = {symbol for cue in sentence.find("symbol") for symbol in symbol_list(sentence, cue.end, announced=True)[0]}
    return bool(named and context.symbols) and named.isdisjoint(context.symbols)


def _marked(outline: Outline, mark: str | None, context: Context) -> tuple[tuple[str, ...], Scope]:
    """A footnote belongs to the figures, or to the symbols, that bear its mark."""
    rows = [row for row in outline.rows if mark in row.whole.marks and row.fields] if mark else []
    fields = tuple(dict.fromkeys(field for row in rows for field in row.fields))
    if len({row.scope for row in rows}) == 1 and rows[0].scope:
        return fields, rows[0].scope
    marked = (
        [token.text for token in outline.whole if mark in token.marks and token.text in context.symbols] if mark else []
    )
    symbols = dict.fromkeys([*marked, *(symbol for row in rows for symbol in row.scope.symbols)])
    return fields, Scope(tuple(symbols)) if symbols.keys() != context.symbols else Scope()


def _in_pieces(sentence: Passage, place: Place, context: Context) -> list[Reading]:
    """Lines with no full stop run together, so what is not known as one sentence may be as several."""

    def read(piece: Passage) -> Reading:
        bare = opening(piece) == len(piece) or len(piece.text) <= 2
        return _harmless(piece, "numbering") if bare else _or_harmless(read_sentence(piece, place, context), context)

    whole = read(sentence)
    starts = (n for n, token in enumerate(sentence) if n and token.opens_cell and token.capital)
    cuts = [n for n in starts if sentence[n - 1].text not in vocabulary().wordings["grammar"].words][:MOST_PIECES]
    passing: dict[int, list[Reading]] = {0: []}
    for end in [*cuts, len(sentence)] if cuts and whole.outcome == "unknown" else ():
        for start in list(passing):
            if (reading := read(sentence.part(start, end))).outcome != "unknown":
                passing[end] = [*passing[start], reading]
                break
    return passing.get(len(sentence), [whole])


def _scrap(scrap: Passage, context: Context) -> Reading:
    if len(scrap.text) <= 2 or all(t.kind == "sign" or (t.kind == "number" and len(t.text) <= 2) for t in scrap):
        return _harmless(scrap, "numbering")
    titles = accounted(Reading(scrap, "row"), Said(kinds=["caption"]), context)
    if titles.outcome != "unknown":
        return titles
    reading = _or_harmless(read_sentence(scrap, Place("note"), context), context)
    return titles if reading.outcome == "unknown" and is_caption(scrap) else reading


def _or_harmless(reading: Reading, context: Context) -> Reading:
    """What names the sheet's parties, or gives a figure for a footnote mark, is never beside the point."""
    idle = (
        reading.outcome == "used"
        and (reading.part == "note" or not reading.passage.find("role"))
        and not reading.claims
        and not reading.terms
    )
    kind = harmless_kind(reading.passage) if reading.outcome == "unknown" or idle else None
    bears = (reading.about and reading.claims) or not context.parties.isdisjoint(reading.passage.words)
    return _harmless(reading.passage, kind.kind) if kind and not bears else reading


def _harmless(passage: Passage, kind: str) -> Reading:
    return Reading(passage, "note", outcome="harmless", kind=kind)
