"""What a scan would say if its garbled words were guessed at, and does not say as it was read."""

from collections.abc import Iterator
from decimal import Decimal
from math import inf

from bvbextract.language.passage import Passage
from bvbextract.layout.lines import loose_lines
from bvbextract.words import Page, Word
from bvbschemas import Sheet
from bvbschemas.base import plain
from bvbschemas.evidence import Evidence
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Finding
from bvbschemas.wording import label

Lost = tuple[str, object]  # a field, and its value if the guess gives one that is worth offering


def misgivings(read: Sheet, guess: Sheet, pages: list[Page]) -> Iterator[Finding]:
    doubted = {finding.field for finding in read.findings}
    words = [word for page in pages for word in page.words]
    places = {
        field: parameter.evidence
        for obligation in guess.obligations
        for field, parameter in obligation.parameters.items()
        if parameter.evidence
    } | guess.evidence
    for field, value in (*_particulars(read, guess, words), *_parameters(read, guess)):
        if field not in doubted:
            doubted.add(field)
            evidence = tuple(_lines_as_read(place, words) for place in places.get(field, ())[:1])
            quoted = "".join(f': "{place.text}"' for place in evidence) or "."
            yield Finding(
                code="not_understood",
                field=field,
                candidates=(str(value),) if value else (),
                message=f"The {label(field)} may be given here, but a word is garbled{quoted}",
                evidence=evidence,
            )


def _particulars(read: Sheet, guess: Sheet, words: list[Word]) -> Iterator[Lost]:
    for field in ("role", "instrument_type", "effective_from"):
        if getattr(guess, field) not in (None, getattr(read, field)):
            yield field, getattr(guess, field)
    for field in ("participant", "issuer", "product"):  # guessing spoils a name, so only its place counts
        own, other = (
            {w for place in sheet.evidence.get(field, ()) for w in _within(place, words)} for sheet in (read, guess)
        )
        if (other and own.isdisjoint(other)) or field in guess.evidence.keys() - read.evidence.keys():
            yield field, None
    if _symbols(guess) - _symbols(read):
        yield "symbols", None


def _parameters(read: Sheet, guess: Sheet) -> Iterator[Lost]:
    for field in PARAMETERS:
        if all(obligation.parameters[field].state == "not_stated" for obligation in read.obligations):
            for parameter in (obligation.parameters[field] for obligation in guess.obligations):
                if parameter.state != "not_stated":
                    yield field, parameter.value and plain(parameter.value)
        elif _values(read, field) - _values(guess, field) and _values(guess, field) - _values(read, field):
            yield field, None


def _values(sheet: Sheet, field: str) -> set[Decimal | None]:
    """None stands for "not applicable"."""
    parameters = (obligation.parameters[field] for obligation in sheet.obligations)
    return {parameter.value for parameter in parameters if parameter.state in ("stated", "not_applicable")}


def _symbols(sheet: Sheet) -> set[str]:
    return {symbol for obligation in sheet.obligations for symbol in obligation.symbols}


def _lines_as_read(place: Evidence, words: list[Word]) -> Evidence:
    """The whole lines, for the garbled word may be in a label or cue beside the value."""
    if not place.box:
        return place
    level = _within(place.model_copy(update={"box": (0, place.box[1], inf, place.box[3])}), words)
    return next(iter(Passage.of(*loose_lines(level)).evidence), place)


def _within(place: Evidence, words: list[Word]) -> Iterator[Word]:
    left, top, right, bottom = place.box or (0, 0, 0, 0)
    for word in (word for word in words if word.page == place.page):
        if 2 * left <= word.box[0] + word.box[2] <= 2 * right and 2 * top <= word.box[1] + word.box[3] <= 2 * bottom:
            yield word
