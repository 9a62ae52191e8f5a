"""A scan's misspelt words, mended where their neighbours leave one choice."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from spacy.matcher.levenshtein import levenshtein

from bvbextract.language.phrases import stem
from bvbextract.language.vocabulary import look_alikes, vocabulary
from bvbextract.ocr.specks import without_specks
from bvbextract.words import Page
from bvbschemas.text import fold

PIECE = re.compile(r"\w+|[^\w\s•]")
LONGEST_SHORT_WORD = 4  # with any other letter, so short a word may well be another
JOINERS = ("de", "la", "in", "al", "si", "sa", "un", "va", "of", "to", "by", "as", "for", "the")
STROKES = str.maketrans("lt", "ii")


class Place(NamedTuple):
    """A word among its neighbours, all folded."""

    earlier: str
    before: str
    word: str
    after: str
    capital: bool


def proofread(page: Page) -> Page:
    """As of "Marke Maker" or "60 de ziie"."""
    if page.view.method != "ocr":
        return page
    page = without_specks(page)
    pieces = [(index, found) for index, word in enumerate(page.words) for found in PIECE.finditer(word.text)]
    plain = ["", "", *(fold(found[0]) for _, found in pieces), ""]
    words = list(page.words)
    for at, (index, found) in reversed(list(enumerate(pieces, start=2))):
        place = Place(plain[at - 2], plain[at - 1], plain[at], plain[at + 1], found[0].istitle())
        if _is_prose(found[0]) and len(meant := _meant(place)) == 1:
            plain[at], text = meant.pop(), words[index].text
            spelling = plain[at].capitalize() if place.capital else plain[at]
            words[index] = replace(words[index], text=text[: found.start()] + spelling + text[found.end() :])
    return replace(page, words=tuple(words))


def _is_prose(text: str) -> bool:
    """Symbols and figures are never mended: nothing but the ink can vouch for them."""
    word = fold(text)
    return (
        text.isalpha() and text[1:].islower() and word not in vocabulary().numbers and word not in vocabulary().months
    )


def _meant(place: Place) -> set[str]:
    words, word = vocabulary(), place.word
    if (place.before.isdecimal() or place.after.isdecimal()) and (months := _same_strokes(word, words.months)):
        return months if len(word) > LONGEST_SHORT_WORD else set()
    if word in words.stop_words:
        return _slips_for(word, _fitting(place))
    if words.knows(stem(word)):
        return set()
    parted = set(_parted(place))
    if parted or words.lemma(word, True) in words.stems:  # the vocabulary forgives one slip in a long word by itself
        return parted
    units = _same_strokes(word, words.unit_words) if _follows_a_number(place) else set()
    return units or _slips_for(word, _fitting(place))


def _fitting(place: Place) -> set[str]:
    """The words that the vocabulary's phrases have in this place. Beside "de" or "the", that says too little."""
    words = vocabulary()
    following, leading = words.phrases.following[stem(place.before)], words.phrases.leading[stem(place.after)]
    if place.word in following | leading:
        return set()
    sides = [(following, place.before), (leading, place.after)] * (place.word not in words.stop_words)
    return (following & leading).union(*(fits for fits, beside in sides if beside not in words.stop_words))


def _slips_for(word: str, choices: set[str]) -> set[str]:
    """The choices that one of OCR's usual slips explains; else the longer ones that two slips or any letter do."""
    once = set(look_alikes(word)) if choices else set()
    near = choices & once
    if not near and (longer := {choice for choice in choices if len(choice) > LONGEST_SHORT_WORD}):
        twice = {again for spelling in once for again in look_alikes(spelling)}
        near = {choice for choice in longer if choice in twice or levenshtein(word, choice, 1) <= 1}
    return set({stem(choice): choice for choice in sorted(near)}.values())


def _parted(place: Place) -> Iterator[str]:
    """A small word and a known one that lost the space between them, where a phrase has either in this place."""
    words = vocabulary()
    for one, other in ((place.word[:cut], place.word[cut:]) for cut in range(2, len(place.word) - 1)):
        small, known = sorted((one, other), key=len)
        fits = one in words.phrases.following[stem(place.before)] or other in words.phrases.leading[stem(place.after)]
        if small in JOINERS and len(known) > 3 and stem(known) in words.stems and fits:
            yield f"{one} {other}"


def _same_strokes(word: str, choices: Iterable[str]) -> set[str]:
    return {choice for choice in choices if choice.translate(STROKES) == word.translate(STROKES)}


def _follows_a_number(place: Place) -> bool:
    last = place.earlier if place.before in ("de", ")") else place.before
    return last.isdecimal() or last in vocabulary().numbers
