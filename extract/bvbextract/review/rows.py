"""A sheet's values in plain words, each with its evidence: the rows of the summary, the review page and the desk."""

from collections.abc import Iterator
from dataclasses import dataclass

from bvbextract.library import values
from bvbschemas import wording
from bvbschemas.evidence import Evidence
from bvbschemas.obligation import Parameter
from bvbschemas.sheet import Sheet
from bvbschemas.wording import label

KINDS = {
    "amendment": "an amendment: it changes only what it states",
    "withdrawal": "a withdrawal: nothing is owed from its start date",
}


@dataclass(frozen=True)
class Row:
    label: str
    value: str
    evidence: tuple[Evidence, ...] = ()
    doubted: bool = False
    decided: bool = False
    field: str = ""  # what --set calls it, if it can be set
    typed: str = ""  # the value as --set takes it


def scope_rows(sheet: Sheet, number: int) -> list[Row]:
    held = (
        (name, getattr(sheet.obligations[number - 1], name))
        for name in ("symbols", "product", "maturity", "participant")
    )
    return [
        _row(sheet, number, name, values.shown(value), sheet.evidence.get(name, ())) for name, value in held if value
    ]


def term_rows(sheet: Sheet, number: int) -> Iterator[Row]:
    """Each figure, followed by the others that it takes at times; then the hours."""
    obligation = sheet.obligations[number - 1]
    expected = {*sheet.holes(obligation), *(each.field for each in sheet.findings if each.concerns(number))}
    for name, parameter in obligation.parameters.items():
        if parameter.state != "not_stated" or name in expected:
            figure = wording.figure(name, parameter)
            yield _row(sheet, number, name, figure + _previously(name, parameter), parameter.evidence, figure)
        for variant in (each for each in obligation.variants if name in each.parameters):
            when, evidence = wording.when(variant.when), variant.parameters[name].evidence + variant.evidence
            doubted, _ = _state(sheet, number, "variants")
            decided = any(each.field == name and each.value.endswith(when) for each in sheet.decisions)
            typed = f"{wording.figure(name, variant.parameters[name])} {when}"
            figure = f"{wording.varied(name, variant, obligation)} {when}"
            yield Row(label(name), figure, evidence, doubted, decided, name, typed)
    if hours := obligation.hours:
        shown = wording.hours(hours)
        yield Row("quotes are owed", shown, hours.evidence, *_state(sheet, number, "hours"), "hours", shown)


def sheet_rows(sheet: Sheet) -> list[Row]:
    rows = []
    for name in values.OF_SHEET:
        value = getattr(sheet, name)
        if (value and value != "parameters") or name == "effective_from":
            typed = ", ".join(each[:8] for each in value) if name == "replaces" else values.shown(value)
            shown = KINDS[typed] if name == "kind" else typed.replace("_", " ")
            rows.append(_row(sheet, None, name, shown, sheet.evidence.get(name, ()), typed))
    rows += [Row("condition", wording.CONDITIONS[c.kind].format(c.value), c.evidence) for c in sheet.conditions]
    if approval := sheet.approval:
        named = " of ".join(str(part) for part in (approval.decision, approval.date) if part)
        rows.append(Row("approving decision", named, approval.evidence))
    return rows


def _row(
    sheet: Sheet, number: int | None, name: str, shown: str, evidence: tuple[Evidence, ...], typed: str = ""
) -> Row:
    return Row(label(name), shown, evidence, *_state(sheet, number, name), name, typed or shown)


def _state(sheet: Sheet, number: int | None, field: str) -> tuple[bool, bool]:
    """Whether a field is in doubt, and whether an operator has ruled on it."""
    doubted = any(each.field == field and (not number or each.concerns(number)) for each in sheet.findings)
    decided = any(
        each.field == field and (not number or number in (each.obligations or [number])) for each in sheet.decisions
    )
    return doubted, decided


def _previously(name: str, parameter: Parameter) -> str:
    return f", in place of {wording.figure(name, parameter.previous)}" if parameter.previous else ""
