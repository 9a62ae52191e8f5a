"""Words -> tokens, less the footnote marks and the punctuation that means nothing."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from bvbextract.language.vocabulary import stem, vocabulary
from bvbextract.words import Line, Word
from bvbschemas.text import fold

Kind = Literal["word", "number", "date", "code", "sign"]

LETTER = r"[^\W\d_]"
SUPERSCRIPTS = re.compile("[⁽]?[⁰¹²³⁴-⁹]+[⁾)]?|[†‡]")
# A mark flattened onto the word before it, or a Romanian article hung on a foreign word.
GLUED = re.compile(
    r"(?:(?<=[a-zăâîșşțţ]{3})|(?<=[%)]))(?:\(\d\)|\d(?:,\d)?)(?![\w%]|[.,]\d)|(?<=\w)-(?:ul|ului|uri|urile|ii|ilor)\b"
)
PLUS_MINUS = re.compile(r"(?<!-)\+/?[-−](?![-+])")
TOKEN = re.compile(
    rf"""(?P<date>(?:\d{{1,2}}[./-]\d{{1,2}}[./-](?:\d{{4}}|\d\d)|\d{{4}}[./-]\d\d[./-]\d\d)(?![\d/]|\.\d))
       | (?P<code>\d+(?:[:/]\d[\d.]*(?<!\.))+ | \d+(?:st|nd|rd|th)\b | (?=\w*\d){LETTER}[^\W_]*(?:[.,]\d+)*)
       | (?P<number>\d+(?:[.,'’]\d+)*(?!\w|[.,]\d) | (?<!\w)[.,]\d+
                    | (?!\d[A-Z]+\b)\d+(?:[.,]\d+)*(?={LETTER}{{3,}}\b|[sh]\b))
       | (?P<garbled>\d[^\W_]*(?:[.,]\w+)*)
       | (?P<word>(?:{LETTER}\.){{2,}} | {LETTER}\.{LETTER}\b | {LETTER}+\.?)
       | (?P<sign>[.,;:()%/=€&±])""",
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

    @property
    def known(self) -> bool:
        return self.minor or self.lemma in vocabulary().stems


def tokens_of(line: Line) -> list[Token]:
    tokens: list[Token] = []
    column = 0
    for cell in line.cells:
        first = len(tokens)
        skipped: tuple[Word, ...] = ()
        for word in (word for word in cell.words if not word.raised):
            skipped += () if split(word.text) else (word,)
            for text, kind, plain, lemma in _analysed(word.text, word.rivals, word.method == "ocr"):
                tokens.append(Token(text, kind, plain, lemma, word, column, len(tokens) == first, skipped))
                skipped = ()
        column += len(tokens) > first
    return tokens


@lru_cache(maxsize=65_536)
def _analysed(word: str, rivals: tuple[str, ...], scanned: bool) -> list[tuple[str, Kind, str, str]]:
    """A word's tokens: text, kind, folded text and lemma."""
    found, alone = [], sum(kind != "sign" for _, kind in split(word)) == 1
    for piece, kind in split(word):
        for text in _unglued(piece, scanned) if kind == "word" else [piece]:
            plain = fold(text).removesuffix(".") if kind == "word" and text.count(".") == 1 else fold(text)
            lemma = _lemma(plain, rivals if alone else (), scanned) if kind == "word" else plain
            found.append((text, kind, plain or text, lemma or text))
    return found


def _unglued(text: str, scanned: bool) -> list[str]:
    """Two known words that lost the space between them, as happens where a footnote mark stood."""
    stems, plain = vocabulary().stems, fold(text)
    if len(plain) == len(text) and not text.isupper() and stem(plain) not in stems:
        misread = scanned and vocabulary().lemma(plain, scanned) in stems  # one word with a slip in it
        middle = () if misread else range(len(text) - 4, 3, -1)
        for cut in [*middle, *[len(text) - 2] * (plain[-2:] in ("of", "de") and len(text) > 6)]:
            if stem(plain[:cut]) in stems and stem(plain[cut:]) in stems:
                return [text[:cut], text[cut:]]
    return [text]


def _lemma(plain: str, rivals: tuple[str, ...], scanned: bool) -> str:
    """Of OCR's readings of a word, the first that the vocabulary knows."""
    words = vocabulary()
    lemmas = [words.lemma(plain, scanned), *(stem(fold(rival.strip("(),.:;"))) for rival in rivals)]
    return lemmas[0] if plain in words.stop_words else next(filter(words.stems.__contains__, lemmas), lemmas[0])


@lru_cache(maxsize=65_536)
def split(text: str) -> tuple[tuple[str, Kind], ...]:
    return tuple(_pieces(GLUED.sub(" ", SUPERSCRIPTS.sub(" ", PLUS_MINUS.sub("±", text)))))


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
