"""`vocabulary.toml` and the wordings, loaded once; and which known word a misprinted one is."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import spacy
from spacy.lang.en.stop_words import STOP_WORDS as ENGLISH
from spacy.matcher.levenshtein import levenshtein
from spacy.pipeline import Sentencizer
from spacy.tokens import Doc

from bvbextract.language.phrases import Phrases, root, stem
from bvbextract.language.wordings import Wordings
from bvbschemas.obligation import Unit
from bvbschemas.text import fold

# What OCR reads, and what was printed
SLIPS = [
    ("rn", "m"), ("m", "rn"), ("n", "m"), ("m", "n"), ("in", "m"), ("tn", "m"), ("cl", "d"),
    ("i", "l"), ("l", "i"), ("t", "l"), ("l", "t"), ("t", "f"), ("f", "t"), ("il", "iil"), ("fe", "le"),
    ("c", "e"), ("e", "c"), ("o", "e"), ("u", "a"), ("a", "o"), ("o", "a"), ("a", "s"),
]  # fmt: skip


@dataclass(frozen=True)
class Measure:
    """A unit as written, and how it converts to a parameter's own."""

    unit: Unit | None = None
    currency: str | None = None
    times: Decimal = Decimal(1)


class Vocabulary:
    def __init__(self, data: dict[str, Any]) -> None:
        self.nlp = spacy.blank("ro")
        self.parameters: dict[str, dict[str, Any]] = data["parameters"]
        self.measures = {
            name: Measure(unit.get("unit"), unit.get("currency"), Decimal(unit.get("times", 1)))
            for name, unit in data["units"].items()
        }
        self.lists: dict[str, list[str]] = data["lists"]
        self.numbers = {word: int(value) for value, words in data["numbers"].items() for word in words.split()}
        self.months = {word: n for n, words in enumerate(self.lists["months"], start=1) for word in words.split()}
        self.romanian = {fold(word) for word in self.nlp.Defaults.stop_words}
        self.english = set(ENGLISH)
        self.stop_words = self.romanian | self.english
        self.unit_words = {
            word for unit in data["units"].values() for word in re.findall("[a-z]{3,}", str(unit["words"]))
        }
        self.phrases = Phrases(self.nlp.vocab, _concepts(data))
        self.wordings = Wordings(self.nlp.vocab)
        self.stems = set(map(stem, self.phrases.spellings))  # those that sheets are made of, and names seldom are
        labels = (label for parameter in self.parameters.values() for label in parameter["labels"])
        leads = (re.sub(r"(?<!\?) .*", "", label) for label in labels)  # up to the first word that must be there
        self.label_starts = {stem(word) for lead in leads for word in re.findall(r"\w+", lead)}
        self._all_stems = self.stems.union(map(stem, self.wordings.spellings))
        self._sentencizer = Sentencizer(punct_chars=["."])
        self.lemma = lru_cache(maxsize=65_536)(self._lemma)

    def knows(self, lemma: str) -> bool:
        return lemma in self._all_stems or root(lemma) in self.wordings.roots

    def sentences(self, lemmas: list[str], starts: list[bool]) -> list[tuple[int, int]]:
        """Sentences end at full stops, and wherever `starts` says that another begins."""
        doc = Doc(self.nlp.vocab, words=lemmas, sent_starts=[start or None for start in starts])
        return [(sentence.start, sentence.end) for sentence in self._sentencizer(doc).sents]

    def _lemma(self, word: str, scanned: bool) -> str:
        """The word's stem, or the one known stem that a misprint or misreading is nearest to."""
        own = stem(word)
        if own in self._all_stems or word in self.stop_words or word in self.numbers or word in self.months:
            return own
        for stems in (self.stems, self._all_stems):
            near = self._unconfused(word, stems) if scanned else set()
            if len(near := near or (set() if self.knows(own) else _nearest(own, stems, scanned))) == 1:
                return near.pop()
        return own

    def _unconfused(self, word: str, stems: set[str]) -> set[str]:
        """The stems that come of undoing one of OCR's usual slips, or two in a long word."""
        spellings = set(look_alikes(word))
        if len(word) < 5:  # a short word is too like a unit or a name
            return spellings & self.stop_words & stems if len(word) in (2, 4) else set()
        twice = (again for spelling in spellings for again in look_alikes(spelling) if len(word) > 6)
        return stems.intersection(map(stem, spellings)) or stems.intersection(map(stem, twice))


def look_alikes(word: str) -> Iterator[str]:
    for seen, meant in SLIPS:
        yield from (word[: found.start()] + meant + word[found.end() :] for found in re.finditer(seen, word))


@cache
def vocabulary() -> Vocabulary:
    return Vocabulary(tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text(encoding="utf-8")))


def _nearest(word: str, stems: set[str], scanned: bool) -> set[str]:
    """A typist may be one letter out in a long word, and OCR two."""
    if len(word) < (5 if scanned else 7):
        return set()
    reach = 2 if scanned and len(word) > 8 else 1
    alike = (known for known in stems if len(known) > 4 and abs(len(known) - len(word)) <= reach)
    near = {known: distance for known in alike if (distance := levenshtein(word, known, reach)) <= reach}
    return {known for known, distance in near.items() if distance == min(near.values())}


def _concepts(data: dict[str, Any]) -> Iterator[tuple[str, list[str]]]:
    for name, parameter in data["parameters"].items():
        for group in ("labels", "prose", "after"):
            yield f"{group}.{name}", parameter.get(group, [])
    for name, unit in data["units"].items():
        yield f"unit.{name}", unit["words"]
    for group, concepts in data["groups"].items():
        for name, phrases in concepts.items():
            yield f"{group}.{name}", phrases
    yield from data["cues"].items()
