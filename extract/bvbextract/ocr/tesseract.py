"""Tesseract, reading many strips of text in one run."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

import pytesseract
from PIL import Image

from bvbextract.ocr.ink import LETTER, Pixels, framed
from bvbextract.ocr.token import Token

LANGUAGE = "ron"
OPTIONS = "--psm 6 --dpi 300 -c tessedit_do_invert=0"
MARGIN = LETTER // 2


def is_installed() -> bool:
    try:
        return LANGUAGE in pytesseract.get_languages()
    except pytesseract.TesseractNotFoundError:
        return False


def read(pictures: list[Pixels], seconds: float) -> list[list[Token]]:
    """The words of each picture. Each is a page of its own, so that no layout analysis can mix or drop them."""
    os.environ["OMP_THREAD_LIMIT"] = "1"  # its threads cost more than they save
    with TemporaryDirectory(prefix="bvbextract-") as folder:
        strips = [Path(folder, f"{number}.pgm") for number in range(len(pictures))]
        for strip, picture in zip(strips, pictures, strict=True):
            Image.fromarray(framed(picture, MARGIN, MARGIN)).save(strip)
        path = Path(folder, "list.txt")
        path.write_bytes(b"\n".join(map(os.fsencode, strips)))
        try:
            table = pytesseract.image_to_data(str(path), LANGUAGE, OPTIONS, timeout=seconds)
        except pytesseract.TesseractError:
            raise
        except RuntimeError as error:  # pytesseract's word for it
            raise TimeoutError from error
    tokens: list[list[Token]] = [[] for _ in pictures]
    for row in table.splitlines()[1:]:
        _, page, *_, left, _, width, _, confidence, text = row.split("\t")
        if text.strip():
            start = int(left) - MARGIN
            tokens[int(page) - 1].append(Token(text.strip(), start, start + int(width), float(confidence) / 100))
    return tokens
