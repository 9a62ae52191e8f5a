"""Which way a page lies."""

import cv2
import numpy as np

from bvbextract.ocr import rapid
from bvbextract.ocr.ink import LETTER, WHITE, Pixels, ink_of, pieces, resized
from bvbextract.ocr.lines import Line

MOST_SKEW = 15  # degrees


def lie(grey: Pixels) -> tuple[int, float]:
    """The quarter turns (0 or 1), then the degrees, both anticlockwise, that make the lines of text level."""
    small = resized(grey, *[min(1.0, 1700 / max(grey.shape))] * 2)
    labels, sizes = pieces(ink_of(small, 190))
    glyphs = sizes[:, 2:4].max(axis=1) < max(small.shape) / 12  # rules run both ways, so they have no say
    glyphs[0] = False
    mask = glyphs[labels].view(np.uint8)
    if not mask.any():
        return 0, 0.0
    quarters = int(_run_together(np.rot90(mask)) > _run_together(mask))
    points = np.argwhere(np.rot90(mask, quarters))
    down, across = points[:: 1 + len(points) // 30_000].T
    down = down + np.random.default_rng(0).random(len(down))  # or the grid of pixels would favour no skew at all

    def sharpness(degrees: float) -> float:
        rows = down * np.cos(np.radians(degrees)) - across * np.sin(np.radians(degrees))
        return float(np.square(np.bincount((rows - rows.min()).astype(int))).sum())

    rough = max(np.arange(-MOST_SKEW, MOST_SKEW + 0.1, 0.5), key=sharpness)
    skew = round(float(max(rough + np.arange(-0.4, 0.41, 0.04), key=sharpness)), 2)
    return quarters, skew if abs(skew) > 0.05 else 0.0


def _run_together(mask: Pixels) -> float:
    """How much of the ink has more ink close on its right: letters stand closer than lines do."""
    _, sizes = pieces(np.ascontiguousarray(mask))
    size = np.sqrt(sizes[1:, 2] * sizes[1:, 3]).astype(int)
    reach = int(np.median(np.repeat(size, size)) * 0.5) + 1
    smeared = cv2.dilate(np.ascontiguousarray(mask), np.ones((1, reach), np.uint8))
    return -float(cv2.connectedComponents(smeared)[0])


def turned(picture: Pixels, quarters: int) -> Pixels:
    """By quarter turns, anticlockwise."""
    return np.ascontiguousarray(np.rot90(picture, quarters))


def rotated(grey: Pixels, degrees: float) -> Pixels:
    """Turned anticlockwise about its centre, keeping its size."""
    if not degrees:
        return grey
    height, width = grey.shape
    turn = cv2.getRotationMatrix2D(((width - 1) / 2, (height - 1) / 2), degrees, 1)
    return cv2.warpAffine(grey, turn, (width, height), flags=cv2.INTER_CUBIC, borderValue=WHITE)


def is_upside_down(lines: list[Line]) -> bool:
    """Whether the starts of the longest lines read better on their heads."""
    lead = 0.0
    for line in sorted(lines, key=lambda line: -len(line.glyphs))[:8]:
        sample = line.picture[:, : 12 * LETTER]
        lead += rapid.legibility(np.rot90(sample, 2)) - rapid.legibility(sample)
        if abs(lead) > 10:
            break
    return lead > 0
