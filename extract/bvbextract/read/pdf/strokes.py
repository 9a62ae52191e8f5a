"""Text that a line is drawn through."""

from bisect import bisect

from bvbextract.read.pdf.glyphs import Glyph
from bvbextract.words import Box

HIGHEST, LOWEST = 0.3, 0.7  # of a glyph's height, from its top; an underline lies at about 0.9


def struck_out(glyphs: list[Glyph], strokes: list[Box]) -> tuple[list[Glyph], list[Glyph], set[Box]]:
    """The glyphs that stand, those that are struck out, and the strokes that strike them."""
    level = sorted((box for box in strokes if box[2] - box[0] > box[3] - box[1]), key=_middle)
    middles = list(map(_middle, level))
    standing, struck, striking = [], [], set()
    for glyph in glyphs:
        left, top, right, bottom = glyph.box
        high, low = top + HIGHEST * (bottom - top), top + LOWEST * (bottom - top)
        near = level[bisect(middles, high) : bisect(middles, low)]
        if near and (through := [box for box in near if box[0] < (left + right) / 2 < box[2]]):
            struck.append(glyph)
            striking.update(through)
        else:
            standing.append(glyph)
    return standing, struck, striking


def _middle(box: Box) -> float:
    return (box[1] + box[3]) / 2
