"""Phrases with choices and gaps, compiled into a spaCy matcher over word stems."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from spacy.matcher import PhraseMatcher
from spacy.tokens import Doc
from spacy.vocab import Vocab

ENDING = re.compile(
    r"(?<=[a-z]{3})(ului|urilor|urile|uri|ur|ul)$|(?<=^[a-z]{3}e)(le|lor)$|(?<=[a-z]{4})(ilor|elor|um|ile|ele|(?<=[ai]b)il|(?<=[nx]im)al|[aeis])$"
)
DERIVATION = re.compile(r"(?<=[a-z]{4})(eaz|ez|[aei]r|[aiu]t|[ai]nd|esc|est|easc|ed|ing|y|u)$")
IRREGULAR = {
    "piet": "piat", "legi": "lege", "fiecar": "fiecaru", "parametru": "parametr", "zilei": "zile", "inchis": "inchis",
    "maturitie": "maturity", "quantitie": "quantity",
}  # fmt: skip
LONGEST_WORD = 40
GAPS = {"..": 4, "...": 14}  # the most words that each steps over


class Mention(NamedTuple):
    start: int
    end: int
    concept: str
    weight: int  # the words matched: the more, the more specific
    gap: tuple[int, ...] = ()  # the places inside it that its gaps stepped over

    @property
    def name(self) -> str:
        return self.concept.partition(".")[2]

    @property
    def places(self) -> set[int]:
        return set(range(self.start, self.end)).difference(self.gap)


@lru_cache(maxsize=65_536)
def stem(word: str) -> str:
    """A folded word without its Romanian or English ending."""
    if len(word) > LONGEST_WORD:
        return word
    shorter = IRREGULAR.get(word) or ENDING.sub("", word).replace("toar", "tor")
    return word if shorter == word else stem(shorter)


@lru_cache(maxsize=65_536)
def root(lemma: str) -> str:
    """A stem without the ending of a verb, so that "calculeaza", "calculat" and "calcul" are one word."""
    shorter = stem(DERIVATION.sub("", lemma)) if len(lemma) <= LONGEST_WORD else lemma
    return lemma if shorter == lemma else root(shorter)


class Phrases:
    def __init__(self, vocab: Vocab, concepts: Iterable[tuple[str, list[str]]]) -> None:
        self.pieces: dict[str, int] = {}  # the parts of phrases between their gaps
        self.spellings: set[str] = set()
        self.following: dict[str, set[str]] = defaultdict(set)  # the words that come after a stem in some phrase
        self.leading: dict[str, set[str]] = defaultdict(set)
        self._vocab = vocab
        self._matcher = PhraseMatcher(vocab)
        self._phrases: dict[int, list[tuple[str, list[tuple[int, int]]]]] = defaultdict(list)  # by their first piece
        for concept, phrases in concepts:
            for phrase in phrases:
                first, *rest = re.split(r" (\.{2,3}) ", phrase)
                later = [(GAPS[gap], self._piece(piece)) for gap, piece in zip(rest[::2], rest[1::2], strict=True)]
                self._phrases[self._piece(first)].append((concept, later))
        self.mentions = lru_cache(maxsize=4096)(self._mentions)

    def _mentions(self, lemmas: tuple[str, ...]) -> dict[str, list[Mention]]:
        """By the part of the concept before its dot; in order, the more specific first."""
        spans: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for piece, start, end in self._matcher(Doc(self._vocab, words=list(lemmas))):
            spans[piece].append((start, end))
        found: dict[str, list[Mention]] = defaultdict(list)
        for piece, places in spans.items():
            for concept, rest in self._phrases.get(piece, ()):
                if rest and not all(other in spans for _, other in rest):
                    continue
                for start, end in places:
                    mention = _chained(Mention(start, end, concept, end - start), rest, spans)
                    if mention and ";" not in lemmas[end : mention.end]:
                        found[concept.partition(".")[0]].append(mention)
        return {group: sorted(mentions, key=lambda m: (m.start, -m.weight)) for group, mentions in found.items()}

    def _piece(self, text: str) -> int:
        if text not in self.pieces:
            strings, slots, before = self._vocab.strings, [], set[str]()
            for slot in text.split():
                words = set(slot.removesuffix("?").split("|"))
                self._note(before, words)
                before = words | before if slot.endswith("?") else words
                slots.append({strings.add(stem(word)) for word in words} | ({0} if slot.endswith("?") else set()))
            self._matcher.add(text, [tuple(filter(None, spelling)) for spelling in product(*slots)])  # type: ignore[misc]
            self.pieces[text] = strings[text]
        return self.pieces[text]

    def _note(self, before: set[str], words: set[str]) -> None:
        self.spellings |= words
        for word in before:
            self.following[stem(word)] |= words
        for word in words:
            self.leading[stem(word)] |= before


def _chained(
    mention: Mention, pieces: list[tuple[int, int]], spans: dict[int, list[tuple[int, int]]]
) -> Mention | None:
    """The mention carried on through the nearest place of each later piece of its phrase."""
    for reach, piece in pieces:
        near = [(start, end) for start, end in spans[piece] if 0 <= start - mention.end <= reach]
        if not near:
            return None
        start, end = min(near, key=lambda place: (place[0], -place[1]))
        gap = (*mention.gap, *range(mention.end, start))
        mention = mention._replace(end=end, weight=mention.weight + end - start, gap=gap)
    return mention
