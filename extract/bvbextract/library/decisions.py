"""An operator's `--set`: change a field, settle its doubts, and keep what was there."""

import datetime as dt
import getpass
import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from bvbextract.library import values
from bvbschemas.errors import InputError
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Decision, Finding, Sheet
from bvbschemas.text import count, printable
from bvbschemas.wording import figure, scope

FIELDS = (*PARAMETERS, *values.OF_OBLIGATION, *values.OF_SHEET)
ACCEPT = "accept"
UNCHANGED = "Nothing was changed"


@dataclass(frozen=True)
class Setting:
    target: str | None  # an obligation's number or symbol
    field: str
    value: str

    @classmethod
    def parse(cls, text: str) -> "Setting":
        found = re.fullmatch(r"\s*(?:([^:=]+?)\s*:)?\s*([\w-]+)\s*=\s*(\S.*?)\s*", text)
        if not found:
            raise InputError(f"--set {text}", "this is not [N:]FIELD=VALUE", "Write it like min_volume=1000")
        return cls(found[1], found[2].lower().replace("-", "_"), found[3])


def decide(sheet: Sheet, settings: Sequence[str], reason: str, by: str | None = None) -> Sheet:
    """The sheet with every setting applied and recorded, or an InputError."""
    signature = {"by": printable(by or _login()), "at": dt.datetime.now().astimezone().replace(microsecond=0)}
    amended = sheet
    for text in settings:
        try:
            amended = _applied(amended, Setting.parse(text), signature | {"reason": printable(reason)})
        except ValueError as error:
            raise InputError(f"--set {text}", str(error), UNCHANGED) from None
    if _overlaps(amended) > _overlaps(sheet):
        raise InputError("--set", "two obligations would cover the same instruments", "Name one: --set N:FIELD=VALUE")
    return amended


def _login() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        raise InputError("--set", "this account has no login name to record", "Add --by NAME") from None


def _applied(sheet: Sheet, setting: Setting, signature: dict[str, Any]) -> Sheet:
    numbers = _chosen(sheet, setting.target)
    doubts = [f for f in sheet.findings if f.field == setting.field and any(map(f.concerns, numbers))]
    if setting.value.lower() == ACCEPT:
        changed, doubts, value = sheet, _acceptable(doubts, setting.field), ACCEPT
    else:
        changed = _changed(sheet, setting, numbers)
        value = ", ".join(dict.fromkeys(_readings(changed, setting.field, numbers)))
    findings = [left for f in sheet.findings if (left := _less(f, numbers, sheet) if f in doubts else f)]
    _refuse_silent_holes(changed, findings, setting.field)
    decision = Decision(
        field=setting.field,
        value=value,
        obligations=numbers if setting.target else (),
        was=_readings(sheet, setting.field, numbers) if setting.field in FIELDS else ("not understood",),
        settled=tuple(doubts),
        **signature,
    )
    return changed.changed(findings=findings, decisions=(*sheet.decisions, decision))


def _chosen(sheet: Sheet, target: str | None) -> tuple[int, ...]:
    numbered = list(enumerate(sheet.obligations, 1))
    chosen = tuple(n for n, each in numbered if target is None or target.upper() in (str(n), *each.symbols))
    if not chosen:
        listed = "; ".join(f"{n} is {scope(sheet, each)}" for n, each in numbered[:8])
        raise ValueError(f"{target} is not among the sheet's {count(len(numbered), 'obligation')} ({listed})")
    return chosen


def _acceptable(doubts: list[Finding], field: str) -> list[Finding]:
    """What was not understood, else a lone reading. Between two readings the operator must choose."""
    if not doubts:
        raise ValueError(f"there is no doubt about {field} to accept")
    acceptable = [f for f in doubts if f.code == "not_understood"] or [f for f in doubts if len(f.candidates) < 2]
    if not acceptable:
        raise ValueError(f"{field} has several readings, so choose one: {' or '.join(doubts[0].candidates)}")
    return acceptable


def _changed(sheet: Sheet, setting: Setting, numbers: tuple[int, ...]) -> Sheet:
    field, text = setting.field, setting.value
    if field not in FIELDS:
        if any(finding.field == field for finding in sheet.findings):
            raise ValueError(f"{field} can only be accepted; set any figure in it by that figure's own name")
        raise ValueError(f"there is no such field; choose {' or '.join(get_close_matches(field, FIELDS, 1) or FIELDS)}")
    if field in values.OF_SHEET:
        if len(numbers) < len(sheet.obligations):
            raise ValueError(f"{field} belongs to the whole sheet, so leave out '{setting.target}:'")
        return sheet.model_copy(update={field: values.detail(field, text)})
    obligations = list(sheet.obligations)
    for number in numbers:
        was = obligations[number - 1]
        new = values.parameter(field, text, getattr(was, field)) if field in PARAMETERS else values.detail(field, text)
        obligations[number - 1] = was.model_copy(update={field: new})
    return sheet.model_copy(update={"obligations": tuple(obligations)})


def _readings(sheet: Sheet, field: str, numbers: tuple[int, ...]) -> tuple[str, ...]:
    if field in values.OF_SHEET:
        return (values.shown(getattr(sheet, field)),)
    held = [getattr(sheet.obligations[number - 1], field) for number in numbers]
    return tuple(figure(field, value) if field in PARAMETERS else values.shown(value) for value in held)


def _less(finding: Finding, numbers: tuple[int, ...], sheet: Sheet) -> Finding | None:
    """A finding as it stands for the obligations that were not ruled on."""
    others = tuple(n for n in range(1, len(sheet.obligations) + 1) if finding.concerns(n) and n not in numbers)
    return finding.model_copy(update={"obligations": others}) if others else None


def _refuse_silent_holes(sheet: Sheet, findings: list[Finding], field: str) -> None:
    for number, obligation in enumerate(sheet.obligations, 1):
        for name in obligation.holes:
            flagged = any(finding.field == name and finding.concerns(number) for finding in findings)
            if not flagged and (name == field or not findings):
                state = figure(name, obligation.parameters[name])
                raise ValueError(f"{name} is {state}, so give it a value or not_applicable")


def _overlaps(sheet: Sheet) -> int:
    covered = [(s, each.maturity) for each in sheet.obligations for s in each.symbols or (each.product or "",)]
    return len(covered) - len(set(covered))
