"""Where a name starts and ends, alone or in a list of firms."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bvbextract.language.labels import is_caption
from bvbextract.language.passage import Passage
from bvbextract.language.phrases import root, stem
from bvbextract.language.scopes import is_symbol, shouted
from bvbextract.language.vocabulary import vocabulary
from bvbschemas.text import fold, name_key

MOST_WORDS = 14  # in a list of names
JOINERS = ("de", "of", "si", "and", "&", "der", "und", "van")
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


def names_in(passage: Passage) -> Iterator[Name]:
    index = 0
    while index < len(passage):
        name = name_at(passage, index)
        yield from listed_from(name) if name else ()
        index = listed_from(name)[-1].end if name else index + 1


def name_at(sentence: Passage, start: int) -> Name | None:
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


def name_before(sentence: Passage, end: int) -> Name | None:
    common = sentence.covered("topic", "this_sheet")  # capitals at the start of a title
    titled = vocabulary().wordings["title"].roots
    common |= {
        n for n, t in enumerate(sentence) if root(t.lemma) in titled and sentence.plain(n + 1) in ("of", "a", "al")
    }
    names = (name_at(sentence, start) for start in range(max(end - MOST_WORDS, 0), end) if start not in common)
    return next((name._replace(end=end) for name in names if name and name.start < end <= name.end), None)


def listed_from(name: Name) -> list[Name]:
    """The firms in the list that a name starts. "And" may also join the words of one name."""
    sentence = name.sentence
    for index in range(name.start + 2, name.end - 1):
        rest = name._replace(start=index + 1)
        if sentence.plain(index) in ("si", "and") and (len(rest.source) > 1 or is_firm(rest)):
            return [name._replace(end=index), *listed_from(rest)]
    link = sentence.at("beside", name.end) or sentence.at("clause", name.end)
    following = name_at(sentence, link.end) if link and sentence.plain(name.end) != "cu" else None
    others = listed_from(following) if following else []
    goes_on = len(others) > 1 or sentence.at("beside", name.end) or any(o.source.find("broker") for o in others)
    return [name, *others] if goes_on else [name]


def first_listed(name: Name) -> Name:
    """The name that starts the list of firms which this one is in."""
    joined = [link.start for link in name.sentence.find("beside") if link.end == name.start]
    before = name_before(name.sentence, min(joined)) if joined else None
    return first_listed(before) if before and is_firm(before) and not before.source.find("instrument_type") else name


def is_firm(name: Name) -> bool:
    """Whether a name is more than a word or two that start a title."""
    own = any(not token.known for token in name.source)
    return bool(name.source.find("broker")) or (own and not all(map(is_symbol, name.source)))


def is_firm_alone(passage: Passage) -> bool:
    """Whether a cell holds a firm's name and nothing else."""
    name = name_at(passage, 0)
    return bool(name and name.end == len(passage) > 1 and is_firm(name))


def same_firm(one: str, other: str) -> bool:
    short, full = sorted((name_key(one), name_key(other)), key=len)
    return full.startswith(short)


def distinct_firms(firms: Iterable[str]) -> tuple[str, ...]:
    """Each firm once, as it is first spelt."""
    kept: list[str] = []
    for firm in firms:
        kept += [] if any(same_firm(firm, other) for other in kept) else [firm]
    return tuple(kept)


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
        and (sentence.at("this_sheet", index) or token.lemma == "contract" or (kind and kind.name != "future"))
    ):
        return True
    if token.opens_line and sentence[index - 1].kind == "code" and is_symbol(sentence[index - 1]):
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
