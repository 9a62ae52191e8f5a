"""Formulas of the spread, told by the order of their terms."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from bvbextract.language.passage import Passage
from bvbschemas.obligation import Unit
from bvbschemas.text import fold

START = re.compile(
    r"=|(?=(?:100\s*[*x×·]\s*)?[\[({]+\s*(?:pret\w* (?:de )?)?(?:a[s5]k|vanzare)\w*"
    r"(?:\W{0,3}\w{0,5}\W{0,3}[-–—−]| bid))"
    r"|(?=\bask\w*\s*(?:[–—−]|minus| - )\s*bid)"
)
# Subscripts and OCR leave all sorts after "Ask" and "Bid", so only their starts count.
TERM = re.compile(
    r"(?P<A>a[s5]k[^\W\d]*(?:\d\b)?|vanzare|sell|offer|pv\b)"
    r"|(?P<B>[b8][i1l!]d[^\W\d]*(?:\d\b)?|\b\w?idm\w*|cumparare|buy|pc\b)|(?P<M>mid\w*|mijloc)"
    r"|(?P<end>unde\b|where\b|in care\b|=|;|(?<!\d),)|(?P<number>\d+(?:[.,]\d+)?)|(?P<sign>[/+÷])|(?P<word>[^\W\d_]+)"
)
FILLER = re.compile(
    r"pret\w*|price|ordin\w*|best|frac|times|cdot|text|left|right|minus|divided|impartit\w*|(?!ref|nu|not).{1,3}"
)
# The terms, A for ask and B for bid, and what else stands among them besides a division and the 100 of a percentage
SHAPES: dict[tuple[str, str], Unit] = {
    ("ABB", ""): "percent_of_bid", ("AB", "/ 1"): "percent_of_bid", ("ABA", ""): "percent_of_ask", ("AB", ""): "price",
    ("ABM", ""): "percent_of_mid", ("AB", "+ / 2"): "percent_of_mid", ("BA", "+ / 2"): "percent_of_mid",
    **{(terms, extras): "percent_of_mid" for terms in ("ABAB", "ABBA") for extras in ("+ 2", "+ 0.5", "+ 200")},
}  # fmt: skip


@dataclass(frozen=True)
class Formula:
    unit: Unit | None  # None if it is none that we know
    places: frozenset[int]


@lru_cache(maxsize=256)
def formulas_in(passage: Passage) -> list[Formula]:
    return list(_formulas(passage)) if re.search(r"[=(\-–—−]|minus", passage.text) else []


def _formulas(passage: Passage) -> Iterator[Formula]:
    texts = [fold(word.text) for word in passage.words]
    text, done = " ".join(texts), 0
    owners = [word for word, own in zip(passage.words, texts, strict=True) for _ in f"{own} "]  # of each character
    for start in START.finditer(text):
        terms, extras, end = _terms(text, start.end())
        if start.start() < done or len(terms) < 2 or not re.search(r"/|[-–—−+]|minus", text[start.end() : end]):
            continue
        done, words = end, set(owners[start.end() : end])
        extras |= (
            {"*"} if len(terms) > 2 and not re.search("[/÷:]|frac|divided|impartit", text[start.end() : end]) else set()
        )
        extras -= {"/", "100"} if len(terms) > 2 else {"100"} if extras - {"100"} else set()
        unit = SHAPES.get((terms, "" if passage.scanned and terms == "ABB" else " ".join(sorted(extras))))
        if (
            unit != "price"
            or start[0] == "="
            or not passage.covered("basis", "unit.percent") - passage.covered("basis.price")
        ):
            yield Formula(unit, frozenset(n for n, token in enumerate(passage) if token.word in words))


def _terms(text: str, start: int) -> tuple[str, set[str], int]:
    terms, extras, end = "", set[str](), start
    for found in TERM.finditer(text, start):
        kind = found.lastgroup or ""
        if found[0] == "=" and terms == "A":  # a minus, as OCR may read it
            continue
        if found[0] == "=":  # "Bid =" opens the definitions
            return terms[:-1], extras, end
        goes_on = found[0] == "," and re.match(r" (divided|impartit)", text[found.end() :])
        if (kind == "end" and not goes_on) or (kind == "word" and not FILLER.fullmatch(found[0])):
            break
        if kind in ("number", "sign"):
            extras.add(found[0].replace(",", ".").replace("÷", "/"))
        terms += kind if kind in ("A", "B", "M") else ""
        end = end if kind in ("word", "end") and len(found[0]) > 2 else found.end()
        if found[0] == "100" and terms and not re.match(r"\W*[/*x×]\s*\(?\d|\s*/", text[found.end() :]):
            break
    return terms, extras, end
