"""Grading the installed bvbextract against expected values.

A sheet is right, flagged (refused or sent to review, every wrong field being named) or silently wrong.
"""

import json
import os
import subprocess
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from operator import ge, gt, le, lt
from pathlib import Path
from typing import Any, Literal, get_args

from bvbcorpus.processes import failure, installed
from bvbschemas import InputError, Sheet
from bvbschemas.base import plain
from bvbschemas.errors import Exit
from bvbschemas.files import read_bytes
from bvbschemas.obligation import Obligation, Parameter, When, resolved
from bvbschemas.text import decode, fold, printable

Grade = Literal["right", "flagged", "silently wrong"]

EXPECTED = ".expected.json"
GROUPS = {"text": "text layer", "terms": "terms beyond fixed figures", "scan": "ordinary scans", "poor": "poor scans"}


@dataclass(frozen=True)
class Mark:
    sheet: Path
    grade: Grade
    reason: str


def group_of(damage: str) -> str:
    prefix = damage.partition("-")[0]
    return prefix if prefix in GROUPS else "text"


def sheets_with_answers(folder: Path) -> list[Path]:
    """Each NAME.* that has a NAME.expected.json beside it."""
    files = sorted(folder.glob("*"))
    names = {path.name.removesuffix(EXPECTED) for path in files if path.name.endswith(EXPECTED)}
    if not names:
        raise InputError(folder, f"holds no NAME{EXPECTED}", "Put one beside each sheet, as `generate` does")
    sheets = [path for path in files if path.stem in names]
    if orphans := names - {path.stem for path in sheets}:
        raise InputError(folder / f"{min(orphans)}{EXPECTED}", "has no sheet beside it", "Add the sheet or remove this")
    return sheets


def score(sheets: list[Path], jobs: int | None = None) -> list[Mark]:
    """Grade sheets whose file names differ, in one run of bvbextract."""
    answers = [_answer(path.with_suffix(EXPECTED)) for path in sheets]
    command = [installed("bvbextract"), *(["--jobs", str(jobs)] if jobs else []), *map(os.path.abspath, sheets)]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if run.returncode not in (Exit.OK, Exit.BAD_INPUT, Exit.IN_DOUBT, Exit.BUG):  # a crash is listed with its sheet
        raise failure("bvbextract", run.returncode, run.stderr)
    read = {sheet.source.name: sheet for sheet in map(Sheet.model_validate_json, run.stdout.splitlines())}
    return [
        Mark(path, *grade(answer, read[path.name]))
        if path.name in read
        else Mark(path, "flagged", "refused:" + run.stderr.partition(f"{path.name}:")[2].partition("\n")[0])
        for path, answer in zip(sheets, answers, strict=True)
    ]


def _answer(path: Path) -> dict[str, Any]:
    try:
        match json.loads(decode(read_bytes(path)) or ""):
            case {"status": "ok" | "needs_review", "obligations": [{}, *_]} as answer:
                return dict(answer)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}", "is not valid JSON", "Mend it") from None
    raise InputError(path, "has no status or no obligations", "Write it as `generate` does")


def grade(answer: dict[str, Any], sheet: Sheet) -> tuple[Grade, str]:
    wrong = {field: f"{field} should be {want}, is {got}" for field, want, got in _pairs(answer, sheet) if want != got}
    doubted = {finding.field for finding in sheet.findings} | ({"obligations"} if sheet.findings else set())
    if any(field.startswith(("note_", "row_")) for field in doubted):  # a term that is quoted as unknown is not lost
        doubted |= _terms_lacked(sheet)
    if wrong.keys() - doubted or (answer["status"], sheet.status) == ("needs_review", "ok"):
        return "silently wrong", "; ".join(wrong.values()) or "should need review"
    if wrong or answer["status"] != sheet.status:
        return "flagged", "; ".join([*wrong.values(), *(f"[{f.code} {f.field}] {f.message}" for f in sheet.findings)])
    return "right", ""


def _terms_lacked(sheet: Sheet) -> set[str]:
    held = {
        "effective_until": sheet.effective_until,
        "hours": any(each.hours for each in sheet.obligations),
        "variants": any(each.variants for each in sheet.obligations),
        "min_monthly_presence": any(each.min_monthly_presence.value for each in sheet.obligations),
    }
    return {term for term, there in held.items() if not there}


def _pairs(answer: dict[str, Any], sheet: Sheet) -> Iterator[tuple[str, object, object]]:
    """Field, expected value and value read, for all that the answer covers."""
    answer = {"kind": "parameters", "effective_until": None} | answer
    for field in ("kind", "role", "instrument_type", "effective_from", "effective_until"):
        if field in answer:
            yield field, str(answer[field]), str(getattr(sheet, field))
    for field in ("participant", "issuer"):
        if field in answer:
            yield field, _letters(answer[field]), _letters(getattr(sheet, field))
    yield "obligations", len(answer["obligations"]), len(sheet.obligations)
    if len(answer["obligations"]) == len(sheet.obligations):
        for want, got in zip(answer["obligations"], sheet.obligations, strict=True):
            yield from _obligation_pairs(want, got, sheet)
    conflicts = {finding.field: finding.candidates for finding in sheet.findings if finding.code == "conflict"}
    for field, candidates in answer.get("conflicts", {}).items():
        yield field, _conflict(candidates), _conflict(conflicts.get(field, ()))


def _obligation_pairs(want: dict[str, Any], got: Obligation, sheet: Sheet) -> Iterator[tuple[str, object, object]]:
    yield "symbols", sorted(want.get("symbols", ())), sorted(got.symbols)
    for field, name in (("product", got.product), ("participant", sheet.firm(got))):
        if field in want:
            yield field, _letters(want[field]), _letters(name)
    yield "maturity", want.get("maturity"), got.maturity
    yield "hours", want.get("hours"), got.hours and f"{got.hours.start}"[:5] + f"-{got.hours.end}"[:6]
    for name, parameter in got.parameters.items():
        if figure := want.get(name, "not_stated"):
            yield name, figure, _shown(parameter)
    yield "variants", "probes" in want, bool(got.variants)
    for probe in want.get("probes", ()) if got.variants else ():
        name, when = probe["parameter"], probe["when"]
        varied = [each.parameters[name] for each in got.variants if name in each.parameters and _holds(each.when, when)]
        figures = {_shown(resolved(name, each, got.parameters[name])) for each in varied or [got.parameters[name]]}
        yield name, f"{probe['figure']} at {when}", f"{' and '.join(sorted(figures))} at {when}"


def _holds(when: When, moment: dict[str, str]) -> bool:
    """A condition on something that the moment leaves open does not hold."""
    checks = [not when.stressed or "market" in moment]
    if when.first_day or when.last_day:
        checks.append(str(when.first_day or date.min) <= moment.get("day", "") <= str(when.last_day or date.max))
    if hours := when.hours:
        at = moment.get("time")
        checks.append(bool(at and (hours.start or time.min) <= time.fromisoformat(at) < (hours.end or time.max)))
    if band := when.bid:
        bounds = ((ge, band.at_least), (gt, band.above), (lt, band.below), (le, band.at_most))
        checks += [
            "bid" in moment and fits(Decimal(moment["bid"]), bound) for fits, bound in bounds if bound is not None
        ]
    return all(checks)


def _letters(name: str | None) -> str:
    return "".join(filter(str.isalnum, fold(name or ""))) or "None"


def _shown(parameter: Parameter) -> str:
    if parameter.value is None:
        return parameter.state
    currency = parameter.currency if parameter.unit == "value" else None
    return " ".join(filter(None, (plain(parameter.value), parameter.unit, currency)))


def _conflict(candidates: tuple[str, ...]) -> str:
    return f"in conflict between {' and '.join(map(plain, sorted(map(Decimal, candidates))))}" if candidates else "sure"


def summary(marks: list[Mark]) -> str:
    """Markdown: a table by class (the CLASS of NAME.CLASS.pdf), one by group, and each sheet that is not right."""
    classes: dict[str, Counter[Grade]] = defaultdict(Counter)
    groups: dict[str, Counter[Grade]] = defaultdict(Counter)
    damages = [(Path(mark.sheet.stem).suffix[1:] or "unclassed", mark.grade) for mark in marks]
    for damage, given in sorted(damages, key=lambda pair: (list(GROUPS).index(group_of(pair[0])), pair[0])):
        classes[damage][given] += 1
        groups[GROUPS[group_of(damage)]][given] += 1
    groups["all"] = Counter(mark.grade for mark in marks)
    misses = [printable(f"- {mark.grade}: {mark.sheet.name}: {mark.reason}") for mark in marks if mark.grade != "right"]
    return "\n".join([*_table("class", classes), "", *_table("group", groups), "", *sorted(misses, reverse=True), ""])


def _table(heading: str, tallies: dict[str, Counter[Grade]]) -> Iterator[str]:
    yield f"| {heading} | sheets | right | flagged | silently wrong | share right |"
    yield "| --- |" + " ---: |" * 5
    for name, tally in tallies.items():
        counts = " | ".join(str(tally[given]) for given in get_args(Grade))
        yield f"| {printable(name)} | {tally.total()} | {counts} | {tally['right'] / tally.total():.1%} |"
