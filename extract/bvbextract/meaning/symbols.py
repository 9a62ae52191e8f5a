"""The symbols that a title names."""

import re
from collections.abc import Iterator
from itertools import pairwise

from bvbextract.language.names import Name
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import SEPARATORS, is_symbol, may_be_symbol, shouted, symbol_list
from bvbextract.language.tokens import Token, split
from bvbextract.language.vocabulary import vocabulary
from bvbschemas.sheet import Finding

Listed = tuple[tuple[str, ...], Passage]
LEADS = (":", "(", "pentru", "for", "pe", "on", "in", "la")


def symbols_in(
    heading: list[Passage], names: list[Name], participant: Name | None
) -> tuple[list[Listed], list[Finding]]:
    """Symbols that are called so; failing those, capitals that stand where a title puts its symbols."""
    announced, findings = [], []
    for sentence in heading:
        for cue in sentence.distinct("symbol"):
            start = _past_exchange(sentence, cue.end + (sentence.plain(cue.end) == "("))
            symbols, end = symbol_list(sentence, start, announced=True)
            if _of_underlying(sentence, cue.start):
                continue
            announced += [(symbols, sentence.part(start, end))] if symbols else []
            if _broken(sentence, end) if symbols else _is_unread(sentence, cue.end):
                findings.append(_garbled(sentence.part(cue.start, end + 4)))
    if announced:
        return announced, findings or _left_out(heading, announced, names)
    listed = []
    for sentence in (s for n, s in enumerate(heading) if _is_about_us(s) or (n and heading[n - 1].text.endswith(":"))):
        for symbols, start, end in _implied(sentence, names, participant):
            listed.append((symbols, sentence.part(start, end)))
            findings += [_garbled(sentence.part(start, end + 4))] if _broken(sentence, end) else []
    if not listed:
        findings += map(_garbled, (piece for sentence in heading for piece in _misread_in_brackets(sentence)))
    return listed, findings or _left_out(heading, listed, names)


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


def acronyms_after(issuer: str, heading: list[Passage]) -> Iterator[Finding]:
    """In "the shares of Beta (IFN)", what is usually an acronym may be the symbol."""
    for sentence in heading:
        if found := re.search(rf"{re.escape(issuer)}\W* \(([A-Z]+)\)", sentence.text):
            message = f"It is not clear whether {found[1]} is the symbol."
            yield Finding(
                code="ambiguous", field="symbols", candidates=(found[1],), message=message, evidence=sentence.evidence
            )


def lost_symbols(heading: list[Passage]) -> Iterator[Finding]:
    """Signs that a scanned sheet names a symbol though none was read, and so is not for all of an issuer's."""
    for sentence in heading:
        closing = (n for n, token in enumerate(sentence) if sentence.plain(n + 1) == ")" and is_symbol(token))
        cues = (cue.start for cue in sentence.find("symbol") if sentence[cue.start].capital)
        for index in (*cues, *(n for n in closing if sentence.plain(n - 1) != "(")):
            if sentence[index].word.method == "ocr" and not _of_underlying(sentence, index):
                yield _garbled(sentence.part(index - 3, index + 4))
                return


def stranded(whole: Passage) -> Iterator[Finding]:
    """A symbol and its kind of instrument, each in a cell of its own, that no row of the table took in."""
    for index, (token, following) in enumerate(pairwise(whole)):
        if token.opens_line and following.column == 1 and is_symbol(token) and whole.at("instrument_type", index + 1):
            message = f"It is not clear whether the sheet is for {token.text} alone."
            evidence = whole.part(index, index + 2).evidence
            yield Finding(
                code="ambiguous", field="symbols", candidates=(token.text,), message=message, evidence=evidence
            )


def _past_exchange(sentence: Passage, start: int) -> int:
    """BVB is the symbol of the exchange's own shares, unless another follows, as in "symbol (BVB): TRP"."""
    following = start + 1 + 2 * (sentence.plain(start + 1) + sentence.plain(start + 2) == "):")
    leads = sentence.plain(start) == "bvb" and any(map(is_symbol, sentence.part(following, following + 1)))
    return following if leads else start


def _rivals(symbol: str, rivals: tuple[str, ...], bracketed: bool) -> list[str]:
    rivals = rivals if bracketed else tuple(rival.replace(")", "J") for rival in rivals)  # it would close nothing
    rivals = tuple(re.sub(r"\b1(?=\d)", "I", re.sub(r"\b0", "O", rival)) for rival in rivals)  # as no symbol starts
    readings = [[piece.upper().rstrip(".") for piece, kind in split(rival) if kind != "sign"] for rival in rivals]
    return ["".join(pieces) or "?" for pieces in readings if symbol not in pieces and symbol != "".join(pieces)]


def _is_about_us(sentence: Passage) -> bool:
    return any(map(sentence.find, ("role", "labels", "instrument_type", "column_head"))) or len(sentence) < 12


def _implied(
    sentence: Passage, names: list[Name], participant: Name | None
) -> Iterator[tuple[tuple[str, ...], int, int]]:
    index = 0
    kinds = sentence.covered("instrument_type")
    while index < len(sentence):
        symbols, end = symbol_list(sentence, index, announced=index - 1 in kinds and may_be_symbol(sentence[index]))
        lead, following = sentence.plain(index - 1), sentence[end] if end < len(sentence) else None
        placed = lead in LEADS or index - 1 in kinds or end in kinds or len(symbols) > 1
        in_name = any(name.holds(sentence, index) for name in names) or (
            following and following.text.istitle() and len(symbols) == 1 and lead != ":"
        )
        abbreviation = participant and lead == "(" and participant.holds(sentence, index - 2)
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


def _misread_in_brackets(sentence: Passage) -> Iterator[Passage]:
    """What stands alone in brackets in a scanned title, and is neither a symbol nor a word."""
    for index, token in enumerate(sentence if sentence.find("role") else ()):
        alone = sentence.plain(index - 1) + sentence.plain(index + 1) == "()" and token.word.method == "ocr"
        known = is_symbol(token) or token.text in vocabulary().lists["acronyms"] or token.lemma in vocabulary().stems
        short_word = token.kind == "word" and len(token.text) <= 4 and token.plain not in vocabulary().numbers
        if alone and not known and (token.kind == "code" or short_word or token.word.rivals):
            yield sentence.part(index - 1, index + 2)


def _is_unread(sentence: Passage, index: int) -> bool:
    """Whether what follows the word "symbol" must be one, though it does not read as one."""
    following = sentence.part(index, index + 1)
    return sentence.plain(index - 1) == ":" or any(map(_is_misread, following))


def _is_misread(token: Token) -> bool:
    """OCR reads XVX as xvx, since the small letters have the same shape."""
    nonsense = token.word.method == "ocr" and token.kind != "sign" and not token.known and token.text.islower()
    return nonsense or (token.kind == "code" and _mixed(token.text))


def _split_in_two(symbols: tuple[str, ...], whole: Passage) -> Iterator[Finding]:
    """Two scanned symbols with only a space or a speck between them may be one."""
    for index, (one, other) in enumerate(pairwise(whole)):
        level = one.word.method == "ocr" and one.word.box[1] == other.word.box[1] and not other.opens_cell
        if level and one.text != other.text and one.text in symbols and other.text in symbols:
            yield _garbled(whole.part(index, index + 2))


def _left_out(heading: list[Passage], listed: list[Listed], names: list[Name]) -> list[Finding]:
    """What looks like one more symbol in a scanned title: a misread comma or "and" may have cut its list short."""
    symbols = {symbol for own, _ in listed for symbol in own}
    for sentence in (s for s in heading if s[0].word.method == "ocr" and not s.find("instrument_type.future")):
        for index, token in enumerate(sentence):
            follows = any(before.text in symbols for before in sentence.part(index - 2, index))
            lettered = re.fullmatch(r"[A-Z]{3,}\d+[A-Z]?\d*", token.text) and (not index or _is_about_us(sentence))
            placed = token.text in symbols or any(name.holds(sentence, index) for name in names)
            if is_symbol(token) and (follows or lettered) and not placed and not _of_underlying(sentence, index):
                return [_garbled(sentence.part(index - 3, index + 4))]
    return []


def _mixed(text: str) -> bool:
    return sum(map(str.isupper, text)) >= 2 and text != "ISIN"


def _garbled(source: Passage) -> Finding:
    message = f"The symbols could not be made out in {source.quoted}"
    return Finding(code="not_understood", field="symbols", message=message, evidence=source.evidence)
