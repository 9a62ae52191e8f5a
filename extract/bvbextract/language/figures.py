"""The figures in a passage, each with its unit and with what OCR doubts of it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from bvbextract.language.dates import dates_in
from bvbextract.language.numbers import Number, from_digits, from_words
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import is_symbol, maturity_mentions
from bvbextract.language.tokens import Token, split
from bvbextract.language.vocabulary import vocabulary
from bvbschemas.text import fold

NOT_APPLICABLE = "not_applicable"
FORMULAS_100 = re.compile(
    r"(?:(?:[)\]]|bid\w*)\s*[*x×·]|bid\w*\s*\]\W*|/ ?(?:\w+ )?bid\w*(?: price)?\W*)\s*100|100\s*[*x×·]\s*[\[(]+\s*ask",
    re.IGNORECASE,
)
CURRENCIES = ("RON", "EUR", "USD")


@dataclass(frozen=True)
class Figure:
    start: int
    end: int
    number: Number | None  # None for "not applicable", and for digits that make no number
    unit: str = "bare"  # a key of the vocabulary's units
    written: str = ""
    spelled: bool = False
    rivals: tuple[Number, ...] = ()
    unsure: bool = False

    @property
    def weak(self) -> bool:
        """Whether it may be a mere article or idiom, as in "o lună" or "the two orders"."""
        return self.spelled and (self.unit in ("bare", "other") or bool(self.number and self.number.grouped == 1))

    @property
    def telling(self) -> bool:
        """Whether it can be no article, row number or footnote mark."""
        return not self.weak and (self.unit != "bare" or len(self.written) > 1)


@lru_cache(maxsize=256)
def figures_in(passage: Passage) -> list[Figure]:
    numbers = vocabulary().numbers
    starts = [n for n, t in enumerate(passage) if t.kind == "number" or t.plain in numbers or t.word.method == "ocr"]
    spans = [(m.start, m.end) for m in maturity_mentions(passage)] + [(d.start, d.end) for d in dates_in(passage)]
    taken = {index for start, end in spans for index in range(start, end)}
    taken |= {m.end + (passage.plain(m.end) == ".") for m in passage.find("reference") if _refers(passage, m.end)}
    figures = [Figure(m.start, m.end, None, NOT_APPLICABLE) for m in passage.distinct("not_applicable")]
    taken |= {n for n in starts if passage[n].kind == "number" and _is_no_quantity(passage, n)}
    for index in starts:
        if index not in taken and not passage.plain(index - 1) == "/" == passage.plain(index + 1):
            found = _at(passage, index)
            figures += [figure for figure in found if not _points_back(passage, figure)]
            taken.update(range(index, found[-1].end) if found else ())
    return sorted(_with_compound_times(figures, passage), key=lambda figure: figure.start)


def _with_compound_times(figures: list[Figure], passage: Passage) -> Iterator[Figure]:
    """Minutes and then seconds are one time."""
    pending = list(figures)
    while pending:
        figure = pending.pop(0)
        rest = pending[0] if pending and (figure.unit, pending[0].unit) == ("minutes", "seconds") else None
        if (
            rest
            and rest.number
            and figure.number
            and [t.plain for t in passage.part(figure.end, rest.start)] in ([], ["si"], ["and"])
        ):
            seconds = figure.number.fractional * 60 + rest.number.fractional
            unsure = any(part.unsure or part.rivals for part in (figure, pending.pop(0)))
            figure = Figure(figure.start, rest.end, Number(seconds, seconds), "seconds", unsure=unsure)
        yield figure


def _is_no_quantity(passage: Passage, index: int) -> bool:
    """The number of a list's item, as in "; 3)", or the 100 that makes a formula a percentage."""
    if passage.plain(index) == "100":
        return bool(FORMULAS_100.search(passage.part(index - 3, index + 4).text))
    return passage.plain(index + 1) == ")" and passage.plain(index - 1) in (";", ":") and len(passage.plain(index)) == 1


def _points_back(passage: Passage, figure: Figure) -> bool:
    """As "the two issues" does to those that the title names."""
    several = figure.spelled and not figure.weak and figure.unit == "instruments"
    in_a_row = passage.at("labels.min_instruments", 0) and passage[-1].text != "."  # "the" is the label's
    return several and figure.start - 1 in passage.covered("determiner") and not in_a_row


def _refers(passage: Passage, index: int) -> bool:
    """Whether a number after "nr." or "art." belongs to it, and not to the next cell."""
    return index < len(passage) and not passage[index].opens_cell and not passage.at("unit", index + 1)


def _at(passage: Passage, index: int) -> list[Figure]:
    """The figure at a place, with its echo if it is said twice, as in "3 (trei) ședințe"."""
    figure = _number_at(passage, index)
    if not figure:
        return []
    figures, end = [figure], figure.end
    echo = _number_at(passage, end + 1) if passage.plain(end) == "(" else None
    if echo and passage.plain(echo.end) == ")" and echo.spelled != figure.spelled:
        figures, end = [figure, replace(echo, spelled=False)], echo.end + 1
        figures[0] = replace(figure, spelled=False)
    elif passage.plain(end) + passage.plain(end + 2) == "()" and _is_garbled_echo(passage, end + 1):
        figures, end = [replace(figure, unsure=True)], end + 3
    elif (
        figure.spelled and passage.plain(index - 1) + passage.plain(end) == "()" and _is_garbled_echo(passage, end - 1)
    ):
        figures, end = [replace(figure, spelled=False, unsure=True)], end + 1  # the echo of digits that were lost
    unit, end = _unit_at(passage, end)
    before = passage.at("unit", index - 1)
    if unit == "bare" and before and before.name in CURRENCIES and not passage[index].opens_cell:
        unit, figures[0] = before.name, replace(figures[0], start=index - 1)
    return [replace(each, unit=unit, end=end) for each in figures]


def _is_garbled_echo(passage: Passage, index: int) -> bool:
    scanned = passage[index].word.method == "ocr"
    return scanned and not passage.at("unit", index) and _unit_at(passage, index + 2)[0] != "bare"


def _number_at(passage: Passage, index: int) -> Figure | None:
    if index >= len(passage):
        return None
    if passage[index].kind == "number":
        return _in_digits(passage, index)
    if passage[index].plain not in vocabulary().numbers:
        return Figure(index, index + 1, None, written=passage[index].text) if _is_mangled(passage, index) else None
    if vocabulary().numbers[passage.plain(index)] >= 1000 and passage.plain(index - 1) in ("(", "in"):
        return None  # the scale of a label's figures
    words = [token.plain for token in _same_cell(passage, index, 12)]
    if not (found := from_words(words)):
        return None
    end = index + found[1]
    others = (from_words(texts) for texts in _rival_texts(passage, index, end))
    rivals = tuple(other[0] for other in others if other and other[0] != found[0])
    return Figure(index, end, found[0], spelled=True, rivals=rivals)


def _is_mangled(passage: Passage, index: int) -> bool:
    """Whether OCR left nonsense where a number must stand, as in "at most thre sessions"."""
    token = passage[index]
    if token.word.method != "ocr" or token.kind == "sign" or token.known:
        return False
    if passage.part(index + 1, index + 2).text.istitle():  # a name, or the next column's title
        return False
    return (
        len(token.text) <= 7 and index - 1 in passage.covered("bound", "link") and bool(passage.at("unit", index + 1))
    )


def _in_digits(passage: Passage, index: int) -> Figure:
    tokens = _same_cell(passage, index, 5).tokens
    used = 1
    while used < len(tokens) and _continues(tokens[used - 1], tokens[used], first=used == 1):
        used += 1
    written, end = " ".join(token.text for token in tokens[:used]), index + used
    others = [_only_number(texts) for texts in _rival_texts(passage, index, end)]
    number = from_digits(written)
    rivals = [other for other in others if other and other != number]
    unsure = None in others or any(token.word.unsure for token in tokens[:used])
    unsure |= _lost_a_digit(tokens[0]) or _lost_its_comma(passage, index)
    scale = end + (passage.plain(end) == "de")
    if number and (factor := vocabulary().numbers.get(passage.plain(scale), 0)) >= 1000:
        unsure |= number.ambiguous
        number, rivals, end = number.times(factor), [rival.times(factor) for rival in rivals], scale + 1
    return Figure(index, end, number, written=written, rivals=tuple(rivals), unsure=unsure)


def _lost_a_digit(token: Token) -> bool:
    """Whether OCR left a letter or stroke where the number's first digit may have stood, as in "l,5%"."""
    lead = token.word.text.partition(token.text)[0]
    return token.word.method == "ocr" and bool(re.fullmatch(r"\(?([^\W\d][.,]|[|!\[\]{}][.,]?)", lead))


def _lost_its_comma(passage: Passage, index: int) -> bool:
    """Whether scanned digits follow others after only a space, as in "1 8 %"."""
    token = passage[index]
    if token.word.method != "ocr" or token.opens_cell or not re.fullmatch(r"\d\d?", passage.plain(index - 1)):
        return False
    return bool(re.fullmatch(r"\d\d?", token.text)) and index - 1 not in passage.covered("maturity")


def _continues(before: Token, token: Token, first: bool) -> bool:
    """Whether a space between two numbers only groups thousands."""
    leading = r"[1-9]\d{0,2}" if first else r"\d{3}"
    left, top, _, bottom = token.word.box
    close = left - before.word.box[2] < 0.9 * (bottom - top)
    return close and bool(re.fullmatch(leading, before.text) and re.fullmatch(r"\d{3}([.,]\d+)?", token.text))


def _same_cell(passage: Passage, index: int, most: int) -> Passage:
    ends = (i for i in range(index + 1, min(index + most, len(passage))) if _parts(passage, i))
    return passage.part(index, next(ends, index + most))


def _parts(passage: Passage, index: int) -> bool:
    """Digits never run on over a line or cell break; words may run on over a line."""
    token = passage[index]
    return token.opens_cell and (token.kind == "number" or token.column > passage[index - 1].column)


def _rival_texts(passage: Passage, start: int, end: int) -> list[list[str]]:
    words = passage.part(start, end).words
    return [
        [fold(piece) for word in words for piece, _ in split(rival if word is doubted else word.text)]
        for doubted in words
        for rival in doubted.rivals
    ]


def _only_number(pieces: list[str]) -> Number | None:
    pieces = ["1"] if pieces in (["i"], ["l"]) else pieces  # the same stroke
    return from_digits(" ".join(piece for piece in pieces if any(map(str.isdigit, piece))))


def _unit_at(passage: Passage, index: int) -> tuple[str, int]:
    for at in range(index, min(index + 4, len(passage))):
        token = passage[at]
        if token.opens_cell and token.column > passage[at - 1].column and token.text != "%":
            break
        if (unit := passage.at("unit", at)) and not (token.opens_line and token.capital and passage.at("labels", at)):
            return unit.name, unit.end
        if not passage.at("adjective", at) and not (is_symbol(token) and passage.at("unit.instruments", at + 1)):
            break
    return "bare", index
