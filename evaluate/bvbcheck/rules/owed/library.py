"""A library of sheets: whose they are, when they start, and which of them have been replaced."""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

from bvbschemas import InputError, Sheet
from bvbschemas.obligation import Obligation
from bvbschemas.text import name_key, some


class Standing(NamedTuple):
    in_force: list[Sheet]
    upcoming: list[Sheet]
    replaced: list[Sheet]


def chosen_sheets(sheets: Sequence[Sheet], participant: str | None) -> list[Sheet]:
    """Each source once, less the sheets of other firms. A sheet that names no firm is every firm's."""
    if not sheets:
        raise InputError("sheets", "there is no sheet", "Read one with bvbextract")
    most_decided: dict[str, int] = {}
    for sheet in sheets:
        most_decided[sheet.source.sha256] = max(len(sheet.decisions), most_decided.get(sheet.source.sha256, 0))
    # Copies that were ruled on differently both stay, to be reported as a tie.
    distinct = {
        (sheet.source.sha256, sheet.model_dump_json(exclude={"source", "decisions"})): sheet
        for sheet in sheets
        if len(sheet.decisions) == most_decided[sheet.source.sha256]
    }
    chosen = [sheet for sheet in distinct.values() if may_be_same(participant, sheet.participant)]
    if not chosen:
        firms = some(different_names(sheet.participant for sheet in sheets))
        raise InputError("--participant", f"no sheet is for {participant}", f"Choose among {firms}")
    return chosen


@cache
def same_name(one: str | None, other: str | None) -> bool:
    """Whether two names of a firm agree, one being perhaps a part of the other from the start of a word."""
    short, long = sorted((one or "", other or ""), key=lambda name: len(name_key(name)))
    tails = (long[word.start() :] for word in re.finditer(r"[^\W_]+", long))
    return bool(name_key(short)) and any(name_key(tail).startswith(name_key(short)) for tail in tails)


def may_be_same(one: str | None, other: str | None) -> bool:
    return not one or not other or same_name(one, other)


def different_names(names: Iterable[str | None]) -> list[str]:
    different: list[str] = []
    for name in sorted(set(filter(None, names)), key=lambda name: (-len(name), name)):
        if not any(same_name(name, known) for known in different):
            different.append(name)
    return sorted(different)


def start(sheet: Sheet) -> dt.date:
    return sheet.effective_from or dt.date.min


def possible_starts(sheet: Sheet) -> tuple[dt.date, dt.date]:
    """The first day on which a sheet may be in force, and the first on which it surely is."""
    days = [start(sheet)]
    for finding in sheet.findings:
        if finding.field == "effective_from":
            if len(finding.candidates) < 2:
                return dt.date.min, dt.date.max
            days += map(dt.date.fromisoformat, finding.candidates)
    dated = [day for day in days if day != dt.date.min] or days
    return min(dated), max(dated)


def standing(sheets: Sequence[Sheet], day: dt.date) -> Standing:
    """A sheet is replaced once later sheets of its firm have taken over all that it covers."""
    shelves = Standing([], [], [])
    scopes = [
        (sheet, {subject for obligation in sheet.obligations for subject in _subjects(sheet, obligation)})
        for sheet in sorted(sheets, key=start)
    ]
    for sheet, scope in scopes:
        later = (
            covered
            for other, covered in scopes
            if start(sheet) < start(other) <= day and may_be_same(sheet.participant, other.participant)
        )
        if start(sheet) > day:
            shelves.upcoming.append(sheet)
        else:
            (shelves.in_force if scope.difference(*later) else shelves.replaced).append(sheet)
    return shelves


def refuse_ties(in_force: Sequence[Sheet], day: dt.date) -> None:
    """With no log to name symbols, sheets are compared by what they say that they cover."""
    peers = defaultdict(list)
    for sheet in in_force:
        for obligation in sheet.obligations:
            for subject in _subjects(sheet, obligation):
                peers[subject, obligation.maturity, start(sheet)].append((sheet, obligation))
    for (subject, _, _), rivals in peers.items():
        for one, other in combinations(rivals, 2):
            if may_be_same(one[0].participant, other[0].participant):
                refuse_tie(subject, day, one, other)


def refuse_tie(subject: str, day: dt.date, one: tuple[Sheet, Obligation], other: tuple[Sheet, Obligation]) -> None:
    """Two obligations of equal standing may cover one subject only if their figures agree."""
    for name, ours in one[1].parameters.items():
        theirs = other[1].parameters[name]
        if (ours.value, ours.unit, ours.currency) != (theirs.value, theirs.unit, theirs.currency):
            both = " and ".join(f"{sheet.source.name} ({sheet.source.sha256[:8]})" for sheet, _ in (one, other))
            cause = f"{both} are both in force on {day} and differ in {name}"
            remedy = "Remove one, or date the newer with bvbextract --set effective_from=YYYY-MM-DD"
            raise InputError(subject, cause, remedy)


def _subjects(sheet: Sheet, obligation: Obligation) -> tuple[str, ...]:
    """Symbols are in upper case and the keys of names in lower, so the two never meet."""
    return obligation.symbols or (name_key(obligation.product or sheet.issuer or "unnamed issuer"),)
