"""How a library's sheets stand to one another: which are retired, which clash, and each subject's history."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

from bvbextract.library.folder import Filed
from bvbschemas.sheet import Sheet
from bvbschemas.succession import Entry, History, Trouble, histories, retired
from bvbschemas.text import name_key


@dataclass(frozen=True)
class Overview:
    contents: dict[str, Filed]

    @cached_property
    def histories(self) -> list[History]:
        return histories([each.outline for each in self.contents.values()])

    @cached_property
    def retired(self) -> dict[str, Sheet]:
        """By the hash of each retired source, the sheet that replaces it."""
        return retired([each.outline for each in self.contents.values()])

    @cached_property
    def under_old_rule(self) -> list[Filed]:
        """Those that release 1.0 read, which let a sentence pass without knowing it."""
        return [each for each in self.contents.values() if not each.has_passages and each.sha256 not in self.retired]

    def histories_of(self, sha256: str) -> list[History]:
        return self._histories_by_sheet.get(sha256, [])

    def matching(self, text: str) -> list[History]:
        """The histories of a symbol; else those whose subject, firm or issuer holds the text."""
        key = name_key(text)
        return [each for each in self.histories if each.subject == text.strip().upper()] or [
            each for each in self.histories if any(key in name_key(name or "") for name in _names(each))
        ]

    def replaced_in(self, history: History) -> list[Filed]:
        """The retired sheets that those of a history stand for."""
        hashes, found = {sha256_of(entry) for entry in history.entries}, []
        while more := [old for old, new in self.retired.items() if new.source.sha256 in hashes and old not in hashes]:
            hashes.update(more)
            found += more
        return [self.contents[each] for each in found]

    def troubles(self, hashes: Collection[str], *, bystanders: bool = False) -> dict[str, list[Trouble]]:
        """Each trouble that these sheets are part of, once, under the one of them that it is best settled on.

        With `bystanders`, also one between two others that keeps such a sheet from being applied.
        """
        concerned = {id(history): history for sha256 in hashes for history in self.histories_of(sha256)}
        found: dict[str, dict[object, Trouble]] = {}
        for history, trouble in ((each, one) for each in concerned.values() for one in self._troubles_in(each)):
            parties = [sha256_of(entry) for entry in (trouble.entry, trouble.other) if entry]
            if trouble.kind == "tie":  # the later one is the likely correction
                parties.sort(key=self._filed_at, reverse=True)
            beside = _held_up(history, trouble) if bystanders and needs_decision(trouble) else ()
            if owner := next((each for each in (*parties, *beside) if each in hashes), None):
                key = trouble.message if trouble.kind == "mismatch" else (trouble.kind, *parties)
                found.setdefault(owner, {}).setdefault(key, trouble)
        return {owner: list(troubles.values()) for owner, troubles in found.items()}

    @cached_property
    def _histories_by_sheet(self) -> dict[str, list[History]]:
        by_sheet: dict[str, list[History]] = {}
        for history in self.histories:
            for sha256 in {sha256_of(entry) for entry in history.entries}:
                by_sheet.setdefault(sha256, []).append(history)
        return by_sheet

    @cached_property
    def _known_troubles(self) -> dict[int, list[Trouble]]:
        return {}

    def _troubles_in(self, history: History) -> list[Trouble]:
        if id(history) not in self._known_troubles:
            self._known_troubles[id(history)] = history.troubles
        return self._known_troubles[id(history)]

    def _filed_at(self, sha256: str) -> int:
        try:
            return self.contents[sha256].path.stat().st_mtime_ns
        except OSError:
            return 0


def sha256_of(entry: Entry) -> str:
    return entry.sheet.source.sha256


def needs_decision(trouble: Trouble) -> bool:
    """An amendment that has come before its sheet only waits for it."""
    return trouble.kind != "nothing_to_amend"


def _held_up(history: History, trouble: Trouble) -> list[str]:
    standings = (period.standing for period in history.periods if trouble in period.standing.troubles)
    return [sha256_of(entry) for standing in standings for entry in standing.chain]


def _names(history: History) -> Iterator[str | None]:
    yield from (history.subject, history.firm)
    yield from (entry.sheet.issuer for entry in history.entries)
