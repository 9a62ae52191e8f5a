"""One document -> its pages of words, from its own text where that serves, and else by OCR."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import TYPE_CHECKING

from bvbextract.limits import NotASheet
from bvbextract.read.containers.members import Member
from bvbextract.read.content import Content
from bvbextract.read.text import text_content
from bvbextract.words import Page
from bvbschemas.sheet import PageView
from bvbschemas.text import decode

if TYPE_CHECKING:
    from PIL.Image import Image

    from bvbextract.read.images import Picture

PREVIEW_DPI = 130
PICTURE_UNREAD = "The document also holds a picture, which was not read."


def content_of(member: Member) -> Content:
    """Empty for a PDF or an image, which have printed pages."""
    if member.kind == "word":
        from bvbextract.read.structured.word import read_word

        return read_word(member.data, member.name)
    if member.kind == "html":
        from bvbextract.read.structured.html import markup_of, read_html

        return read_html(markup_of(member.data), member.name)
    if member.kind == "mhtml":
        from bvbextract.read.containers.mail import saved_page

        return saved_page(member.data, member.name)
    return text_content(decode(member.data) or "", member.name) if member.kind == "text" else Content()


def pages_of(member: Member, content: Content, password: str | None, threads: int) -> list[Page]:
    from bvbextract.parse import is_complete

    if member.kind == "pdf":
        return _pdf_pages(member, password, threads)
    pages = list(content.pages)
    if content.pictures and is_complete(pages):
        return [replace(page, notices=(*page.notices, PICTURE_UNREAD)) for page in pages]
    if content.pictures or member.kind == "image":
        from bvbextract.read.images import is_logo
        from bvbextract.read.scans import read_scans

        if member.path and member.kind == "image" and is_logo(member.data):
            raise NotASheet(member.name, "this is a small picture", "")
        pages += read_scans(_pictures(member, content), member.name, threads)
    return pages


def pictures_of(member: Member, content: Content, views: Sequence[PageView], password: str | None) -> list["Image"]:
    """The pages as they stood when their evidence boxes were measured."""
    if not views:
        return []
    if member.kind == "pdf":
        from bvbextract.read.pdf.file import Pdf

        with closing(Pdf(member.data, member.name, password)) as pdf:
            images = [pdf.render(view.page - 1, PREVIEW_DPI) for view in views]
    else:
        images = [picture.image for picture in _pictures(member, content)]
    return [_turned(image.convert("RGB"), view.turned) for image, view in zip(images, views, strict=False)]


def _pictures(member: Member, content: Content) -> Iterator["Picture"]:
    """Those pasted into a document count as pages after its text."""
    from bvbextract.read.images import pictures_in

    return pictures_in(content.pictures or [member.data], member.name, len(content.pages))


def _turned(image: "Image", degrees: float) -> "Image":
    from PIL.Image import Resampling

    quarters = 90 * round(degrees / 90)
    return image.rotate(quarters, expand=True).rotate(degrees - quarters, Resampling.BICUBIC, fillcolor="white")


def _pdf_pages(member: Member, password: str | None, threads: int) -> list[Page]:
    from bvbextract.language.legibility import is_legible
    from bvbextract.parse import is_complete
    from bvbextract.read.pdf.file import Pdf
    from bvbextract.read.scans import read_scans

    with closing(Pdf(member.data, member.name, password)) as pdf:

        def scanned(pages: list[Page], indexes: list[int]) -> list[Page]:
            scans = dict(zip(indexes, read_scans(map(pdf.picture, indexes), member.name, threads), strict=True))
            return [
                replace(scans[i], revisions=scans[i].revisions + page.revisions) if i in scans else page
                for i, page in enumerate(pages)
            ]

        layers = pdf.layers()
        unfit = [index for index, (layer, trusted) in enumerate(layers) if not (trusted and is_legible(layer))]
        pages = scanned([layer for layer, _ in layers], unfit)
        # A table may be pasted into a page of text as a picture.
        illustrated = [index for index in range(len(pages)) if index not in unfit and pdf.illustrated(index)]
        if illustrated and not is_complete(pages):
            pages = scanned(pages, illustrated)
        if pdf.is_xfa and not is_complete(pages):
            cause = "not a parameter sheet: it is an XFA form, which only Adobe Reader can show"
            raise NotASheet(member.name, cause, "If it does hold a sheet, print it to PDF")
        return pages
