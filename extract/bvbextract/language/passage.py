"""A run of tokens, with the vocabulary's phrases found in it."""

from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import groupby

from bvbextract.language.phrases import Mention
from bvbextract.language.tokens import Token, tokens_of
from bvbextract.language.vocabulary import vocabulary
from bvbextract.language.wordings import Wording
from bvbextract.words import Line, Word
from bvbschemas.evidence import Evidence


class Passage:
    def __init__(self, tokens: Iterable[Token]) -> None:
        self.tokens = list(tokens)

    @staticmethod
    @lru_cache(maxsize=1024)
    def of(*lines: Line) -> "Passage":
        return Passage(token for line in lines for token in tokens_of(line))

    def __iter__(self) -> Iterator[Token]:
        return iter(self.tokens)

    def __len__(self) -> int:
        return len(self.tokens)

    def __getitem__(self, index: int) -> Token:
        return self.tokens[index]

    def part(self, start: int, end: int | None = None) -> "Passage":
        return Passage(self.tokens[max(start, 0) : end])

    def plain(self, index: int) -> str:
        """The folded token at a place, or nothing beyond either end."""
        return self.tokens[index].plain if 0 <= index < len(self.tokens) else ""

    @cached_property
    def _mentions(self) -> dict[str, list[Mention]]:
        return vocabulary().phrases.mentions(tuple(token.lemma for token in self.tokens))

    @cached_property
    def wordings(self) -> dict[str, list[Mention]]:
        """The phrases of the known wordings in it, by kind. A symbol is no word, even if it spells one."""
        cued = {
            cue.end + (self.plain(cue.end) == ":") for cue in self.find("symbol") if not self[cue.start].text.isupper()
        }
        lemmas = (t.text if place in cued and t.text.isupper() else t.lemma for place, t in enumerate(self.tokens))
        return vocabulary().wordings.mentions(tuple(lemmas))

    def meets(self, family: str) -> list[Wording]:
        return vocabulary().wordings.met(family, self.wordings)

    def find(self, concept: str) -> list[Mention]:
        """Mentions of a concept or of a group such as `labels`, in order, the more specific first."""
        if "." not in concept:
            return self._mentions.get(concept, [])
        return [m for m in self._mentions.get(concept.partition(".")[0], ()) if m.concept == concept]

    def at(self, concept: str, index: int) -> Mention | None:
        mentions = self.find(concept)
        return next((mention for mention in mentions if mention.start == index), None) if mentions else None

    def distinct(self, concept: str) -> list[Mention]:
        """Mentions less those that start inside an earlier one."""
        kept: list[Mention] = []
        for mention in self.find(concept):
            if not kept or mention.start >= kept[-1].end:
                kept.append(mention)
        return kept

    def covered(self, *concepts: str) -> set[int]:
        return {index for concept in concepts for m in self.find(concept) for index in range(m.start, m.end)}

    def matched(self, *concepts: str) -> set[int]:
        """What is covered, less the gaps in the phrases."""
        return {index for concept in concepts for mention in self.find(concept) for index in mention.places}

    @property
    def marks(self) -> frozenset[str]:
        return frozenset(mark for token in self.tokens for mark in token.marks)

    @property
    def scanned(self) -> bool:
        return any(token.word.method == "ocr" for token in self.tokens[:1])

    @cached_property
    def words(self) -> list[Word]:
        words = (word for n, token in enumerate(self.tokens) for word in (*(token.skipped if n else ()), token.word))
        return [word for word, _ in groupby(words)]

    @cached_property
    def text(self) -> str:
        return " ".join(word.text for word in self.words).replace("**", "")

    @property
    def quoted(self) -> str:
        return f'"{self.text}"' if len(self.text) <= 400 else f'"{self.text[:400]}…"'

    @property
    def evidence(self) -> tuple[Evidence, ...]:
        return tuple(evidence_of(list(words)) for _, words in groupby(self.words, key=lambda word: word.page))


def evidence_of(words: list[Word]) -> Evidence:
    text, first = " ".join(word.text for word in words).replace("**", ""), words[0]
    if first.line:
        return Evidence(line=first.line, text=text)
    lefts, tops, rights, bottoms = zip(*(word.box for word in words), strict=True)
    left, top, right, bottom = (round(side, 1) for side in (min(lefts), min(tops), max(rights), max(bottoms)))
    return Evidence(page=first.page, box=(left, top, right, bottom), text=text, method=first.method)
