"""What the library keeps when it is offered a sheet that it has: as JSON, in another e-mail, or as a longer text."""

import hashlib
from collections.abc import Iterable, Iterator
from itertools import chain, count

from bvbextract.library.citations import evidence_of_term
from bvbextract.library.decisions import own
from bvbextract.library.folder import Filed
from bvbextract.library.memory import words
from bvbextract.library.reread import CAME_AGAIN, is_accounted_for
from bvbextract.limits import MOST_CHARACTERS
from bvbschemas.errors import InputError
from bvbschemas.evidence import Evidence
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Finding, Sheet
from bvbschemas.succession.amendments import stated
from bvbschemas.wording import is_passage, label


def further_along(held: Filed, offered: Sheet) -> Sheet:
    """Of two copies of a sheet's JSON, the one that has all the decisions of the other."""
    kept = held.sheet
    ours, theirs = ([(each.field, each.value, each.by, each.at) for each in own(sheet)] for sheet in (kept, offered))
    outdated = held.has_passages and not offered.passages
    if outdated and all(is_accounted_for(each, kept) for each in offered.decisions):
        return kept
    if ours == theirs and offered.passages and not held.has_passages:
        return offered
    if ours == theirs and _terms(kept) == _terms(offered):
        return kept
    if len(theirs) < len(ours) and ours[: len(theirs)] == theirs:
        return kept
    if len(ours) < len(theirs) and theirs[: len(ours)] == ours and not outdated:
        return offered
    cause = f"the copy offered of {offered.source.name} has other figures or decisions than this one, which is kept"
    raise InputError(held.path, cause, "Change the library's copy with --set and --into")


def with_news(held: Sheet, again: Sheet) -> Sheet:
    """The same document came in another e-mail, whose own text may say more. What it adds is never lost unseen."""
    if again.source.file_sha256 == held.source.file_sha256:
        return held
    decided = {each.field for each in held.decisions}
    if again.effective_from and not held.effective_from and "effective_from" not in decided:
        notice = f"{CAME_AGAIN}{again.source.name}, which gives its start date."
        held = held.changed(effective_from=again.effective_from, notices=(*held.notices, notice))
    seen = {each.message for each in (*held.findings, *(f for decision in held.decisions for f in decision.settled))}
    return held.changed(findings=(*held.findings, *(each for each in _news(held, again) if each.message not in seen)))


def halves(whole: Sheet, source: bytes, library: Iterable[Filed]) -> list[Filed]:
    """What was read from the same text file while it was still being copied, and nobody has ruled on."""
    if whole.source.pages or whole.source.member or len(source) > 4 * MOST_CHARACTERS:
        return []
    namesakes = [each for each in library if each.outline.source.name == whole.source.name and not own(each.outline)]
    running, beginnings = hashlib.sha256(), set()
    for byte in source[:-1] if namesakes else b"":
        running.update(bytes([byte]))
        beginnings.add(running.hexdigest())
    return [each for each in namesakes if each.sha256 in beginnings]


def _terms(sheet: Sheet) -> object:
    heading = sheet.kind, sheet.issuer, sheet.effective_from, sheet.effective_until, sheet.replaces
    return heading, _duties(sheet)


def _duties(sheet: Sheet) -> object:
    return [(sheet.firm(each), each.symbols, each.product, each.maturity, stated(each)) for each in sheet.obligations]


def _news(held: Sheet, again: Sheet) -> Iterator[Finding]:
    opening = CAME_AGAIN + again.source.name
    for field in ("effective_from", "effective_until"):
        days = [str(day) for day in dict.fromkeys((getattr(held, field), getattr(again, field))) if day]
        as_read = [was for each in held.decisions if each.field == field for was in each.was]
        if (day := getattr(again, field)) and day != getattr(held, field) and str(day) not in as_read:
            message = f"{opening}, with {day} as its {label(field)}."
            yield Finding(code="conflict", field=field, candidates=tuple(days), message=message)
    known = {words(each.text) for each in held.passages}
    taken = {each.field for each in held.passages} | {each.field for each in held.findings}
    taken |= {each.field for each in held.decisions if is_passage(each.field)}
    free = (name for number in count(1) if (name := f"note_{number}") not in taken)
    cited = {each.line for each in _evidence_of_differences(held, again)} - {None}  # a message has lines, not pages
    for passage in again.passages:
        matters = passage.outcome == "unknown" or any(place.line in cited for place in passage.places)
        if matters and words(passage.text) not in known:
            message = f"{opening}, which also says: “{passage.text}”"
            yield Finding(
                code="not_understood", field=next(free), message=message, evidence=(Evidence(text=passage.text),)
            )


def _evidence_of_differences(held: Sheet, again: Sheet) -> Iterator[Evidence]:
    yield from (evidence for finding in again.findings for evidence in finding.evidence)
    if held.kind != again.kind or _duties(held) != _duties(again):
        yield from chain.from_iterable(again.evidence.get(name, ()) for name in ("symbols", "participant"))
        for name in ("kind", "hours", *PARAMETERS):
            yield from chain.from_iterable(evidence_of_term(again, name))
