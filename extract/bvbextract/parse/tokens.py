"""Words -> tokens, less the footnote marks and the punctuation that means nothing."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from bvbextract.layout import Line
from bvbextract.parse.vocabulary import vocabulary
from bvbextract.words import Word
from bvbschemas.text import fold

Kind = Literal["word", "number", "date", "code", "sign"]

LETTER = r"[^\W\d_]"
SUPERSCRIPTS = re.compile("[⁽]?[⁰¹²³⁴-⁹]+[⁾)]?|[†‡]")
# A mark flattened onto the word before it, or a Romanian article hung on a foreign word.
GLUED = re.compile(
    r"(?:(?<=[a-zăâîșşțţ]{3})|(?<=[%)]))(?:\(\d\)|\d(?:,\d)?)(?![\w%]|[.,]\d)|(?<=\w)-(?:ul|ului|uri|urile|ii|ilor)\b"
)
TOKEN = re.compile(
    rf"""(?P<date>(?:\d{{1,2}}[./-]\d{{1,2}}[./-](?:\d{{4}}|\d\d)|\d{{4}}[./-]\d\d[./-]\d\d)(?![\d/]|\.\d))
       | (?P<code>\d+(?:[:/]\d[\d.]*(?<!\.))+ | \d+(?:st|nd|rd|th)\b | (?=\w*\d){LETTER}[^\W_]*(?:[.,]\d+)*)
       | (?P<number>\d+(?:[.,'’]\d+)*(?!\w|[.,]\d) | \d+(?:[.,]\d+)*(?={LETTER}{{3,}}\b|[sh]\b) | (?<!\w)[.,]\d+)
       | (?P<garbled>\d[^\W_]*(?:[.,]\w+)*)
       | (?P<word>(?:{LETTER}\.){{2,}} | {LETTER}\.{LETTER}\b | {LETTER}+\.?)
       | (?P<sign>[.,;:()%/=€&])""",
    re.VERBOSE,
)
BULLET = re.compile(r"[-–—•·▪■●○◦*✓✔√➢►>]")


@dataclass(frozen=True, slots=True)
class Token:
    text: str
    kind: Kind
    plain: str  # folded
    lemma: str
    word: Word
    column: int  # the cell's place in its line
    opens_cell: bool
    skipped: tuple[Word, ...] = ()  # words before it that make no token, such as a dash

    @property
    def opens_line(self) -> bool:
        return self.opens_cell and not self.column

    @property
    def capital(self) -> bool:
        return self.text[0].isupper()

    @property
    def minor(self) -> bool:
        return self.plain in vocabulary().stop_words


def tokens_of(line: Line) -> list[Token]:
    tokens: list[Token] = []
    column = 0
    for cell in line.cells:
        first = len(tokens)
        skipped: tuple[Word, ...] = ()
        for word in (word for word in cell.words if not word.raised):
            skipped += () if split(word.text) else (word,)
            for text, kind in split(word.text):
                plain = fold(text).removesuffix(".") if kind == "word" and text.count(".") == 1 else fold(text)
                lemma = vocabulary().lemma(plain, word.method == "ocr") if kind == "word" else plain
                tokens.append(
                    Token(text, kind, plain or text, lemma or text, word, column, len(tokens) == first, skipped)
                )
                skipped = ()
        column += len(tokens) > first
    return tokens


@lru_cache(maxsize=65_536)
def split(text: str) -> tuple[tuple[str, Kind], ...]:
    return tuple(_pieces(GLUED.sub(" ", SUPERSCRIPTS.sub(" ", text))))


def _pieces(text: str) -> Iterator[tuple[str, Kind]]:
    kinds: dict[str | None, Kind] = {"date": "date", "number": "number", "word": "word", "sign": "sign"}
    for found in TOKEN.finditer(text):
        piece = found[0]
        if found.lastgroup == "word" and piece.count(".") == 1 and piece[-1] == "." and not _abbreviated(piece[:-1]):
            yield from ((piece[:-1], "word"), (".", "sign"))
        else:
            yield piece, kinds.get(found.lastgroup, "code")


def _abbreviated(word: str) -> bool:
    return fold(word) in vocabulary().lists["abbreviations"] or (len(word) == 1 and word.isupper())
