"""The --set arguments that settle a finding, as both commands offer them."""

from pathlib import Path

from bvbschemas.obligation import Obligation, Variant
from bvbschemas.sheet import Finding, Sheet
from bvbschemas.shell import command
from bvbschemas.wording import ACCEPT, NONE, when

LIBRARY_LOCK = ".lock"  # tells a library from any other folder of sheets
PLACEHOLDERS = {
    "effective_from": "YYYY-MM-DD",
    "effective_until": "YYYY-MM-DD",
    "symbols": "SYMBOL,SYMBOL",
    "hours": "HH:MM-HH:MM",
}


def targets(sheet: Sheet, finding: Finding) -> list[str]:
    """What --set must name to settle a finding, and nothing beside it."""
    on_whole_sheet = finding.field in Sheet.model_fields and finding.field not in Obligation.model_fields
    partial = 0 < len(finding.obligations) < len(sheet.obligations) and not on_whole_sheet
    return [f"{number}:{finding.field}" for number in finding.obligations] if partial else [finding.field]


def answers(sheet: Sheet, finding: Finding) -> list[str | None]:
    """The values, any one of which settles a finding. None is one that the operator must type."""
    settable = finding.field in (Sheet.model_fields | Obligation.model_fields).keys() - {"approval", "conditions"}
    if not settable:
        return [ACCEPT]
    if clashing := clashes(sheet, finding):
        return [*dict.fromkeys(f"{NONE} {when(each.when)}" for each in clashing)]
    stands = finding.code == "not_understood" or not finding.candidates
    acceptable = stands and finding.code != "missing" and not sheet.lacks_figure(finding)
    return [*finding.candidates, *[None] * (len(finding.candidates) < 2), *[ACCEPT] * acceptable]


def clashes(sheet: Sheet, finding: Finding) -> list[Variant]:
    """The variants that a finding is about, if they cannot all hold. No usual figure would settle that."""
    if finding.code != "not_understood" or finding.follows or sheet.lacks_figure(finding):
        return []
    concerned = (each for number, each in enumerate(sheet.obligations, 1) if finding.concerns(number))
    return [variant for each in concerned for variant in each.clashing(finding.field)]


def settings(names: list[str], value: str | None) -> list[str]:
    """The arguments that give these targets a value, or a placeholder for one."""
    value = value or PLACEHOLDERS.get(names[0].rpartition(":")[2], "VALUE")
    return [word for name in names for word in ("--set", f"{name}={value}")]


def settling_commands(sheet: Sheet, finding: Finding, home: Path | None) -> tuple[str, ...]:
    """A stored sheet is amended where it is kept, `home`, so that the next check reads the ruling."""
    only = ("--only", sheet.source.sha256[:8])
    start: tuple[object, ...] = (sheet.source.name, *only * bool(sheet.source.member))
    if home:
        start = ("--into", home.parent, *only) if home.with_name(LIBRARY_LOCK).exists() else (home, *only, "-o", home)
    rulings = (settings(targets(sheet, finding), value) for value in answers(sheet, finding))
    return tuple(command("bvbextract", *start, *ruling) + ' --reason "WHY"' for ruling in rulings)
