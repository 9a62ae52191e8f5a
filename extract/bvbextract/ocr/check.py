"""The second reading: which words need one, and how the two readings of a line are laid side by side."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, groupby, pairwise
from math import inf

from bvbextract.ocr import rapid
from bvbextract.ocr.ink import LETTER, Blot, around, framed
from bvbextract.ocr.lines import Line
from bvbextract.ocr.marks import may_end_in_a_mark
from bvbextract.ocr.token import Token
from bvbextract.ocr.weigh import Readings, Verdict, gist, weigh

SPACE = 0.45 * LETTER  # the least gap that surely parts two words
CONFIDENT = 0.88
PLAIN_WORD = re.compile(r"\(?[^\W\d_]+(-[^\W\d_]+)?[).,:;]*")
VIEWS = ((0.85, 0), (1.2, 6))  # stretch, and margin above and below


@dataclass(frozen=True)
class Checked:
    left: float
    right: float
    verdict: Verdict


def checked(line: Line, tokens: list[Token], known: set[str]) -> Iterator[Checked]:
    """A line's words. `known` gathers the page's plain words that both readers agree on, so each is checked once."""
    tokens = sorted(tokens + _missed(line, tokens), key=lambda token: token.left + token.right)
    doubted = [_needs_check(token, line, known) for token in tokens]
    in_context = [any(doubted[max(0, place - 1) : place + 2]) for place in range(len(tokens))]
    edges = [0.0, *(_edge(line, *pair) for pair in pairwise(tokens)), float(line.box.width)]
    edges.sort()
    for again, places in groupby(range(len(tokens)), in_context.__getitem__):
        run = list(places)
        first, end = run[0], run[-1] + 1
        if again:
            yield from _read_again(line, tokens[first:end], edges[first : end + 1], known)
        else:
            yield from (Checked(token.left, token.right, Verdict(token.text)) for token in tokens[first:end])


def _edge(line: Line, one: Token, other: Token) -> float:
    """Where two words part: in the widest gap near where the reader said, as its boxes are rough."""
    low, high = sorted((one.right, other.left))
    reached = accumulate((glyph.right for glyph in line.glyphs), max)
    gaps = [(glyph.left - end, (glyph.left + end) / 2) for end, glyph in zip(reached, line.glyphs[1:], strict=False)]
    near = [(width, middle) for width, middle in gaps if width > 0 and low - LETTER / 2 < middle < high + LETTER / 2]
    return max(near)[1] if near else (low + high) / 2


def _missed(line: Line, tokens: list[Token]) -> list[Token]:
    """An empty token for each word of ink that the first reader passed over."""
    boxes = [around(word) for word in _ink_words(line.glyphs)]
    lost = [box for box in boxes if not any(token.left < box.right and box.left < token.right for token in tokens)]
    return [Token("", box.left, box.right, 0) for box in lost]


def _ink_words(glyphs: list[Blot]) -> list[list[Blot]]:
    words: list[list[Blot]] = []
    for glyph in glyphs:
        if not words or glyph.left - around(words[-1]).right > SPACE:
            words.append([])
        words[-1].append(glyph)
    return words


def _glyphs_between(line: Line, left: float, right: float) -> list[Blot]:
    return [glyph for glyph in line.glyphs if left <= (glyph.left + glyph.right) / 2 <= right]


def _needs_check(token: Token, line: Line, known: set[str]) -> bool:
    if not PLAIN_WORD.fullmatch(token.text) or token.text.isupper():
        return True
    words = _ink_words(_glyphs_between(line, token.left, token.right))
    if len(words) > 1 and min(around(word).width for word in (words[0], words[-1])) < 1.2 * LETTER:
        return True  # its box may have swallowed a lone digit
    if len(token.text) > 1 and gist(token.text) in known:
        return False
    return token.confidence < CONFIDENT or not token.text.islower()


def _read_again(line: Line, tokens: list[Token], edges: list[float], known: set[str]) -> Iterator[Checked]:
    start = max(0, round(edges[0]))
    crop = line.picture[:, start : max(start + 1, round(edges[-1]))]

    @cache
    def view(stretch: float, margin: int) -> rapid.Strip:
        return rapid.look(framed(crop, 0, margin), stretch).moved(start)

    def readings(left: float, right: float) -> Iterator[Readings]:
        return (view(*setting).between(left, right).readings() for setting in VIEWS)

    for (first, left), (end, right) in pairwise(_shared_spaces(edges, view(*VIEWS[0]).tokens())):
        group = tokens[first:end]
        text = " ".join(token.text for token in group).strip()
        glyphs = _glyphs_between(line, edges[first], edges[end])
        overhangs = bool(glyphs) and may_end_in_a_mark(line.picture, glyphs)
        verdict = weigh(text, readings(left, right), overhangs)
        if not verdict.rivals and gist(verdict.text) == gist(text):
            known.add(gist(text))
        yield Checked(group[0].left, group[-1].right, verdict)


def _shared_spaces(edges: list[float], seen: list[Token]) -> list[tuple[int, float]]:
    """The first reader's edges at which the second has a space too: their numbers, and where the second has them."""
    cuts = [(0, -inf)]
    for start, end in zip([-inf, *(word.right for word in seen)], [*(word.left for word in seen), inf], strict=True):
        within = [(number, edge) for number, edge in enumerate(edges[1:-1], 1) if start < edge < end]
        cuts += [(within[0][0], (start + end) / 2)] if len(within) == 1 and end - start < 2 * LETTER else within
    return [*cuts, (len(edges) - 1, inf)]
