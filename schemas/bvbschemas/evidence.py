"""Where a document says something, and what became of each of its passages."""

from typing import Literal

from pydantic import PositiveInt

from bvbschemas.base import Model, optional

Method = Literal["text", "ocr"]
Outcome = Literal["used", "standard", "harmless", "remembered", "unknown"]


class Place(Model):
    """A box on a page, or a line of a document that has no pages."""

    page: PositiveInt | None = optional()
    box: tuple[float, float, float, float] | None = optional()
    line: PositiveInt | None = optional()


class Evidence(Place):
    """The words from which something was read."""

    text: str
    method: Method = "text"


class Passage(Model):
    """A title, row, sentence or footnote, and why it passes or does not."""

    outcome: Outcome
    kind: str | None = optional()  # of standard clause or harmless text
    field: str | None = optional()  # what --set calls a passage that is not known: note_1, row_2
    text: str
    places: tuple[Place, ...]  # one for each line
