"""The one shape that text layers, OCR and plain text are all read into."""

from dataclasses import dataclass

from bvbschemas.evidence import Method
from bvbschemas.sheet import PageView

Box = tuple[float, float, float, float]  # left, top, right, bottom: points on the upright page

STRUCK, COMMENT = "struck out", "a comment"
DELETED, INSERTED = "deleted as a tracked change", "inserted as a tracked change"
HIDDEN_TEXT = "The document also holds hidden text, which was not read."
SUPERSCRIPTS = str.maketrans("0123456789,", "⁰¹²³⁴⁵⁶⁷⁸⁹ ", "()[].")


def superscript(mark: str) -> str:
    """A footnote mark as every reader writes it, so that it can never be taken for a figure."""
    return mark.translate(SUPERSCRIPTS).strip()


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    box: Box
    page: int = 1
    line: int | None = None  # set where there is no printed page, so that the box is made up
    raised: bool = False  # a footnote mark
    method: Method = "text"
    rivals: tuple[str, ...] = ()  # what a second reading made of the same ink, where it differs
    unsure: bool = False  # OCR cannot vouch for it, even if it has no rival


@dataclass(frozen=True)
class Revision:
    """Words that are struck out or tracked as a change, and so may not be what the sheet now says."""

    what: str  # STRUCK, DELETED, INSERTED or COMMENT; only what is inserted is also among the page's words
    words: tuple[Word, ...]


@dataclass(frozen=True)
class Page:
    view: PageView
    words: tuple[Word, ...]
    cells: tuple[Box, ...] = ()  # of ruled tables; a merged cell is one box
    notices: tuple[str, ...] = ()
    revisions: tuple[Revision, ...] = ()
    cover: bool = False  # the message that the sheet came with


@dataclass(frozen=True)
class Cell:
    words: tuple[Word, ...]
    left: float
    right: float

    def overlap(self, other: "Cell") -> float:
        """The width shared with another cell; negative for the distance between them."""
        return min(self.right, other.right) - max(self.left, other.left)


@dataclass(frozen=True, eq=False)
class Line:
    cells: tuple[Cell, ...]
    page: int
    top: float
    height: float
    ruled: bool = False

    @property
    def words(self) -> list[Word]:
        return [word for cell in self.cells for word in cell.words]

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)
