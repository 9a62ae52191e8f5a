"""Raised footnote marks, told by where they hang: 250 with a raised 9 must never be read as 2509.

Both readers see only what is left, so neither can catch a wrong erasure: whatever may be part of a letter stays.
"""

import numpy as np

from bvbextract.ocr.ink import LETTER, WHITE, Blot, Pixels, around, baseline_of, ink_of, pieces

LIFT = 0.27  # of a capital's height: a mark's foot is further above the baseline than this
FAINT = 200  # the grey of a hairline that holds a letter together


def without_marks(picture: Pixels, glyphs: list[Blot]) -> tuple[Pixels, list[Blot]]:
    """A line's picture and glyphs, less its marks."""
    baseline = baseline_of(glyphs)
    marks = [
        mark
        for place, glyph in enumerate(glyphs)
        if baseline - glyph.top > LETTER and (baseline - glyph.bottom > LETTER / 4 or glyph.width > LETTER)
        if (mark := _mark_in(picture, glyph, glyphs[max(0, place - 6) : place + 7], baseline))
    ]
    picture = picture.copy()
    for mark in marks:
        picture[: mark.bottom + 2, max(0, mark.left - 1) : mark.right + 2] = WHITE
    return picture, [glyph for glyph in glyphs if glyph not in marks]


def may_end_in_a_mark(picture: Pixels, word: list[Blot]) -> bool:
    """Whether a word's last glyph overhangs as a mark that touches it would. So does a 7."""
    baseline, last = baseline_of(word), max(word, key=lambda glyph: glyph.right)
    return _overhang(picture, last, baseline, baseline - around(word).top) is not None


def _mark_in(picture: Pixels, glyph: Blot, line: list[Blot], baseline: int) -> Blot | None:
    near = [other for other in line if other != glyph and _gap(glyph, other) < 4 * LETTER]
    baseline = min(baseline, baseline_of([glyph, *near]))  # a line may curl, and a word may be all descenders
    standing = [other for other in near if other.bottom >= baseline - 3]
    tall = max([1.2 * LETTER, *(baseline - other.top for other in standing)])
    if baseline - glyph.top < 0.85 * tall:
        return None
    if baseline - glyph.bottom > LIFT * tall:
        small = glyph.height < 0.72 * tall or all(other.top >= glyph.top + 0.12 * tall for other in standing)
        rises = _rises(picture[:baseline], glyph, tall)
        follows = any(other.left < glyph.left - LETTER / 2 and _gap(glyph, other) < 0.3 * LETTER for other in standing)
        certain = (rises and follows) or ((rises or small) and _floats(picture, glyph, baseline - 0.15 * tall))
        return glyph if certain and not _is_a_sign(glyph, near) else None
    ends_word = not any(other.right > glyph.right and _gap(glyph, other) < 0.3 * LETTER for other in standing)
    mark = _overhang(picture, glyph, baseline, tall) if ends_word and glyph.width > LETTER else None
    return mark if mark and _rises(picture[:baseline], mark, tall) else None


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


def _rises(picture: Pixels, mark: Blot, tall: float) -> bool:
    """Clearly above the tall letters or digits just before it. The picture ends at the baseline: a g is not tall."""
    before = ink_of(picture[:, max(0, mark.left - 3 * LETTER) : max(0, mark.left - 3)])
    rows = np.flatnonzero(before.any(axis=1))
    return bool(rows.size > 1.15 * LETTER and rows[0] >= mark.top + 0.12 * tall)


def _floats(picture: Pixels, glyph: Blot, floor: float) -> bool:
    """With nothing beneath it, and no hairline to a stem: else it is the top of a broken letter."""
    ink = ink_of(picture, FAINT)
    labels, _ = pieces(ink)
    inset, low = glyph.width // 4, round(floor)
    beneath = ink[glyph.bottom + 3 : low + 3, glyph.left + inset : glyph.right - inset]
    own = labels[glyph.area][ink_of(picture[glyph.area]) > 0]
    return bool(own.size and beneath.sum() <= 2 and np.bincount(own).argmax() not in labels[low:])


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
