"""The page's ink, cut into lines of text. A line ends at a rule or a wide gap, so it never spans two cells."""

from collections import defaultdict
from dataclasses import dataclass

import cv2
import numpy as np

from bvbextract.ocr.ink import (
    LETTER,
    Blot,
    Pixels,
    around,
    baseline_of,
    blots,
    ink_of,
    pieces,
    spread,
    whitened,
)
from bvbextract.ocr.marks import without_marks

WIDEST_SPACE = 2.4 * LETTER
SMALLEST_GLYPH = 0.5 * LETTER


@dataclass(frozen=True, eq=False)
class Line:
    box: Blot  # of the picture, on the page
    picture: Pixels  # this line's ink alone, less its raised marks
    glyphs: list[Blot]  # in the picture, left to right


def find_lines(grey: Pixels, walls: Pixels) -> list[Line]:
    labels, sizes = pieces(ink_of(grey))
    found = [blot for blot in blots(sizes) if blot.height <= 6 * LETTER]
    stops = [blot for blot in found if blot.height < SMALLEST_GLYPH and blot.width > LETTER / 8]
    rows = _gathered(_chains([blot for blot in found if blot.height >= SMALLEST_GLYPH], walls))
    rows = [row for row in rows if any(glyph.width > 0.3 * LETTER for glyph in row)]  # not a scratch or a rule's crumb
    owners = np.full(len(sizes), -1)
    for number, row in enumerate(rows):
        owners[[glyph.label for glyph in row]] = number
    lines = [
        _cut(grey, labels, (owners >= 0) & (owners != number), _frame(row, stops, grey), row)
        for number, row in enumerate(rows)
    ]
    return sorted(lines, key=lambda line: (line.box.top, line.box.left))


def _chains(glyphs: list[Blot], walls: Pixels) -> list[list[Blot]]:
    """Glyphs whose waists line up."""
    waists = np.zeros_like(walls)
    for glyph in glyphs:
        middle, half = (glyph.top + glyph.bottom) // 2, min(glyph.height // 4, LETTER // 3)
        waists[middle - half : middle + half + 1, glyph.left : glyph.right] = 1
    joined = spread(waists, WIDEST_SPACE, 1)
    joined[walls > waists] = 0
    _, labels = cv2.connectedComponents(joined)
    chains = defaultdict(list)
    for glyph in sorted(glyphs):
        chains[labels[(glyph.top + glyph.bottom) // 2, glyph.left]].append(glyph)
    return list(chains.values())


def _gathered(chains: list[list[Blot]]) -> list[list[Blot]]:
    """Chains, with the strays that lie within them: raised marks, subscripts, the halves of broken letters."""
    rows: list[tuple[Blot, list[Blot]]] = []
    for chain in sorted(chains, key=lambda chain: -sum(glyph.width * glyph.height**2 for glyph in chain)):
        box = around(chain)
        hosts = [(share, row) for host, row in rows if (share := _share(box, host)) > (0.3 if len(chain) > 2 else 0.1)]
        if not hosts:
            rows.append((box, chain))
        elif len(hosts) == 1 or box.height < 2 * LETTER:  # else two lines' letters touch, and each line shows its part
            max(hosts)[1].extend(chain)
    return [sorted(row) for _, row in rows]


def _share(stray: Blot, host: Blot) -> float:
    """How much of a stray's height lies within a line."""
    beside = host.left - LETTER / 2 < stray.right and stray.left < host.right + 0.8 * LETTER
    return (min(stray.bottom, host.bottom) - max(stray.top, host.top)) / stray.height if beside else 0


def _frame(glyphs: list[Blot], stops: list[Blot], grey: Pixels) -> Blot:
    """A line's box, with room for its accents and for the dashes and stops at its ends."""
    baseline = baseline_of(glyphs)
    left, top, right, bottom, _ = around(glyphs)
    tall = max(baseline - top, 1.3 * LETTER)
    level = (stop for stop in stops if top < stop.bottom and stop.top < baseline)
    ends = [stop for stop in level if left - LETTER < stop.right and stop.left < right + LETTER / 2]
    left, _, right, _, _ = around(glyphs + ends)
    top, bottom = round(baseline - 1.2 * tall), max(bottom + 2, round(baseline + 0.35 * tall))
    return Blot(max(0, left - 4), max(0, top), min(right + 4, grey.shape[1]), min(bottom, grey.shape[0]))


def _cut(grey: Pixels, labels: Pixels, unwanted: Pixels, box: Blot, glyphs: list[Blot]) -> Line:
    others = unwanted[labels[box.area]]
    halo = spread(others.view(np.uint8), 5, 5) > (labels[box.area] > 0)
    glyphs = [glyph.moved(-box.left, -box.top) for glyph in glyphs]
    return Line(box, *without_marks(whitened(grey[box.area], others | halo), glyphs))
