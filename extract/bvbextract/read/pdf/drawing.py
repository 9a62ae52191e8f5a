"""What a PDF page draws: letters and shapes, in points from the top left corner that a viewer shows."""

import io
import math
import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from pdfminer.converter import PDFLayoutAnalyzer
from pdfminer.layout import LTComponent, LTContainer, LTCurve, LTImage, LTPage, LTRect
from pdfminer.pdfcolor import PDFColorSpace
from pdfminer.pdffont import PDFFont, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFGraphicState, PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.utils import Matrix, Rect, apply_matrix_rect

from bvbextract.words import Box

WHITE = ((1,), (1, 1, 1), (0, 0, 0, 0), 1)
LOWEST_DESCENT = -0.35  # of the font's size; fonts for mathematics declare that of their tallest bracket


class Letter(NamedTuple):
    text: str
    box: Box
    direction: int  # degrees anticlockwise from ordinary text
    white: bool


@dataclass
class Drawing:
    width: float
    height: float
    letters: list[Letter] = field(default_factory=list)
    # Of shapes, only what a reader sees on white paper.
    edges: list[Box] = field(default_factory=list)  # each straight piece of an outline
    lines: list[Box] = field(default_factory=list)  # each outline that is left open, straight or not
    fills: list[Box] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)


def drawings(data: bytes, password: str | None, wanted: Container[int]) -> dict[int, Drawing]:
    """By the page's index. None at all for a file that the parser rejects: PDFium may still render it."""
    device = _Device(PDFResourceManager())
    found = {}
    try:
        for index, page in enumerate(PDFPage.get_pages(io.BytesIO(data), password=password or "")):
            if index in wanted:
                PDFPageInterpreter(device.rsrcmgr, device).process_page(page)
                found[index] = device.drawing
    except MemoryError:
        raise
    except Exception:  # pdfminer lets errors of every kind escape from a damaged file
        return {}
    return found


class _Device(PDFLayoutAnalyzer):
    """Takes each letter as it is drawn, at a fraction of the cost of pdfplumber's description of it."""

    def begin_page(self, page: PDFPage, ctm: Matrix) -> None:
        super().begin_page(page, ctm)
        paper, crop = apply_matrix_rect(ctm, page.mediabox), apply_matrix_rect(ctm, page.cropbox)
        self.left, self.top = max(paper[0], crop[0]), min(paper[3], crop[3])
        self.drawing = Drawing(min(paper[2], crop[2]) - self.left, self.top - max(paper[1], crop[1]))

    def render_char(
        self,
        matrix: Matrix,
        font: PDFFont,
        fontsize: float,
        scaling: float,
        rise: float,
        cid: int,
        ncs: PDFColorSpace,
        graphicstate: PDFGraphicState,
    ) -> float:
        text, width, descent = _glyph(font, cid)
        advance, bottom = width * fontsize * scaling, descent * fontsize + rise
        box = self._box(apply_matrix_rect(matrix, (0, bottom, advance, bottom + fontsize)))
        direction = round(math.degrees(math.atan2(matrix[1], matrix[0]))) % 360
        self.drawing.letters.append(Letter(text, box, direction, graphicstate.ncolor in WHITE))
        return advance

    def receive_layout(self, ltpage: LTPage) -> None:
        for shape in _shapes(ltpage):
            if isinstance(shape, LTImage):
                self.drawing.pictures.append(self._box(shape.bbox))
            elif isinstance(shape, LTCurve):
                if shape.fill and shape.non_stroking_color not in WHITE:
                    self.drawing.fills.append(self._box(shape.bbox))
                if shape.stroke and shape.stroking_color not in WHITE:
                    self._outline(shape)

    def _outline(self, shape: LTCurve) -> None:
        points = [*shape.pts, shape.pts[0]] if isinstance(shape, LTRect) else shape.pts
        for (x0, y0), (x1, y1) in pairwise(points):
            self.drawing.edges.append(self._box((min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))))
        if points[0] != points[-1]:
            self.drawing.lines.append(self._box(shape.bbox))

    def _box(self, rect: Rect) -> Box:
        return rect[0] - self.left, self.top - rect[3], rect[2] - self.left, self.top - rect[1]


@lru_cache(maxsize=512)
def _glyph(font: PDFFont, cid: int) -> tuple[str, float, float]:
    """Its text, width and descent. A tick in a picture font is stored as a digit or a letter."""
    try:
        text = font.to_unichr(cid)
    except PDFUnicodeNotDefined:
        text = "\ufffd"
    if re.search("dingbats|wingdings|webdings", str(font.fontname), re.IGNORECASE):
        text = "•"
    return text, font.char_width(cid), max(font.get_descent(), LOWEST_DESCENT)


def _shapes(parent: LTContainer[LTComponent]) -> Iterator[LTComponent]:
    for item in parent:
        yield from _shapes(item) if isinstance(item, LTContainer) else [item]
