"""`vocabulary.toml`, compiled into a spaCy matcher over word stems."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache
from importlib.resources import files
from itertools import product
from typing import Any, NamedTuple

import spacy
from spacy.lang.en.stop_words import STOP_WORDS as ENGLISH
from spacy.matcher import PhraseMatcher
from spacy.matcher.levenshtein import levenshtein
from spacy.pipeline import Sentencizer
from spacy.tokens import Doc

from bvbschemas.obligation import Unit
from bvbschemas.text import fold

ENDING = re.compile(r"(?<=[a-z]{4})(ului|urile|ilor|elor|uri|ul|um|ile|ele|(?<=[ai]b)il|(?<=[nx]im)al|[aeis])$")
MOST_GAP = 14
# What OCR reads, and what was printed
SLIPS = [
    ("rn", "m"), ("m", "rn"), ("n", "m"), ("m", "n"), ("in", "m"), ("tn", "m"), ("cl", "d"),
    ("i", "l"), ("l", "i"), ("t", "l"), ("l", "t"), ("t", "f"), ("f", "t"), ("il", "iil"), ("fe", "le"),
    ("c", "e"), ("e", "c"), ("o", "e"), ("u", "a"), ("a", "o"), ("o", "a"), ("a", "s"),
]  # fmt: skip


class Mention(NamedTuple):
    start: int
    end: int
    concept: str
    weight: int  # the words matched: the more, the more specific


@dataclass(frozen=True)
class Measure:
    """A unit as written, and how it converts to a parameter's own."""

    unit: Unit | None = None
    currency: str | None = None
    times: Decimal = Decimal(1)


@lru_cache(maxsize=65_536)
def stem(word: str) -> str:
    """A folded word without its Romanian or English ending."""
    shorter = ENDING.sub("", word)
    return word if shorter == word else stem(shorter)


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
        self.stems: set[str] = set()
        self.unit_words = {
            word for unit in data["units"].values() for word in re.findall("[a-z]{3,}", str(unit["words"]))
        }
        self.spellings = {*self.numbers, *self.months}  # every word, as it is written here
        self.following: dict[str, set[str]] = defaultdict(set)  # the words that come after a stem in some phrase
        self.leading: dict[str, set[str]] = defaultdict(set)
        self._matcher = PhraseMatcher(self.nlp.vocab)
        self._sentencizer = Sentencizer(punct_chars=["."])
        self._pieces: dict[str, int] = {}
        self._phrases: dict[int, list[tuple[str, list[int]]]] = defaultdict(list)  # by their first piece
        for concept, phrases in _concepts(data):
            for phrase in phrases:
                first, *rest = (self._piece(piece) for piece in phrase.split(" ... "))
                self._phrases[first].append((concept, rest))
        self._long_stems = sorted(known for known in self.stems if len(known) > 4)
        self.lemma = lru_cache(maxsize=65_536)(self._lemma)

    def mentions(self, lemmas: list[str]) -> dict[str, list[Mention]]:
        spans: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for piece, start, end in self._matcher(Doc(self.nlp.vocab, words=lemmas)):
            spans[piece].append((start, end))
        found: dict[str, list[Mention]] = defaultdict(list)
        for piece, places in spans.items():
            for (concept, rest), (start, end) in product(self._phrases.get(piece, ()), places):
                mention = _chained(Mention(start, end, concept, end - start), [spans.get(p, []) for p in rest])
                if mention and ";" not in lemmas[end : mention.end]:
                    found[concept.partition(".")[0]].append(mention)
        return found

    def sentences(self, lemmas: list[str], starts: list[bool]) -> list[tuple[int, int]]:
        """Sentences end at full stops, and wherever `starts` says that another begins."""
        doc = Doc(self.nlp.vocab, words=lemmas, sent_starts=[start or None for start in starts])
        return [(sentence.start, sentence.end) for sentence in self._sentencizer(doc).sents]

    def _piece(self, text: str) -> int:
        if text not in self._pieces:
            slots = [
                dict.fromkeys([*map(stem, slot.removesuffix("?").split("|")), *[""] * slot.endswith("?")])
                for slot in text.split()
            ]
            spellings = [[word for word in words if word] for words in product(*slots)]
            self.stems.update(word for slot in slots for word in slot)
            self._matcher.add(text, [Doc(self.nlp.vocab, words=words) for words in spellings])
            self._pieces[text] = self.nlp.vocab.strings[text]
            self._note_neighbours(text.split())
        return self._pieces[text]

    def _note_neighbours(self, slots: list[str]) -> None:
        before: set[str] = set()
        for slot in slots:
            words = set(slot.removesuffix("?").split("|"))
            self.spellings |= words
            for word in before:
                self.following[stem(word)] |= words
            for word in words:
                self.leading[stem(word)] |= before
            before = words | before if slot.endswith("?") else words

    def _lemma(self, word: str, scanned: bool) -> str:
        """The word's stem, or the one known stem that a misprint or misreading is nearest to."""
        own = stem(word)
        if own in self.stems or word in self.stop_words or word in self.numbers:
            return own
        if scanned and len(mended := self._unconfused(word)) == 1:
            return mended.pop()
        if len(own) < (5 if scanned else 7):
            return own
        reach = 2 if scanned and len(own) > 8 else 1
        near = sorted(
            (distance, known)
            for known in self._long_stems
            if abs(len(known) - len(own)) <= reach and (distance := levenshtein(own, known, reach)) <= reach
        )
        return near[0][1] if near and (len(near) == 1 or near[0][0] < near[1][0]) else own

    def _unconfused(self, word: str) -> set[str]:
        """The known stems that come of undoing one of OCR's usual slips, or two in a long word."""
        spellings = set(look_alikes(word))
        if len(word) < 5:  # a short word is too like a unit or a name
            return spellings & self.stop_words & self.stems if len(word) == 2 else set()
        twice = (again for spelling in spellings for again in look_alikes(spelling) if len(word) > 6)
        return self.stems.intersection(map(stem, spellings)) or self.stems.intersection(map(stem, twice))


def look_alikes(word: str) -> Iterator[str]:
    for seen, meant in SLIPS:
        yield from (word[: found.start()] + meant + word[found.end() :] for found in re.finditer(seen, word))


@cache
def vocabulary() -> Vocabulary:
    return Vocabulary(tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text(encoding="utf-8")))


def _concepts(data: dict[str, Any]) -> Iterator[tuple[str, list[str]]]:
    for name, parameter in data["parameters"].items():
        for group in ("labels", "prose", "after", "caveats"):
            yield f"{group}.{name}", parameter.get(group, [])
    for name, unit in data["units"].items():
        yield f"unit.{name}", unit["words"]
    for group in ("role", "instrument_type", "maturity", "condition"):
        for name, phrases in data[group].items():
            yield f"{group}.{name}", phrases
    yield from data["cues"].items()


def _chained(mention: Mention, pieces: list[list[tuple[int, int]]]) -> Mention | None:
    """The mention carried on through the nearest place of each later piece of its phrase."""
    for places in pieces:
        near = [(start, end) for start, end in places if 0 <= start - mention.end <= MOST_GAP]
        if not near:
            return None
        start, end = min(near)
        mention = mention._replace(end=end, weight=mention.weight + end - start)
    return mention
