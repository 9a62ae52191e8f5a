"""Raised footnote marks, told by where they hang: 250 with a raised 9 must never be read as 2509."""

import numpy as np

from bvbextract.ocr.ink import LETTER, WHITE, Blot, Pixels, around, baseline_of, ink_of

LIFT = 0.27  # of a capital's height: a mark's foot is further above the baseline than this


def without_marks(picture: Pixels, glyphs: list[Blot]) -> tuple[Pixels, list[Blot]]:
    """A line's picture and glyphs, less its marks."""
    marks = [mark for glyph in glyphs if (mark := _mark_in(picture, glyph, glyphs))]
    picture = picture.copy()
    for mark in marks:
        picture[: mark.bottom + 2, max(0, mark.left - 1) : mark.right + 2] = WHITE
    return picture, [glyph for glyph in glyphs if glyph not in marks]


def may_end_in_a_mark(picture: Pixels, word: list[Blot]) -> bool:
    """Whether a word's last glyph overhangs as a mark that touches it would. So does a 7."""
    baseline = baseline_of(word)
    return (
        _overhang(picture, max(word, key=lambda glyph: glyph.right), baseline, baseline - around(word).top) is not None
    )


def _mark_in(picture: Pixels, glyph: Blot, line: list[Blot]) -> Blot | None:
    near = [other for other in line if other != glyph and _gap(glyph, other) < 4 * LETTER]
    baseline = baseline_of([glyph, *near])
    standing = [other for other in near if other.bottom >= baseline - 3]
    tall = max([1.2 * LETTER, *(baseline - other.top for other in standing)])
    if baseline - glyph.top < 0.85 * tall:
        return None
    if baseline - glyph.bottom > LIFT * tall:
        return None if _has_ink_beneath(picture, glyph, baseline) or _is_a_sign(glyph, near) else glyph
    # A mark that touches its word is certain only if it rises above the word.
    ends_word = not any(other.right > glyph.right and _gap(glyph, other) < 0.3 * LETTER for other in standing)
    if ends_word and glyph.width > LETTER and (mark := _overhang(picture, glyph, baseline, tall)):
        rest = ink_of(picture[:, max(0, mark.left - 3 * LETTER) : mark.left - 3])
        if not rest[: mark.top + round(0.12 * tall)].any():
            return mark
    return None


def _overhang(picture: Pixels, glyph: Blot, baseline: int, tall: float) -> Blot | None:
    """The right end of a glyph, if a digit's worth of it has nothing near the baseline."""
    ink = ink_of(picture[:, glyph.left : glyph.right])
    foot = round(baseline - LIFT * tall)
    standing = np.flatnonzero(ink[foot:baseline].any(axis=0))
    start = int(standing[-1]) + 1 if standing.size else 0
    rows = np.flatnonzero(ink[:foot, start + 2 :].any(axis=1))
    if glyph.width - start < 0.25 * tall or rows.size < 0.4 * tall:
        return None
    return Blot(glyph.left + start, int(rows[0]), glyph.right, int(rows[-1]) + 1)


def _has_ink_beneath(picture: Pixels, glyph: Blot, baseline: int) -> bool:
    """Then it is the top of a broken letter."""
    inset = glyph.width // 4
    beneath = picture[glyph.bottom + 3 : baseline, glyph.left + inset : glyph.right - inset]
    return bool(ink_of(beneath, 195).sum() > 2)


def _is_a_sign(glyph: Blot, near: list[Blot]) -> bool:
    """The first ring of a per cent sign, or the star that multiplies."""
    ring = any(
        other.left > glyph.left and other.bottom > glyph.bottom + 0.3 * LETTER and _gap(glyph, other) < 0.25 * LETTER
        for other in near
        if other.top > glyph.top - 0.2 * LETTER and other.width > 0.4 * LETTER
    )
    star = glyph.width >= 0.9 * glyph.height and all(_gap(glyph, other) > 0.3 * LETTER for other in near)
    return ring or star


def _gap(one: Blot, other: Blot) -> int:
    return max(one.left, other.left) - min(one.right, other.right)
