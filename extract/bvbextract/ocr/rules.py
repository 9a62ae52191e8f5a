"""The ruled lines of tables, and the cells they make."""

from typing import NamedTuple

import cv2
import numpy as np

from bvbextract import grid
from bvbextract.ocr.ink import LETTER, Blot, Pixels, closed, ink_of, opened, outlines, pieces, scaled, spread
from bvbextract.words import Box

THICKEST = 0.45 * LETTER
SHORTEST_ACROSS = 5 * LETTER
SHORTEST_DOWN = 2.2 * LETTER
LONGEST_BREAK = 9 * LETTER
NEAR = LETTER // 4


class Ruling(NamedTuple):
    ink: Pixels  # a mask of all the rules
    walls: Pixels  # a mask of the upright ones
    cells: list[Box]


def find_rules(grey: Pixels) -> Ruling:
    ink = ink_of(grey, 190)
    labels, sizes = pieces(ink)
    _, _, width, height, area = sizes.T
    long, short = np.maximum(width, height), np.minimum(width, height)
    wiry = (long > 1.7 * LETTER) & ((area < 0.22 * width * height) | (area < 0.25 * LETTER * (long + short)))
    wiry |= (long > 3 * LETTER) & (short < THICKEST + long / 50)
    parts = (wiry | (width < 0.3 * LETTER) | (height < THICKEST)).take(labels).view(np.uint8) & ink
    letters = ink - parts
    across = _strokes(parts, letters, SHORTEST_ACROSS, NEAR)
    down = _strokes(cv2.transpose(parts), cv2.transpose(letters), SHORTEST_DOWN, LETTER // 2)
    walls = _walls(cv2.transpose(down), across)
    return Ruling(across | walls, walls, _cells(across, walls))


def _strokes(parts: Pixels, letters: Pixels, length: float, room: int) -> Pixels:
    """Level strokes of that length. They may waver, and where they keep clear of letters they may be mere dots."""
    clear = 1 - spread(letters, LETTER / 2, 0.7 * LETTER)
    wide = spread(parts, 1, 3)
    dotted = closed(wide & clear, 1.5 * LETTER, 1) & clear
    strokes = opened(wide, length, 1) | opened(wide | dotted, max(length, 4 * LETTER), 1)
    for stroke in outlines(strokes):
        if not _stands_alone(stroke, parts, letters, room):
            strokes[stroke.area] = 0
    strokes = spread(strokes, 1, 3)
    mended = closed(strokes, LONGEST_BREAK, 1)
    for gap in outlines(opened(mended - strokes, 1, 3)):
        if _is_a_break(gap, parts, letters):
            strokes[gap.area] |= mended[gap.area]
    return strokes


def _stands_alone(stroke: Blot, parts: Pixels, letters: Pixels, room: int) -> bool:
    """A rule has paper beside it, unlike letters that line up. A broken one needs `room`, or it may be a row of i's."""
    inked = _inked(parts[stroke.area])
    sides = _sides(stroke, NEAR if inked > 0.9 else room)
    crowded = sum(_inked(parts[side.area] | letters[side.area]) for side in sides)
    return inked > 0.25 + crowded or (stroke.width > 15 * LETTER and inked > 0.95)


def _is_a_break(gap: Blot, parts: Pixels, letters: Pixels) -> bool:
    """A faint rule leaves traces in its gaps; a merged cell leaves none, or has words there."""
    inner = gap._replace(left=gap.left + 5, right=gap.right - 5)
    if inner.width < LETTER:
        return True
    worded = sum(_inked(letters[side.area]) for side in _sides(inner, NEAR)) * inner.width > 0.6 * LETTER
    return _inked(parts[inner.area] | letters[inner.area]) > 0.12 and not worded


def _sides(stroke: Blot, reach: int) -> tuple[Blot, Blot]:
    above = stroke._replace(top=stroke.top - reach, bottom=max(0, stroke.top - 1))
    return above, stroke._replace(top=stroke.bottom + 1, bottom=stroke.bottom + reach)


def _inked(mask: Pixels) -> float:
    return float(mask.any(axis=0).mean())


def _walls(down: Pixels, across: Pixels) -> Pixels:
    """The upright strokes that are long or meet two rules."""
    for stroke in outlines(down):
        met = np.flatnonzero(across[stroke.grown(LETTER).area].any(axis=1))
        if stroke.height < 6 * LETTER and not (met.size and np.ptp(met) > 1.5 * LETTER):
            down[stroke.area] = 0
    return down


def _cells(across: Pixels, walls: Pixels) -> list[Box]:
    unit = 1.2 * LETTER / grid.SLACK  # scanned rules miss each other by far more than drawn ones
    straight = [rule for rule in outlines(across) + outlines(walls) if min(rule.width, rule.height) < 5 * LETTER]
    rules = [scaled(rule[:4], 1 / unit) for rule in straight]
    return [scaled(cell, unit) for cell in grid.cells_between(rules)]
