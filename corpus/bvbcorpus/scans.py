"""What scanners, fax machines and their software do to a page."""

import io
import time
from dataclasses import dataclass
from random import Random

import numpy as np
import pypdfium2
from PIL import Image, ImageFilter
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

MISREAD_DIGITS = str.maketrans("135678", "786513")


@dataclass(frozen=True)
class Scanner:
    dpi: int
    skew: float  # at most, in degrees
    blur: float  # pixels
    noise: float  # grey levels
    quality: int | None  # of the JPEG; None for black and white


OFFICE = Scanner(dpi=200, skew=2, blur=0.6, noise=6, quality=55)
BILEVEL = Scanner(dpi=300, skew=1, blur=0.7, noise=12, quality=None)
BILEVEL_200 = Scanner(dpi=200, skew=1, blur=0.5, noise=10, quality=None)
COARSE = Scanner(dpi=100, skew=1.2, blur=0.45, noise=6, quality=50)
FAX = Scanner(dpi=130, skew=2.2, blur=0.4, noise=12, quality=None)


def scan(pdf: bytes, scanner: Scanner, rng: Random, turned: int = 0) -> list[Image.Image]:
    with pypdfium2.PdfDocument(pdf) as document:
        pages = [page.render(scale=scanner.dpi / 72, grayscale=True).to_pil().convert("L") for page in document]
    return [_worn(page, scanner, rng).rotate(turned, expand=True) for page in pages]


def _worn(page: Image.Image, scanner: Scanner, rng: Random) -> Image.Image:
    page = page.rotate(rng.uniform(-scanner.skew, scanner.skew), Image.Resampling.BICUBIC, fillcolor=255)
    light = np.asarray(page.filter(ImageFilter.GaussianBlur(scanner.blur)), dtype=np.float32) / 255
    grain = np.random.default_rng(rng.getrandbits(32)).standard_normal(light.shape, dtype=np.float32)
    ink, paper = rng.uniform(10, 35), rng.uniform(228, 248)
    grey = ink + (paper - ink) * light + scanner.noise * grain
    return Image.fromarray(grey.clip(0, 255).astype(np.uint8) if scanner.quality else grey > rng.uniform(155, 170))


def saved(pages: list[Image.Image], scanner: Scanner, file_format: str) -> bytes:
    """The pages as one PDF, TIFF, PNG or JPEG file."""
    options: dict[str, object] = {"dpi": (scanner.dpi, scanner.dpi)}
    if file_format in ("PDF", "TIFF"):
        options |= {"save_all": True, "append_images": pages[1:]}
    if file_format == "PDF":
        options |= {"creationDate": time.gmtime(0), "modDate": time.gmtime(0)}
    if file_format == "TIFF":
        options["compression"] = "tiff_lzw" if scanner.quality else "group4"
    elif scanner.quality:
        options["quality"] = scanner.quality
    file = io.BytesIO()
    pages[0].save(file, file_format, **options)
    return file.getvalue()


def with_wrong_hidden_text(pdf: bytes, pages: list[Image.Image], scanner: Scanner) -> bytes:
    """A "searchable" scan whose invisible text has the right words and the wrong digits."""
    file = io.BytesIO()
    canvas = Canvas(file, invariant=True)
    with pypdfium2.PdfDocument(pdf) as document:
        for page, picture in zip(document, pages, strict=True):
            canvas.drawImage(ImageReader(io.BytesIO(saved([picture], scanner, "JPEG"))), 0, 0, *page.get_size())
            canvas.setFont("Helvetica", 8)
            text = page.get_textpage()
            for box in map(text.get_rect, range(text.count_rects())):
                canvas.drawString(*box[:2], text.get_text_bounded(*box).translate(MISREAD_DIGITS), mode=3)
            canvas.showPage()
    canvas.save()
    return file.getvalue()
