"""One PDF page's own text and rules, stood upright."""

import math
import re
from collections import Counter
from collections.abc import Callable
from typing import Any

from pdfplumber.page import Page as PdfPage
from pdfplumber.utils.geometry import obj_to_edges

from bvbextract.grid import cells_between
from bvbextract.read.pdf.glyphs import Glyph, baselines, overprinted, words_from
from bvbextract.words import Box, Page
from bvbschemas.sheet import PageView

Item = dict[str, Any]  # pdfplumber's description of a glyph or a shape
THIN = 3  # points: a filled rectangle no thicker is a rule
UNMAPPED = re.compile(r"\(cid:\d+\)|[\ufffd\x00-\x08\x0e-\x1f\ue000-\uf8ff]")


def read_layer(page: PdfPage) -> Page | None:
    """None where the layer cannot be trusted to say what the page shows."""
    chars = [char for char in page.chars if _shows(char, page)]
    directions = Counter(map(_direction, chars))
    direction = directions.most_common(1)[0][0] if chars else 0
    if direction % 90:
        return None
    view, upright = _stand_upright(page, -direction % 360)
    lines = baselines([Glyph(_text(char), upright(char)) for char in chars if _direction(char) == direction])
    crosswise = sum(char["text"] == "%" for char in chars if _direction(char) != direction)
    if crosswise or overprinted(lines) or any(map(_garbled, lines)):
        return None
    return Page(view, words_from(lines, page.page_number), cells_between([upright(rule) for rule in _rules(page)]))


def _text(char: Item) -> str:
    """A tick in a picture font is stored as a digit or a letter."""
    return "•" if re.search("dingbats|wingdings|webdings", str(char["fontname"]), re.IGNORECASE) else str(char["text"])


def _direction(char: Item) -> int:
    """Degrees anticlockwise from ordinary text."""
    return round(math.degrees(math.atan2(char["matrix"][1], char["matrix"][0]))) % 360


def _stand_upright(page: PdfPage, turn: int) -> tuple[PageView, Callable[[Item], Box]]:
    left, top, right, bottom = map(float, page.cropbox)

    def upright(item: Item) -> Box:
        x0, y0, x1, y1 = item["x0"], item["top"], item["x1"], item["bottom"]
        if turn == 90:
            return y0 - top, right - x1, y1 - top, right - x0
        if turn == 180:
            return right - x1, bottom - y1, right - x0, bottom - y0
        if turn == 270:
            return bottom - y1, x0 - left, bottom - y0, x1 - left
        return x0 - left, y0 - top, x1 - left, y1 - top

    width, height = (bottom - top, right - left) if turn % 180 else (right - left, bottom - top)
    return PageView(page=page.page_number, width=round(width, 2), height=round(height, 2), turned=turn), upright


def _shows(char: Item, page: PdfPage) -> bool:
    if not _within(char, page.cropbox) or max(char["width"], char["height"]) < 1.5:
        return False
    if not _white(char["non_stroking_color"]):
        return True
    shades = [shape for shape in page.rects + page.curves if shape["fill"] and not _white(shape["non_stroking_color"])]
    return any(_within(char, (s["x0"], s["top"], s["x1"], s["bottom"])) for s in shades + page.images)


def _within(char: Item, box: Box) -> bool:
    return bool(
        box[0] <= (char["x0"] + char["x1"]) / 2 <= box[2] and box[1] <= (char["top"] + char["bottom"]) / 2 <= box[3]
    )


def _white(colour: Any) -> bool:
    return colour in ((1,), (1, 1, 1), (0, 0, 0, 0), 1)


def _garbled(line: list[Glyph]) -> bool:
    """A lone unmapped glyph before a space or a letter is a bullet or a diacritic; any other may hide a figure."""
    shape = "".join("?" if UNMAPPED.fullmatch(glyph.text) else glyph.text[:1].replace("?", "!") for glyph in line)
    return bool(re.search(r"\?{3}|\d[.,]?\?|\?[.,]?[\d%]", shape.removeprefix("?")))


def _rules(page: PdfPage) -> list[Item]:
    """The straight strokes that a reader sees: shading and invisible rectangles part nothing."""
    rules: list[Item] = []
    for shape in page.lines + page.rects + page.curves:
        if shape["stroke"] and not _white(shape["stroking_color"]):
            rules += obj_to_edges(shape)
        elif shape["fill"] and not _white(shape["non_stroking_color"]):
            rules.append(shape)
    return [rule for rule in rules if min(rule["width"], rule["height"]) <= THIN < max(rule["width"], rule["height"])]
