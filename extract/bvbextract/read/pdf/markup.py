"""What somebody has added to a PDF page in a viewer."""

import ctypes
from dataclasses import dataclass, field

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from bvbextract.read.pdf.drawing import view_of
from bvbextract.words import Box

TYPED = (raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_WIDGET)
DRAWN = (raw.FPDF_ANNOT_LINE, raw.FPDF_ANNOT_INK)
SILENT = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP)  # their contents are a description, or another's comment


@dataclass
class Markup:
    typed: bool = False  # whether text is typed on the page that its text layer lacks
    strokes: list[Box] = field(default_factory=list)  # each strikes out what lies along its middle
    lines: list[Box] = field(default_factory=list)  # drawn by hand
    comments: list[tuple[str, Box]] = field(default_factory=list)


def markup_on(page: pdfium.PdfPage) -> Markup:
    markup = Markup()
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        subtype, said = raw.FPDFAnnot_GetSubtype(annotation), _string(annotation, b"Contents")
        boxes = [view_of(page).on_rect(*rect) for rect in _rects(annotation)]
        if subtype in TYPED:
            markup.typed |= bool(said or _string(annotation, b"V"))
        elif said.strip() and subtype not in SILENT:
            markup.comments.append((said, boxes[0]))
        markup.strokes += boxes if subtype == raw.FPDF_ANNOT_STRIKEOUT else []
        markup.lines += boxes if subtype in DRAWN else []
        raw.FPDFPage_CloseAnnot(annotation)
    return markup


def _string(annotation: object, key: bytes) -> str:
    size = raw.FPDFAnnot_GetStringValue(annotation, key, None, 0)
    buffer = ctypes.create_string_buffer(size)
    raw.FPDFAnnot_GetStringValue(annotation, key, ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), size)
    return buffer.raw.decode("utf-16-le", errors="replace").rstrip("\0")


def _rects(annotation: object) -> list[Box]:
    """One for each line of text that it marks, or else its own."""
    found: list[Box] = []
    quad, rect = raw.FS_QUADPOINTSF(), raw.FS_RECTF()
    for index in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
        raw.FPDFAnnot_GetAttachmentPoints(annotation, index, quad)
        across, up = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
        found.append((min(across), min(up), max(across), max(up)))
    raw.FPDFAnnot_GetRect(annotation, rect)
    return found or [(rect.left, rect.bottom, rect.right, rect.top)]
