"""The library as the desk sees it: shared by the server's threads, and changed only by recorded decisions."""

import datetime as dt
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from threading import RLock

from bvbextract.library import filing
from bvbextract.library.folder import Filed, Library
from bvbextract.library.intake import Reading
from bvbextract.library.overview import Overview, needs_decision
from bvbextract.review.doubts import leading_findings
from bvbschemas.command import say
from bvbschemas.errors import InputError
from bvbschemas.sheet import Sheet
from bvbschemas.succession import Trouble


class StalePage(Exception):
    """The sheet is no longer as the operator saw it."""


@dataclass(frozen=True)
class View:
    """The library at one moment."""

    overview: Overview
    broken: list[InputError]
    number: int  # goes up with each change

    @cached_property
    def queue(self) -> dict[str, int]:
        """The sheets to review, with those that start last on top, and how many doubts each has."""
        contents, troubles = self.overview.contents, self.overview.troubles(self.overview.contents)
        waiting = [
            each
            for sha256, each in contents.items()
            if sha256 not in self.overview.retired
            and (each.outline.findings or any(map(needs_decision, troubles.get(sha256, ()))))
        ]
        return {
            each.sha256: len(leading_findings(each.outline)) + sum(map(needs_decision, self._troubles(each.sha256)))
            for each in sorted(waiting, key=lambda each: each.outline.effective_from or dt.date.max, reverse=True)
        }

    def reading(self, sha256: str) -> Reading:
        return replace(
            Reading.of(self.overview.contents[sha256]),
            troubles=tuple(self._troubles(sha256)),
            replaced_by=self.overview.retired.get(sha256),
        )

    def version(self, sha256: str) -> str:
        """Changes with anything that a decision on this sheet could rest on."""
        troubles = [each.message for each in self._troubles(sha256)]
        context = repr((troubles, sha256 in self.overview.retired)).encode()
        return hashlib.sha256(self.overview.contents[sha256].data + context).hexdigest()[:16]

    def _troubles(self, sha256: str) -> list[Trouble]:
        return self.overview.troubles({sha256}).get(sha256, [])


class Shelf:
    def __init__(self, folder: Path, operator: str) -> None:
        self.operator = operator
        self._library = Library(folder, lambda error: say(f"bvbextract: {error}"))
        self._lock = RLock()
        self._view = View(Overview({}), [], 0)

    def view(self) -> View:
        with self._lock:
            if (contents := self._library.contents()) is not self._view.overview.contents:
                self._view = View(Overview(contents), self._library.broken, self._view.number + 1)
            return self._view

    def read_from(self, file_sha256: str) -> list[Filed]:
        with self._lock:
            return self._library.read_from(file_sha256)

    def decide(self, seen: tuple[str, str], sha256: str, settings: Sequence[str], reason: str) -> filing.Change:
        """As --set does, provided that the sheet on the operator's page, `seen` by hash and version, is still so."""

        def change(held: Filed | None) -> Sheet:
            view = self.view()
            if held is None or seen[0] not in view.overview.contents or view.version(seen[0]) != seen[1]:
                raise StalePage
            return filing.decided(self._library, held.sheet, settings, reason, self.operator)

        with self._lock:
            return filing.put(self._library, sha256, change)
