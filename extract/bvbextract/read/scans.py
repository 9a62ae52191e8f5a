"""Pictures -> pages, side by side."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

from bvbextract.read.images import Picture
from bvbextract.words import Page


def read_scans(pictures: Iterator[Picture], name: str, threads: int) -> list[Page]:
    """Pictures are drawn in this thread, as PDFium requires, and only as many as are being read."""

    def read(picture: Picture) -> Page:
        from bvbextract.ocr.page import read_picture

        return read_picture(picture.image, picture.page, picture.dpi, name)

    pages: list[Page] = []
    with ThreadPoolExecutor(threads) as pool:
        while some := list(islice(pictures, threads)):
            pages += pool.map(read, some) if len(some) > 1 else map(read, some)  # only this thread hears Ctrl-C
    return pages
