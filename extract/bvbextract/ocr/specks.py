"""What specks and breaks in the ink do between words: a false stop or comma, a false space."""

import re
from dataclasses import replace

from bvbextract.language.phrases import stem
from bvbextract.language.vocabulary import vocabulary
from bvbextract.words import Page, Word
from bvbschemas.text import fold

NEVER_LAST = ("de", "la", "al", "ale", "ai", "pe", "cu", "din", "of", "the", "than", "from")  # in a clause
GLUED_TO_FIGURE = re.compile(r"^([sșş]i|de|la|and|of|to)(?=\d+[.,]\d)")


def without_specks(page: Page) -> Page:
    words: list[Word] = []
    for word in page.words if page.view.method == "ocr" else ():
        before = words[-1] if words else None
        if before and _is_rest_of(before, word):
            text, box = before.text + word.text, (*before.box[:2], *word.box[2:])
            words[-1] = replace(word, text=text, box=box, rivals=(), unsure=before.unsure or word.unsure)
            continue
        if before and before.text[-1] in ".," and before.text[:-1] in NEVER_LAST:
            words[-1] = replace(before, text=before.text[:-1])
        words.append(replace(word, text=GLUED_TO_FIGURE.sub(r"\1 ", word.text)))
    return replace(page, words=tuple(words)) if words else page


def _is_rest_of(start: Word, rest: Word) -> bool:
    """Whether two pieces on one line make a known word, and are not two words."""
    head, tail = re.fullmatch(r"\(?([a-z]+)", fold(start.text)), re.fullmatch(r"([a-z]+)\D*", fold(rest.text))
    left, top, _, bottom = rest.box
    if not (head and tail and rest.text[0].islower() and start.box[1] == top and left - start.box[2] < bottom - top):
        return False
    whole, pieces = head[1] + tail[1], (head[1], tail[1])
    sure = len(whole) > 4 and vocabulary().stop_words.isdisjoint(pieces)
    return _is_known(whole) and not all(map(_is_known, pieces)) and sure


def _is_known(word: str) -> bool:
    words = vocabulary()
    return word in words.stop_words or word in words.numbers or word in words.months or words.knows(stem(word))
