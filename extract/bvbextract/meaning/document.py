"""An outline -> a reading of each of its passages."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from bvbextract.language.labels import is_caption
from bvbextract.language.names import is_firm_alone, same_firm
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import Scope, scopes_in
from bvbextract.layout.footnotes import opening
from bvbextract.layout.outline import Outline
from bvbextract.meaning.claims import Reading
from bvbextract.meaning.heading import Heading
from bvbextract.meaning.leftovers import harmless_kind, is_name
from bvbextract.meaning.rows import read_row
from bvbextract.meaning.sentences import Place, accounted, announces_exemptions, read_sentence
from bvbextract.meaning.values import Context

MOST_PIECES = 10


def readings_of(outline: Outline, heading: Heading) -> list[Reading]:
    """In the order of the page."""
    context = _context(outline, heading)
    readings = [reading for row in outline.rows for reading in read_row(row, context)]
    readings = [_or_harmless(reading) if not reading.about else reading for reading in readings]
    readings += [*_sentences(outline, context), *(_scrap(scrap, context) for scrap in outline.scraps)]
    distinct = {tuple(reading.passage.words): reading for reading in readings if not reading.claims}
    readings = [reading for reading in readings if reading.claims] + list(distinct.values())
    readings.sort(key=_position)
    for index, reading in enumerate(readings):
        beside = (other.outcome == "harmless" for other in readings[max(index - 1, 0) : index + 2])
        if reading.outcome == "unknown" and is_name(reading.passage) and any(beside):
            readings[index] = Reading(reading.passage, "note", outcome="harmless", kind="signature")
    return readings


def _position(reading: Reading) -> tuple[int, float, float]:
    word = reading.passage[-1 if reading.part == "row" else 0].word
    return word.page, word.line or round(word.box[1] / 4), word.box[0]


def _context(outline: Outline, heading: Heading) -> Context:
    rows = outline.rows
    heads = [head for row in rows for head in row.heads]
    scopes = [row.scope for row in rows] + [
        scope for head in heads if not is_firm_alone(head) for scope in scopes_in(head)
    ]
    firms = [name.text for name in heading.firms]
    for firm in [firm for scope in scopes for firm in scope.firms] + [
        head.text for head in heads if is_firm_alone(head)
    ]:
        firms += [] if any(same_firm(firm, other) for other in firms) else [firm]
    return Context(
        english=outline.english,
        symbols=frozenset(heading.symbols).union(*(scope.symbols for scope in scopes)),
        firms=tuple(firms),
        names=frozenset(token.plain for name in heading.names for token in name.source),
        instrument_type=heading.instrument_type and heading.instrument_type[0],
        tabled=bool(rows),
        marked=any(row.flattened_marks for row in rows),
    )


def _sentences(outline: Outline, context: Context) -> Iterator[Reading]:
    listed = False
    for sentence in outline.sentences:
        part: Literal["title", "note"] = "title" if sentence in outline.heading else "note"
        place = replace(_marked(outline, outline.footnotes.get(sentence), context), listed=listed)
        readings = _in_pieces(sentence, context, part, place)
        items = listed and any(claim.value is None for reading in readings for claim in reading.claims)
        listed = items or announces_exemptions(sentence) or (listed and readings[0].outcome == "unknown")
        yield from readings


def _marked(outline: Outline, mark: str | None, context: Context) -> Place:
    """A footnote belongs to the figures, or to the symbol, that bear its mark."""
    rows = [row for row in outline.rows if mark in row.whole.marks and row.fields]
    symbols = [token.text for token in outline.whole if mark in token.marks and token.text in context.symbols]
    if all(row.scope for row in rows) and len({row.scope for row in rows}) == 1:
        return Place(tuple(dict.fromkeys(field for row in rows for field in row.fields)), rows[0].scope)
    symbols += [symbol for row in rows for symbol in row.scope.symbols]
    return Place(
        tuple(dict.fromkeys(field for row in rows for field in row.fields)), Scope(tuple(dict.fromkeys(symbols)))
    )


def _in_pieces(sentence: Passage, context: Context, part: Literal["title", "note"], place: Place) -> list[Reading]:
    """Lines with no full stop run together, so what is not known as one sentence may be as several."""

    def read(piece: Passage) -> Reading:
        if opening(piece) == len(piece):
            return Reading(piece, "note", outcome="harmless", kind="numbering")
        return _or_harmless(read_sentence(piece, context, part, place))

    whole = read(sentence)
    if whole.outcome != "unknown":
        return [whole]
    cuts = [n for n, token in enumerate(sentence) if n and token.opens_cell and token.capital]
    passing: dict[int, list[Reading]] = {0: []}
    for end in [*cuts[:MOST_PIECES], len(sentence)] if cuts else ():
        for start in list(passing):
            if (reading := read(sentence.part(start, end))).outcome != "unknown":
                passing[end] = [*passing[start], reading]
                break
    return passing.get(len(sentence), [whole])


def _scrap(scrap: Passage, context: Context) -> Reading:
    if len(scrap.text) <= 2 or all(
        token.kind == "sign" or (token.kind == "number" and len(token.text) <= 2) for token in scrap
    ):
        return Reading(scrap, "note", outcome="harmless", kind="numbering")
    titles = accounted(Reading(scrap, "row"), context, set(), ["caption"])
    if titles.outcome != "unknown":
        return titles
    reading = _or_harmless(read_sentence(scrap, context, "note"))
    return titles if reading.outcome == "unknown" and is_caption(scrap) else reading


def _or_harmless(reading: Reading) -> Reading:
    """A footnote on a figure is never beside the point."""
    kind = reading.outcome == "unknown" and harmless_kind(reading.passage)
    if not kind or (reading.about and reading.claims):
        return reading
    return Reading(reading.passage, "note", outcome="harmless", kind=kind.kind)
