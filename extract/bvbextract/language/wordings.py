"""The clauses and harmless kinds of text that we know, from `wordings/*.toml`."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.resources import files

from spacy.vocab import Vocab

from bvbextract.language.phrases import Mention, Phrases, root, stem

FILES = ("common", "terms", "standard", "harmless")


@dataclass(frozen=True, eq=False)
class Wording:
    """An entry, with all that it has from those that it uses. `wordings/common.toml` explains the fields."""

    family: str  # the file that it is in
    kind: str
    needs: int
    shared: tuple[str, ...]  # its own kind, and those that it uses
    words: frozenset[str]
    stems: frozenset[str]  # of those that are not weighty
    roots: frozenset[str]  # of those that share theirs with no weighty word
    takes: frozenset[str]
    spare: int
    examples: tuple[str, ...]
    counter_examples: tuple[str, ...]


class Wordings:
    def __init__(self, vocab: Vocab) -> None:
        folder = files(__package__) / "wordings"
        data = {name: tomllib.loads((folder / f"{name}.toml").read_text(encoding="utf-8")) for name in FILES}
        self._short: dict[str, str] = data["common"].pop("short")
        self.weighty = frozenset(map(stem, data["common"].pop("weighty")["words"].split()))
        self._entries = {kind: entry for table in data.values() for kind, entry in table.items()}
        self.by_kind = {kind: self._wording(family, kind) for family, table in data.items() for kind in table}
        self.phrases = Phrases(vocab, (each for kind in self._entries for each in self._concepts(kind)))
        self.spellings = self.phrases.spellings.union(*(wording.words for wording in self.by_kind.values()))
        self.roots = {each for wording in self.by_kind.values() for each in wording.roots}

    def __getitem__(self, kind: str) -> Wording:
        return self.by_kind[kind]

    def mentions(self, lemmas: tuple[str, ...]) -> dict[str, list[Mention]]:
        """By kind. A barred phrase is void if it starts inside one that may stand, or its "market" is a maker."""

        def is_void(barred: Mention, others: list[Mention]) -> bool:
            inside = any(other.name == "may" and other.start < barred.start < other.end for other in others)
            return inside or lemmas[barred.end - 1 : barred.end + 1] == ("market", "maker")

        return {
            kind: [m for m in own if m.name != "never" or not is_void(m, own)]
            for kind, own in self.phrases.mentions(lemmas).items()
        }

    def met(self, family: str, found: dict[str, list[Mention]]) -> list[Wording]:
        """The wordings of a family that have all that they need, and nothing that they never have."""
        cued = (each for kind, each in self.by_kind.items() if kind in found and each.family == family and each.needs)
        return [
            each for each in cued if {m.name for m in found[each.kind]} - {"may"} == set(map(str, range(each.needs)))
        ]

    def _wording(self, family: str, kind: str) -> Wording:
        entry, shared = self._entries[kind], tuple(dict.fromkeys(self._shared(kind)))
        words = frozenset(word for each in shared for word in self._entries[each].get("words", "").split())
        stems = frozenset(map(stem, words)) - self.weighty
        return Wording(
            family,
            kind,
            len(entry.get("needs", ())),
            shared,
            words,
            stems,
            frozenset(map(root, stems)) - set(map(root, self.weighty)),
            frozenset(concept for each in shared for concept in self._entries[each].get("takes", ())),
            entry.get("spare", 0),
            tuple(entry.get("examples", ())),
            tuple(entry.get("counter_examples", ())),
        )

    def _shared(self, kind: str) -> Iterator[str]:
        yield kind
        for other in self._entries[kind].get("uses", ()):
            yield from self._shared(other)

    def _concepts(self, kind: str) -> Iterator[tuple[str, list[str]]]:
        entry = self._entries[kind]
        parts = {"may": entry.get("may", []), "never": entry.get("never", [])} | dict(enumerate(entry.get("needs", [])))
        for part, phrases in parts.items():
            yield f"{kind}.{part}", [re.sub(r"\$(\w+)", lambda name: self._short[name[1]], each) for each in phrases]
