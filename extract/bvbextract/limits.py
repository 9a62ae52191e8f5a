"""How much is read before a file is refused. A real sheet is one or two pages."""

from bvbschemas import InputError

MOST_BYTES = 50_000_000
MOST_UNPACKED_BYTES = 30_000_000  # a PDF's text, fonts and drawings; a Word file's parts
MOST_PAGES = 20
MOST_PIXELS = 70_000_000  # per page: A3 at 600 dpi
MOST_CHARACTERS = 100_000  # of a text, a Word file, a web page or one PDF page
MOST_TAGS = 100_000  # of a web page, or of one part of a Word file
MOST_DEPTH = 200  # of a web page's tags, one inside another
MOST_CELLS = 2_000  # of a Word file or a web page
MOST_OCR_SECONDS = 120  # per page
MOST_MEMBERS = 500  # of an e-mail or a zip, with all that is nested in it
MOST_MEMBER_BYTES = 200_000_000  # of those together
MOST_FORWARDED = 100  # e-mails attached to one
MOST_NESTING = 5  # containers, one inside another

ONLY_THE_SHEET = "Give a file that holds only the parameter sheet"


class NotASheet(InputError):
    """A sound file that is something else. Beside a sheet in a container, it is passed over."""


def check_bytes(size: int, name: str) -> None:
    if size > MOST_BYTES:
        raise InputError(name, f"the file is larger than the limit of {MOST_BYTES // 10**6} MB", ONLY_THE_SHEET)


def check_pages(pages: int, name: str) -> None:
    if pages > MOST_PAGES:
        raise NotASheet(name, f"it has more pages than the limit of {MOST_PAGES}", ONLY_THE_SHEET)


def check_characters(characters: int, name: str) -> None:
    if characters > MOST_CHARACTERS:
        cause = f"not a parameter sheet: its text is longer than the limit of {MOST_CHARACTERS:,} characters"
        raise NotASheet(name, cause, ONLY_THE_SHEET)


def check_count(number: int, most: int, things: str, name: str) -> None:
    if number > most:
        raise InputError(name, f"it has more {things} than the limit of {most:,}", ONLY_THE_SHEET)


def check_unpacked(size: int, most: int, name: str) -> None:
    if size > most:
        raise InputError(name, f"it unpacks to more than the limit of {most // 10**6} MB", ONLY_THE_SHEET)


def check_pixels(width: int, height: int, name: str, page: int) -> None:
    if width * height > MOST_PIXELS:
        cause = f"{width} x {height} pixels is over the limit of {MOST_PIXELS // 10**6} million"
        raise InputError(f"{name}, page {page}", cause, "Scan it again at 300 dpi")
