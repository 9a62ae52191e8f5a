"""What specks and breaks in the ink do between words: a false stop or comma, a false space."""

import re
from dataclasses import replace

from bvbextract.language.vocabulary import stem, vocabulary
from bvbextract.words import Page, Word
from bvbschemas.text import fold

NEVER_LAST = ("de", "la", "al", "ale", "ai", "pe", "cu", "din", "of", "the", "than", "from")  # in a clause
GLUED_TO_FIGURE = re.compile(r"^([sșş]i|de|la|and|of|to)(?=\d+[.,]\d)")
STOPPED = re.compile(r"[^\W\d_]+[.,]")


def without_specks(page: Page, guessing: bool = False) -> Page:
    """When `guessing`, also less those that are only likely."""
    words: list[Word] = []
    for word in page.words if page.view.method == "ocr" else ():
        before = words[-1] if words else None
        if before and _is_rest_of(before, word, guessing):
            text, box = before.text + word.text, (*before.box[:2], *word.box[2:])
            words[-1] = replace(word, text=text, box=box, rivals=(), unsure=before.unsure or word.unsure)
            continue
        if before and STOPPED.fullmatch(before.text) and _is_speck(before.text, word.text, guessing):
            words[-1] = replace(before, text=before.text[:-1])
        words.append(replace(word, text=GLUED_TO_FIGURE.sub(r"\1 ", word.text)))
    return replace(page, words=tuple(words)) if words else page


def _is_rest_of(start: Word, rest: Word, guessing: bool) -> bool:
    """Whether two pieces on one line make a known word, and are not two words."""
    head, tail = re.fullmatch(r"\(?([a-z]+)", fold(start.text)), re.fullmatch(r"([a-z]+)\D*", fold(rest.text))
    left, top, _, bottom = rest.box
    if not (head and tail and rest.text[0].islower() and start.box[1] == top and left - start.box[2] < bottom - top):
        return False
    whole, pieces = head[1] + tail[1], (head[1], tail[1])
    if guessing and whole in vocabulary().spellings:
        return True
    sure = len(whole) > 4 and vocabulary().stop_words.isdisjoint(pieces)
    return _is_known(whole) and not all(map(_is_known, pieces)) and (sure or guessing)


def _is_speck(stopped: str, following: str, guessing: bool) -> bool:
    words, word = vocabulary(), fold(stopped[:-1])
    if stopped[:-1] in NEVER_LAST:
        return True
    if not guessing or stopped.isupper() or word in words.lists["abbreviations"]:
        return False
    in_phrase = stem(fold(following).strip(".,:;")) in map(stem, words.following[stem(word)])
    leads = word in words.numbers or word in words.months or word in words.lists["titles"]
    goes_on = following in NEVER_LAST or (stopped[-1] == "." and (following.isdecimal() or following == "a"))
    return in_phrase or leads or (goes_on and _is_known(word))


def _is_known(word: str) -> bool:
    return word in vocabulary().stop_words or word in vocabulary().spellings or stem(word) in vocabulary().stems
