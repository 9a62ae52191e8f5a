"""A sheet in plain words, the same in every output."""

import shlex
from pathlib import Path

from bvbschemas.base import plain
from bvbschemas.evidence import Place
from bvbschemas.obligation import Hours, Obligation, Parameter, Variant, When, resolved
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Finding, Sheet

CONDITIONS = {
    "account": "orders must be on the {} account",
    "hidden_orders": "a hidden order must show the minimum volume",
    "underlying_halts": "time is not owed while the underlying is halted",
    "maturity_roll": "limits move to the next series when one expires",
}
LABELS = {"effective_from": "start date", "effective_until": "last day"}
PLACEHOLDERS = {"effective_from": "YYYY-MM-DD", "effective_until": "YYYY-MM-DD", "symbols": "SYMBOL,SYMBOL"}


def figure(name: str, parameter: Parameter) -> str:
    if parameter.value is None:
        return parameter.state.replace("_", " ")
    if parameter.unit == "factor":
        return f"{plain(parameter.value)} times the usual"
    units = {
        None: PARAMETERS[name].suffix,
        "percent_of_bid": "%",
        "percent_of_mid": "% of the mid price",
        "percent_of_ask": "% of the ask",
        "price": f" {parameter.currency or 'in price'}",
        "value": f" {parameter.currency or 'in value'} per order",
    }
    return plain(parameter.value) + units.get(parameter.unit, f" {parameter.unit}")


def hours(part: Hours) -> str:
    start, end = (bound and bound.isoformat("seconds").removesuffix(":00") for bound in (part.start, part.end))
    return f"from {start} to {end}" if start and end else f"from {start}" if start else f"until {end}"


def when(condition: When) -> str:
    band = condition.bid.model_dump(mode="json").items() if condition.bid else ()
    parts = (
        condition.first_day and f"from {condition.first_day}",
        condition.last_day and f"until {condition.last_day}",
        condition.hours and hours(condition.hours),
        condition.stressed and "in a stressed market",
        band and "while the bid is " + " and ".join(f"{bound.replace('_', ' ')} {price}" for bound, price in band),
    )
    return " ".join(part for part in parts if part)


def variant(varied: Variant, obligation: Obligation) -> str:
    figures = []
    for name, parameter in varied.parameters.items():
        worked_out = resolved(name, parameter, obligation.parameters[name])
        figures.append(f"{label(name)} {figure(name, worked_out if worked_out.state == 'stated' else parameter)}")
    return f"{when(varied.when)}: {', '.join(figures)}"


def terms(obligation: Obligation) -> list[str]:
    """An obligation's own hours and its variants."""
    own = [f"quotes are owed {hours(obligation.hours)}"] if obligation.hours else []
    return own + [variant(each, obligation) for each in obligation.variants]


def scope(sheet: Sheet, obligation: Obligation) -> str:
    subject = ", ".join(obligation.symbols) or obligation.product or f"every product of {sheet.issuer or 'the issuer'}"
    subject += f", maturity {obligation.maturity}" if obligation.maturity else ""
    return subject + (f" ({obligation.participant})" if obligation.participant else "")


def headline(sheet: Sheet) -> str:
    parts = (
        sheet.kind if sheet.kind != "parameters" else None,
        sheet.role and sheet.role.replace("_", " "),
        sheet.participant,
        sheet.instrument_type and sheet.instrument_type.replace("_", " ") + "s",
        sheet.issuer and f"issued by {sheet.issuer}",
        f"from {sheet.effective_from}" if sheet.effective_from else "no start date",
        sheet.effective_until and f"until {sheet.effective_until}",
    )
    return " · ".join(part for part in parts if part)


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


def place(evidence: Place) -> str:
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
    return any(finding.field in sheet.holes(each) for n, each in enumerate(sheet.obligations, 1) if finding.concerns(n))


def label(field: str) -> str:
    return PARAMETERS[field].label if field in PARAMETERS else LABELS.get(field, field.replace("_", " "))
