"""What a PDF page draws: letters and shapes, in points from the top left corner that a viewer shows."""

import ctypes
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from bvbextract.read.pdf.letters import Letter, is_white, letters_of
from bvbextract.words import Box

INVISIBLE = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
THICKEST_RULE = 5


@dataclass
class Drawing:
    width: float
    height: float
    letters: list[Letter] = field(default_factory=list)
    hides_text: bool = False  # some is invisible, or painted over
    # Of shapes, only what a reader sees on white paper.
    edges: list[Box] = field(default_factory=list)  # each straight piece of an outline
    lines: list[Box] = field(default_factory=list)  # each outline that is left open, straight or not
    fills: list[Box] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)


def drawing_of(page: pdfium.PdfPage, text: pdfium.PdfTextPage) -> Drawing:
    drawing, view = Drawing(*page.get_size()), view_of(page)
    written: list[Box] = []
    for item, placing in _objects(page, view):
        box = placing.on_rect(*item.get_bounds())
        if item.type == raw.FPDF_PAGEOBJ_TEXT:
            drawing.hides_text |= raw.FPDFTextObj_GetTextRenderMode(item) in INVISIBLE
            written.append(box)
            continue
        if item.type == raw.FPDF_PAGEOBJ_IMAGE:
            drawing.pictures.append(box)
        elif item.type == raw.FPDF_PAGEOBJ_PATH:
            _add_path(drawing, item, item.get_matrix().multiply(placing))
        drawing.hides_text |= _is_opaque(item, box) and any(holds(box, each) for each in written)
    drawing.letters = letters_of(text, view)
    return drawing


def view_of(page: pdfium.PdfPage) -> pdfium.PdfMatrix:
    """From the file's coordinates to the viewer's."""
    left, bottom, right, top = page.get_bbox()
    matrices = {
        0: (1, 0, 0, -1, -left, top),
        90: (0, 1, 1, 0, -bottom, -left),
        180: (-1, 0, 0, 1, right, -bottom),
        270: (0, -1, -1, 0, top, right),
    }
    return pdfium.PdfMatrix(*matrices[page.get_rotation()])


def holds(box: Box, other: Box) -> bool:
    """Whether the other's centre lies in it."""
    return box[0] < (other[0] + other[2]) / 2 < box[2] and box[1] < (other[1] + other[3]) / 2 < box[3]


def _objects(page: pdfium.PdfPage, view: pdfium.PdfMatrix) -> Iterator[tuple[pdfium.PdfObject, pdfium.PdfMatrix]]:
    """Each object, with the matrix that places it from within the forms that hold it."""
    placings = [view]
    for item in page.get_objects():
        del placings[item.level + 1 :]
        if item.type == raw.FPDF_PAGEOBJ_FORM:
            placings.append(item.get_matrix().multiply(placings[-1]))
        else:
            yield item, placings[-1]


def _add_path(drawing: Drawing, path: pdfium.PdfObject, placing: pdfium.PdfMatrix) -> None:
    filled, stroked = _paints(path)
    filled &= not is_white(raw.FPDFPageObj_GetFillColor, path)
    stroked &= not is_white(raw.FPDFPageObj_GetStrokeColor, path)
    for points in _outlines(path, placing) if filled or stroked else ():
        drawing.fills += [_around(points)] * filled
        drawing.edges += map(_around, pairwise(points)) if stroked else ()
        drawing.lines += [_around(points)] * (stroked and points[0] != points[-1])


def _outlines(path: pdfium.PdfObject, placing: pdfium.PdfMatrix) -> list[list[tuple[float, float]]]:
    outlines: list[list[tuple[float, float]]] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(raw.FPDFPath_CountSegments(path)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not outlines or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            outlines.append([])
        outlines[-1].append(placing.on_point(x.value, y.value))
        outlines[-1] += outlines[-1][:1] * raw.FPDFPathSegment_GetClose(segment)
    return outlines


def _is_opaque(item: pdfium.PdfObject, box: Box) -> bool:
    """Whether it hides what was drawn before: a picture, or a filled rectangle thicker than a rule."""
    if item.type != raw.FPDF_PAGEOBJ_PATH:
        return bool(item.type == raw.FPDF_PAGEOBJ_IMAGE)
    solid = _paints(item)[0] and raw.FPDFPath_CountSegments(item) <= 6 and not raw.FPDFPageObj_HasTransparency(item)
    return solid and min(box[2] - box[0], box[3] - box[1]) > THICKEST_RULE


def _paints(path: pdfium.PdfObject) -> tuple[bool, bool]:
    """Whether it is filled, and whether it is stroked."""
    raw.FPDFPath_GetDrawMode(path, filled := ctypes.c_int(), stroked := ctypes.c_int())
    return bool(filled.value), bool(stroked.value)


def _around(points: Sequence[tuple[float, float]]) -> Box:
    across, down = zip(*points, strict=True)
    return min(across), min(down), max(across), max(down)
