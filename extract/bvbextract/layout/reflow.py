"""Undo what line breaks do: rows run into one line, every cell put on its own, a word cut by a hyphen."""

import re
from dataclasses import replace
from itertools import groupby, pairwise

from bvbextract.language.figures import figures_in
from bvbextract.language.labels import numbering
from bvbextract.language.passage import Passage
from bvbextract.language.phrases import stem
from bvbextract.language.vocabulary import vocabulary
from bvbextract.words import Cell, Line, Word
from bvbschemas.text import fold

MOST_COLUMNS = 12


def reflowed(lines: list[Line]) -> list[Line]:
    lines = _unnumbered(_without_number_column(_with_subscripts(_dehyphenated(lines))))
    return [part for line in _restacked(lines) for part in _broken_at_labels(line)]


def _dehyphenated(lines: list[Line]) -> list[Line]:
    lines = [replace(line, cells=tuple(map(_mended, line.cells))) if line.ruled else line for line in lines]
    for index in range(len(lines) - 1):
        above, line = lines[index : index + 2]
        for cell in () if above.ruled or line.ruled else above.cells:
            under = next((other for other in line.cells if other.overlap(cell) > 0 or len(above.cells) == 1), None)
            if under and (word := _whole(cell.words[-1], under.words[0])):
                above = _with(above, cell, (*cell.words[:-1], word))
                line = _with(line, under, under.words[1:])
        lines[index : index + 2] = above, line
    return [line for line in lines if line.cells]


def _mended(cell: Cell) -> Cell:
    words: list[Word] = []
    for word in cell.words:
        whole = _whole(words[-1], word) if words else None
        words[len(words) - bool(whole) :] = [whole or word]
    return replace(cell, words=tuple(words))


def _whole(start: Word, rest: Word) -> Word | None:
    """The word that a hyphen cut in two, if it is one that we know."""
    ending = re.match(r"[^\W\d_]+", rest.text)
    if not (start.text.endswith("-") and ending and ending[0].islower()) or start.rivals or rest.rivals:
        return None
    plain, words = fold(start.text[:-1] + ending[0]), vocabulary()
    known = words.knows(stem(plain)) or plain in words.stop_words or plain in words.numbers or plain in words.months
    return replace(start, text=start.text[:-1] + rest.text) if known else None


def _with(line: Line, cell: Cell, words: tuple[Word, ...]) -> Line:
    cells = (replace(each, words=words) if each is cell else each for each in line.cells)
    return replace(line, cells=tuple(each for each in cells if each.words))


def _without_number_column(lines: list[Line]) -> list[Line]:
    """Less the rows' numbers, where they all stand one under another."""
    runs = [(bare, list(run)) for bare, run in groupby(lines, lambda line: bool(re.fullmatch(r"\d\d?\.", line.text)))]
    return [line for bare, run in runs if not bare or len(run) < 2 for line in run]


def _unnumbered(lines: list[Line]) -> list[Line]:
    """Less the numbers of rows 1, 2, 3 and so on that stand on lines of their own."""
    numbered: list[Line] = []
    for line, below in pairwise(lines):
        own, label = Passage.of(line), Passage.of(below)
        counts = line.words[0].text.rstrip(".)") == str(len(numbered) + 1)
        alone = len(line.words) == 1 and label and (label[0].capital if numbered else label.at("labels", 0))
        if counts and (alone or own.at("labels", numbering(own))):
            numbered.append(line)
        elif not numbered and own.at("labels", 0):
            break
    return [line for line in lines if len(numbered) < 3 or line not in numbered or len(line.words) > 1]


def _with_subscripts(lines: list[Line]) -> list[Line]:
    """Some extractors give each subscript of a formula a line, and the rest another; others put them under the line."""
    kept: list[Line] = []
    broken = False
    for line in lines:
        hanging = kept and re.fullmatch(r"([A-Z]{2,3})( \1)*", line.text)
        terms = re.findall(r"\b(?:Ask|Bid)\b", kept[-1].text) if hanging else []
        subscript = bool(terms) and len(line.words) == 1 and kept[-1].text.endswith(terms[-1])
        if not subscript and len(terms) == len(line.words):
            continue
        if subscript or (broken and not line.text[0].isalpha()):
            kept[-1] = _with(kept[-1], kept[-1].cells[-1], (*kept[-1].cells[-1].words, *line.words))
        else:
            kept.append(line)
        broken = subscript
    return kept


def _broken_at_labels(line: Line) -> list[Line]:
    passage = Passage.of(line)
    labels = [m.start for m in passage.distinct("labels") if passage[m.start].capital and m.weight > 1]
    if len(labels) < 2 or passage[labels[1]].column:
        return [line]
    if all(figure.weak and figure.unit == "bare" for figure in figures_in(passage.part(labels[0], labels[1]))):
        return [line]
    notes = [mention.start for mention in passage.find("note") if passage[mention.start].capital]
    numbered = [passage.plain(start - 2) for start in labels[:2]] == ["1", "2"]
    starts = [start - 2 * (numbered and passage.plain(start - 2) == str(n)) for n, start in enumerate(labels, 1)]
    words = line.words
    cuts = sorted({0, len(words)} | {words.index(passage[start].word) for start in starts + notes})
    return [replace(line, cells=(Cell(tuple(words[a:b]), 0, words[b - 1].box[2]),)) for a, b in pairwise(cuts)]


def _restacked(lines: list[Line]) -> list[Line]:
    """Column titles on lines of their own, then each row's cells likewise."""
    joined = _with_units(lines)
    shape = "".join(map(_kind, joined))
    for start in range(len(joined)):
        for width in range(MOST_COLUMNS, 2, -1):
            titles = shape[start : start + width]
            if titles.count("L") < 2 or set(titles) - set("LT"):
                continue
            end = start + width
            while _fits(shape[end : end + width], titles):
                end += width
            if end - start > 2 * width:
                rows = [_side_by_side(joined[at : at + width]) for at in range(start, end, width)]
                return joined[:start] + rows + _restacked(joined[end:])
    return lines


def _with_units(lines: list[Line]) -> list[Line]:
    """A column's title, with the unit in brackets that wrapped under it."""
    kept: list[Line] = []
    for line in lines:
        if kept and re.fullmatch(r"\([^()\d]+\)", line.text) and _kind(kept[-1]) == "L":
            kept[-1] = _with(kept[-1], kept[-1].cells[0], (*kept[-1].words, *line.words))
        else:
            kept.append(line)
    return kept


def _kind(line: Line) -> str:
    """L for a parameter's label, T for another title, F for a figure, W for a few words, else a dash."""
    passage = Passage.of(line)
    if len(line.cells) > 1 or len(passage) > 25:
        return "-"
    if any(not figure.weak for figure in figures_in(passage)):
        return "-" if passage.find("labels") else "F"
    title = passage.at("descriptive", 0) and passage[0].capital and len(passage) < 5
    if len(passage) == 1 and passage.at("column_head", 0) and not title:
        return "-"  # the title of all the values that follow
    return "L" if passage.at("labels", 0) else "T" if title else "W"


def _fits(cells: str, titles: str) -> bool:
    return len(cells) == len(titles) and all(
        c in ("F" if t == "L" else "FTW") for c, t in zip(cells, titles, strict=True)
    )


def _side_by_side(lines: list[Line]) -> Line:
    return replace(lines[0], cells=tuple(Cell(tuple(line.words), n, n + 0.5) for n, line in enumerate(lines)))
