"""Black print on white paper, at the size that the readers like."""

import cv2
import numpy as np

from bvbextract.ocr.ink import (
    LETTER,
    WHITE,
    Pixels,
    closed,
    dark_against,
    ink_of,
    opened,
    outlines,
    paper_shade,
    pieces,
    resized,
    spread,
    whitened,
)
from bvbextract.ocr.scanner import without_halftone, without_surround

MOST_WORKING_PIXELS = 16_000_000
LEAST_CONTRAST = 50  # grey levels; anything fainter is the paper's grain, or the other side showing through


def evened(grey: Pixels) -> Pixels:
    """Without the paper's tint, shadows and shading, and with the print at full black."""
    reach = max(grey.shape) / 110
    grey = without_surround(_with_dark_print(without_halftone(grey, reach), reach), reach)
    paper = closed(cv2.blur(grey, (3, 3)), reach, reach)
    flat = cv2.divide(grey, np.maximum(paper, 40), scale=WHITE)
    sample = flat[::3, ::3]
    white = float(np.median(sample))
    printed = sample[sample < white - LEAST_CONTRAST]
    if not printed.size:
        return np.full_like(grey, WHITE)
    black = float(np.percentile(printed, 5))
    return cv2.LUT(flat, np.interp(np.arange(256), (black, white), (0, WHITE)).astype(np.uint8))


def _with_dark_print(grey: Pixels, reach: float) -> Pixels:
    """Light print on a dark panel, as in a table's header, becomes dark print in a ruled box."""
    dark = dark_against(grey, paper_shade(grey))
    panels = closed(opened(dark, 3 * reach, reach / 4), 1.5 * reach, 2 * reach) & closed(dark, reach, reach)
    panels = opened(panels, reach, reach)
    grey = grey.copy()
    for panel in outlines(panels):
        inside = spread(1 - panels, 5, 5)[panel.area] == 0
        part = grey[panel.area]
        darkest, tint, lightest = np.percentile(part[inside] if inside.any() else part, (1, 50, 99))
        if lightest - tint > max(tint - darkest, LEAST_CONTRAST):
            part[inside] = np.interp(part[inside], (tint / 3, tint, lightest), (0, WHITE, 0))
    return grey


def letter_height(grey: Pixels) -> float | None:
    """The height of a small letter, were the page upright; None when nothing on it looks like print."""
    _, sizes = pieces(ink_of(grey))
    _, _, width, height, area = sizes[1:].T
    glyphs = (height >= 4) & (height < max(grey.shape) / 10) & (width < 12 * height) & (area >= 8)
    if glyphs.sum() < 3:
        return None
    # Weighing by height keeps specks from outvoting the letters.
    return float(np.percentile(np.repeat(height[glyphs], height[glyphs]), 35))


def despeckled(grey: Pixels) -> Pixels:
    """Without the specks that are too small to be a full stop."""
    labels, sizes = pieces(ink_of(grey, 200))
    specks = sizes[:, cv2.CC_STAT_AREA] < 0.015 * LETTER**2
    return whitened(grey, specks.take(labels))


def at_working_scale(grey: Pixels, letter: float) -> Pixels:
    scale = min(LETTER / letter, (MOST_WORKING_PIXELS / grey.size) ** 0.5)
    return resized(grey, scale, scale)
