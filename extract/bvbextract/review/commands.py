"""A choice as a command that can be pasted."""

from pathlib import Path
from typing import NamedTuple

from bvbextract.library.intake import Reading
from bvbextract.request import Request
from bvbextract.review.doubts import Choice, Doubt
from bvbschemas.parameters import PARAMETERS
from bvbschemas.settling import settings
from bvbschemas.shell import command
from bvbschemas.wording import ACCEPT, is_passage

REASON = "checked against the sheet"


class Command(NamedTuple):
    """Shell words in three parts, which a reason completes."""

    start: str
    ruling: str
    end: str

    def __str__(self) -> str:
        return f"{self.start} {self.ruling} {self.end} {command(REASON)}"


def commands(doubt: Doubt, reading: Reading, request: Request, *, from_anywhere: bool = False) -> list[Command]:
    """Each amends the copy that is kept, so that one can follow another."""
    if request.into:
        return [in_library(request.into, choice, from_anywhere=from_anywhere) for choice in doubt.choices]
    source = reading.kept or reading.document.path
    start, end = ["bvbextract", _spelled(source, from_anywhere) if source else "-"], []
    if reading.shares_file:
        start += ["--only", reading.sheet.source.sha256[:8]]
    if reading.kept:
        end += ["-o", _spelled(reading.kept, from_anywhere)]
    elif request.password:
        end += ["--password", "PASSWORD"]
    if not request.output:  # nothing was saved, so this run's decisions must be given again
        start += [word for setting in request.settings for word in ("--set", setting)]
    return [Command(command(*start), _ruling(choice), command(*end, "--reason")) for choice in doubt.choices]


def in_library(library: Path, choice: Choice, *, from_anywhere: bool = False) -> Command:
    start = command("bvbextract", "--into", _spelled(library, from_anywhere), "--only", choice.sha256[:8])
    return Command(start, _ruling(choice), "--reason")


def invitation(doubt: Doubt) -> str:
    if is_passage(doubt.field):
        return (
            f"If it sets a term, add that as --set FIELD=VALUE. Let it pass with{' one of' * (len(doubt.choices) > 1)}"
        )
    blank = doubt.field in PARAMETERS and any(choice.value is None for choice in doubt.choices)
    asides = ["VALUE is a figure or not_applicable"] * blank
    asides += [f"{ACCEPT}: {each.hint.rstrip('.')}" for each in doubt.choices if each.value == ACCEPT and each.hint]
    asides += [f"VALUE: {each.hint.rstrip('.')}" for each in doubt.choices if each.value is None and each.hint]
    return f"Settle it with{' one of' * (len(doubt.choices) > 1)}" + f" ({'; '.join(asides)})" * bool(asides)


def _ruling(choice: Choice) -> str:
    return command(*settings(choice.targets, choice.value))


def _spelled(path: Path, from_anywhere: bool) -> Path:
    return path.absolute() if from_anywhere or str(path).startswith("-") else path
