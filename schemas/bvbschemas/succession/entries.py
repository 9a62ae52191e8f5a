"""The sheets that count, and each of their obligations with its firm and its dates."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Literal, NamedTuple

from bvbschemas.errors import InputError
from bvbschemas.names import same_name
from bvbschemas.obligation import Obligation
from bvbschemas.sheet import Finding, Sheet
from bvbschemas.wording import document

SHORT_HASH = 8


class Reach(IntEnum):
    """How an obligation comes to cover a symbol. The higher prevails."""

    ISSUER = 0
    PRODUCT = 1
    NAMED = 2


class Between(NamedTuple):
    """What a date may be. The two differ while it is in doubt."""

    earliest: dt.date
    latest: dt.date


@dataclass(frozen=True, eq=False)
class Entry:
    """One obligation of one sheet, numbered from 1."""

    sheet: Sheet
    number: int

    @cached_property
    def obligation(self) -> Obligation:
        return self.sheet.obligations[self.number - 1]

    @cached_property
    def findings(self) -> list[Finding]:
        return [finding for finding in self.sheet.findings if finding.concerns(self.number)]

    @property
    def firm(self) -> str | None:
        return self.sheet.firm(self.obligation)

    @property
    def name(self) -> str:
        """The document, as reports call it."""
        return document(self.sheet.source)

    @property
    def hash(self) -> str:
        return self.sheet.source.sha256[:SHORT_HASH]

    @cached_property
    def reach(self) -> Reach:
        if self.obligation.symbols:
            return Reach.NAMED
        return Reach.PRODUCT if self.obligation.product or self.obligation.maturity else Reach.ISSUER

    @cached_property
    def start(self) -> dt.date:
        """Its place in the order of sheets: an undated one is the oldest."""
        return self.sheet.effective_from or self.first_day.earliest

    @cached_property
    def first_day(self) -> Between:
        if self.sheet.effective_from is None and self.sheet.kind != "parameters":
            return self._between("effective_from", None, Between(dt.date.min, dt.date.max))
        return self._between("effective_from", self.sheet.effective_from, Between(dt.date.min, dt.date.min))

    @cached_property
    def last_day(self) -> Between:
        return self._between("effective_until", self.sheet.effective_until, Between(dt.date.max, dt.date.max))

    def may_hold(self, day: dt.date) -> bool:
        return self.first_day.earliest <= day <= self.last_day.latest

    def surely_holds(self, day: dt.date) -> bool:
        return self.first_day.latest <= day <= self.last_day.earliest

    def takes_in(self, other: "Entry", issuer: str | None = None) -> bool:
        """Whether it is for all of an issuer's products, and the other, whose issuer may be known, is for some."""
        kinds = {self.sheet.instrument_type, other.sheet.instrument_type} - {None}
        is_same = same_name(self.sheet.issuer, other.sheet.issuer) or same_name(self.sheet.issuer, issuer)
        return self.reach is Reach.ISSUER and len(kinds) < 2 and is_same

    def _between(self, field: str, stated: dt.date | None, unstated: Between) -> Between:
        days = [stated] if stated else []
        for finding in self.findings:
            if finding.field == field:
                if len(finding.candidates) < 2:
                    return Between(dt.date.min, dt.date.max)
                days += map(dt.date.fromisoformat, finding.candidates)
        return Between(min(days), max(days)) if days else unstated


class Trouble(NamedTuple):
    """Why an entry cannot be placed among the others."""

    kind: Literal["undated", "tie", "nothing_to_amend", "mismatch"]
    entry: Entry
    other: Entry | None
    field: str  # what to --set on the entry's sheet
    message: str


def entries_of(sheets: Iterable[Sheet]) -> list[Entry]:
    return [Entry(sheet, number) for sheet in sheets for number in range(1, len(sheet.obligations) + 1)]


def retired(sheets: Sequence[Sheet]) -> dict[str, Sheet]:
    """By the hash of each retired source, the sheet that replaces it."""
    return {
        digest: sheet
        for sheet in sheets
        if sheet.replaces
        for other in sheets
        if (digest := other.source.sha256).startswith(sheet.replaces) and digest != sheet.source.sha256
    }


def unretired(sheets: Sequence[Sheet]) -> list[Sheet]:
    """Each source once, less those that are retired. Copies that were ruled on differently both stay, and tie."""
    copies: dict[str, list[Sheet]] = defaultdict(list)
    for sheet in sheets:
        copies[sheet.source.sha256].append(sheet)
    kept = [sheet for same in copies.values() for sheet in _furthest_along(same)]
    gone = retired(kept)
    return [sheet for sheet in kept if sheet.source.sha256 not in gone]


def _furthest_along(copies: list[Sheet]) -> Iterable[Sheet]:
    if len(copies) == 1:
        return copies
    copies = _with_every_message(copies)
    most = max((len(copy.decisions), bool(copy.passages)) for copy in copies)
    ahead = (copy for copy in copies if (len(copy.decisions), bool(copy.passages)) == most)
    return {copy.model_dump_json(exclude={"source", "decisions"}): copy for copy in ahead}.values()


def _with_every_message(copies: list[Sheet]) -> list[Sheet]:
    """A document alone gives way to its reading with an e-mail. Only filing can read it with two."""
    fullest = max(copies, key=lambda copy: (len(copy.source.messages), len(copy.decisions)))
    messages, rulings = fullest.source.message_digests, {(each.by, each.at) for each in fullest.decisions}
    for copy in (copy for copy in copies if copy.source.message_digests != messages and copy.gist != fullest.gist):
        if copy.source.message_digests - messages or {(each.by, each.at) for each in copy.decisions} - rulings:
            cause = f"the same document is also given as {document(copy.source)}, with another message or decision"
            raise InputError(
                document(fullest.source), cause, "File both with bvbextract --into FOLDER, and check by that"
            )
    return [copy for copy in copies if copy.source.message_digests == messages]
