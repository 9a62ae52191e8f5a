"""One change to a library, with all that follows from it for the other sheets."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from bvbextract.library import memory
from bvbextract.library.copies import halves
from bvbextract.library.decisions import Setting, decide
from bvbextract.library.folder import Filed, Library
from bvbschemas.errors import InputError
from bvbschemas.sheet import Sheet
from bvbschemas.succession.entries import SHORT_HASH
from bvbschemas.text import count
from bvbschemas.wording import REMEMBERED, document

FEW_DIGITS = re.compile(r"\b[0-9a-f]{4,5}\b", re.IGNORECASE)  # enough to look a sheet up, but too few to store


class Change(NamedTuple):
    before: Filed | None
    after: Filed
    others: list[Filed]  # on which a sentence now passes, or no longer does


def put(library: Library, sha256: str, change: Callable[[Filed | None], Sheet], source: bytes = b"") -> Change:
    """Keep what `change` makes of the library's copy, which is the latest and cannot alter meanwhile."""
    with library.locked(sha256) as contents:
        held = contents.get(sha256)
        sheet = change(held)
        if held and sheet == held.sheet:
            return Change(held, held, [])
        others = [each for each in contents.values() if each is not held]
        sheet, touched = _remembering(sheet, held, others)
        if held and sheet == held.sheet:
            return Change(held, held, [])
        after = library.save(sheet)
        for half in () if held else halves(sheet, source, others):
            library.remove(half)
        return Change(held, after, [library.save(each) for each in touched])


def decided(library: Library, before: Sheet, settings: Sequence[str], reason: str, by: str | None) -> Sheet:
    """A decision in a library, where each sheet that it replaces is looked up: a mistyped hash would retire nothing."""
    outlines = {sha256: each.outline for sha256, each in library.contents().items()} | {before.source.sha256: before}

    def lengthened(start: re.Match[str]) -> str:
        return _named(start[0], outlines)[:SHORT_HASH]

    spelled = [
        FEW_DIGITS.sub(lengthened, each) if Setting.parse(each).field == "replaces" else each for each in settings
    ]
    sheet = decide(before, spelled, reason, by)
    outlines[sheet.source.sha256] = sheet
    found = [start if start in before.replaces else _replaced(start, sheet, outlines) for start in sheet.replaces]
    return sheet.changed(replaces=tuple(dict.fromkeys(found)))


def _named(start: str, outlines: dict[str, Sheet]) -> str:
    matches = [sha256 for sha256, each in outlines.items() if each.source.is_named_by(start)]
    if len(matches) != 1:
        cause = f"the library has {count(len(matches), 'sheet')} whose SHA-256 starts so"
        remedy = "Give more of it" if matches else "File that sheet first"
        raise InputError(f"--set replaces={start}", cause, f"{remedy}; --history SYMBOL shows each sheet's hash")
    return matches[0]


def _replaced(start: str, sheet: Sheet, outlines: dict[str, Sheet]) -> str:
    place, named = f"--set replaces={start}", _named(start, outlines)
    successors = {sheet.source.sha256}
    while more := {
        sha256
        for sha256, other in outlines.items()
        if sha256 not in successors and any(each.startswith(other.replaces) for each in successors)
    }:
        successors |= more
    if named in successors:
        cause = f"{document(outlines[named].source)} is this very sheet, or replaces it"
        raise InputError(place, cause, "Name the other one; to bring a sheet back, set replaces=none on its successor")
    return named


def _remembering(sheet: Sheet, held: Filed | None, others: list[Filed]) -> tuple[Sheet, list[Sheet]]:
    """A sentence called harmless passes on this sheet and on those that wait; one taken back passes on none."""
    touched: dict[str, Sheet] = {}
    if undone := memory.undone(held.sheet, sheet) if held else []:
        sheet = memory.without_stale_notices(sheet)
        if not any(each.forms & gone.forms for each in memory.called_harmless(sheet) for gone in undone):
            sheet = memory.forgotten(sheet, undone)
            passing = [*memory.remembered(others), *memory.remembered(others, REMEMBERED)]
            touched = {each.sheet.source.sha256: memory.forgotten(each.sheet, undone) for each in passing}
    known = [each for each in memory.remembered(others) if not any(each.forms & gone.forms for gone in undone)]
    taught = memory.called_harmless(sheet)
    for each in others if taught else ():
        if each.outline.findings:
            touched[each.sha256] = memory.recalled(touched.get(each.sha256) or each.sheet, taught)
    changed = [touched[each.sha256] for each in others if each.sha256 in touched and touched[each.sha256] != each.sheet]
    return memory.recalled(sheet, known + taught), changed
