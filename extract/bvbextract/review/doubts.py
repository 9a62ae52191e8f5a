"""Each doubt about a sheet, with the choices that settle it."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from bvbextract.library import values
from bvbextract.library.changes import differences, left_uncovered, terms
from bvbextract.library.citations import read_only_from
from bvbextract.library.edits import FIELDS, readings
from bvbextract.library.intake import Reading
from bvbextract.library.overview import needs_decision, sha256_of
from bvbschemas import settling, wording
from bvbschemas.evidence import Evidence
from bvbschemas.obligation import Obligation, Parameter, Variant
from bvbschemas.parameters import PARAMETERS, PERCENT_OF
from bvbschemas.sheet import Finding, Sheet
from bvbschemas.succession import Entry, Trouble
from bvbschemas.text import some
from bvbschemas.wording import ACCEPT, HARMLESS, NONE, is_passage, label

CAUSES = {
    "conflict": "two readings",
    "ocr_unsure": "hard to read",
    "undated": "no start date",
    "tie": "same start",
    "mismatch": "does not match",
}


class Choice(NamedTuple):
    label: str
    sha256: str  # of the sheet on which it is decided
    targets: list[str]
    value: str | None  # None is one to be typed
    hint: str = ""


class Rival(NamedTuple):
    """Another sheet that this one clashes with."""

    entry: Entry
    differences: list[tuple[str, str, str]]  # a term, as this sheet has it, and as the other does


@dataclass(frozen=True)
class Doubt:
    field: str
    title: str
    cause: str
    message: str
    evidence: tuple[Evidence, ...]
    choices: list[Choice]  # any one settles it
    also: tuple[str, ...] = ()  # the values that are in doubt only because of it
    rival: Rival | None = None

    @property
    def opening(self) -> str | None:
        """The message without the passage that it ends by quoting, for a view that sets the passage apart."""
        opening, quotes, _ = self.message.partition(': "')
        return f"{opening}:" if quotes and self.evidence and self.cause == "not understood" else None


def contrasts(rival: Rival) -> list[str]:
    return [f"{name}: {ours} here, {theirs} in {rival.entry.name}" for name, ours, theirs in rival.differences]


def doubts(reading: Reading, *, remembers: bool) -> list[Doubt]:
    """`remembers` tells whether there is a library to keep a harmless sentence."""
    sheet = reading.sheet
    if reading.replaced_by:
        return []
    clashes = [_of_trouble(sheet, each) for each in reading.troubles if needs_decision(each)]
    return [_of_finding(sheet, each, remembers) for each in leading_findings(sheet)] + clashes


def leading_findings(sheet: Sheet) -> list[Finding]:
    """All but those that go when the passage that raised them is settled."""
    causes = {each.field for each in sheet.findings if not each.follows}
    return [each for each in sheet.findings if each.follows not in causes or sheet.lacks_figure(each)]


def title(sheet: Sheet, finding: Finding) -> str:
    partial = 0 < len(finding.obligations) < len(sheet.obligations)
    scopes = [wording.scope(sheet, sheet.obligations[number - 1]) for number in finding.obligations]
    return label(finding.field) + (f" ({some(scopes, 3)})" if partial else "")


def examples(field: str) -> str:
    known = (*values.EXAMPLES.get(field, ())[:5], values.VARIANT_EXAMPLES.get(field))
    return " · ".join(filter(None, (*known, "not applicable" * (field in PARAMETERS))))


def _of_finding(sheet: Sheet, finding: Finding, remembers: bool) -> Doubt:
    field, sha256, targets = finding.field, sheet.source.sha256, settling.targets(sheet, finding)
    choices: list[Choice] = []
    for value in settling.answers(sheet, finding):
        if value is None and field == "variants":
            choices += _of_variants(sheet, finding, targets)
        elif value is None:
            choices.append(Choice("Another value" if choices else "Give the value", sha256, targets, None))
        elif value != ACCEPT:
            choices.append(Choice(_spelled(sheet, finding, value), sha256, targets, value))
        elif is_passage(field):
            choices.append(Choice("Accept it on this sheet", sha256, targets, value, "The figures shown are the duty."))
        else:
            choices.append(Choice("Let it stand as read", sha256, targets, value, _as_read(sheet, finding)))
    is_kept = is_passage(field) and any(each.field == field for each in sheet.passages)
    if remembers and is_kept and not read_only_from(sheet, field):
        hint = "It sets no duty, and passes on every sheet of this library."
        choices.append(Choice("Call it harmless", sha256, targets, HARMLESS, hint))
    also = dict.fromkeys(label(each.field) for each in sheet.findings if each.follows == field != each.field)
    evidence = finding.evidence or _evidence_of(sheet, field, finding.obligations)
    cause = CAUSES.get(finding.code, finding.code.replace("_", " "))
    return Doubt(field, title(sheet, finding), cause, finding.message, evidence, choices, tuple(also))


def _of_variants(sheet: Sheet, finding: Finding, targets: list[str]) -> list[Choice]:
    """A variant is given by its parameter."""
    sha256 = sheet.source.sha256
    examples = {
        name: f"{wording.figure(name, figure)} {wording.when(variant.when)}"
        for variant in _variants(sheet, finding)
        for name, figure in variant.parameters.items()
    }
    named = {name: [each.replace("variants", name) for each in targets] for name in examples}
    typed = (
        Choice(f"Give the {label(name)} and its condition", sha256, named[name], None, f"Like {example}.")
        for name, example in examples.items()
    )
    return [*typed, Choice("Keep only the usual figures", sha256, targets, NONE)]


def _variants(sheet: Sheet, finding: Finding) -> dict[Variant, Obligation]:
    concerned = (each for number, each in enumerate(sheet.obligations, 1) if finding.concerns(number))
    return {variant: each for each in concerned for variant in each.variants}


def _of_trouble(sheet: Sheet, trouble: Trouble) -> Doubt:
    entry, other = trouble.entry, trouble.other
    if trouble.kind == "tie" and other and sha256_of(other) == sheet.source.sha256:
        entry, other = other, entry
    sha256, its = sha256_of(entry), "its" if sha256_of(entry) == sheet.source.sha256 else f"{entry.name}'s"
    choices = [Choice(f"Give {its} true start date", sha256, ["effective_from"], None)]
    if trouble.kind == "mismatch":
        targets = [f"{entry.number}:{trouble.field}" if len(entry.sheet.obligations) > 1 else trouble.field]
        figure = _new_figure(entry, other, trouble.field)
        hint = "If a notice is missing, file that instead."
        choices = [Choice(f"{figure} holds all the same", sha256, targets, figure, hint)]
    elif other and sha256_of(other) == sha256:
        choices = [Choice("Give other symbols", sha256, [f"{entry.number}:symbols"], None)]
    elif other and (trouble.kind == "tie" or entry.sheet.kind == "parameters"):
        replacing = [
            Choice(f"{new.name} holds", sha256_of(new), ["replaces"], old.hash, _retiring(old, new))
            for new, old in ((entry, other), (other, entry))
        ]
        choices = replacing + choices if trouble.kind == "tie" else choices + replacing
    heading = {"tie": "which sheet holds", "undated": "start date"}.get(trouble.kind, label(trouble.field))
    evidence = _evidence_of(sheet, trouble.field if trouble.kind == "mismatch" else "effective_from", ())
    return Doubt(
        trouble.field,
        heading,
        CAUSES[trouble.kind],
        f"{trouble.message}.",
        evidence,
        choices,
        rival=_rival(sheet, trouble),
    )


def _retiring(old: Entry, new: Entry) -> str:
    also = left_uncovered(old.sheet, new.sheet)
    return f"It replaces {old.name} ({old.hash})" + (f", which then ends for {some(also)} too." if also else ".")


def _rival(sheet: Sheet, trouble: Trouble) -> Rival | None:
    if not trouble.other or trouble.kind == "mismatch":
        return None
    if sheet.source.sha256 not in (sha256_of(trouble.entry), sha256_of(trouble.other)):
        return None
    ours, theirs = sorted((trouble.entry, trouble.other), key=lambda each: sha256_of(each) != sheet.source.sha256)
    return Rival(theirs, differences(terms(ours.obligation), terms(theirs.obligation)))


def _new_figure(amendment: Entry, base: Entry | None, name: str) -> str:
    """An amendment's figure as it would be applied: a bare percentage keeps the formula of the sheet."""
    new = amendment.obligation.parameters[name]
    if base and new.unit == "percent_of_bid" and (unit := base.obligation.max_spread.unit) in PERCENT_OF:
        new = new.model_copy(update={"unit": unit})
    return wording.figure(name, new)


def _as_read(sheet: Sheet, finding: Finding) -> str:
    """What letting it stand comes to, which may be less than the quoted words say."""
    if finding.field not in FIELDS:
        return ""
    numbers = finding.obligations or tuple(range(1, len(sheet.obligations) + 1))
    read = list(dict.fromkeys(readings(sheet, finding.field, numbers)))
    if finding.field == "variants":
        read = [wording.variant(*each) for each in _variants(sheet, finding).items()] or read
    if finding.field == "hours" and read == [NONE]:
        return "Quotes are then owed all session."
    return f"It stays {some(read, 3)}."


def _spelled(sheet: Sheet, finding: Finding, candidate: str) -> str:
    if finding.field not in PARAMETERS:
        return candidate
    if candidate.startswith(NONE):
        return f"Remove the figure{candidate.removeprefix(NONE)}"
    read: Parameter = sheet.obligations[min(finding.obligations, default=1) - 1].parameters[finding.field]
    return wording.figure(finding.field, read.model_copy(update={"value": Decimal(candidate)}))


def _evidence_of(sheet: Sheet, field: str, numbers: tuple[int, ...]) -> tuple[Evidence, ...]:
    concerned = [sheet.obligations[number - 1] for number in numbers] or sheet.obligations
    read = [evidence for each in concerned if field in PARAMETERS for evidence in each.parameters[field].evidence]
    return tuple(dict.fromkeys(read)) or sheet.evidence.get(field, ())
