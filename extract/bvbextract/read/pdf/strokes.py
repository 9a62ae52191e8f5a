"""Text that a line is drawn through."""

from bvbextract.read.pdf.glyphs import Glyph
from bvbextract.words import Box

MIDDLE = 0.3, 0.7  # of a glyph's height, from its top; an underline lies at about 0.9


def struck_out(glyphs: list[Glyph], strokes: list[Box]) -> tuple[list[Glyph], list[Glyph], set[Box]]:
    """The glyphs that stand, those that are struck out, and the strokes that strike them."""
    level: dict[int, list[Box]] = {}  # by their height on the page
    for stroke in strokes:
        if stroke[2] - stroke[0] > stroke[3] - stroke[1]:
            level.setdefault(round((stroke[1] + stroke[3]) / 2), []).append(stroke)
    standing, struck, striking = [], [], set()
    for glyph in glyphs:
        left, top, right, bottom = glyph.box
        high, low = (top + share * (bottom - top) for share in MIDDLE)
        through = [
            stroke
            for down in range(round(high), round(min(low, high + 50)) + 1)
            for stroke in level.get(down, ())
            if high < (stroke[1] + stroke[3]) / 2 < low and stroke[0] < (left + right) / 2 < stroke[2]
        ]
        if through:
            struck.append(glyph)
            striking.update(through)
        else:
            standing.append(glyph)
    return standing, struck, striking
