"""A sheet in plain words, the same in every output."""

import re

from bvbschemas.base import plain
from bvbschemas.evidence import Place
from bvbschemas.obligation import Hours, Obligation, Parameter, Variant, When, resolved
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Decision, Sheet, Source

CONDITIONS = {
    "account": "orders must be on the {} account",
    "hidden_orders": "a hidden order must show the minimum volume",
    "underlying_halts": "time is not owed while the underlying is halted",
    "maturity_roll": "limits move to the next series when one expires",
}
LABELS = {"participant": "firm", "effective_from": "start date", "effective_until": "last day"}
ACCEPT, HARMLESS, UNDO = "accept", "harmless", "undo"
NONE = "none"  # clears a term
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
    lines += (f"read with the message of {each.name}" for each in sheet.source.messages)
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


def label(field: str) -> str:
    return PARAMETERS[field].label if field in PARAMETERS else LABELS.get(field, field.replace("_", " "))
