"""Pictures as arrays, and the blots of ink in them."""

from itertools import chain
from statistics import median_low
from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from bvbextract.words import Box

Pixels = NDArray[Any]  # a grey picture (0 is black), or a mask (0 is paper)
WHITE = 255
LETTER = 20  # the height of a small letter at the working scale; lengths on the page are measured in it

cv2.setNumThreads(1)  # pages run side by side, and a thread pool does not survive a fork


class Blot(NamedTuple):
    """A connected piece of ink: mostly one glyph."""

    left: int
    top: int
    right: int
    bottom: int
    label: int = 0

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def area(self) -> tuple[slice, slice]:
        """To index a picture with."""
        return slice(max(0, self.top), self.bottom), slice(max(0, self.left), self.right)

    def grown(self, by: int) -> "Blot":
        return Blot(self.left - by, self.top - by, self.right + by, self.bottom + by, self.label)

    def moved(self, across: int, down: int) -> "Blot":
        return Blot(self.left + across, self.top + down, self.right + across, self.bottom + down, self.label)


def ink_of(grey: Pixels, darker_than: int = 160) -> Pixels:
    return (grey < darker_than).view(np.uint8)


def paper_shade(grey: Pixels) -> float:
    return float(np.percentile(grey[::7, ::7], 80))


def dark_against(grey: Pixels, paper: float) -> Pixels:
    """As `ink_of`, for a page whose paper is not yet white."""
    return ink_of(grey, round(0.6 * paper))


def pieces(mask: Pixels) -> tuple[Pixels, Pixels]:
    """Each pixel's label, and for each label its left, top, width, height and area. Label 0 is the paper."""
    _, labels, sizes, _ = cv2.connectedComponentsWithStats(mask)
    return labels, sizes


def blots(sizes: Pixels) -> list[Blot]:
    return [Blot(x, y, x + w, y + h, label) for label, (x, y, w, h, _) in enumerate(sizes.tolist()) if label]


def outlines(mask: Pixels) -> list[Blot]:
    """The boxes of a mask's few large shapes, sooner than by `pieces`."""
    contours, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return [Blot(x, y, x + w, y + h) for x, y, w, h in map(cv2.boundingRect, contours)]


def around(group: list[Blot]) -> Blot:
    lefts, tops, rights, bottoms, _ = zip(*group, strict=True)
    return Blot(min(lefts), min(tops), max(rights), max(bottoms))


def baseline_of(glyphs: list[Blot]) -> int:
    """Where most of the glyphs stand; a tall one counts for more than a raised mark."""
    if len(glyphs) <= 3:
        tallest = max(glyph.height for glyph in glyphs)
        return min(glyph.bottom for glyph in glyphs if glyph.height > 0.85 * tallest)  # a p is as tall as a T
    return median_low(chain.from_iterable([glyph.bottom] * glyph.height for glyph in glyphs))


def spread(picture: Pixels, width: float, height: float) -> Pixels:
    """A mask's shapes grown by a rectangle."""
    return cv2.dilate(picture, _brush(width, height))


def closed(picture: Pixels, width: float, height: float) -> Pixels:
    """With the gaps filled that such a rectangle does not fit into. In a grey picture, the gaps are the dark parts."""
    return cv2.morphologyEx(picture, cv2.MORPH_CLOSE, _brush(width, height))


def opened(picture: Pixels, width: float, height: float) -> Pixels:
    """Only the shapes that such a rectangle fits into."""
    return cv2.morphologyEx(picture, cv2.MORPH_OPEN, _brush(width, height))


def _brush(width: float, height: float) -> Pixels:
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)  # with odd sides it shifts nothing


def resized(grey: Pixels, across: float, down: float) -> Pixels:
    size = max(1, round(grey.shape[1] * across)), max(1, round(grey.shape[0] * down))
    return cv2.resize(grey, size, interpolation=cv2.INTER_AREA if max(across, down) < 1 else cv2.INTER_CUBIC)


def framed(grey: Pixels, across: int, down: int) -> Pixels:
    return np.pad(grey, ((down, down), (across, across)), constant_values=WHITE)


def whitened(grey: Pixels, mask: Pixels) -> Pixels:
    return cv2.max(grey, mask.view(np.uint8) * np.uint8(WHITE))


def scaled(box: Box, scale: float) -> Box:
    left, top, right, bottom = (round(float(side * scale), 2) for side in box)
    return left, top, right, bottom
