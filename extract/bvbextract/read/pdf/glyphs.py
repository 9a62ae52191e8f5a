"""A text layer's glyphs -> words."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from pdfplumber.utils.clustering import make_cluster_dict

from bvbextract.read.pdf.letters import GUESSED_SPACE
from bvbextract.words import Box, Word, superscript

MARK = re.compile(r"\(?(\d{1,2}|[a-z]|st|nd|rd|th|\*+)(,\d)*[),]?")
GAPS = {"": 0.17, GUESSED_SPACE: 0.12, " ": 0.03}  # in text heights: the least that parts words, by the space in it
LIGATURE = re.compile("[ﬀ-ﬆ]")
UNKNOWN = re.compile("[\ue000-\uf8ff\ufffd]")


class Glyph(NamedTuple):
    text: str
    box: Box
    space: str = ""  # the one that was drawn next, if any

    @property
    def height(self) -> float:
        return self.box[3] - self.box[1]


def without_spaces(glyphs: list[Glyph]) -> list[Glyph]:
    """A space belongs to the glyph drawn before it. Wherever else it lies, it is only padding."""
    return [
        Glyph(glyph.text, glyph.box, following.text) if following.text.isspace() else glyph
        for glyph, following in pairwise([*glyphs, *glyphs[-1:]])
        if glyph.text.strip()
    ]


def baselines(glyphs: list[Glyph]) -> list[list[Glyph]]:
    """Glyphs by baseline and from left to right, those struck twice for bold counted once."""
    tolerance = 0.13 * median(glyph.height for glyph in glyphs) if glyphs else 0
    level = make_cluster_dict([glyph.box[3] for glyph in glyphs], tolerance)
    glyphs = sorted(glyphs, key=lambda glyph: (level[glyph.box[3]], glyph.box[0]))
    return [_struck_once(list(line)) for _, line in groupby(glyphs, key=lambda glyph: level[glyph.box[3]])]


def overprinted(lines: list[list[Glyph]]) -> bool:
    """Whether a figure is printed over another, so that only the picture shows which one counts."""
    return any(
        glyph.text.isdigit() and before.text.isdigit() and glyph.box[0] < (before.box[0] + before.box[2]) / 2
        for line in lines
        for before, glyph in pairwise(line)
    )


def words_from(lines: list[list[Glyph]], page: int) -> tuple[Word, ...]:
    words = _with_subscripts([_word(run, page) for line in lines for run in _runs(line)])
    return tuple(
        replace(word, text=superscript(word.text), raised=True) if _is_mark(word, words) else word for word in words
    )


def _struck_once(line: list[Glyph]) -> list[Glyph]:
    kept: list[Glyph] = []
    for glyph in line:
        reach = 0.45 * (glyph.box[2] - glyph.box[0])
        overlaps = kept and glyph.box[0] - kept[-1].box[0] <= reach
        if not overlaps or all(other.text != glyph.text or glyph.box[0] - other.box[0] > reach for other in kept[-3:]):
            kept.append(glyph)
    return kept


def _runs(line: list[Glyph]) -> Iterator[list[Glyph]]:
    start = 0
    for index, ((_, before, space), (_, box, _)) in enumerate(pairwise(line), start=1):
        gap, step = box[0] - before[2], abs(box[3] - before[3])
        if gap > 0.01 or step:  # most glyphs touch, on one baseline
            height = max(before[3] - before[1], box[3] - box[1])
            if gap > GAPS.get(space, GAPS[" "]) * height or step > 0.18 * height:
                yield line[start:index]
                start = index
    yield line[start:]


def _word(run: list[Glyph], page: int) -> Word:
    letters, boxes, _ = zip(*run, strict=True)
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    if not (text := "".join(letters)).isascii():
        text = LIGATURE.sub(lambda ligature: unicodedata.normalize("NFKC", ligature[0]), text)
        text = unicodedata.normalize("NFC", UNKNOWN.sub("•", text))  # symbol fonts' bullets
    return Word(text, (lefts[0], min(tops), rights[-1], max(bottoms)), page)


def _with_subscripts(words: list[Word]) -> list[Word]:
    """Small letters that hang from the end of a word belong to it, and start no line of their own."""
    kept: list[Word] = []
    ends: dict[int, list[int]] = defaultdict(list)
    for word in words:  # by baseline, so a subscript comes after its word
        left, top, right, bottom = word.box
        edge = round(left)
        near = ends[edge - 1] + ends[edge] + ends[edge + 1] if word.text.isalpha() else []
        for index in near:
            base = kept[index].box
            if bottom - top < 0.9 * (base[3] - base[1]) and 0 < bottom - base[3] < 0.7 * (base[3] - base[1]):
                kept[index] = replace(kept[index], text=kept[index].text + word.text, box=(*base[:2], right, base[3]))
                break
        else:
            ends[round(right)].append(len(kept))
            kept.append(word)
    return kept


def _is_mark(word: Word, words: list[Word]) -> bool:
    if not MARK.fullmatch(word.text):
        return False
    left, top, right, bottom = word.box
    for other in words:
        height, rise = other.box[3] - other.box[1], other.box[3] - bottom
        if 0.18 * height < rise < 0.75 * height:
            gap, smaller = max(left - other.box[2], other.box[0] - right), bottom - top < 0.9 * height
            if gap < (0.6 if smaller else 0.1) * height:
                return True
    return False
