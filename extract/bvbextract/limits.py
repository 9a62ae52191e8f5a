"""How much is read before a file is refused. A real sheet is one or two pages."""

MOST_BYTES = 50_000_000
MOST_PAGES = 20
MOST_PIXELS = 70_000_000  # per page: A3 at 600 dpi
MOST_CHARACTERS = 200_000
MOST_OCR_SECONDS = 120  # per page
