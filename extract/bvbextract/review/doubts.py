"""Each doubt on a sheet, with the commands that settle it."""

import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from bvbextract.library.intake import Reading
from bvbextract.request import Request
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Finding, Sheet
from bvbschemas.text import some
from bvbschemas.wording import label, rulings, scope

REASON = "checked against the sheet"


class Command(NamedTuple):
    """Shell words in three parts, which a reason completes."""

    start: str
    ruling: str
    end: str

    def __str__(self) -> str:
        return f"{self.start} {self.ruling} {self.end} {shlex.quote(REASON)}"


@dataclass(frozen=True)
class Doubt:
    finding: Finding
    title: str
    commands: list[Command]  # any one settles it

    @property
    def invitation(self) -> str:
        blank = any(command.ruling.endswith("=VALUE") for command in self.commands)
        hint = " (VALUE is a figure or not_applicable)" if blank and self.finding.field in PARAMETERS else ""
        return f"Settle it with{' one of' if len(self.commands) > 1 else ''}{hint}"


def doubts(reading: Reading, request: Request, *, from_anywhere: bool = False) -> list[Doubt]:
    sheet = reading.sheet
    start, end = _frame(reading, request, from_anywhere)
    return [
        Doubt(
            finding,
            title(sheet, finding),
            [Command(start, ruling, end) for ruling in rulings(sheet, finding)],
        )
        for finding in sheet.findings
    ]


def title(sheet: Sheet, finding: Finding) -> str:
    partial = 0 < len(finding.obligations) < len(sheet.obligations)
    scopes = [scope(sheet, sheet.obligations[number - 1]) for number in finding.obligations]
    return label(finding.field) + (f" ({some(scopes, 3)})" if partial else "")


def _frame(reading: Reading, request: Request, from_anywhere: bool) -> tuple[str, str]:
    """What stands before and after a ruling. Amending the kept copy lets one command follow another."""

    def spelled(path: Path) -> str:
        return str(path.absolute()) if from_anywhere or str(path).startswith("-") else str(path)

    source = reading.kept or reading.document.path
    start, end = ["bvbextract", spelled(source) if source else "-"], []
    if reading.shares_file:
        start += ["--only", reading.sheet.source.sha256[:8]]
    if request.into:
        end += ["--into", spelled(request.into)]
    elif reading.kept:
        end += ["-o", spelled(reading.kept)]
    elif request.password:
        end += ["--password", "PASSWORD"]
    if not (request.into or request.output):  # nothing was saved, so this run's decisions must be given again
        start += [word for setting in request.settings for word in ("--set", setting)]
    return shlex.join(start), shlex.join([*end, "--reason"])
