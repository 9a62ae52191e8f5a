"""A sheet in plain words, the same in every output."""

import re
from pathlib import Path

from bvbschemas.base import plain
from bvbschemas.evidence import Place
from bvbschemas.obligation import Hours, Obligation, Parameter, Variant, When, resolved
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Decision, Finding, Sheet, Source
from bvbschemas.shell import command

CONDITIONS = {
    "account": "orders must be on the {} account",
    "hidden_orders": "a hidden order must show the minimum volume",
    "underlying_halts": "time is not owed while the underlying is halted",
    "maturity_roll": "limits move to the next series when one expires",
}
LABELS = {"participant": "firm", "effective_from": "start date", "effective_until": "last day"}
PLACEHOLDERS = {
    "effective_from": "YYYY-MM-DD",
    "effective_until": "YYYY-MM-DD",
    "symbols": "SYMBOL,SYMBOL",
    "hours": "HH:MM-HH:MM",
}
ACCEPT, HARMLESS, UNDO = "accept", "harmless", "undo"
REMEMBERED = "remembered"  # a decision that the library carried over from another sheet
VERBS = {ACCEPT: "accepted", HARMLESS: "called harmless", UNDO: "put in doubt again"}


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


def varied(name: str, other: Variant, obligation: Obligation) -> str:
    """A variant's figure, with a factor worked out where it can be."""
    worked_out = resolved(name, other.parameters[name], obligation.parameters[name])
    return figure(name, worked_out if worked_out.state == "stated" else other.parameters[name])


def variant(other: Variant, obligation: Obligation) -> str:
    figures = (f"{label(name)} {varied(name, other, obligation)}" for name in other.parameters)
    return f"{when(other.when)}: {', '.join(figures)}"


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
    """Those made on this sheet. One that was carried over has a notice."""
    own = (each for each in sheet.decisions if each.value != REMEMBERED)
    return [f"{decided(each)} by {each.by} on {each.at:%Y-%m-%d}: {each.reason}" for each in own]


def decided(decision: Decision) -> str:
    field = decision.field + (
        f" of obligation {', '.join(map(str, decision.obligations))}" * bool(decision.obligations)
    )
    if decision.value in VERBS:
        return f"{field} {VERBS[decision.value]}"
    return f"{field} set to {decision.value} (was {', '.join(dict.fromkeys(decision.was))})"


def document(source: Source) -> str:
    return f"{source.name} ({source.member})" if source.member else source.name


def place(evidence: Place) -> str:
    return f"line {evidence.line}" if evidence.line else f"page {evidence.page or 1}"


def is_passage(field: str) -> bool:
    """Whether a field is a piece of text, such as note_1, and holds no value."""
    return bool(re.fullmatch(r"[a-z_]+_\d+", field))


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
    stands = finding.code == "not_understood" or not finding.candidates
    acceptable = stands and finding.code != "missing" and not sheet.lacks_figure(finding)
    return [*finding.candidates, *[None] * (len(finding.candidates) < 2), *[ACCEPT] * acceptable]


def settings(names: list[str], value: str | None) -> list[str]:
    """The arguments that give these targets a value, or a placeholder for one."""
    value = value or PLACEHOLDERS.get(names[0].rpartition(":")[2], "VALUE")
    return [word for name in names for word in ("--set", f"{name}={value}")]


def settling_commands(sheet: Sheet, finding: Finding, home: Path | None) -> tuple[str, ...]:
    """A stored sheet is amended in its file, `home`, so that the next check reads the ruling."""
    only = ("--only", sheet.source.sha256[:8]) if home or sheet.source.member else ()
    source, keep = (home, ("-o", home)) if home else (sheet.source.name, ())
    rulings = (settings(targets(sheet, finding), value) for value in answers(sheet, finding))
    return tuple(command("bvbextract", source, *only, *ruling, *keep) + ' --reason "WHY"' for ruling in rulings)


def label(field: str) -> str:
    return PARAMETERS[field].label if field in PARAMETERS else LABELS.get(field, field.replace("_", " "))
