"""A PDF, page by page: its text layer where that can be trusted, else its picture."""

import ctypes
import logging
import re
import zlib
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from bvbextract import limits
from bvbextract.read.images import Picture
from bvbextract.read.pdf.drawing import Drawing, drawings
from bvbextract.read.pdf.markup import markup_on
from bvbextract.read.pdf.text_layer import read_layer
from bvbextract.words import Page
from bvbschemas import InputError

if TYPE_CHECKING:
    from PIL.Image import Image

AGAIN = "Download or export it again"
INVISIBLE = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)

logging.getLogger("pdfminer").setLevel(logging.CRITICAL)  # it reports every oddity that it copes with
logging.getLogger("pypdfium2").setLevel(logging.CRITICAL)


class Pdf:
    def __init__(self, data: bytes, name: str, password: str | None) -> None:
        self.data, self.name, self.password = data, name, password
        if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-4096:]:
            raise InputError(name, "the PDF is cut short (truncated)", AGAIN)
        _refuse_bombs(data, name)
        self.document = self._opened()
        limits.check_pages(len(self.document), name)

    def close(self) -> None:
        self.document.close()

    @property
    def is_xfa(self) -> bool:
        return self.document.get_formtype() in (raw.FORMTYPE_XFA_FULL, raw.FORMTYPE_XFA_FOREGROUND)

    def layers(self) -> list[tuple[Page, bool]]:
        """Each page's text layer, and whether it says what the page shows."""
        pages = [self._page(index) for index in range(len(self.document))]
        markups = [markup_on(page) for page in pages]
        texted = {index for index, page in enumerate(pages) if self._has_text(page)}
        found = drawings(self.data, self.password, texted) if texted else {}
        layers = []
        for index, (page, markup) in enumerate(zip(pages, markups, strict=True)):
            layer, trusted = read_layer(found.get(index) or Drawing(*page.get_size()), markup, index + 1)
            layers.append((layer, trusted and index in found and not markup.typed and _layer_shows(page)))
        return layers

    def illustrated(self, index: int) -> bool:
        """Whether a picture on the page is large enough to be a table."""
        width, height = self._page(index).get_size()
        return any(_area(image.get_bounds()) > 0.06 * width * height for image in self._images(index))

    def picture(self, index: int) -> Picture:
        """The page at its scan's own resolution, so that nothing is lost to resampling."""
        width, height = self._page(index).get_size()
        scan = max(self._images(index), key=lambda image: _area(image.get_bounds()), default=None)
        dpi = 250.0
        if scan and _area(scan.get_bounds()) > 0.5 * width * height:
            across, down = scan.get_px_size()
            dpi = min(max(72 * (across * down / _area(scan.get_bounds())) ** 0.5, 36), 400)
        return Picture(self.render(index, dpi).convert("L"), index + 1, dpi)

    def render(self, index: int, dpi: float) -> "Image":
        page = self._page(index)
        for width, height in [image.get_px_size() for image in self._images(index)]:
            limits.check_pixels(width, height, self.name, index + 1)
        width, height = (round(side * dpi / 72) for side in page.get_size())
        limits.check_pixels(width, height, self.name, index + 1)
        image: Image = page.render(scale=dpi / 72 - 1e-6).to_pil()
        return image

    def _opened(self) -> pdfium.PdfDocument:
        code = None
        for password in dict.fromkeys([self.password, None]):  # one --password serves a mixed batch
            try:
                document = pdfium.PdfDocument(self.data, password=password)
            except pdfium.PdfiumError as error:
                code = error.err_code
                continue
            self.password = password
            if document.get_formtype() == raw.FORMTYPE_ACRO_FORM:
                document.init_forms()
            return document
        if code != raw.FPDF_ERR_PASSWORD:
            raise InputError(self.name, "the PDF is damaged and cannot be opened", AGAIN)
        cause = "the password is wrong" if self.password else "the PDF is locked with a password"
        raise InputError(self.name, cause, "Give the password with --password")

    def _page(self, index: int) -> pdfium.PdfPage:
        try:
            return self.document[index]
        except pdfium.PdfiumError:
            raise InputError(f"{self.name}, page {index + 1}", "the page is damaged", AGAIN) from None

    def _images(self, index: int) -> Iterator[pdfium.PdfImage]:
        yield from self._page(index).get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE])

    def _has_text(self, page: pdfium.PdfPage) -> bool:
        with closing(page.get_textpage()) as text:
            limits.check_characters(text.count_chars(), self.name)
            return bool(text.count_chars())


def _layer_shows(page: pdfium.PdfPage) -> bool:
    """Whether its text is neither invisible nor painted over."""
    drawn: list[tuple[float, ...]] = []
    for item in page.get_objects():
        if item.type == raw.FPDF_PAGEOBJ_TEXT:
            if raw.FPDFTextObj_GetTextRenderMode(item) in INVISIBLE:
                return False
            drawn.append(item.get_bounds())
        elif _is_opaque(item) and any(map(partial(_covers, item.get_bounds()), drawn)):
            return False
    return True


def _is_opaque(item: pdfium.PdfObject) -> bool:
    """Whether it hides what was drawn before: a picture, or a filled rectangle thicker than a rule."""
    if item.type != raw.FPDF_PAGEOBJ_PATH:
        return bool(item.type == raw.FPDF_PAGEOBJ_IMAGE)
    left, bottom, right, top = item.get_bounds()
    filled, stroked = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(item, filled, stroked)
    solid = filled.value and raw.FPDFPath_CountSegments(item) <= 6 and not raw.FPDFPageObj_HasTransparency(item)
    return bool(solid and min(right - left, top - bottom) > 5)


def _refuse_bombs(data: bytes, name: str) -> None:
    """Measure what the streams unpack to before any parser holds them in memory."""
    total, view = 0, memoryview(data)
    for start in re.finditer(rb"(?<!end)stream\r?\n(?=[\x08-\x78])", data):
        most = limits.MOST_UNPACKED_BYTES
        if b"/Image" in data[max(start.start() - 400, 0) : start.start()].rpartition(b" obj")[2]:
            continue  # held to the limit on pixels instead
        try:
            end = data.find(b"endstream", start.end())
            total += len(zlib.decompressobj().decompress(view[start.end() : end], most + 1))
        except zlib.error:
            continue
        if total > most:
            raise InputError(name, f"the PDF unpacks to more than {most // 10**6} MB", limits.ONLY_THE_SHEET)


def _area(box: tuple[float, ...]) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def _covers(box: tuple[float, ...], other: tuple[float, ...]) -> bool:
    return box[0] < (other[0] + other[2]) / 2 < box[2] and box[1] < (other[1] + other[3]) / 2 < box[3]
