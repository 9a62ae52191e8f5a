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

# From the least to the most notable, which is painted on top.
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
    for each in sorted(passages, key=lambda each: list(LEGEND).index(each.paint)):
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
    pieces = re.findall(r"\s*\S+", line)
    keys, owners = list(map(_key, pieces)), list[Painted | None]([None] * len(pieces))
    for each in passages:
        matcher = SequenceMatcher(None, keys, list(map(_key, each.passage.text.split())), autojunk=False)
        start, _, size = matcher.find_longest_match()
        span = range(start, start + size) if size else range(len(pieces) if each.paint == "unknown" else 0)
        for index in span:
            owners[index] = each
    for owner, run in groupby(zip(pieces, owners, strict=True), key=lambda pair: pair[1]):
        yield "".join(piece for piece, _ in run), owner


def _key(word: str) -> str:
    return re.sub(r"\W", "", fold(word))
