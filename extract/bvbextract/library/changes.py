"""What a sheet changes, against the one it replaces."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from bvbschemas.obligation import Obligation
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Sheet
from bvbschemas.text import name_key, some
from bvbschemas.wording import figure, scope


class Subject(NamedTuple):
    kind: str
    name: str
    maturity: int | None


def changes(sheet: Sheet, library: Iterable[Sheet]) -> list[str]:
    """One line per difference; subjects that change alike share a line."""
    earlier = [
        other
        for other in library
        if other.source.sha256 != sheet.source.sha256 and _start(other) <= _start(sheet) and _same_firm(sheet, other)
    ]
    before = {key: (other, was) for other in sorted(earlier, key=_start) for key, was in _subjects(other).items()}
    subjects_of = defaultdict(list)
    for key, obligation in _subjects(sheet).items():
        if key in before:
            alone = obligation.model_copy(update={"symbols": (key.name,) if obligation.symbols else ()})
            for line in _differences(sheet, obligation, *before[key]):
                subjects_of[line].append(scope(sheet, alone))
    return [f"{some(subjects)}: {line}" for line, subjects in subjects_of.items()]


def _differences(sheet: Sheet, now: Obligation, replaced: Sheet, was: Obligation) -> list[str]:
    pairs = {name: (figure(name, was.parameters[name]), figure(name, now.parameters[name])) for name in PARAMETERS}
    lines = [f"{PARAMETERS[name].label} {old} -> {new}" for name, (old, new) in pairs.items() if old != new]
    if _start(replaced) == _start(sheet):
        tie = f"but {replaced.source.name} has the same start: remove one, or --set its effective_from"
        return [f"{line}, {tie}" for line in lines]
    return [f"{line} from {sheet.effective_from}" for line in lines or ["same figures"]]


def _subjects(sheet: Sheet) -> dict[Subject, Obligation]:
    subjects: dict[Subject, Obligation] = {}
    for each in sheet.obligations:
        subjects |= {Subject("symbol", symbol, each.maturity): each for symbol in each.symbols}
        if not each.symbols:
            kind, name = ("product", each.product) if each.product else ("issuer", sheet.issuer or "")
            subjects[Subject(kind, name_key(name), each.maturity)] = each
    return subjects


def _start(sheet: Sheet) -> dt.date:
    return sheet.effective_from or dt.date.min


def _same_firm(one: Sheet, other: Sheet) -> bool:
    return not (one.participant and other.participant) or name_key(one.participant) == name_key(other.participant)
