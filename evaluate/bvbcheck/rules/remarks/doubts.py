"""Each doubt about the sheets that were used: whether the verdict hangs on it, and how to settle it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from bvbcheck import clock
from bvbcheck.rules.owed.duties import Duty
from bvbcheck.rules.owed.readings import DATES, NO_BEARING, Clause
from bvbcheck.rules.remarks.log_warnings import listing
from bvbcheck.rules.verdicts.months import month_key
from bvbschemas import wording
from bvbschemas.base import plain
from bvbschemas.report import Doubt, Month
from bvbschemas.settling import settling_commands
from bvbschemas.sheet import Finding
from bvbschemas.succession import Entry, Trouble


def doubts(duties: Sequence[Duty], months: Sequence[Month], homes: Mapping[str, Path]) -> Iterator[Doubt]:
    undetermined = {(month.month, month.subject) for month in months if month.verdict == "undetermined"}
    found: dict[Doubt, bool] = defaultdict(bool)
    for clause, at_stake in dict.fromkeys((duty.clause, month_key(duty) in undetermined) for duty in duties):
        for entry, finding in clause.findings:
            if not any(other.field == finding.follows for other in entry.findings):
                found[_settled_by_ruling(entry, finding, homes)] |= at_stake and _bears_on(clause, entry, finding)
        for trouble in clause.standing.troubles:
            found[_of_trouble(trouble, homes)] |= at_stake
    for duty in (duty for duty in duties if duty.is_unknowable):
        for doubt in _of_day(duty):
            found[doubt] |= month_key(duty) in undetermined
    return (doubt.model_copy(update={"decisive": decisive}) for doubt, decisive in found.items())


def warnings(duties: Sequence[Duty], found: Sequence[Doubt]) -> Iterator[str]:
    """Findings were read out when their sheet was; the other doubts are news, and so are given in full."""
    findings = {finding.message for clause in {duty.clause for duty in duties} for _, finding in clause.findings}
    by_sheet = defaultdict(list)
    for doubt in found:
        if doubt.message in findings:
            by_sheet[doubt.sheet].append(doubt)
        else:
            yield f"{doubt.message}." if doubt.message.startswith(doubt.sheet) else f"{doubt.sheet}: {doubt.message}."
    for sheet, its_doubts in by_sheet.items():
        bearing = "depends on it" if any(doubt.decisive for doubt in its_doubts) else "does not depend on it"
        yield f"{sheet} needs review ({listing(doubt.field for doubt in its_doubts)}); the verdict {bearing}."


def _bears_on(clause: Clause, entry: Entry, finding: Finding) -> bool:
    return entry in clause.standing.unsure if finding.field in DATES else finding.field not in NO_BEARING


def _settled_by_ruling(entry: Entry, finding: Finding, homes: Mapping[str, Path]) -> Doubt:
    commands = settling_commands(entry.sheet, finding, homes.get(entry.sheet.source.sha256))
    return _doubt(entry, finding.field, finding.message, commands)


def _of_trouble(trouble: Trouble, homes: Mapping[str, Path]) -> Doubt:
    entry, field = trouble.entry, trouble.field
    if trouble.kind == "nothing_to_amend":
        return _doubt(entry, field, trouble.message)
    figure = entry.obligation.parameters[field].value if trouble.kind == "mismatch" else None
    candidates = () if figure is None else (plain(figure),)
    finding = Finding(
        code="conflict", field=field, candidates=candidates, message=trouble.message, obligations=(entry.number,)
    )
    return _settled_by_ruling(entry, finding, homes)


def _of_day(duty: Duty) -> Iterator[Doubt]:
    standing = duty.clause.standing
    if duty.hours_in_doubt and (hours := duty.clause.obligation.hours):
        session = "-".join(f"{clock.wall_clock(edge):%H:%M}" for edge in duty.hours)
        message = (
            f"quotes are owed {wording.hours(hours)}, which reaches outside the usual session of {session}; "
            "give the instrument's own with --session, or as its session in --instruments"
        )
        yield _doubt(standing.origin("hours"), "hours", message)
    for clash in duty.clashes:
        yield _doubt(
            standing.origin("variants"), "variants", f'{clash}; remove one with bvbextract --set "FIELD=none CONDITION"'
        )


def _doubt(entry: Entry, field: str, message: str, settle: tuple[str, ...] = ()) -> Doubt:
    return Doubt(sheet=entry.name, field=field, message=message, decisive=False, settle=settle)
