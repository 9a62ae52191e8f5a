"""One picture of a page, into its words and cells."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from bvbextract import limits
from bvbextract.ocr import clean, rapid, tesseract, upright
from bvbextract.ocr.check import checked
from bvbextract.ocr.fit import fitted
from bvbextract.ocr.ink import LETTER, WHITE, Blot, Pixels, ink_of, scaled, whitened
from bvbextract.ocr.lines import Line, find_lines
from bvbextract.ocr.rules import find_rules
from bvbextract.ocr.scanner import streaks_in, without_streaks
from bvbextract.ocr.strokes import find_strokes, set_aside
from bvbextract.words import Box, Page, Word
from bvbschemas import InputError
from bvbschemas.sheet import PageView

NO_TESSERACT = (
    "Tesseract with its Romanian data was not found, so RapidOCR read the scan alone and checked itself. "
    "For two independent readings, install tesseract-ocr and tesseract-ocr-ron."
)
COARSE = (
    "The scan is coarse, so a word may have been misread unnoticed. "
    "Compare the values with the page (--html), or scan it again at 300 dpi."
)
LEAST_FINE_LETTER = 12  # pixels: ordinary print has 13 or more at 200 dpi, and 11 or fewer on a fax


@dataclass(frozen=True)
class Scan:
    """A page that stands upright, in pixels at the working scale."""

    turned: float
    width: int
    lines: list[Line]
    cells: list[Box]
    strokes: Sequence[Blot] = ()
    coarse: bool = False
    hidden: Pixels | None = None  # a mask of what streaks covered

    def may_hide_part_of(self, box: Box) -> bool:
        near = Blot(*map(round, box)).grown(LETTER // 2)
        return self.hidden is not None and bool(self.hidden[near.area].any())


def read_picture(picture: Image.Image, page: int, dpi: float, name: str) -> Page:
    deadline = time.monotonic() + limits.MOST_OCR_SECONDS
    scan = _prepared(np.asarray(picture.convert("L")))
    width, height = picture.size[::-1] if round(scan.turned / 90) % 2 else picture.size
    view = PageView(page=page, width=width * 72 / dpi, height=height * 72 / dpi, turned=scan.turned, method="ocr")
    if not scan.lines:
        return Page(view, ())
    both = tesseract.is_installed()
    try:
        words = _words(scan, both, view.width / scan.width, page, deadline)
    except TimeoutError:
        cause = f"page {page} could not be read within {limits.MOST_OCR_SECONDS} seconds"
        raise InputError(name, cause, "Scan it again in grey at 300 dpi, or use the original PDF") from None
    cells = tuple(scaled(cell, view.width / scan.width) for cell in scan.cells)
    strokes = [scaled(stroke[:4], view.width / scan.width) for stroke in scan.strokes]
    words, struck = set_aside(words, strokes, scan.coarse)
    return Page(view, words, cells, (NO_TESSERACT,) * (not both) + (COARSE,) * scan.coarse, struck)


def _prepared(grey: Pixels) -> Scan:
    grey = clean.evened(grey)
    streaks = streaks_in(grey)
    grey = without_streaks(grey, streaks)
    quarters, skew = upright.lie(grey)
    shape, grey = grey.shape, upright.turned(grey, quarters)
    letter = clean.letter_height(grey)
    if letter is None:
        return Scan(0, shape[1], [], [])

    def levelled(picture: Pixels) -> Pixels:
        return upright.rotated(clean.at_working_scale(picture, letter), skew)

    hidden = None
    if streaks.any():
        stripes = np.where(streaks, 0, np.full(shape, WHITE, np.uint8))
        hidden = ink_of(levelled(upright.turned(stripes, quarters)), 250)
    grey = levelled(grey)
    scan = _cut_up(grey, 90 * quarters + skew)
    if upright.is_upside_down(scan.lines):
        scan = _cut_up(upright.turned(grey, 2), scan.turned + 180)
        hidden = None if hidden is None else upright.turned(hidden, 2)
    return replace(scan, coarse=letter < LEAST_FINE_LETTER, hidden=hidden)


def _cut_up(grey: Pixels, turned: float) -> Scan:
    rules = find_rules(grey)
    text = clean.despeckled(whitened(grey, rules.ink))
    return Scan(turned, grey.shape[1], *fitted(find_lines(text, rules.walls), rules.cells), find_strokes(grey))


def _words(scan: Scan, both: bool, points: float, page: int, deadline: float) -> tuple[Word, ...]:
    pictures = [line.picture for line in scan.lines]
    first = tesseract.read(pictures, _time_left(deadline)) if both else map(rapid.read, pictures)
    reread = (lambda crop: tesseract.read([crop], _time_left(deadline))[0]) if both else None
    known: set[str] = set()
    words = []
    for line, tokens in zip(scan.lines, first, strict=True):
        _time_left(deadline)
        for word in checked(line, tokens, known, reread):
            text, rivals, unsure = word.verdict
            box = line.box.left + word.left, line.box.top, line.box.left + word.right, line.box.bottom
            unsure = unsure or scan.may_hide_part_of(box)
            if text:
                words.append(Word(text, scaled(box, points), page, method="ocr", rivals=rivals, unsure=unsure))
    return tuple(words)


def _time_left(deadline: float) -> float:
    if (left := deadline - time.monotonic()) <= 0:
        raise TimeoutError
    return left
