"""Doubts on the symbols that a sheet is for."""

import re
from collections.abc import Iterator
from itertools import pairwise

from bvbextract.language.passage import Passage
from bvbextract.language.scopes import is_symbol
from bvbextract.language.tokens import split
from bvbschemas.sheet import Finding


def doubts_on(symbols: tuple[str, ...], whole: Passage) -> Iterator[Finding]:
    """OCR's doubts on symbols. One sure reading anywhere on the sheet settles them."""
    yield from _split_in_two(symbols, whole)
    for symbol in symbols:
        places = [index for index, token in enumerate(whole) if token.text.removesuffix(".") == symbol]
        doubts = [
            _rivals(symbol, whole[index].word.rivals, "(" in whole.part(index - 12, index + 1).text) for index in places
        ]
        if places and all(rivals or whole[index].word.unsure for rivals, index in zip(doubts, places, strict=True)):
            readings = [symbol, *filter(str.isalnum, doubts[0])]
            yield Finding(
                code="ocr_unsure",
                field="symbols",
                candidates=tuple(dict.fromkeys(",".join(r if s == symbol else s for s in symbols) for r in readings)),
                message=f"The symbol {' or '.join(readings)} could not be read with certainty.",
                evidence=whole.part(places[0], places[0] + 1).evidence,
            )


def stranded(whole: Passage) -> Iterator[Finding]:
    """A symbol and its kind of instrument, each in a cell of its own, that no row of the table took in."""
    for index, (token, following) in enumerate(pairwise(whole)):
        if token.opens_line and following.column == 1 and is_symbol(token) and whole.at("instrument_type", index + 1):
            message = f"It is not clear whether the sheet is for {token.text} alone."
            evidence = whole.part(index, index + 2).evidence
            yield Finding(
                code="ambiguous", field="symbols", candidates=(token.text,), message=message, evidence=evidence
            )


def _rivals(symbol: str, rivals: tuple[str, ...], bracketed: bool) -> list[str]:
    rivals = rivals if bracketed else tuple(rival.replace(")", "J") for rival in rivals)  # it would close nothing
    rivals = tuple(re.sub(r"\b1(?=\d)", "I", re.sub(r"\b0", "O", rival)) for rival in rivals)  # as no symbol starts
    readings = [[piece.upper().rstrip(".") for piece, kind in split(rival) if kind != "sign"] for rival in rivals]
    return ["".join(pieces) or "?" for pieces in readings if symbol not in pieces and symbol != "".join(pieces)]


def _split_in_two(symbols: tuple[str, ...], whole: Passage) -> Iterator[Finding]:
    """Two scanned symbols with only a space or a speck between them may be one."""
    for index, (one, other) in enumerate(pairwise(whole)):
        level = one.word.method == "ocr" and one.word.box[1] == other.word.box[1] and not other.opens_cell
        if level and one.text != other.text and one.text in symbols and other.text in symbols:
            yield garbled(whole.part(index, index + 2))


def garbled(source: Passage) -> Finding:
    message = f"The symbols could not be made out in {source.quoted}"
    return Finding(code="not_understood", field="symbols", message=message, evidence=source.evidence)
