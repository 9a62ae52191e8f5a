"""The ruled lines of tables, and the cells they make."""

from typing import Any

import cv2
import numpy as np
from pdfplumber import table

from bvbextract.ocr.ink import LETTER, Blot, Pixels, brush, ink_of, pieces
from bvbextract.words import Box

THICKEST = 0.45 * LETTER
SHORTEST_ACROSS = 5 * LETTER
SHORTEST_DOWN = 2.2 * LETTER


def find_rules(grey: Pixels) -> tuple[Pixels, Pixels]:
    """Masks of the rules that run across the page, and of those that run down it."""
    ink = ink_of(grey, 190)
    labels, sizes = pieces(ink)
    _, _, width, height, area = sizes.T
    long, short = np.maximum(width, height), np.minimum(width, height)
    wiry = (long > 1.7 * LETTER) & ((area < 0.22 * width * height) | (short < THICKEST + long / 50))
    parts = (wiry | (width < 0.3 * LETTER) | (height < THICKEST)).take(labels).view(np.uint8) & ink
    letters = ink - parts
    across = _strokes(parts, letters, SHORTEST_ACROSS)
    down = cv2.transpose(_strokes(cv2.transpose(parts), cv2.transpose(letters), SHORTEST_DOWN))
    return across, _walls(down, across)


def _strokes(parts: Pixels, letters: Pixels, length: float) -> Pixels:
    """Level strokes of that length. They may waver, and where they keep clear of letters they may be mere dots."""
    clear = 1 - cv2.dilate(letters, brush(LETTER / 2, 0.9 * LETTER))
    wide = cv2.dilate(parts, brush(1, 3))
    dotted = cv2.morphologyEx(wide & clear, cv2.MORPH_CLOSE, brush(1.5 * LETTER, 1))
    strokes = cv2.morphologyEx(wide, cv2.MORPH_OPEN, brush(length, 1))
    strokes |= cv2.morphologyEx(wide | dotted & clear, cv2.MORPH_OPEN, brush(max(length, 4 * LETTER), 1))
    for stroke in _outlines(strokes):
        if not _stands_alone(stroke, parts, letters):
            strokes[stroke.top : stroke.bottom, stroke.left : stroke.right] = 0
    strokes = cv2.dilate(strokes, brush(1, 3))
    return strokes | cv2.morphologyEx(strokes, cv2.MORPH_CLOSE, brush(3 * LETTER, 1)) & clear


def _stands_alone(stroke: Blot, parts: Pixels, letters: Pixels) -> bool:
    """A rule is inked along much of its length and has paper beside it, unlike letters that happen to line up."""
    along = np.s_[stroke.left : stroke.right]
    sides = np.s_[max(0, stroke.top - 5) : max(0, stroke.top - 1)], np.s_[stroke.bottom + 1 : stroke.bottom + 5]
    inked = parts[stroke.top : stroke.bottom, along].any(axis=0).mean()
    crowded = sum((parts[side, along] | letters[side, along]).any(axis=0).mean() for side in sides)
    return bool(inked > 0.25 + crowded or (stroke.width > 15 * LETTER and inked > 0.95))


def _walls(down: Pixels, across: Pixels) -> Pixels:
    """The upright strokes that are long or meet two rules."""
    for stroke in _outlines(down):
        met = across[
            max(0, stroke.top - LETTER) : stroke.bottom + LETTER, max(0, stroke.left - LETTER) : stroke.right + LETTER
        ]
        rows = np.flatnonzero(met.any(axis=1))
        if stroke.height < 6 * LETTER and not (rows.size and np.ptp(rows) > 1.5 * LETTER):
            down[stroke.top : stroke.bottom, stroke.left : stroke.right] = 0
    return down


def _outlines(mask: Pixels) -> list[Blot]:
    contours, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return [Blot(x, y, x + w, y + h) for x, y, w, h in map(cv2.boundingRect, contours)]


def cells_between(across: Pixels, down: Pixels) -> list[Box]:
    edges = [_edge(rule, "h") for rule in _outlines(across)]
    edges += [_edge(rule, "v") for rule in _outlines(down)]
    snap, join = 0.6 * LETTER, 2 * LETTER
    crossings = table.edges_to_intersections(table.merge_edges(edges, snap, snap, join, join), join, LETTER)
    cells = table.intersections_to_cells(crossings)
    return [cell for cell in cells if min(cell[2] - cell[0], cell[3] - cell[1]) > LETTER]


def _edge(rule: Blot, orientation: str) -> dict[str, Any]:
    """A rule's middle line, as pdfplumber's table finder takes it."""
    x, y = (rule.left + rule.right) / 2, (rule.top + rule.bottom) / 2
    left, top, right, bottom = (rule.left, y, rule.right, y) if orientation == "h" else (x, rule.top, x, rule.bottom)
    sides = {"x0": left, "top": top, "x1": right, "bottom": bottom, "width": right - left, "height": bottom - top}
    return sides | {"orientation": orientation}
