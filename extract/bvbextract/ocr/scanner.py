"""What a scanner adds to a page: halftone, a dark surround and streaks."""

import cv2
import numpy as np

from bvbextract.ocr.ink import WHITE, Pixels, dark_against, ink_of, opened, paper_shade, pieces, spread, whitened


def without_halftone(grey: Pixels, reach: float) -> Pixels:
    """A black-and-white scanner renders shading as a field of dots; blurred, it is grey again."""
    if np.isin(grey[::7, ::7], (0, WHITE)).mean() < 0.5:
        return grey
    dots = cv2.morphologyEx(grey, cv2.MORPH_BLACKHAT, np.ones((3, 3), np.uint8))
    dots = (dots > 100).view(np.uint8) & (cv2.medianBlur(grey, 3) > 128)
    ink = ink_of(grey, 200)
    dots &= 1 - spread(opened(ink, 1, 5) | opened(ink, 5, 1), 7, 5)  # on a screen, rules and print are as thin as dots
    dense = cv2.blur(dots * np.uint8(WHITE), (round(reach) + 9,) * 2) > 0.04 * WHITE
    fields = spread(opened(dense.view(np.uint8), 3 * reach, reach / 2), 2 * reach, 2 * reach)
    sparse = whitened(grey, dots) if dots.mean() > 0.001 else grey  # off-white paper is too few dots to blur
    return np.where(fields, cv2.GaussianBlur(grey, (0, 0), 1.1), sparse) if fields.any() else sparse


def without_surround(grey: Pixels, reach: float) -> Pixels:
    """The lid or desk that shows around the paper becomes paper, or it would pass for rules."""
    paper = paper_shade(grey)
    thick = opened(dark_against(grey, paper), reach / 3, reach / 3)
    if not any(edge.any() for edge in _edges(thick)):
        return grey
    labels, sizes = pieces(thick)
    outer = np.isin(np.arange(len(sizes)), np.concatenate(_edges(labels))) & (sizes[:, 2:4].max(axis=1) > 10 * reach)
    outer[0] = False
    return np.where(spread(outer[labels].view(np.uint8), reach / 2, reach / 2), np.uint8(paper), grey)


def _edges(picture: Pixels) -> list[Pixels]:
    return [picture[0], picture[-1], picture[:, 0], picture[:, -1]]


def streaks_in(grey: Pixels) -> Pixels:
    """For each column, whether dirt on a feeder's glass has inked it from top to bottom."""
    inked = (ink_of(grey[::3], 200).mean(axis=0) > 0.97).view(np.uint8)
    return np.asarray(spread(inked[None], 3, 1)[0], dtype=bool)


def without_streaks(grey: Pixels, streaks: Pixels) -> Pixels:
    """Each streak takes the lighter of its two sides, so strokes that cross it stay whole."""
    clear = np.flatnonzero(~streaks)
    if not 0 < clear.size < streaks.size:
        return grey
    after = np.searchsorted(clear, np.flatnonzero(streaks))
    grey = grey.copy()
    grey[:, streaks] = np.maximum(grey[:, clear.take(after - 1, mode="clip")], grey[:, clear.take(after, mode="clip")])
    return grey
