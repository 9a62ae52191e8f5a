"""File -> pages of words -> sheet."""

import hashlib
import re
from collections.abc import Sequence
from contextlib import closing
from pathlib import PurePath
from typing import TYPE_CHECKING

from bvbextract import limits
from bvbextract.read.text import read_text
from bvbextract.words import Page
from bvbschemas import InputError, Sheet
from bvbschemas.sheet import PageView, Source
from bvbschemas.stored import parse_sheets
from bvbschemas.text import decode

if TYPE_CHECKING:
    from PIL.Image import Image

IMAGES = (b"\x89PNG\r\n", b"\xff\xd8\xff", b"II*\0", b"MM\0*")
OTHERS = {
    b"PK\x03\x04": "a ZIP archive or an Office document",
    b"\xd0\xcf\x11\xe0": "an Office document",
    b"{\\rtf": "an RTF document",
    b"\x1f\x8b": "a gzip archive",
}
PREVIEW_DPI = 130


def warm_up() -> None:
    """Load what every sheet needs, so that forked workers share it."""
    import bvbextract.read.pdf  # noqa: F401
    from bvbextract.language.vocabulary import vocabulary

    vocabulary()


def sheets_in(data: bytes, name: str, password: str | None = None, threads: int = 1) -> list[Sheet]:
    limits.check_bytes(len(data), name)
    if _is_pdf(data):
        return [_from_pdf(data, name, password, threads)]
    if data.startswith(IMAGES):
        from bvbextract.read.images import pictures_in
        from bvbextract.read.scans import read_scans

        return [_parsed(read_scans(pictures_in(data, name), name, threads), data, name)]
    text = _text(data, name)
    if re.match(r'\s*(\[\s*)?\{\s*["}]', text) or '"schema_version"' in text:
        return parse_sheets(data, name)
    limits.check_characters(len(text), name)
    return [_parsed(read_text(text), data, name)]


def page_pictures(data: bytes, views: Sequence[PageView], password: str | None = None) -> list["Image"]:
    """The pages as they stood when their evidence boxes were measured."""
    from bvbextract.read.images import pictures_in
    from bvbextract.read.pdf import Pdf

    if _is_pdf(data):
        with closing(Pdf(data, "the source", password)) as pdf:
            images = [pdf.render(view.page - 1, PREVIEW_DPI) for view in views]
    else:
        images = [picture.image for picture in pictures_in(data, "the source")]
    return [_turned(image.convert("RGB"), view.turned) for image, view in zip(images, views, strict=False)]


def _turned(image: "Image", degrees: float) -> "Image":
    from PIL.Image import Resampling

    quarters = 90 * round(degrees / 90)
    return image.rotate(quarters, expand=True).rotate(degrees - quarters, Resampling.BICUBIC, fillcolor="white")


def _is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024] and not data.startswith(tuple(OTHERS))


def _text(data: bytes, name: str) -> str:
    kind = next((kind for start, kind in OTHERS.items() if data.startswith(start)), None)
    text = None if kind else decode(data)
    if text is None:
        cause = f"this is {kind}" if kind else "this is no PDF, PNG, JPEG, TIFF or text"
        raise InputError(name, cause, "Save the sheet as PDF or plain text")
    if not text.strip():
        raise InputError(name, "it is empty", "Download or copy the sheet again")
    if re.match(r"\s*<(!doctype|html|\?xml)", text, re.IGNORECASE):
        raise InputError(name, "this is a web page or XML, not a parameter sheet", "Download the PDF itself")
    return text


def _from_pdf(data: bytes, name: str, password: str | None, threads: int) -> Sheet:
    from bvbextract.language.legibility import is_legible
    from bvbextract.parse import is_complete
    from bvbextract.read.pdf import Pdf
    from bvbextract.read.scans import read_scans

    with closing(Pdf(data, name, password)) as pdf:

        def completed(layers: list[Page | None]) -> list[Page]:
            pictures = (pdf.picture(index) for index, layer in enumerate(layers) if not layer)
            scans = iter(read_scans(pictures, name, threads))
            return [layer or next(scans) for layer in layers]

        pages = completed([layer if layer and is_legible(layer) else None for layer in pdf.layers()])
        # A table may be pasted into a page of text as a picture.
        sure = [None if pdf.illustrated(i) and page.view.method == "text" else page for i, page in enumerate(pages)]
        if None in sure and not is_complete(pages):
            pages = completed(sure)
        try:
            return _parsed(pages, data, name)
        except InputError:
            if not pdf.is_xfa:
                raise
            cause = "not a parameter sheet: it is an XFA form, which only Adobe Reader can show"
            raise InputError(name, cause, "If it does hold a sheet, print it to PDF") from None


def _parsed(pages: list[Page], data: bytes, name: str) -> Sheet:
    from bvbextract.parse import sheet_from

    views = tuple(page.view for page in pages if page.view.width)
    base_name = PurePath(name).name.encode(errors="replace").decode()
    return sheet_from(pages, Source(name=base_name, sha256=hashlib.sha256(data).hexdigest(), pages=views), name)
