"""PNG, JPEG and TIFF files as pictures of pages."""

import io
import warnings
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from PIL import Image, ImageOps

from bvbextract import limits
from bvbschemas import InputError

A4_LONG_SIDE = 11.69  # inches
LEAST_SIDES, LEAST_BYTES = (450, 130), 2_000  # in pixels: a title and three rows, as a screen shows them
DAMAGE = (OSError, SyntaxError, ValueError, EOFError, TypeError)  # Pillow's ways of saying so


class Picture(NamedTuple):
    image: Image.Image
    page: int
    dpi: float


def is_logo(data: bytes) -> bool:
    """Whether a picture is too small to show a legible sheet."""
    try:
        with _opened(data) as file:
            return max(file.size) < LEAST_SIDES[0] or min(file.size) < LEAST_SIDES[1]
    except (Image.DecompressionBombError, *DAMAGE):
        return len(data) < LEAST_BYTES


def pictures_in(files: Iterable[bytes], name: str, page: int = 0) -> Iterator[Picture]:
    """The pictures in these files, as the pages after `page`."""
    try:
        for data in files:
            with _opened(data) as file:
                frames = getattr(file, "n_frames", 1) if file.format == "TIFF" else 1
                limits.check_pages(page + frames, name)
                for frame in range(frames):
                    file.seek(frame)
                    page += 1
                    limits.check_pixels(*file.size, name, page)
                    image = _square_pixels(_grey(ImageOps.exif_transpose(file)), file.info.get("dpi"))
                    yield Picture(image, page, max(image.size) / A4_LONG_SIDE)
    except Image.DecompressionBombError:
        cause = f"the image is over the limit of {limits.MOST_PIXELS // 10**6} million pixels"
        raise InputError(name, cause, "Scan it again at 300 dpi") from None
    except DAMAGE:
        raise InputError(name, "the image is damaged or cut short (truncated)", "Scan or copy it again") from None


def _opened(data: bytes) -> Image.Image:
    warnings.filterwarnings("ignore", module="PIL")  # size has our own limit; damage ends in an error
    return Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "TIFF"))


def _grey(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # 16 bits
        return image.convert("I").point(lambda level: level / 257).convert("L")
    if image.has_transparency_data:
        return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("L")
    return image.convert("L")


def _square_pixels(image: Image.Image, dpi: tuple[float, float] | None) -> Image.Image:
    """A fax has half as many lines to the inch as dots."""
    across, down = map(float, dpi or (1, 1))
    if down > 0 and 1.2 < across / down < 2.5:
        return image.resize((image.width, round(image.height * across / down)), Image.Resampling.BICUBIC)
    return image
