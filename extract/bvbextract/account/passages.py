"""The account of a document's passages, and a finding for each that is unknown and for each field that it may touch."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from bvbextract.language.conditions import conditions_in
from bvbextract.language.dates import dates_in
from bvbextract.language.figures import figures_in
from bvbextract.language.passage import Passage, evidence_of
from bvbextract.meaning.claims import Reading
from bvbextract.meaning.owners import namings
from bvbextract.words import Page, Word
from bvbschemas import evidence
from bvbschemas.parameters import ESSENTIAL, PARAMETERS
from bvbschemas.sheet import Finding
from bvbschemas.text import some
from bvbschemas.wording import label

# The parameters that take a unit which few others do
SUGGESTS = {
    "seconds": ["max_requote_time"],
    "minutes": ["max_requote_time"],
    "sessions": ["max_absent_sessions"],
    "days": ["min_term", "max_absent_sessions"],
    "months": ["min_term", "max_absent_sessions"],
    "series": ["min_series", "eligible_series"],
}
MOST_GARBLED_WORDS = 2
DATE_LIKE = re.compile(r"\b(19|2[0O])[\dO]{2}\b(?! de)|\d\w?[.,/-]\w\w?[.,/-]\w\w")  # a year, or three parts


def names_of(readings: list[Reading]) -> dict[int, str]:
    """What `--set` calls each unknown passage, by its place in the list. A parameter's row goes by that name."""
    seen: Counter[str] = Counter()
    names: dict[int, str] = {}
    by_text: dict[str, str] = {}  # a footer may be on every page
    for index, reading in enumerate(readings):
        if reading.outcome == "unknown":
            part, text = "row" if reading.part == "row" else "note", reading.passage.text
            own = reading.about[0] if reading.part == "row" and reading.about else by_text.get(text)
            seen[part] += not own
            names[index] = by_text[text] = own or f"{part}_{seen[part]}"
    return names


def account_of(readings: list[Reading], names: dict[int, str]) -> tuple[evidence.Passage, ...]:
    return tuple(
        evidence.Passage(
            outcome=reading.outcome,
            kind=reading.kind if reading.outcome != "unknown" else None,
            field=names.get(index),
            text=reading.passage.text,
            places=tuple(dict.fromkeys(map(_place, _lines(reading.passage.words)))),
        )
        for index, reading in enumerate(readings)
    )


def findings_on(reading: Reading, name: str, stated: set[str]) -> Iterator[Finding]:
    """`stated` are the fields that understood passages give."""
    passage, words = reading.passage, list(dict.fromkeys(f'"{token.text[:40]}"' for token in reading.leftovers))
    what = (
        f"The row of the {label(name)}" if name in PARAMETERS else "This row" if reading.part == "row" else "This text"
    )
    which = f" (because of {some(words, 4)})" if 0 < 2 * len(words) < len(passage) else ""
    message = f"{what} was not understood{which}: {passage.quoted}"
    yield Finding(code="not_understood", field=name, message=message, evidence=passage.evidence)
    for field in dict.fromkeys(_touched(reading, stated)):
        days = [str(day) for date in dates_in(passage) for day in date.readings] if field == "effective_from" else []
        message = f"The {label(field)} may depend on {name}, which was not understood."
        if field != name:
            yield Finding(
                code="not_understood",
                field=field,
                candidates=tuple(days),
                message=message,
                follows=name,
                evidence=passage.evidence,
            )


def revisions_of(pages: list[Page], notes: int) -> Iterator[Finding]:
    revisions = (revision for page in pages for revision in page.revisions if revision.words)
    for number, revision in enumerate(revisions, start=notes + 1):
        place = evidence_of(list(revision.words))
        message = f'The document may not be final, for this text is {revision.what}: "{place.text}"'
        yield Finding(code="not_understood", field=f"note_{number}", message=message, evidence=(place,))


def _touched(reading: Reading, stated: set[str]) -> Iterator[str]:
    passage = reading.passage
    yield from reading.about
    yield from (claim.field for claim in reading.claims)
    yield from ("max_spread" for term in reading.terms if term.name == "basis" and term.unit != "value")
    kinds = {condition.kind for condition in conditions_in(passage)}
    yield from ["variants"] * bool(kinds and (reading.claims or reading.about) and reading.part != "title")
    yield from (field for kind, field in (("hours", "hours"), ("last_day", "effective_until")) if kind in kinds)
    named = [name.name for name in namings(passage)]
    yield from (field for field in named if field in ESSENTIAL and reading.part != "row")
    yield from (field for field in (*named, *_suggested(reading)) if field not in stated)
    for day in (term.condition for term in reading.terms if term.name == "first_day" and term.condition):
        near = passage.part(min(day.places) - passage.scanned, day.end + 1).tokens
        yield from ["effective_from"] * any(
            token.weighty or (token in near and not token.text.isupper()) for token in reading.leftovers
        )
    yield from ["effective_from"] * (_has_start(passage) and "effective_from" not in stated)


def _suggested(reading: Reading) -> Iterator[str]:
    passage = reading.passage
    garbled = (
        passage.scanned
        and sum(not token.known and token.kind == "word" for token in passage if not token.capital) > MOST_GARBLED_WORDS
    )
    valued = any(figure.telling or figure.unit != "bare" for figure in figures_in(passage)) or reading.part == "row"
    if garbled and passage.covered("topic", "bound", "labels", "not_applicable", "side"):
        yield from (field for field in PARAMETERS if field not in (*ESSENTIAL, "min_monthly_presence"))
    if valued or passage.scanned:
        yield from (field for unit in passage.distinct("unit") for field in SUGGESTS.get(unit.name, ()))
        yield from ["min_instruments"] * bool(
            passage.find("unit.instruments") and passage.scanned and passage.find("bound.min")
        )
        lapses, resumes = ({m.name for m in passage.wordings.get(kind, ())} for kind in ("ask_waiver", "ask_resumed"))
        yield from ["ask_waiver_below"] * (len(lapses - {"may", "never", "0"}) > 1 or resumes >= {"0", "1"})


def _has_start(passage: Passage) -> bool:
    return bool(dates_in(passage) or (passage.find("start") and DATE_LIKE.search(passage.text)))


def _lines(words: list[Word]) -> Iterator[list[Word]]:
    for _, run in groupby(words, key=lambda word: (word.page, word.line or round(word.box[3] / 4))):
        yield list(run)


def _place(words: list[Word]) -> evidence.Place:
    place = evidence_of(words)
    return evidence.Place(page=place.page, box=place.box, line=place.line)
