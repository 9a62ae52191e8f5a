"""The firm, the issuer and the futures product that a title names."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from bvbextract.language.passage import Passage, name_of
from bvbextract.language.scopes import is_symbol, shouted
from bvbextract.language.vocabulary import Mention, stem, vocabulary
from bvbextract.layout.blocks import is_caption
from bvbschemas.text import fold

JOINERS = ("de", "of", "si", "and", "&", "der", "und", "van")
AGENTS = ("de", "catre", "by")
LIKE_CAPITALS = "cijklopsuvwxzșş"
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
        return list(dict.fromkeys([*texts, *self._longer(), *self._with_lost_initial()]))

    def _longer(self) -> list[str]:
        """The name with the unknown word after it, whose capital OCR may have taken for a small letter."""
        for token in self.sentence.part(self.end, self.end + 1):
            unknown = token.kind == "word" and not token.known
            if token.word.method == "ocr" and unknown and (token.text[0] in LIKE_CAPITALS or token.word.rivals):
                return [f"{self.text} {token.text.capitalize()}"]
        return []

    def _with_lost_initial(self) -> list[str]:
        """The name with the unknown word before it, which may have begun with a Ș or Ț that OCR left out."""
        led = self.sentence.plain(self.start - 2) in {*AGENTS, "of", "a", "ale", *vocabulary().lists["titles"]}
        for token in self.sentence.part(self.start - 1, self.start) if led else ():
            if (
                token.word.method == "ocr"
                and not token.known
                and re.fullmatch("[aăâeiout][a-zăâîșşțţ]{2,}", token.text)
            ):
                return [f"{initial}{token.text} {self.text}" for initial in "ȘȚ"]
        return []

    def holds(self, sentence: Passage, index: int) -> bool:
        return sentence is self.sentence and self.start <= index < self.end

    def overlaps(self, other: "Name") -> bool:
        return other.sentence is self.sentence and self.start < other.end and other.start < self.end


def issuer_in(heading: list[Passage]) -> Name | None:
    """The name after "issued by"; else the one that follows the kind of instrument."""
    cued = (name for sentence in heading for name in _after(sentence, "issuer"))
    placed = (
        name
        for sentence in heading
        for kind in sentence.distinct("instrument_type")
        if name_of(kind) in ("share", "bond", "structured_product") and sentence.find("role")
        if (name := _next_name(sentence, kind.end))
        and not all(is_symbol(token) or token.minor for token in name.source)
    )
    return next(chain(cued, placed), None)


def participant_in(heading: list[Passage], issuer: Name | None) -> Name | None:
    def candidates() -> Iterator[Name]:
        for sentence in heading:
            if not sentence.find("approval") or sentence.find("role"):
                yield from _after(sentence, "participant")
            yield from _before_role(sentence)
        for sentence in heading:
            firms = [index for index, token in enumerate(sentence) if token.plain in ("ssif", "s.s.i.f.")]
            yield from filter(None, (_name_at(sentence, index) for index in firms))
            following = filter(None, (_next_name(sentence, role.end) for role in sentence.distinct("role")))
            yield from (name for name in following if not name.source.find("instrument_type.future"))
            yield from filter(None, (_name_before(sentence, word.end) for word in _broker_words(sentence)))

    names = (name for name in candidates() if not (issuer and issuer.holds(name.sentence, name.start)))
    return next((name for name in names if not _is_misread_role(name)), None)


def _is_misread_role(name: Name) -> bool:
    """As "Market Make" is: a short scanned name that starts as a role does."""
    first = name.source[0]
    return first.word.method == "ocr" and first.plain in ("market", "liquidity") and len(name.source) <= 2


def unplaced_firm(heading: list[Passage], *placed: Name | None) -> Name | None:
    """A firm that the title names in some part that we could not tell."""
    for sentence in (sentence for sentence in heading if sentence.find("role")):
        for index, token in enumerate(sentence):
            if token.capital and token.plain.replace(".", "") in vocabulary().lists["legal_forms"]:
                name = _name_before(sentence, index + 1)
                if name and not any(other and other.holds(sentence, index) for other in placed):
                    return name
    return None


def unplaced_in_scan(heading: list[Passage], placed: list[Name]) -> Name | None:
    """A name in a scanned title whose part is unknown, as it is once the words that tell it are misread."""
    for sentence in (s for s in heading if s[0].word.method == "ocr" and s.covered("role", "instrument_type", "start")):
        funds = sentence.find("instrument_type.fund_unit")
        for index in range(funds[0].start if funds else len(sentence)):
            name = _name_at(sentence, index)
            if name and _is_firm(name) and not any(other.overlaps(name) for other in placed):
                return name
    return None


def _is_firm(name: Name) -> bool:
    """Whether a name has a word of its own, and stands where a firm's does: as a subject, or after "by" or a slip."""
    sentence, start = name.sentence, name.start
    words = vocabulary()
    capitalised = (token.plain for token in name.source if token.text.istitle() and not token.minor)
    own = any(stem(word) not in words.stems and word not in words.months for word in capitalised)
    own &= start not in sentence.covered("instrument_type", "exchange")
    if not start:
        return own and bool(sentence.at("participant_before", name.end))
    lead = sentence[start - 1]
    slip = lead.text.islower() and lead.kind == "word" and not lead.known
    return own and (slip or lead.plain in {*AGENTS, "of", "to", *words.lists["titles"]} - {"the"})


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
            return name if any(token.lemma not in vocabulary().stems for token in name.source) else None
        if index in others or sentence[index].kind != "word" or sentence.plain(index) in ("pe", "on", "pentru", "for"):
            break
    return None


def _before_role(sentence: Passage) -> Iterator[Name]:
    for cue in sentence.distinct("participant_before"):
        if any(0 <= role.start - cue.end <= 8 for role in sentence.find("role")):
            end = cue.start - (sentence.plain(cue.start - 1) == ",")
            yield from filter(None, [_name_before(sentence, end)])


def _name_before(sentence: Passage, end: int) -> Name | None:
    common = sentence.covered("topic", "this_sheet")  # capitals at the start of a title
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
        if token.kind != "sign" and not small and not (token.minor and shouted(sentence)):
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
    if first:
        return bool(sentence.at("instrument_type", index))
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
