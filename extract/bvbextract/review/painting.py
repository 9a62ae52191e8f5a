"""A source with its passages painted by outcome, and a numbered mark wherever a value or a doubt points."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import groupby

from bvbschemas.evidence import Evidence, Passage
from bvbschemas.sheet import Sheet
from bvbschemas.text import fold

LEGEND = {
    "used": "read",
    "standard": "standard clause",
    "harmless": "harmless",
    "remembered": "called harmless",
    "accepted": "decided on",
    "unknown": "not understood",
}


@dataclass(frozen=True)
class Painted:
    passage: Passage
    paint: str

    @property
    def title(self) -> str:
        detail = self.passage.field or self.passage.kind
        return LEGEND[self.paint] + (f": {detail.replace('_', ' ')}" if detail else "")


@dataclass(frozen=True)
class Line:
    runs: list[tuple[str, Painted | None]]
    marks: list[Evidence]


def painted(sheet: Sheet) -> list[Painted]:
    """In the document's order."""
    settled = {each.field for each in sheet.decisions} - {each.field for each in sheet.findings}
    return [
        Painted(each, "accepted" if each.outcome == "unknown" and each.field in settled else each.outcome)
        for each in sheet.passages
    ]


def painted_lines(lines: Sequence[str], passages: list[Painted], marks: Sequence[Evidence]) -> list[Line]:
    on_line, marked = defaultdict(list), defaultdict(list)
    for each in passages:
        for line in {place.line for place in each.passage.places}:
            on_line[line].append(each)
    for mark in marks:
        marked[mark.line].append(mark)
    return [Line(list(_runs(text, on_line[number])), marked[number]) for number, text in enumerate(lines, 1)]


def _runs(line: str, passages: list[Painted]) -> Iterator[tuple[str, Painted | None]]:
    """A line may be a whole paragraph, so each passage gets its own words of it."""
    if len(passages) < 2:
        yield line, passages[0] if passages and line.strip() else None
        return
    pieces = re.findall(r"\s*[|│]?\s*\S+", line)  # a cell's border goes with the word after it
    owners = list[Painted | None]([None] * len(pieces))
    for each in sorted(passages, key=lambda each: -len(each.passage.text)):
        free = [None if owner else _key(piece) for piece, owner in zip(pieces, owners, strict=True)]
        matcher = SequenceMatcher[str | None](None, free, list(map(_key, each.passage.text.split())), autojunk=False)
        is_all_here = len({place.line for place in each.passage.places}) == 1
        blocks = matcher.get_matching_blocks() if is_all_here else [matcher.find_longest_match()]
        own = [index for start, _, size in blocks for index in range(start, start + size)]
        for index in own or range(len(pieces) if each.paint == "unknown" else 0):
            owners[index] = each
    for owner, run in groupby(zip(pieces, owners, strict=True), key=lambda pair: pair[1]):
        yield "".join(piece for piece, _ in run), owner


def _key(word: str) -> str:
    return re.sub(r"\W", "", fold(word))
