"""An operator's `--set`: change a field or let it stand, settle its doubts, and keep what was there."""

import datetime as dt
import getpass
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from pydantic import ValidationError

from bvbextract.library.citations import read_only_from
from bvbextract.library.edits import FIELDS, Edit, edited, readings
from bvbschemas.errors import InputError
from bvbschemas.evidence import Outcome
from bvbschemas.parameters import PARAMETERS
from bvbschemas.settling import clashes
from bvbschemas.sheet import Decision, Finding, Sheet
from bvbschemas.stored import first_problem
from bvbschemas.text import count, printable
from bvbschemas.wording import ACCEPT, HARMLESS, REMEMBERED, UNDO, figure, is_passage, label, scope


class Setting(NamedTuple):
    target: str | None  # an obligation's number or symbol
    field: str
    value: str

    @classmethod
    def parse(cls, text: str) -> "Setting":
        found = re.fullmatch(r"\s*(?:([^:=]+?)\s*:)?\s*([\w-]+)\s*=\s*(\S.*?)\s*", text)
        if not found:
            raise InputError(f"--set {text}", "this is not [N:]FIELD=VALUE", "Write it like min_volume=1000")
        return cls(found[1], found[2].lower().replace("-", "_"), found[3])


class Signature(NamedTuple):
    by: str
    at: dt.datetime
    reason: str

    @classmethod
    def now(cls, reason: str, by: str | None = None) -> "Signature":
        return cls(printable(by or login()), dt.datetime.now().astimezone().replace(microsecond=0), printable(reason))

    @classmethod
    def of(cls, decision: Decision) -> "Signature":
        return cls(decision.by, decision.at, decision.reason)


def decide(sheet: Sheet, settings: Sequence[str], reason: str, by: str | None = None) -> Sheet:
    """The sheet with every setting applied and recorded, or an InputError."""
    signature, amended, place = Signature.now(reason, by), sheet, "--set"
    try:
        for text in settings:
            place = f"--set {text}"
            target, field, value = Setting.parse(text)
            if value.lower() == REMEMBERED:
                raise ValueError(f"only a library can say that; write {field}={HARMLESS}")
            amended = ruled(amended, field, value, _chosen(amended, target), signature)
        place = place if len(settings) == 1 else "--set"
        return sound(amended, sheet)
    except ValueError as error:
        cause = first_problem(error) if isinstance(error, ValidationError) else str(error)
        raise InputError(place, cause, "Nothing was changed") from None


def login() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        raise InputError("--set", "this account has no login name to record", "Add --by NAME") from None


def ruled(
    sheet: Sheet,
    field: str,
    value: str,
    chosen: tuple[int, ...],
    signature: Signature,
    seen: Callable[[Finding], bool] = lambda finding: True,
) -> Sheet:
    """One decision, on the `chosen` obligations or else on all. It settles only doubts that the operator has `seen`."""
    numbers = chosen or tuple(range(1, len(sheet.obligations) + 1))

    def is_open(finding: Finding) -> bool:
        return any(map(finding.concerns, numbers)) and seen(finding)

    doubts = [finding for finding in sheet.findings if finding.field == field and is_open(finding)]
    if is_passage(field):
        edit = _on_passage(sheet, field, value.lower(), doubts)
        doubts = [] if edit.value == UNDO else doubts
    elif value.lower() == ACCEPT:
        doubts = _acceptable(doubts, field)
        edit = Edit(sheet, field, readings(sheet, field, numbers) if field in FIELDS else ("in doubt",), ACCEPT)
    else:
        edit = edited(sheet, field, value, numbers)
        numbers = chosen or tuple(range(1, len(edit.sheet.obligations) + 1))
        doubts = [f for f in edit.sheet.findings if (f.field == edit.answers and is_open(f)) or _spared(f, sheet, edit)]
    doubts += _raised_by(doubts, edit.sheet)
    left = (_less(finding, numbers, edit.sheet) if finding in doubts else finding for finding in edit.sheet.findings)
    record = {"field": field, "value": edit.value, "obligations": chosen, "was": edit.was, "settled": tuple(doubts)}
    decisions = (*sheet.decisions, Decision(**record | signature._asdict()))
    return edit.sheet.model_copy(update={"findings": tuple(filter(None, left)), "decisions": decisions})


def sound(amended: Sheet, original: Sheet) -> Sheet:
    """The amended sheet with its status, or a ValueError if decisions left it unfit to be judged."""
    if _overlaps(amended) > _overlaps(original):
        raise ValueError("two obligations would cover the same instruments; name one, as in N:FIELD=VALUE")
    known = {name for name, _ in _silent_holes(original)} if amended.findings else set()
    for name, state in _silent_holes(amended):
        if name not in known:
            raise ValueError(f"{name} is {state}, so give it a value or not_applicable")
    return amended.changed()


def standing(sheet: Sheet, field: str) -> Decision | None:
    """The last decision on a field, unless it was undone."""
    last = next((each for each in reversed(sheet.decisions) if each.field == field), None)
    return last if last and last.value != UNDO else None


def own(sheet: Sheet) -> tuple[Decision, ...]:
    """The decisions made on this sheet, as against those that the library carried over from another."""
    return tuple(each for each in sheet.decisions if each.value != REMEMBERED)


def _chosen(sheet: Sheet, target: str | None) -> tuple[int, ...]:
    numbered = list(enumerate(sheet.obligations, 1))
    chosen = tuple(n for n, each in numbered if target and target.upper() in (str(n), *each.symbols))
    if target and not chosen:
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


def _on_passage(sheet: Sheet, field: str, value: str, doubts: list[Finding]) -> Edit:
    """Let a passage pass, or put back the doubts that went with it."""
    earlier = standing(sheet, field)
    if value == UNDO:
        if not earlier:
            raise ValueError(f"there is no decision on {field} to undo")
        back = tuple(each for each in earlier.settled if each not in sheet.findings)
        reopened = _with_outcome(sheet, field, "unknown").model_copy(update={"findings": sheet.findings + back})
        return Edit(reopened, field, (earlier.value,), UNDO)
    if value not in (ACCEPT, HARMLESS, REMEMBERED):
        raise ValueError(f"{field} takes {ACCEPT}, {HARMLESS} or {UNDO}; set any figure in it by that figure's name")
    if not doubts:
        raise ValueError(f"there is no doubt about {field}" + (f"; reopen it with {field}={UNDO}" if earlier else ""))
    if value != ACCEPT:
        if not any(passage.field == field for passage in sheet.passages):
            raise ValueError(f"this sheet does not hold its sentences; read it again with --reread, or use {ACCEPT}")
        if given := read_only_from(sheet, field):
            raise ValueError(f"the {label(given[0])} was read from it; {ACCEPT} it, or set {given[0]} first")
        sheet = _with_outcome(sheet, field, "remembered")
    return Edit(sheet, field, ("not understood",), value)


def _raised_by(doubts: list[Finding], sheet: Sheet) -> list[Finding]:
    """The findings that exist only because of these. One on a figure that is still lacking must stay."""
    causes = {each.field for each in doubts if each.code == "not_understood" and not each.follows}
    return [f for f in sheet.findings if f.follows in causes and f not in doubts and not sheet.lacks_figure(f)]


def _with_outcome(sheet: Sheet, field: str, outcome: Outcome) -> Sheet:
    passages = (
        each.model_copy(update={"outcome": outcome}) if each.field == field else each for each in sheet.passages
    )
    return sheet.model_copy(update={"passages": tuple(passages)})


def _spared(finding: Finding, before: Sheet, edit: Edit) -> bool:
    """Whether its cause is gone: a missing figure that an amendment does not need, or a variant that clashed."""
    if clashes(before, finding):
        return not clashes(edit.sheet, finding) and edit.answers == "variants"
    missing = finding.code == "missing" and finding.field in PARAMETERS
    return missing and before.lacks_figure(finding) and not edit.sheet.lacks_figure(finding)


def _less(finding: Finding, numbers: tuple[int, ...], sheet: Sheet) -> Finding | None:
    """A finding as it stands for the obligations that were not ruled on."""
    others = tuple(n for n in range(1, len(sheet.obligations) + 1) if finding.concerns(n) and n not in numbers)
    return finding.model_copy(update={"obligations": others}) if others else None


def _silent_holes(sheet: Sheet) -> list[tuple[str, str]]:
    return [
        (name, figure(name, obligation.parameters[name]))
        for number, obligation in enumerate(sheet.obligations, 1)
        for name in sheet.holes(obligation)
        if not any(finding.field == name and finding.concerns(number) for finding in sheet.findings)
    ]


def _overlaps(sheet: Sheet) -> int:
    covered = [
        (subject, each.maturity, sheet.firm(each))
        for each in sheet.obligations
        for subject in each.symbols or (each.product or "",)
    ]
    return len(covered) - len(set(covered))
