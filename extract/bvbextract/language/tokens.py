"""Words -> tokens, less the punctuation that means nothing. A footnote mark rides on the token beside it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from bvbextract.language.phrases import stem
from bvbextract.language.vocabulary import vocabulary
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
       | (?P<sign>[.,;:()%/=€&±≥≤‰]|[<>](?![^\W\d]|>))""",
    re.VERBOSE,
)
BRACKETED_MARK = re.compile(r"\(\d\)(?=[:.,;]?$)")
STARS = re.compile(r"^\*+(?=\)?$|[^*]*$)|(?<=[\w%)])\*+(?=[:.,;)]?$)")
SIDE = re.compile(r"(ask|bid)(?:[mw]{2,3}e?|fl|lp)|(ask|bid)[mwfl]\w{0,3}")  # with its subscript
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
    marks: tuple[str, ...] = ()  # of footnotes, after it
    opening_mark: str = ""  # of the footnote that it starts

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
    def weighty(self) -> bool:
        return self.lemma in vocabulary().wordings.weighty

    @property
    def known(self) -> bool:
        return self.minor or vocabulary().knows(self.lemma)


@lru_cache(maxsize=1024)
def tokens_of(line: Line) -> list[Token]:
    tokens: list[Token] = []
    column, opening = 0, ""
    for cell in line.cells:
        first = len(tokens)
        skipped: tuple[Word, ...] = ()
        for word in cell.words:
            text, marks = _unmarked(word, tokens[-1] if tokens else None)
            pieces = _analysed(text, word.rivals, word.method == "ocr")
            if marks and not tokens and (not pieces or word.text.startswith(tuple("*†‡⁽⁰¹²³⁴⁵⁶⁷⁸⁹"))):
                opening, marks = marks[0], ()
            skipped += () if pieces or word.raised else (word,)
            for piece in pieces:
                tokens.append(Token(*piece, word, column, len(tokens) == first, skipped, opening_mark=opening))
                skipped, opening = (), ""
            if marks and tokens:
                tokens[-1] = replace(tokens[-1], marks=tokens[-1].marks + marks)
        column += len(tokens) > first
    return tokens


def _unmarked(word: Word, before: Token | None) -> tuple[str, tuple[str, ...]]:
    """A word's text less what is only a footnote mark, and its marks."""
    if word.raised:
        return "", tuple(re.findall(r"\w+|\*+|[†‡]", fold(word.text)))
    if not before and word.text in (">", "<"):  # a bullet, or a quoted line of an e-mail
        return "", ()
    if before and BRACKETED_MARK.match(word.text) and before.plain not in vocabulary().numbers:  # unlike "trei (3)"
        return word.text[3:], (word.text[1],)
    return word.text, _marks_in(word.text)


@lru_cache(maxsize=65_536)
def _marks_in(text: str) -> tuple[str, ...]:
    found = [*SUPERSCRIPTS.findall(text), *GLUED.findall(text), *STARS.findall(text)]
    return tuple(re.findall(r"\d+|\*+|[†‡]", fold(" ".join(found))))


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
    if len(plain) == len(text) and not text.isupper() and not vocabulary().knows(stem(plain)):
        misread = scanned and vocabulary().lemma(plain, scanned) in stems  # one word with a slip in it
        middle = () if misread else range(len(text) - 4, 3, -1)
        for cut in [*middle, *[len(text) - 2] * (plain[-2:] in ("of", "de") and len(text) > 6)]:
            if stem(plain[:cut]) in stems and stem(plain[cut:]) in stems:
                return [text[:cut], text[cut:]]
    return [text]


def _lemma(plain: str, rivals: tuple[str, ...], scanned: bool) -> str:
    """Of OCR's readings of a word, the first that the vocabulary knows."""
    words = vocabulary()
    if (side := SIDE.fullmatch(plain)) and (side[1] or scanned):
        return side[1] or side[2]
    lemmas = [words.lemma(plain, scanned), *(stem(fold(rival.strip("(),.:;"))) for rival in rivals)]
    return lemmas[0] if plain in words.stop_words else next(filter(words.knows, lemmas), lemmas[0])


@lru_cache(maxsize=65_536)
def split(text: str) -> tuple[tuple[str, Kind], ...]:
    text = re.sub(r"^\[(\w+)\](?=\W?$)", r"(\1)", text)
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
