"""Findings for the rows and notes that were not understood."""

from collections import Counter
from collections.abc import Iterator

from bvbextract.language.dates import dates_in
from bvbextract.language.figures import figures_in
from bvbextract.language.passage import Passage, name_of
from bvbextract.meaning.claims import Claim, Stray, claim_from, not_understood, suits
from bvbextract.meaning.owners import breaks_around, is_unrelated, namings
from bvbextract.meaning.rows import fields_named
from bvbschemas.base import plain
from bvbschemas.parameters import ESSENTIAL, PARAMETERS
from bvbschemas.sheet import Finding
from bvbschemas.wording import label

MOST_GARBLED_WORDS = 5

# Units that few parameters take.
SUGGESTS = {
    "seconds": ["max_requote_time"],
    "minutes": ["max_requote_time"],
    "sessions": ["max_absent_sessions"],
    "days": ["min_term"],
    "months": ["min_term"],
    "series": ["min_series", "eligible_series"],
}


def unanswered(sentences: list[Passage], claims: list[Claim]) -> Iterator[Claim]:
    """Parameters that the text names in full, but for which no figure was found."""
    stated = {claim.field for claim in claims}
    for sentence in sentences:
        for mention in sentence.distinct("labels"):
            fields = fields_named(sentence.part(mention.start))
            if len(fields) == 1 and fields[0] not in {*stated, *ESSENTIAL} and mention.weight > 2:
                stated.add(fields[0])
                yield not_understood(fields[0], sentence, "is named, but with no figure that could be read")
        for field in _idioms(sentence):
            if field not in stated:
                stated.add(field)
                yield not_understood(field, sentence, "may be set here")
        for field in [*_lost_figures(sentence), *_lost_units(sentence)]:
            if field not in stated:
                stated.add(field)
                yield not_understood(field, sentence, "has no figure that could be read")


def passed_over(passages: list[Passage], claims: list[Claim]) -> Iterator[Claim]:
    """Parameters that a scan names, however briefly, in words that gave no claim: two rows may have run together."""
    stated = {*ESSENTIAL, *(claim.field for claim in claims)}
    for passage in (passage for passage in passages if passage[0].word.method == "ocr"):
        words = set(passage.words)
        own = [claim for claim in claims if not words.isdisjoint(claim.source.words)]
        for field in _named_besides(passage, own):
            if field not in stated:
                stated.add(field)
                yield not_understood(field, passage, "may be set here")


def _named_besides(passage: Passage, claims: list[Claim]) -> Iterator[str]:
    claimed = {claim.field for claim in claims}
    for mention in (m for m in passage.distinct("labels") if m.weight > 1 and (m.start or not claimed)):
        fields = fields_named(passage.part(mention.start))
        yield from fields if claimed.isdisjoint(fields) else ()
    if any(claim.tabled and claim.doubt == "not_understood" for claim in claims):  # it may be prose, and no row
        cued = (name_of(mention) for mention in passage.find("prose"))
        yield from (field for field in cued if any(f.unit != "bare" and suits(field, f) for f in figures_in(passage)))


def illegible(passages: list[Passage], claims: list[Claim]) -> Iterator[Claim]:
    """Where much of a scan's text is garbled, finding no word of a parameter does not show that it has none."""
    garbled = {
        passage: sum(token.kind == "word" and token.word.unsure and not token.known for token in passage)
        for passage in passages
        if passage.covered("labels", "topic", "bound", "ask", "holding", "not_applicable")
    }
    if sum(garbled.values()) > MOST_GARBLED_WORDS:
        stated = {*ESSENTIAL, *(claim.field for claim in claims)}
        worst = max(garbled, key=garbled.__getitem__)
        for field in (field for field in PARAMETERS if field not in stated):
            yield not_understood(field, worst, "may be set in text that could not be read, such as")


def _idioms(sentence: Passage) -> Iterator[str]:
    """Parameters named beside "one session" or "one month", which no other check minds as it may be an idiom."""
    for figure in figures_in(sentence):
        for field in SUGGESTS.get(figure.unit, ())[:1] if figure.weak else ():
            cued = figure.unit in ("sessions", "minutes") and sentence.find(f"prose.{field}")
            labelled = any(field in fields_named(sentence.part(m.start)) for m in sentence.find(f"labels.{field}"))
            if labelled or (cued and sentence.plain(figure.start) != "a"):
                yield field


def _lost_figures(sentence: Passage) -> Iterator[str]:
    """Parameters for which a scan has a cue and a unit but no number, as in "at least | months" or "S sessions"."""
    read = {index for figure in figures_in(sentence) for index in range(figure.start, figure.end)}
    bounds = sentence.covered("bound")
    for unit in sentence.distinct("unit"):
        lead = range(unit.start - 4, unit.start + 1)
        rivals = [rival for token in sentence.part(unit.start - 2, unit.start) for rival in token.word.rivals]
        counted = bounds.intersection(lead) or any(map(str.isdecimal, rivals))
        if sentence[unit.start].word.method == "ocr" and counted and read.isdisjoint(lead[2:]):
            fields = ["min_instruments"] if name_of(unit) == "instruments" else SUGGESTS.get(name_of(unit), [])
            yield from (field for field in fields if sentence.find(f"prose.{field}"))


def _lost_units(sentence: Passage) -> Iterator[str]:
    """Parameters with a cue, a bound and a number, but no known unit, as in "for at least 12 rnonlhs"."""
    names, leads = namings(sentence), sentence.covered("bound", "link")
    for figure in figures_in(sentence):
        opens = breaks_around(sentence, figure, "clause")[0]
        led = figure.unit == "bare" and not figure.spelled and figure.start - 1 in leads
        if led and not is_unrelated(sentence, figure, names):
            yield from (name_of(name) for name in names if opens <= name.start < figure.start)


def findings_on(strays: list[Stray], claims: list[Claim], stated: set[str]) -> Iterator[Finding]:
    """Each stray gets a field of its own, such as `row_1`, so that it can be accepted by name."""
    seen: Counter[str] = Counter()
    stated = stated | {claim.field for claim in claims}
    for kind, source in {stray.source.text: (stray.kind, stray.source) for stray in strays}.values():
        seen[kind] += 1
        name, message = f"{kind}_{seen[kind]}", f"This {kind} was not understood: {source.quoted}"
        yield Finding(code="not_understood", field=name, message=message, evidence=source.evidence)
        yield from _may_set(name, source, stated)
    for claim in claims:
        if claim.doubt == "not_understood" and claim.tabled:  # another row may have run into it
            yield from _may_set(f"the row of the {label(claim.field)}", claim.source, stated)


def _may_set(name: str, source: Passage, stated: set[str]) -> Iterator[Finding]:
    """Findings on what a passage may set and nothing else does, which is added to `stated`."""
    for field, value, words in _suggestions(source):
        if field not in stated:
            stated.add(field)
            message = f"The {label(field)} may be what {name} sets."
            candidates = (value,) if value else ()
            yield Finding(
                code="not_understood", field=field, candidates=candidates, message=message, evidence=words.evidence
            )


def _suggestions(source: Passage) -> Iterator[tuple[str, str | None, Passage]]:
    """The fields that a passage may set, each with its value, if one was read, and its words."""
    for figure in figures_in(source):
        counts = figure.unit == "instruments" and source.find("count")
        fields = ["min_instruments"] if counts else SUGGESTS.get(figure.unit, [])
        if (
            figure.unit in ("bare", "instruments")
            and figure.start - 1 in source.covered("below")
            and source.find("ask")
        ):
            fields = ["ask_waiver_below"]
        for field in fields:
            if value := claim_from(field, figure, source, english=False).value:
                yield field, plain(value), source.part(figure.start, figure.end)
    if any(token.word.method == "ocr" for token in source):  # a scan may have lost the figure, or part of the label
        by_unit = (field for unit in source.distinct("unit") for field in SUGGESTS.get(name_of(unit), [])[:1])
        yield from ((field, None, source) for field in (*by_unit, *map(name_of, namings(source))))
    for date in dates_in(source):
        if date.readings and not source.find("end"):
            yield "effective_from", str(date.readings[0]), source.part(date.start, date.end)
