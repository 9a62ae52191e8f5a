"""A library of sheets: which are the firm's, and which of those are in force."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from bvbschemas import InputError, Sheet
from bvbschemas.names import different_names, may_be_same
from bvbschemas.succession import Entry, Standing, Trouble, entries_of, unretired
from bvbschemas.text import some


@dataclass(frozen=True)
class Library:
    sheets: Sequence[Sheet]
    homes: Mapping[str, Path] = field(default_factory=dict)  # by its source's hash, the file that a sheet is stored in
    folders: Sequence[Path] = ()  # into which they were filed


class Shelves(NamedTuple):
    in_force: list[Sheet]
    upcoming: list[Sheet]
    replaced: list[Sheet]  # or ended, or passed over


def chosen_entries(sheets: Sequence[Sheet], participant: str | None) -> list[Entry]:
    """Less the obligations of other firms. One that names no firm is every firm's."""
    if not (entries := entries_of(unretired(sheets))):
        cause = "every sheet is replaced by another" if sheets else "there is no sheet"
        raise InputError("sheets", cause, "Read one with bvbextract")
    if not (chosen := [entry for entry in entries if may_be_same(participant, entry.firm)]):
        firms = some(different_names(entry.firm for entry in entries))
        raise InputError("--participant", f"no sheet is for {participant}", f"Choose among {firms}")
    return chosen


def shelves(entries: Sequence[Entry], standings: Sequence[Standing], day: dt.date) -> Shelves:
    """A withdrawal is in force for as long as it is the reason why nothing is owed."""
    holding = {entry for standing in standings for entry in (*standing.chain, *standing.unsure)}
    holding |= {each.ended_by for each in standings if each.ended_by and each.ended_by.sheet.kind == "withdrawal"}
    in_force, found = {id(entry.sheet) for entry in holding}, Shelves([], [], [])
    for entry in {id(entry.sheet): entry for entry in sorted(entries, key=lambda entry: entry.start)}.values():
        shelf = found.in_force if id(entry.sheet) in in_force else found.replaced
        (found.upcoming if entry.start > day else shelf).append(entry.sheet)
    return found


def refuse_ties(subject: str, standing: Standing) -> None:
    for tie in (trouble for trouble in standing.troubles if trouble.kind == "tie"):
        raise InputError(subject, tie.message, remedy(tie))


def remedy(trouble: Trouble) -> str:
    """For a tie, or for a sheet that is passed over."""
    return (
        f"File the one that holds with bvbextract --set replaces=HASH, the other's hash, or give "
        f"{'the newer' if trouble.kind == 'tie' else 'it'} its start with --set effective_from=YYYY-MM-DD"
    )
