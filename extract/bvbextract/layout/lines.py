"""Words -> lines of cells. A row of a ruled table is one line, however its cells wrap."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from statistics import median, median_low

from bvbextract.words import Box, Cell, Line, Page, Word

GUTTER = 1.1  # in text heights: wider than any space between words
NARROW_GUTTER = 0.6  # enough where the cells of other lines start at the same place
SCANNED_SLACK = 2.5  # points by which OCR's boxes may part words that start at the same place


def lines_of(page: Page) -> list[Line]:
    grid = [box for box in page.cells if any(_beside(box, other) for other in page.cells)]
    homes: dict[Box | None, list[Word]] = {}
    for word in page.words:
        homes.setdefault(next((box for box in grid if _holds(box, word)), None), []).append(word)
    cells = {box: Cell(_reading_order(homes.get(box, [])), box[0], box[2]) for box in grid}
    rows = [_ruled_row(top, cells, page.view.page) for top in _row_tops(grid)]
    return sorted([row for row in rows if row.words] + loose_lines(homes.get(None, [])), key=lambda line: line.top)


def loose_lines(words: Iterable[Word]) -> list[Line]:
    """Words that no rules enclose: lines by height, cells by wide gaps."""
    levels = _levels(words)
    starts = Counter(round(cell.left) for level in levels for cell in _loose_line(level, set()).cells)
    columns = {left for left, lines in starts.items() if lines > 1}
    return [_loose_line(level, columns) for level in levels]


def set_apart(lines: list[Line]) -> set[Line]:
    """The lines with more space above them than a wrapped line has."""
    pairs = [(above, line) for above, line in pairwise(lines) if not above.ruled and not line.ruled]
    wraps = [pitch for above, line in pairs if _runs_on(above, line) and (pitch := _pitch(above, line)) > 0.9]
    usual = median_low(wraps) if wraps else 1.2
    return set(lines) - {line for above, line in pairs if _pitch(above, line) < 1.3 * usual}


def _runs_on(above: Line, line: Line) -> bool:
    opens_notes = line.words[0].text.endswith(":")  # as "where:" does
    return line.text[0].islower() and not opens_notes and above.cells[0].overlap(line.cells[0]) > 0


def _pitch(above: Line, line: Line) -> float:
    return (line.top - above.top) / max(above.height, line.height, 0.1)


def _loose_line(words: list[Word], columns: set[int]) -> Line:
    height = median(word.box[3] - word.box[1] for word in words)
    runs = [[words[0]]]
    for before, word in pairwise(words):
        aligned = word.method == "text" and not word.line and round(word.box[0]) in columns
        if word.box[0] - before.box[2] > (NARROW_GUTTER if aligned else GUTTER) * height:
            runs.append([])
        runs[-1].append(word)
    cells = tuple(Cell(tuple(run), run[0].box[0], run[-1].box[2]) for run in runs)
    return Line(cells, words[0].page, median(word.box[1] for word in words), height)


def _levels(words: Iterable[Word]) -> list[list[Word]]:
    """Words that stand side by side. The tallest found the levels; small marks then join the nearest."""
    words = sorted(words, key=_middle)
    usual = median(word.box[3] - word.box[1] for word in words) if words else 0
    small = [word for word in words if word.raised or word.box[3] - word.box[1] < 0.75 * usual]
    levels: list[list[Word]] = []
    for word in (word for word in words if not word.raised and word.box[3] - word.box[1] >= 0.75 * usual):
        if not levels or _middle(word) - _centre(levels[-1]) > 0.42 * usual:
            levels.append([])
        levels[-1].append(word)
    centres = [_centre(level) for level in levels]
    for word in small:
        distance, nearest = min(((abs(c - _middle(word)), n) for n, c in enumerate(centres)), default=(usual, 0))
        if distance < 0.6 * usual:
            levels[nearest].append(word)
        else:
            levels.append([word])
            centres.append(_middle(word))
    return [sorted(level, key=lambda word: word.box[0]) for level in sorted(levels, key=_centre)]


def _reading_order(words: list[Word]) -> tuple[Word, ...]:
    return tuple(word for level in _levels(words) for word in level)


def _row_tops(grid: list[Box]) -> list[float]:
    tops = sorted({box[1] for box in grid})
    return [top for top, following in pairwise([*tops, float("inf")]) if following - top > 3]


def _ruled_row(top: float, cells: dict[Box, Cell], page: int) -> Line:
    """A merged cell belongs to every row that it spans."""
    boxes = sorted(box for box in cells if box[1] <= top < box[3] - 3)
    return Line(tuple(cells[box] for box in boxes), page, top, min((b[3] - top for b in boxes), default=0), ruled=True)


def _beside(box: Box, other: Box) -> bool:
    """Not so of a frame and the cells inside it."""
    across, down = (min(box[axis + 2], other[axis + 2]) - max(box[axis], other[axis]) for axis in (0, 1))
    return across <= 3 < down and other != box


def _holds(box: Box, word: Word) -> bool:
    return box[0] <= (word.box[0] + word.box[2]) / 2 < box[2] and box[1] <= _middle(word) < box[3]


def _middle(word: Word) -> float:
    return (word.box[1] + word.box[3]) / 2


def _centre(level: list[Word]) -> float:
    return sum(map(_middle, level)) / len(level)
