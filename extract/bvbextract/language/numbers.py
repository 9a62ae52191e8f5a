"""Numbers as Romanian and English write them, in digits or in words."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from bvbextract.language.vocabulary import vocabulary

MOST_DIGITS = 24


class Number(NamedTuple):
    """The two ways to take "1.500"; they are the same for a number that is not ambiguous."""

    grouped: Decimal
    fractional: Decimal

    @property
    def ambiguous(self) -> bool:
        return self.grouped != self.fractional

    def times(self, factor: int) -> "Number":
        return Number(self.fractional * factor, self.fractional * factor)


def from_digits(text: str) -> Number | None:
    text = re.sub(r"[ '’](?=\d{3}(?!\d))", "", text)
    if len(text) > MOST_DIGITS or not text.isascii():
        return None
    if re.fullmatch(r"[1-9]\d*[.,]\d{3}", text):  # "1250.000" may have lost its first stop
        return Number(Decimal(re.sub("[.,]", "", text)), Decimal(text.replace(",", ".")))
    if found := re.fullmatch(r"([1-9]\d{0,2}(?:([.,])\d{3})(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", text):
        text = re.sub("[.,]", "", found[1]) + (f".{found[3]}" if found[3] else "")
    elif not re.fullmatch(r"(0|[1-9]\d*)([.,]\d+)?", text):  # "02" has most likely lost its comma
        return None
    value = Decimal(text.replace(",", "."))
    return Number(value, value)


def from_words(words: Sequence[str]) -> tuple[Number, int] | None:
    """The number that these folded words start with, and how many of them spell it."""
    numbers = vocabulary().numbers
    total = group = used = 0
    last = None
    for index, word in enumerate(words):
        if word in ("si", "de", "and") and index == used > 0:
            continue
        value = numbers.get(word)
        if value is None:
            break
        linked = words[index - 1] if index > used else None
        if value >= 1000 and (not total or value < total):
            total, group = total + (group or 1) * value, 0
        elif value == 100 and 0 <= group < 10 and not linked and (last is not None or word == "hundred"):
            group = (group or 1) * 100
        elif last is None and value < 100:
            group = value
        elif last and last >= 20 and 0 < value < min(last, 100 if last >= 100 else 10) and linked != "de":
            if word in ("a", "o", "un") and last < 100:
                break
            group += value
        else:
            break
        last, used = value, index + 1
    return (Number(Decimal(total + group), Decimal(total + group)), used) if used else None
