"""Lines and cells held against each other, for a faint rule comes through in pieces."""

from bvbextract.ocr.ink import LETTER, around
from bvbextract.ocr.lines import Line
from bvbextract.words import Box

FEWEST_CUT_LINES = 2  # one line may overflow its cell


def fitted(lines: list[Line], cells: list[Box]) -> tuple[list[Line], list[Box]]:
    """The lines less the crumbs of upright rules, and the cells unless they cut through text."""
    if sum(_lies_across(line, cells, by=2 * LETTER) for line in lines) >= FEWEST_CUT_LINES:
        return lines, []
    return [line for line in lines if not (_is_scrap(line) and _lies_across(line, cells, by=-2))], cells


def _is_scrap(line: Line) -> bool:
    return len(line.glyphs) == 1 and line.glyphs[0].width < 2 * LETTER


def _lies_across(line: Line, cells: list[Box], by: float) -> bool:
    """Whether a line's ink reaches that far to both sides of a cell's upright edge."""
    if not line.glyphs:
        return False
    ink = around(line.glyphs).moved(line.box.left, line.box.top)
    beside = (cell for cell in cells if cell[1] < ink.bottom and ink.top < cell[3])
    return any(ink.left + by <= edge <= ink.right - by for cell in beside for edge in (cell[0], cell[2]))
