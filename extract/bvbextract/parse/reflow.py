"""Undo what text extractors do to tables: all rows run into one line, or every cell put on its own."""

from dataclasses import replace
from itertools import pairwise

from bvbextract.layout import Cell, Line
from bvbextract.parse.figures import figures_in
from bvbextract.parse.passage import Passage

MOST_COLUMNS = 12


def reflowed(lines: list[Line]) -> list[Line]:
    return [part for line in _restacked(lines) for part in _broken_at_labels(line)]


def _broken_at_labels(line: Line) -> list[Line]:
    passage = Passage.of(line)
    labels = [m.start for m in passage.distinct("labels") if passage[m.start].capital and m.weight > 1]
    if len(labels) < 2 or passage[labels[1]].column or not figures_in(passage.part(labels[0], labels[1])):
        return [line]
    notes = [mention.start for mention in passage.find("note") if passage[mention.start].capital]
    numbered = [passage.plain(start - 2) for start in labels[:2]] == ["1", "2"]
    starts = [start - 2 * (numbered and passage.plain(start - 2) == str(n)) for n, start in enumerate(labels, 1)]
    words = line.words
    cuts = sorted({0, len(words)} | {words.index(passage[start].word) for start in starts + notes})
    return [replace(line, cells=(Cell(tuple(words[a:b]), 0, words[b - 1].box[2]),)) for a, b in pairwise(cuts)]


def _restacked(lines: list[Line]) -> list[Line]:
    """Column titles on lines of their own, then each row's cells likewise."""
    shape = "".join(map(_kind, lines))
    for start in range(len(lines)):
        for width in range(MOST_COLUMNS, 2, -1):
            titles = shape[start : start + width]
            if titles.count("L") < 2 or set(titles) - set("LT"):
                continue
            end = start + width
            while _fits(shape[end : end + width], titles):
                end += width
            if end - start > 2 * width:
                rows = [_side_by_side(lines[at : at + width]) for at in range(start, end, width)]
                return lines[:start] + rows + _restacked(lines[end:])
    return lines


def _kind(line: Line) -> str:
    """L for a parameter's label, T for another title, F for a figure, W for a few words, else a dash."""
    passage = Passage.of(line)
    if len(line.cells) > 1 or len(passage) > 25:
        return "-"
    if any(not figure.weak for figure in figures_in(passage)):
        return "-" if passage.find("labels") else "F"
    return "L" if passage.at("labels", 0) else "T" if passage.at("descriptive", 0) and len(passage) < 5 else "W"


def _fits(cells: str, titles: str) -> bool:
    return len(cells) == len(titles) and all(
        c in ("F" if t == "L" else "FTW") for c, t in zip(cells, titles, strict=True)
    )


def _side_by_side(lines: list[Line]) -> Line:
    return replace(lines[0], cells=tuple(Cell(tuple(line.words), n, n + 0.5) for n, line in enumerate(lines)))
