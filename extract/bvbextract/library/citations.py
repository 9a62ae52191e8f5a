"""Which passage a term was read from."""

from collections.abc import Iterator

from bvbschemas.evidence import Evidence, Place
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Sheet


def read_only_from(sheet: Sheet, field: str) -> list[str]:
    """The terms that nothing but this passage gives. While there is one, it is not harmless."""
    own = [each for each in sheet.passages if each.field == field]
    places = [place for each in own for place in each.places]
    doubted = dict.fromkeys(each.field for each in sheet.findings if each.follows == field)
    start = sheet.evidence.get("effective_from", ())  # which an unknown passage may give with no doubt of its own
    is_given = any(each.field == "effective_from" for each in sheet.decisions)
    if not is_given and any(cited.text in each.text for cited in start for each in own):
        doubted["effective_from"] = None
    return [
        name
        for name in doubted
        if any(cited and all(_lies_in(each, places) for each in cited) for cited in evidence_of_term(sheet, name))
    ]


def evidence_of_term(sheet: Sheet, name: str) -> Iterator[tuple[Evidence, ...]]:
    """For each obligation and variant that states it."""
    if name in ("kind", "effective_from", "effective_until"):
        yield sheet.evidence.get(name, ())
    for each in sheet.obligations:
        if name in PARAMETERS and each.parameters[name].state == "stated":
            yield each.parameters[name].evidence
        if name == "hours" and each.hours:
            yield each.hours.evidence
        yield from (variant.evidence for variant in each.variants if name in ("variants", *variant.parameters))


def _lies_in(evidence: Evidence, places: list[Place]) -> bool:
    if not evidence.box:
        return any(evidence.line == place.line for place in places)
    left, top, right, bottom = evidence.box
    boxes = (place.box for place in places if place.box and place.page == evidence.page)
    return any(box[0] < right and left < box[2] and box[1] < (top + bottom) / 2 < box[3] for box in boxes)
