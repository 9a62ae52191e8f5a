"""Words that a ruled line runs through. Both readers would read them as if it were not there."""

from dataclasses import replace
from itertools import groupby

from bvbextract.ocr.ink import LETTER, Blot, Pixels, ink_of, opened, outlines
from bvbextract.words import STRUCK, Box, Revision, Word

SHORTEST = 2.2 * LETTER  # two figures; the bars of letters that touch make shorter strokes
THINNEST, THICKEST = 0.1 * LETTER, 0.4 * LETTER
BESIDE = LETTER // 5


def find_strokes(grey: Pixels) -> list[Blot]:
    ink = ink_of(grey, 190)
    return [stroke for stroke in outlines(opened(ink, SHORTEST, 1)) if _runs_through_letters(stroke, ink)]


def set_aside(
    words: tuple[Word, ...], strokes: list[Box], coarse: bool
) -> tuple[tuple[Word, ...], tuple[Revision, ...]]:
    """The words that stand, and each run of those that are struck out.

    In a coarse scan the bars of blurred letters can pass for a stroke, so its words also stay, as unsure.
    """

    def is_struck(word: Word) -> bool:
        left, top, right, bottom = word.box
        level = (box for box in strokes if top < box[1] and box[3] < bottom)
        return sum(max(min(right, box[2]) - max(left, box[0]), 0) for box in level) > 0.3 * (right - left)

    runs = [(struck, tuple(run)) for struck, run in groupby(words, key=is_struck)]
    standing = tuple(
        replace(word, unsure=True) if struck else word for struck, run in runs if coarse or not struck for word in run
    )
    return standing, tuple(Revision(STRUCK, run) for struck, run in runs if struck)


def _runs_through_letters(stroke: Blot, ink: Pixels) -> bool:
    """Letters stand out on both sides of it, with paper between them. A rule or an underline has them on one."""
    if not THINNEST <= stroke.height <= THICKEST or stroke.top < BESIDE or stroke.bottom + BESIDE >= len(ink):
        return False
    above, below = (ink[row, stroke.left : stroke.right] for row in (stroke.top - BESIDE, stroke.bottom + BESIDE - 1))
    return bool(min(above.mean(), below.mean()) > 0.15 and (above | below).mean() < 0.75)
