"""A PDF, page by page: its text layer where that can be trusted, else its picture."""

import logging
import re
import zlib
from collections.abc import Iterator
from contextlib import closing
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from bvbextract import limits
from bvbextract.read.images import Picture
from bvbextract.read.pdf.drawing import drawing_of
from bvbextract.read.pdf.markup import markup_on
from bvbextract.read.pdf.text_layer import read_layer
from bvbextract.words import Page
from bvbschemas import InputError

if TYPE_CHECKING:
    from PIL.Image import Image

AGAIN = "Download or export it again"

logging.getLogger("pypdfium2").setLevel(logging.CRITICAL)  # it reports every oddity that it copes with


class Pdf:
    def __init__(self, data: bytes, name: str, password: str | None) -> None:
        self.data, self.name, self.password = data, name, password
        if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-4096:]:
            raise InputError(name, "the PDF is cut short (truncated)", AGAIN)
        _refuse_bombs(data, name)
        self.document = self._opened()
        self.loaded: dict[int, pdfium.PdfPage] = {}  # to load one is to parse it
        limits.check_pages(len(self.document), name)

    def close(self) -> None:
        self.document.close()

    @property
    def is_xfa(self) -> bool:
        return self.document.get_formtype() in (raw.FORMTYPE_XFA_FULL, raw.FORMTYPE_XFA_FOREGROUND)

    def layers(self) -> list[tuple[Page, bool]]:
        """Each page's text layer, and whether it says what the page shows."""
        return [self._layer(index) for index in range(len(self.document))]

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
            return self.loaded.get(index) or self.loaded.setdefault(index, self.document[index])
        except pdfium.PdfiumError:
            raise InputError(f"{self.name}, page {index + 1}", "the page is damaged", AGAIN) from None

    def _images(self, index: int) -> Iterator[pdfium.PdfImage]:
        yield from self._page(index).get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE])

    def _layer(self, index: int) -> tuple[Page, bool]:
        page = self._page(index)
        with closing(page.get_textpage()) as text:
            limits.check_characters(text.count_chars(), self.name)
            return read_layer(drawing_of(page, text), markup_on(page), index + 1)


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
