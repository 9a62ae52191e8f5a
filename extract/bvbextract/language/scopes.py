"""Which symbols, maturities and firms a figure is meant for."""

import re
from dataclasses import dataclass

from bvbextract.language.passage import Passage
from bvbextract.language.phrases import Mention
from bvbextract.language.tokens import Token
from bvbextract.language.vocabulary import vocabulary

SYMBOL = re.compile(r"[1-9]?[A-Z][A-Z0-9]{0,19}")
REGISTRY_CODE = re.compile(r"(RO|AT|DE|XS|NL|LU|CY|MD)[A-Z0-9]{9}\d|RO\d{6,10}")  # an ISIN, or a tax number
TRADE_REGISTER = re.compile(r"J\d+/\d+/")
QUALIFIERS = ("BSE", "ISIN")  # of the word "symbol" itself
SEPARATORS = (",", ";", "/", "si", "and", "&", "respectiv")


@dataclass(frozen=True)
class Scope:
    """What is left empty is not narrowed."""

    symbols: tuple[str, ...] = ()
    maturity: int | None = None
    firms: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.symbols or self.maturity or self.firms)

    def within(self, wider: "Scope") -> "Scope":
        return Scope(self.symbols or wider.symbols, self.maturity or wider.maturity, self.firms or wider.firms)

    def covers(self, other: "Scope") -> bool:
        named = ((self.symbols, other.symbols), (self.firms, other.firms))
        return self.maturity in (None, other.maturity) and all(not own or set(own) & set(its) for own, its in named)


def is_symbol(token: Token, announced: bool = False) -> bool:
    """After the word "symbol", even one letter or an ordinary word in capitals is one."""
    text = token.text.removesuffix(".")
    if not SYMBOL.fullmatch(text) or text in QUALIFIERS or TRADE_REGISTER.search(token.word.text):
        return False
    if text[0].isdigit() or text in vocabulary().lists["acronyms"] or REGISTRY_CODE.fullmatch(text):
        return announced
    return announced or (len(text) > 1 and (len(text) <= 4 or token.lemma not in vocabulary().stems))


def is_misread_comma(passage: Passage, index: int) -> bool:
    """A full stop that OCR put between two symbols."""
    stop = passage.plain(index) == "." and passage[index].word.method == "ocr" and 0 < index < len(passage) - 1
    return stop and is_symbol(passage[index - 1]) and is_symbol(passage[index + 1])


def symbol_list(passage: Passage, start: int, announced: bool = False) -> tuple[tuple[str, ...], int]:
    """The symbols listed from a place on, and where the list ends."""
    symbols: list[str] = []
    index = end = start
    while index < len(passage):
        token = passage[index]
        if symbols and (token.plain in SEPARATORS or is_misread_comma(passage, index)):
            index += 1
        elif _is_listed(passage, index, len(symbols)) if symbols else is_symbol(token, announced):
            symbols.append(token.text.removesuffix("."))
            index = end = index + 1
            if passage.plain(end) == "(" and (close := _closing(passage, end)):  # an ISIN or a name
                index = close + 1
        else:
            break
    return tuple(dict.fromkeys(symbols)), end


def may_be_symbol(token: Token) -> bool:
    """M, 2P and BVB are symbols too, but only their place can tell."""
    return is_symbol(token, announced=True) and bool(re.fullmatch(r"[A-Z]|\d\w+|BVB", token.text))


def _is_listed(passage: Passage, index: int, earlier: int) -> bool:
    """Whether a list of symbols goes on here."""
    before, after = passage.plain(index - 1), passage.plain(index + 1)
    goes_on = after in SEPARATORS and any(map(is_symbol, passage.part(index + 2, index + 3)))
    closes = after in ("", ")", ",", ".", ";") and (earlier > 1 or before in ("si", "and"))
    if passage[index].minor and shouted(passage):
        return False
    return is_symbol(passage[index]) or (may_be_symbol(passage[index]) and before in SEPARATORS and (goes_on or closes))


def symbol_lists(passage: Passage) -> list[tuple[str, ...]]:
    if shouted(passage):
        return []
    lists, index = [], 0
    while index < len(passage):
        symbols, end = symbol_list(passage, index, announced=not index and is_symbol_and_kind(passage))
        firm = passage.plain(index - 1).replace(".", "") == "ssif"  # the capitals of a broker's name
        lists += [symbols] if symbols and not firm else []
        index = max(end, index + 1)
    return lists


def is_symbol_and_kind(passage: Passage) -> bool:
    """Whether these are the two cells that stand left of a table's labels, such as "M" and "shares"."""
    kind = len(passage) > 1 and passage.covered("instrument_type") == set(range(1, len(passage)))
    return kind and (is_symbol(passage[0]) or may_be_symbol(passage[0]))


def maturity_mentions(passage: Passage) -> list[Mention]:
    """In "first maturity 2%", the 2 is the next figure and no rank."""
    kept: list[Mention] = []
    for mention in passage.find("maturity"):
        last = passage[mention.end - 1]
        follows = bool(kept) and mention.start <= kept[-1].end
        echoed = passage.plain(mention.end) == "(" and passage.plain(mention.end + 1) in vocabulary().numbers
        figure = last.kind == "number" and (
            follows or echoed or last.opens_cell or last.skipped or passage.at("unit", mention.end)
        )
        if not figure and (not kept or mention.start >= kept[-1].end):
            kept.append(mention)
    return kept


def maturities(passage: Passage) -> list[int]:
    """The ranks named, in order; one that is said twice running, as in "nearest (first)", counts once."""
    ranks = [int(mention.name) for mention in maturity_mentions(passage)]
    return [rank for index, rank in enumerate(ranks) if not index or rank != ranks[index - 1]]


def scopes_in(passage: Passage, known: frozenset[str] | None = None) -> list[Scope]:
    """The scopes that a passage names, in order. With `known`, other capitals are not taken for symbols."""
    if ranks := maturities(passage):
        return [Scope(maturity=rank) for rank in ranks]
    return [Scope(symbols) for symbols in symbol_lists(passage) if known is None or known.issuperset(symbols)]


def shouted(passage: Passage) -> bool:
    """Whether all is in capitals, so that capitals mark no symbol."""
    return (
        sum(token.text.isupper() and token.lemma in vocabulary().stems for token in passage if len(token.text) > 4) > 1
    )


def _closing(passage: Passage, start: int) -> int | None:
    return next((index for index in range(start, min(start + 10, len(passage))) if passage.plain(index) == ")"), None)
