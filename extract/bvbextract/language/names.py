"""The firm, the issuer and the futures product that a title names."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from bvbextract.language.labels import is_caption
from bvbextract.language.passage import Passage
from bvbextract.language.phrases import Mention, root, stem
from bvbextract.language.scopes import is_symbol, shouted
from bvbextract.language.tokens import Token
from bvbextract.language.vocabulary import vocabulary
from bvbschemas.text import fold, name_key

JOINERS = ("de", "of", "si", "and", "&", "der", "und", "van")
AGENTS = ("de", "catre", "by")
NEW_PHRASE = ("pe", "on", "pentru", "for", "care", "which", "where", "unde")
ENDS_A_NAME = ("role", "start", "symbol", "issuer", "participant", "labels")


class Name(NamedTuple):
    sentence: Passage
    start: int
    end: int

    @property
    def source(self) -> Passage:
        return self.sentence.part(self.start, self.end)

    @property
    def text(self) -> str:
        """As written, with its hyphens and dots but not the punctuation around it."""
        text, first, last = self.source.text, self.source[0].text, self.source[-1].text
        text = text[max(text.find(first), 0) : text.rfind(last) + len(last) if last in text else None]
        return re.sub('["„“”«»]', "", text)

    @property
    def rivals(self) -> list[str]:
        """OCR's other readings, where the letters differ."""
        words = self.source.words
        texts = (
            " ".join(rival if word is doubted else word.text for word in words).strip(" ,:;()")
            for doubted in words
            for rival in doubted.rivals
            if _letters(doubted.text) != _letters(rival) and _named(doubted.text) != _named(rival)
        )
        return list(dict.fromkeys(texts))

    def holds(self, sentence: Passage, index: int) -> bool:
        return sentence is self.sentence and self.start <= index < self.end


def issuer_in(heading: list[Passage]) -> Name | None:
    """The name after "issued by"; else the one that follows the kind of instrument."""
    cued = (name for sentence in heading for name in _after(sentence, "issuer"))
    placed = (
        name
        for sentence in heading
        for kind in sentence.distinct("instrument_type")
        if kind.name in ("share", "bond", "structured_product") and sentence.covered("role", "broker", "labels")
        if (name := _next_name(sentence, kind.end)) and not _are_symbols(name)
    )
    leading = (name for sentence in heading for name in _before_kind(sentence))
    return next(chain(cued, placed, leading, chain.from_iterable(map(_before_symbol, heading))), None)


def _before_symbol(sentence: Passage) -> Iterator[Name]:
    """As in "for Beta (BTA)", unless it is a fund's name or a firm's."""
    for name in names_in(sentence) if not sentence.covered("fund", "instrument_type.future") else ():
        bracketed = sentence.plain(name.end) == "(" and any(map(is_symbol, sentence.part(name.end + 1, name.end + 4)))
        led = sentence.plain(name.start - 1) in ("pentru", "for", "in", "on", "pe", "la")
        if bracketed and led and not name.source.find("broker") and not _are_symbols(name):
            yield name


def _before_kind(sentence: Passage) -> Iterator[Name]:
    """As English has it in "Beta shares (BTA)", "Beta's bonds" or "Beta (BTA) shares"."""
    for kind in (m for m in sentence.distinct("instrument_type") if m.name in ("share", "bond")):
        end = kind.start - (sentence.plain(kind.start - 1) in ("s", "ordinary"))
        end -= 3 * (sentence.plain(end - 1) + sentence.plain(end - 3) == ")(")
        name = _name_before(sentence, end)
        dashes = (
            [
                n
                for n in range(name.start + 1, end)
                if sentence[n].skipped or (sentence[n].opens_line and name.source.find("broker"))
            ]
            if name
            else []
        )
        name = name._replace(start=dashes[-1]) if name and dashes else name
        if name and not name.source.find("broker") and not _are_symbols(name) and not all(map(_is_common, name.source)):
            yield name


def _are_symbols(name: Name) -> bool:
    """In a title all of capitals, a name is told from a symbol by the symbol that follows it."""
    before_symbol = shouted(name.sentence) and any(
        token.text == "(" for token in name.sentence.part(name.end, name.end + 2)
    )
    return not before_symbol and all(is_symbol(token) or token.minor for token in name.source)


def firms_in(heading: list[Passage], issuer: Name | None) -> list[Name]:
    """Every firm that a cue gives the role; failing those, the first name that stands where a firm's does."""

    def usable(name: Name) -> bool:
        listed = {name.start, name.start - 1} & name.sentence.covered("instrument_type") and is_symbol(name.source[-1])
        return not (issuer and issuer.holds(name.sentence, name.start)) and not _is_misread_role(name) and not listed

    cued = list(filter(usable, chain.from_iterable(map(_cued_firms, heading))))
    placed = islice(filter(usable, chain.from_iterable(map(_placed_firms, heading))), 1)
    firms: list[Name] = []
    for firm in (firm for name in cued or placed for firm in _listed(_first_listed(name)) if usable(firm)):
        firm = firm._replace(end=issuer.start) if issuer and firm.holds(issuer.sentence, issuer.start) else firm
        if not any(same_firm(firm.text, other.text) for other in firms) and (not firms or _is_firm(firm)):
            firms.append(firm)
    return firms


def is_firm_alone(passage: Passage) -> bool:
    """Whether a cell holds a firm's name and nothing else."""
    name = _name_at(passage, 0)
    return bool(name and name.end == len(passage) > 1 and _is_firm(name))


def same_firm(one: str, other: str) -> bool:
    short, full = sorted((name_key(one), name_key(other)), key=len)
    return full.startswith(short)


def distinct_firms(firms: Iterable[str]) -> tuple[str, ...]:
    """Each firm once, as it is first spelt."""
    kept: list[str] = []
    for firm in firms:
        kept += [] if any(same_firm(firm, other) for other in kept) else [firm]
    return tuple(kept)


def names_in(passage: Passage) -> Iterator[Name]:
    index = 0
    while index < len(passage):
        name = _name_at(passage, index)
        yield from _listed(name) if name else ()
        index = _listed(name)[-1].end if name else index + 1


def _cued_firms(sentence: Passage) -> Iterator[Name]:
    if not sentence.find("approval") or sentence.find("role"):
        yield from _after(sentence, "participant")
    yield from _before_role(sentence)


def _placed_firms(sentence: Passage) -> Iterator[Name]:
    firms = [index for index, token in enumerate(sentence) if token.plain in ("ssif", "s.s.i.f.")]
    yield from filter(None, (_name_at(sentence, index) for index in firms))
    roles = sentence.distinct("role")
    following = filter(None, (_next_name(sentence, role.end) for role in roles))
    yield from (name for name in following if not name.source.find("instrument_type.future"))
    apposed = (_name_before(sentence, role.start - 1) for role in roles if sentence.plain(role.start - 1) in (",", "("))
    yield from (name for name in apposed if name and _is_firm(name))
    yield from filter(None, (_name_before(sentence, word.end) for word in _broker_words(sentence)))
    for name in names_in(sentence) if sentence.find("labels") else ():  # as in "the spread for Alfa Bank AG"
        legal_form = name.source[-1].plain.replace(".", "") in vocabulary().lists["legal_forms"]
        yield from [name] if legal_form and sentence.plain(name.start - 1) in ("for", "pentru") else ()


def _is_firm(name: Name) -> bool:
    """Whether a name is more than a word or two that start a title."""
    own = any(not token.known for token in name.source)
    return bool(name.source.find("broker")) or (own and not all(map(is_symbol, name.source)))


def _first_listed(name: Name) -> Name:
    """The name that starts the list of firms which this one is in."""
    joined = [link.start for link in name.sentence.find("beside") if link.end == name.start]
    before = _name_before(name.sentence, min(joined)) if joined else None
    return _first_listed(before) if before and _is_firm(before) and not before.source.find("instrument_type") else name


def _listed(name: Name) -> list[Name]:
    """The firms in the list that a name starts. "And" may also join the words of one name."""
    sentence = name.sentence
    for index in range(name.start + 2, name.end - 1):
        rest = name._replace(start=index + 1)
        if sentence.plain(index) in ("si", "and") and (len(rest.source) > 1 or _is_firm(rest)):
            return [name._replace(end=index), *_listed(rest)]
    link = sentence.at("beside", name.end) or sentence.at("clause", name.end)
    following = _name_at(sentence, link.end) if link and sentence.plain(name.end) != "cu" else None
    others = _listed(following) if following else []
    goes_on = len(others) > 1 or sentence.at("beside", name.end) or any(o.source.find("broker") for o in others)
    return [name, *others] if goes_on else [name]


def _is_misread_role(name: Name) -> bool:
    """As "Market Make" is: a short scanned name that starts as a role does."""
    first = name.source[0]
    return first.word.method == "ocr" and first.plain in ("market", "liquidity") and len(name.source) <= 2


def product_in(heading: list[Passage], firms: list[Name]) -> Name | None:
    """The name before the word "futures", else the one after it; a firm may have that word in its own."""
    places = [
        (sentence, index)
        for sentence in heading
        for index, token in enumerate(sentence)
        if token.plain == "futures" and not any(firm.holds(sentence, index) for firm in firms)
    ]
    for sentence, index in places:
        start = index
        while start and _in_product(sentence, start - 1) and index - start < 4:
            start -= 1
        if start < index:
            return Name(sentence, start, index + 1)
    for sentence, index in places:
        at = index + 1 + (sentence.plain(index + 1) in ("contract", "contracts"))
        on = sentence.plain(at) in ("pe", "on")
        if name := _name_at(sentence, at + on) or _name_at(sentence, at + on + 1 if on else at):
            return name
        if on and at + 1 < len(sentence):
            return Name(sentence, at + 1, at + 2)
    return None


def _broker_words(sentence: Passage) -> list[Mention]:
    mentions = sentence.find("broker") if sentence.find("role") else []
    return [m for m in mentions if m.start and sentence[m.start].capital and sentence[m.start - 1].text.istitle()]


def _in_product(sentence: Passage, index: int) -> bool:
    token = sentence[index]
    plain_word = (token.minor and "-" not in token.word.text) or token.lemma in (
        "contract",
        "produs",
        "product",
        "piata",
        "market",
        "maker",
    )
    return token.text == "/" or (token.kind != "sign" and not token.text.islower() and not plain_word)


def _after(sentence: Passage, cue: str) -> Iterator[Name]:
    for mention in sentence.distinct(cue):
        agent = sentence.plain(mention.end - 1) in AGENTS  # "approved by" names no participant
        others = sentence.covered("issuer", *["approval"] * agent) if cue == "participant" else set()
        if cue == "issuer" and mention.start in sentence.covered("role"):
            continue
        if not {mention.start, mention.start - 1} & others and (name := _name_at(sentence, mention.end)):
            yield name


def _next_name(sentence: Passage, start: int) -> Name | None:
    """The name that follows within a few plain words of the same phrase."""
    others = sentence.covered("instrument_type", "start", "symbol", "issuer", "underlying", "role", "no_name")
    for index in range(start, min(start + 5, len(sentence))):
        if name := _name_at(sentence, index):
            return name if any(not _is_common(token) for token in name.source) else None
        if (
            index in others
            or (sentence[index].kind != "word" and not _is_speck(sentence, index))
            or sentence.plain(index) in NEW_PHRASE
        ):
            break
    return None


def _is_common(token: Token) -> bool:
    """A short word that only resembles one of a sheet's is more likely a name."""
    return (token.lemma if len(token.text) > 6 else stem(token.plain)) in vocabulary().stems


def _is_speck(sentence: Passage, index: int) -> bool:
    return (
        sentence.scanned and sentence.plain(index) == "," and sentence.plain(index - 1) in vocabulary().lists["titles"]
    )


def _before_role(sentence: Passage) -> Iterator[Name]:
    for cue in sentence.distinct("participant_before"):
        if any(0 <= role.start - cue.end <= 8 for role in sentence.find("role")):
            end = cue.start - (sentence.plain(cue.start - 1) == ",")
            yield from filter(None, [_name_before(sentence, end)])


def _name_before(sentence: Passage, end: int) -> Name | None:
    common = sentence.covered("topic", "this_sheet")  # capitals at the start of a title
    titled = vocabulary().wordings["title"].roots
    common |= {
        n for n, t in enumerate(sentence) if root(t.lemma) in titled and sentence.plain(n + 1) in ("of", "a", "al")
    }
    names = (_name_at(sentence, start) for start in range(max(end - 8, 0), end) if start not in common)
    return next((name._replace(end=end) for name in names if name and name.start < end <= name.end), None)


def _name_at(sentence: Passage, start: int) -> Name | None:
    while sentence.plain(start) in vocabulary().lists["titles"]:
        start += 1
    end = index = start
    while index < len(sentence) and not _ends_name(sentence, index, first=index == start):
        token = sentence[index]
        small = token.text.islower() and token.plain not in vocabulary().lists["firm_words"]
        legal_form = token.text.count(".") > 1 or (token.plain in vocabulary().lists["legal_forms"] and not token.minor)
        small &= not (index == end > start and legal_form)  # such as a.s. or plc
        if token.kind != "sign" and not small and not (token.minor and token.text.isupper() and shouted(sentence)):
            end = index + 1
        elif index == start or index > end or token.plain not in JOINERS:
            break
        index += 1
    exchange = start in sentence.covered("exchange") and start - 1 not in sentence.covered("issuer")
    return Name(sentence, start, end) if end > start and not exchange else None


def _ends_name(sentence: Passage, index: int, first: bool) -> bool:
    token = sentence[index]
    led = index > 0 and not token.opens_line and not sentence[index - 1].capital  # so "One" is no mere word
    plain_word = token.minor and not (token.text.isupper() or led)
    if first and index in sentence.covered("role", "no_name"):
        return True
    if first and (not token.capital or plain_word):  # as iHunt or 2Performant may be
        return token.kind != "code" and not re.match(r"\w\w*?[A-Z]", token.word.text)
    if token.kind == "date" or token.plain in ("pentru", "for") or any(sentence.at(cue, index) for cue in ENDS_A_NAME):
        return True
    kind = sentence.at("instrument_type", index)
    if first:
        return bool(kind)
    if (
        token.opens_line
        and token.lemma == stem(token.plain)
        and (sentence.at("this_sheet", index) or (kind and kind.name != "future"))
    ):
        return True
    after_legal_form = sentence[index - 1].text in ("S.A.", "SA") and not token.text.startswith("-")
    apart = token.opens_cell and token.column > 0 and token.word.line is not None
    titles = sentence.at("column_head", index) and (token.opens_line or sentence.at("column_head", index + 1))
    caption = titles and is_caption(sentence.part(index))
    return bool(after_legal_form or apart or caption)


def _named(text: str) -> str:
    """A reading's letters, less a small word that OCR joined to the front of it."""
    return _letters(re.sub(r"^[^\WA-Z]+ ", "", text))


def _letters(text: str) -> str:
    return re.sub("[^a-z0-9]", "", fold(text))
