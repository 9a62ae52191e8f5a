"""A sheet in plain words, the same in every output."""

import shlex
from pathlib import Path

from bvbschemas.base import plain
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Evidence, Finding, Obligation, Parameter, Sheet

CONDITIONS = {
    "account": "orders must be on the {} account",
    "hidden_orders": "a hidden order must show the minimum volume",
    "underlying_halts": "time is not owed while the underlying is halted",
    "maturity_roll": "limits move to the next series when one expires",
}
LABELS = {"effective_from": "start date"}
PLACEHOLDERS = {"effective_from": "YYYY-MM-DD", "symbols": "SYMBOL,SYMBOL"}


def figure(name: str, parameter: Parameter) -> str:
    if parameter.value is None:
        return parameter.state.replace("_", " ")
    units = {"percent_of_bid": "%", "price": f" {parameter.currency or 'in price'}", None: PARAMETERS[name].suffix}
    return plain(parameter.value) + units.get(parameter.unit, f" {parameter.unit}")


def scope(sheet: Sheet, obligation: Obligation) -> str:
    subject = ", ".join(obligation.symbols) or obligation.product or f"every product of {sheet.issuer or 'the issuer'}"
    return subject + (f", maturity {obligation.maturity}" if obligation.maturity else "")


def headline(sheet: Sheet) -> str:
    parts = (
        sheet.role and sheet.role.replace("_", " "),
        sheet.participant,
        sheet.instrument_type and sheet.instrument_type.replace("_", " ") + "s",
        sheet.issuer and f"issued by {sheet.issuer}",
        f"from {sheet.effective_from}" if sheet.effective_from else "no start date",
    )
    return " · ".join(filter(None, parts))


def remarks(sheet: Sheet) -> list[str]:
    """What a sheet says beside its figures, and what operators ruled."""
    lines = [CONDITIONS[condition.kind].format(condition.value) for condition in sheet.conditions]
    if sheet.approval:
        number, date = sheet.approval.decision, sheet.approval.date
        lines.append("approved by decision" + (f" {number}" if number else "") + (f" of {date}" if date else ""))
    return [*lines, *decisions(sheet), *sheet.notices]


def decisions(sheet: Sheet) -> list[str]:
    return [
        f"{d.field} set to {d.value} (was {', '.join(dict.fromkeys(d.was))}) by {d.by} on {d.at:%Y-%m-%d}: {d.reason}"
        for d in sheet.decisions
    ]


def place(evidence: Evidence) -> str:
    return f"line {evidence.line}" if evidence.line else f"page {evidence.page or 1}"


def rulings(sheet: Sheet, finding: Finding) -> list[str]:
    """The --set arguments, any one of which settles a finding."""
    partial = 0 < len(finding.obligations) < len(sheet.obligations)
    targets = [f"{number}:{finding.field}" for number in finding.obligations] if partial else [finding.field]
    values = list(finding.candidates)
    if len(values) < 2 and not finding.field.startswith(("row_", "note_")):
        values.append(PLACEHOLDERS.get(finding.field, "VALUE"))
    if finding.code == "not_understood" and not _lacks_figure(sheet, finding):
        values.append("accept")
    return [" ".join(f"--set {shlex.quote(f'{target}={value}')}" for target in targets) for value in values]


def settling_commands(sheet: Sheet, finding: Finding, home: Path | None) -> tuple[str, ...]:
    """A stored sheet is amended in its file, `home`, so that the next check reads the ruling."""
    source, keep = shlex.quote(sheet.source.name), ""
    if home:
        source, keep = f"{shlex.quote(str(home))} --only {sheet.source.sha256[:8]}", f" -o {shlex.quote(str(home))}"
    return tuple(f"bvbextract {source} {ruling}{keep} --reason 'WHY'" for ruling in rulings(sheet, finding))


def _lacks_figure(sheet: Sheet, finding: Finding) -> bool:
    return any(finding.field in each.holes for n, each in enumerate(sheet.obligations, 1) if finding.concerns(n))


def label(field: str) -> str:
    return PARAMETERS[field].label if field in PARAMETERS else LABELS.get(field, field.replace("_", " "))
