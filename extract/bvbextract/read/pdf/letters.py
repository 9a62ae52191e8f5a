"""The letters that a PDF page draws, in their order.

PDFium gives them in a fraction of the time that pdfplumber takes, and it is also what draws the page for review.
"""

import ctypes
import math
import re
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from bvbextract.words import Box

DESCENT = 0.21  # of the font's size; some fonts declare that of their tallest bracket, so theirs is not used
GUESSED_SPACE = "\u200a"  # where PDFium sees a gap but no space is drawn, or one is drawn by itself
HYPHEN_AT_LINE_END = 2  # PDFium's own code for it
PICTURE_FONT = re.compile(rb"dingbats|wingdings|webdings", re.IGNORECASE)  # whose tick is stored as a digit or a letter


class Letter(NamedTuple):
    text: str
    box: Box
    direction: int  # degrees anticlockwise from ordinary text
    white: bool


class _Run(NamedTuple):
    """What the letters of one text object share."""

    size: float
    direction: int
    white: bool
    pictured: bool


def letters_of(page: pdfium.PdfTextPage, view: pdfium.PdfMatrix) -> list[Letter]:
    text, (a, b, c, d, e, f) = page.raw, view.get()
    origin, rect = (ctypes.c_double(), ctypes.c_double()), raw.FS_RECTF()
    runs: dict[int, _Run] = {}
    letters: list[Letter] = []
    for index in range(page.count_chars()):
        code, item = raw.FPDFText_GetUnicode(text, index), raw.FPDFText_GetTextObject(text, index)
        if not item or (code <= ord(" ") and raw.FPDFText_IsGenerated(text, index)):
            letters += [letter._replace(text=GUESSED_SPACE) for letter in letters[-1:]]
            continue
        key = ctypes.addressof(item.contents)
        run = runs.get(key) or runs.setdefault(key, _run(text, index, item, view))
        raw.FPDFText_GetCharOrigin(text, index, *origin)
        raw.FPDFText_GetLooseCharBox(text, index, rect)
        x, y, left, top, right, bottom = origin[0].value, origin[1].value, rect.left, rect.top, rect.right, rect.bottom
        loose = a * left + c * top + e, b * left + d * top + f, a * right + c * bottom + e, b * right + d * bottom + f
        box = _box(loose, a * x + c * y + e, b * x + d * y + f, run)
        shown = "•" if run.pictured else "\ufffd" if raw.FPDFText_HasUnicodeMapError(text, index) else _character(code)
        if letters and letters[-1].box == box and _is_ligature(letters[-1].text, shown):
            shown = letters.pop().text + shown
        letters.append(Letter(shown, box, run.direction, run.white))
    return letters


def is_white(colour_of: Any, item: Any) -> bool:
    """Or wholly transparent. `colour_of` is PDFium's function for the fill or for the stroke."""
    red, green, blue, alpha = colour = [ctypes.c_uint() for _ in range(4)]
    return bool(colour_of(item, *colour)) and (not alpha.value or red.value == green.value == blue.value == 255)


def _is_ligature(before: str, letter: str) -> bool:
    """Letters in one place are one glyph, unless the same is struck twice."""
    return (before + letter).isalpha() and (before != letter or letter in "ft")


def _character(code: int) -> str:
    if code == HYPHEN_AT_LINE_END:
        return "-"
    return chr(code) if 0 < code < 0xD800 or 0xE000 <= code < 0x110000 else "\ufffd"


def _run(text: Any, index: int, item: Any, view: pdfium.PdfMatrix) -> _Run:
    raw.FPDFText_GetMatrix(text, index, own := raw.FS_MATRIX())
    raw.FPDFText_GetFontInfo(text, index, font := ctypes.create_string_buffer(256), len(font), None)
    matrix, size = pdfium.PdfMatrix.from_raw(own).multiply(view), raw.FPDFText_GetFontSize(text, index)
    height = abs(size * (matrix.a * matrix.d - matrix.b * matrix.c)) / (math.hypot(matrix.a, matrix.b) or 1)
    direction = round(math.degrees(math.atan2(-matrix.b * size, matrix.a * size))) % 360
    return _Run(height, direction, is_white(raw.FPDFPageObj_GetFillColor, item), bool(PICTURE_FONT.search(font.value)))


def _box(loose: Box, x: float, y: float, run: _Run) -> Box:
    """As long as PDFium's box, and as high as the font's size, about the baseline through x and y."""
    (left, top, right, bottom), low = loose, DESCENT * run.size
    left, right = (left, right) if left < right else (right, left)
    if run.direction == 0:
        overhang = 0 < x - left < 0.3 * run.size and x < right  # as an italic f has
        return x if overhang else left, y + low - run.size, right, y + low
    top, bottom, high = min(top, bottom), max(top, bottom), run.size - low
    turned = {
        90: (x - high, top, x + low, bottom),
        180: (left, y - low, right, y + high),
        270: (x - low, top, x + high, bottom),
    }
    return turned.get(run.direction, (left, top, right, bottom))
