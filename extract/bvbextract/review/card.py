"""One sheet as the review page and the desk both show it: doubts, values, and the source beside them."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from bvbextract.library.intake import Reading
from bvbextract.review import painting
from bvbextract.review.doubts import Doubt, examples
from bvbextract.review.rows import Row, scope_rows, sheet_rows, term_rows
from bvbschemas import wording
from bvbschemas.errors import InputError
from bvbschemas.evidence import Evidence
from bvbschemas.sheet import Sheet, Source
from bvbschemas.text import count, printable, some

if TYPE_CHECKING:
    from PIL.Image import Image

PICTURE_SIZE = (1500, 2100)


class Original(NamedTuple):
    """What can be shown of a source: its pages as JPEG, its lines, both or neither."""

    pictures: tuple[bytes, ...] = ()
    lines: tuple[str, ...] = ()


class Group(NamedTuple):
    heading: str
    number: int | None  # of the obligation, where the sheet has several
    rows: list[Row]


@dataclass(frozen=True)
class Card:
    reading: Reading
    doubts: list[Doubt]
    pictures: Sequence[str]  # an address for each page
    source_lines: Sequence[str]

    @property
    def sheet(self) -> Sheet:
        return self.reading.sheet

    @cached_property
    def groups(self) -> list[Group]:
        sheet, several = self.sheet, len(self.sheet.obligations) > 1
        groups = [
            Group(
                f"{number}: " * several + wording.scope(sheet, obligation),
                number if several else None,
                [*scope_rows(sheet, number), *term_rows(sheet, number)],
            )
            for number, obligation in enumerate(sheet.obligations, 1)
        ]
        return [*groups, Group("The sheet", None, sheet_rows(sheet))]

    @cached_property
    def doubted(self) -> dict[Evidence, None]:
        return dict.fromkeys(evidence for doubt in self.doubts for evidence in doubt.evidence)

    @cached_property
    def marks(self) -> dict[Evidence, int]:
        cited = [*self.doubted, *(evidence for group in self.groups for row in group.rows for evidence in row.evidence)]
        return {evidence: number for number, evidence in enumerate(dict.fromkeys(cited))}

    @cached_property
    def passages(self) -> list[painting.Painted]:
        return painting.painted(self.sheet)

    @property
    def legend(self) -> dict[str, str]:
        return {
            paint: words for paint, words in painting.LEGEND.items() if any(p.paint == paint for p in self.passages)
        }

    @property
    def lines(self) -> list[painting.Line]:
        return painting.painted_lines(self.source_lines, self.passages, list(self.marks))


def original(data: bytes, source: Source, password: str | None) -> Original:
    """Nothing, if the file is another one by now, or locked. The quotations still serve."""
    from bvbextract import pipeline

    try:
        found = pipeline.original(data, source, password)
    except InputError:
        return Original()
    return Original(tuple(map(_jpeg, found.pictures)), found.lines)


def templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("bvbextract.review", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"printable": printable, "counted": count, "some": some, "label": wording.label}
    environment.globals |= {"wording": wording, "examples": examples}
    return environment


def _jpeg(picture: "Image") -> bytes:
    small, file = picture.convert("RGB"), io.BytesIO()
    small.thumbnail(PICTURE_SIZE)
    small.save(file, "JPEG", quality=72, optimize=True)
    return file.getvalue()
