"""Sentences that an operator called harmless. The decisions in the filed sheets are the only record of them."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from bvbextract.library.citations import read_only_from
from bvbextract.library.decisions import Signature, ruled, standing
from bvbextract.library.folder import Filed
from bvbschemas.evidence import Passage
from bvbschemas.sheet import Decision, Sheet
from bvbschemas.text import fold
from bvbschemas.wording import HARMLESS, REMEMBERED, UNDO, document, is_passage

NUMBERING = re.compile(r"^\s*(?:\(?\d{1,2}[.)]\s+|[⁰¹²³⁴-⁹*•–-]+\s*)(?=[^\W\d_])")
WORD = re.compile(r"\d+(?:[.,:/-]\d+)*|[^\W\d_]+|[%<>≤≥=±+×€$]|-(?=\d)")
LEGAL_FORMS = "(?:s s i f|ssif|s c|sc|s a|sa|s r l|srl|ag)"
SENTENCE_END = re.compile(r"(?<!\b[^\W\d_])[.!?]$")  # not that of S.A.
MOST_PIECES = 6
CITES = "” passes because "
NOTICE = "“{text}" + CITES + "{by} called it harmless on {at:%Y-%m-%d}, in {source}: {reason}"


@dataclass(frozen=True)
class Sentence:
    sheet: Sheet
    passage: Passage
    decision: Decision

    @cached_property
    def forms(self) -> set[str]:
        return _forms(self.sheet, self.passage, passed_only=True)


def remembered(library: Iterable[Filed], how: str = HARMLESS) -> list[Sentence]:
    """The sentences that were called harmless; or, with REMEMBERED, those that passed because of them."""
    sheets = (each.sheet for each in library if any(decision.value == how for decision in each.outline.decisions))
    return [each for sheet in sheets for each in _passed(sheet) if each.decision.value == how]


def uses(library: Collection[Filed]) -> list[tuple[Sentence, list[Sheet]]]:
    """Each remembered sentence, with the other sheets on which it has passed."""
    passed = remembered(library, REMEMBERED)
    return [(known, [each.sheet for each in passed if each.forms & known.forms]) for known in remembered(library)]


def called_harmless(sheet: Sheet) -> list[Sentence]:
    return [each for each in _passed(sheet) if each.decision.value == HARMLESS]


def recalled(sheet: Sheet, memory: list[Sentence]) -> Sheet:
    """The sheet with every unknown passage settled that is a remembered sentence."""
    for passage in sheet.passages if memory else ():
        field = passage.field or ""
        in_doubt = any(finding.field == field for finding in sheet.findings) and is_passage(field)
        if in_doubt and (known := _find(sheet, passage, memory)) and not read_only_from(sheet, field):
            signature = Signature.of(known.decision)
            notice = NOTICE.format(text=passage.text, source=document(known.sheet.source), **signature._asdict())
            sheet = ruled(sheet, field, REMEMBERED, (), signature).changed(notices=(*sheet.notices, notice))
    return sheet


def undone(before: Sheet, after: Sheet) -> list[Sentence]:
    """The sentences that were remembered on a sheet, each with the decision that has now taken that back."""
    return [
        Sentence(before, each.passage, decision)
        for each in _passed(before)
        for decision in after.decisions
        if (decision.field, decision.value) == (each.passage.field, UNDO)
        and after.decisions.count(decision) > before.decisions.count(decision)
    ]


def forgotten(sheet: Sheet, sentences: list[Sentence]) -> Sheet:
    """The sheet with these sentences in doubt again."""
    for each in list(_passed(sheet)):
        if known := _find(sheet, each.passage, sentences):
            sheet = ruled(sheet, each.passage.field or "", UNDO, (), Signature.of(known.decision))
    return without_stale_notices(sheet)


def without_stale_notices(sheet: Sheet) -> Sheet:
    passing = tuple(f"“{each.passage.text}{CITES}" for each in _passed(sheet) if each.decision.value == REMEMBERED)
    return sheet.changed(notices=[each for each in sheet.notices if CITES not in each or each.startswith(passing)])


def words(text: str) -> str:
    """A text's words, figures and signs, without case, diacritics, punctuation or the number of its paragraph."""
    unbroken = re.sub(r"(?<=[^\W\d_])(?:-\s*|\xad\s*)(?=[^\W\d_])", "", NUMBERING.sub("", text))
    return " ".join(WORD.findall(fold(unbroken)))


def _passed(sheet: Sheet) -> Iterator[Sentence]:
    for passage in sheet.passages if sheet.decisions else ():
        if passage.outcome == "remembered" and (decision := standing(sheet, passage.field or "")):
            yield Sentence(sheet, passage, decision)


def _find(sheet: Sheet, passage: Passage, among: list[Sentence]) -> Sentence | None:
    forms = _forms(sheet, passage)
    return next((each for each in among if forms & each.forms), None)


def _forms(sheet: Sheet, passage: Passage, *, passed_only: bool = False) -> set[str]:
    """A sentence as it stands, and with the sheet's own names replaced by what they name."""
    names = {sheet.issuer: "ISSUER"} | {sheet.firm(each): "FIRM" for each in sheet.obligations}
    names |= {symbol: "SYMBOL" for each in sheet.obligations for symbol in each.symbols}
    runs = [run for run in _runs(sheet, passage) if not passed_only or all(each.outcome != "unknown" for each in run)]
    literal = masked = {words(" ".join(each.text for each in run)) for run in runs}
    for name in sorted(filter(None, names), key=len, reverse=True):
        if core := re.sub(rf"\b{LEGAL_FORMS}\b", "", words(name)).strip():
            pattern = re.compile(rf"\b(?:{LEGAL_FORMS} )*{re.escape(core)}(?: {LEGAL_FORMS})*\b")
            masked = {pattern.sub(names[name], text) for text in masked}
    return (literal | masked) - {""}


def _runs(sheet: Sheet, passage: Passage) -> Iterator[tuple[Passage, ...]]:
    """The passage, alone and with its neighbours, since line breaks can cut one sentence into several."""
    at = sheet.passages.index(passage)
    for start in range(max(0, at - MOST_PIECES + 1), at + 1):
        for end in range(at + 1, min(start + MOST_PIECES, len(sheet.passages)) + 1):
            if not any(SENTENCE_END.search(each.text) for each in sheet.passages[start : end - 1]):
                yield sheet.passages[start:end]
