"""The symbols that a title names."""

import re
from collections.abc import Iterator

from bvbextract.language.names import Name
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import SEPARATORS, is_symbol, may_be_symbol, shouted, symbol_list
from bvbextract.language.tokens import Token

Listed = tuple[tuple[str, ...], Passage]
QUOTED = ("cota", "cotez", "coteaz", "quot", "parametr")  # words whose object is a symbol
LEADS = (":", "(", "pentru", "for", "pe", "on", "in", "la")


def symbols_in(heading: list[Passage], names: list[Name], firms: list[Name]) -> tuple[list[Listed], list[Passage]]:
    """Symbols that are called so, or else stand where a title puts them; and the lists that are garbled."""
    announced, garbled = [], []
    for sentence in heading:
        for cue in sentence.distinct("symbol"):
            start = _past_exchange(sentence, cue.end + (sentence.plain(cue.end) == "("))
            symbols, end = symbol_list(sentence, start, announced=True)
            if _of_underlying(sentence, cue.start):
                continue
            announced += [(symbols, sentence.part(start, end))] if symbols else []
            if _broken(sentence, end) if symbols else _is_unread(sentence, cue.end):
                garbled.append(sentence.part(cue.start, end + 4))
    if announced:
        return announced, garbled
    listed = []
    for sentence in (s for n, s in enumerate(heading) if _is_about_us(s) or (n and heading[n - 1].text.endswith(":"))):
        for symbols, start, end in _implied(sentence, names, firms):
            listed.append((symbols, sentence.part(start, end)))
            garbled += [sentence.part(start, end + 4)] if _broken(sentence, end) else []
    return listed, garbled


def _past_exchange(sentence: Passage, start: int) -> int:
    """BVB is the symbol of the exchange's own shares, unless another follows, as in "symbol (BVB): TRP"."""
    following = start + 1 + 2 * (sentence.plain(start + 1) + sentence.plain(start + 2) == "):")
    leads = sentence.plain(start) == "bvb" and any(map(is_symbol, sentence.part(following, following + 1)))
    return following if leads else start


def _is_about_us(sentence: Passage) -> bool:
    return any(map(sentence.find, ("role", "labels", "instrument_type", "column_head", "broker"))) or len(sentence) < 12


def _implied(sentence: Passage, names: list[Name], firms: list[Name]) -> Iterator[tuple[tuple[str, ...], int, int]]:
    index = 0
    kinds = sentence.covered("instrument_type")
    while index < len(sentence):
        symbols, end = symbol_list(sentence, index, announced=index - 1 in kinds and may_be_symbol(sentence[index]))
        lead, following = sentence.plain(index - 1), sentence[end] if end < len(sentence) else None
        placed = (
            lead in LEADS
            or (index > 0 and sentence[index - 1].lemma in QUOTED)
            or (not index and sentence.plain(end) == "(")
            or index - 1 in kinds
            or end in kinds
            or len(symbols) > 1
        )
        in_name = any(name.holds(sentence, index) for name in names) or (
            following
            and following.text.istitle()
            and not (following.opens_line and sentence[index].kind == "code")
            and len(symbols) == 1
            and lead != ":"
        )
        abbreviation = lead == "(" and any(firm.holds(sentence, index - 2) for firm in firms)
        plain_caps = shouted(sentence) and lead not in (":", "(")
        if symbols and placed and not (in_name or abbreviation or plain_caps or _of_underlying(sentence, index)):
            yield symbols, index, end
        index = max(end, index + 1)


def _of_underlying(sentence: Passage, index: int) -> bool:
    mentions = [
        mention
        for mention in sentence.find("underlying")
        if sentence[mention.end - 1].text.islower() or not mention.start
    ]
    return any(-2 <= index - mention.end <= 3 for mention in mentions)


def _broken(sentence: Passage, end: int) -> bool:
    """Whether a list goes on with something that may be a misread symbol."""
    at = end + (sentence.plain(end) in SEPARATORS)
    if at >= len(sentence) or sentence[at].word.method != "ocr":
        return False
    text = sentence[at].text
    if at == end and re.fullmatch(r"\d\d?", text) and sentence.plain(at + 1) in (*SEPARATORS, ")", ""):
        return True  # the last digits, parted by a false space
    glued = sentence[at].word is sentence[end - 1].word and not (at > end and text.islower() and len(text) > 3)
    return sentence[at].kind != "sign" and (glued or _mixed(text))


def _is_unread(sentence: Passage, index: int) -> bool:
    """Whether what follows the word "symbol" must be one, though it does not read as one."""
    following = sentence.part(index, index + 1)
    return sentence.plain(index - 1) == ":" or any(map(_is_misread, following))


def _is_misread(token: Token) -> bool:
    """OCR reads XVX as xvx, since the small letters have the same shape."""
    nonsense = token.word.method == "ocr" and token.kind != "sign" and not token.known and token.text.islower()
    return nonsense or (token.kind == "code" and _mixed(token.text))


def _mixed(text: str) -> bool:
    return sum(map(str.isupper, text)) >= 2 and text != "ISIN"
