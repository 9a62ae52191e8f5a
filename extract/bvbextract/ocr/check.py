"""The second reading: which words need one, and how the two readings of a line are laid side by side."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby, pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from bvbextract.ocr import rapid
from bvbextract.ocr.ink import LETTER, Blot, Pixels, around, framed, ink_of, resized
from bvbextract.ocr.lines import Line
from bvbextract.ocr.marks import may_end_in_a_mark
from bvbextract.ocr.token import Token
from bvbextract.ocr.weigh import Readings, Verdict, gist, weigh

SPACE = 0.45 * LETTER  # the least gap that surely parts two words
CONFIDENT = 0.88  # a plain word read with less is read again
DOUBTFUL = 0.5
PLAIN_WORD = re.compile(r"\(?[^\W\d_]+(-[^\W\d_]+)?[).,:;]*")
LONE_LETTER = re.compile(r"\(?[^ao][).,:;]*")  # it is no word, so it may be a digit
NARROW, WIDE = 0.85, 1.2  # how RapidOCR's two views are stretched
LARGER = 1.5
FIGURE = re.compile(r"\d[\d.,]* ?%?")

Reader = Callable[[Pixels], list[Token]]


class Checked(NamedTuple):
    left: float  # in the line's picture
    right: float
    verdict: Verdict


def checked(line: Line, tokens: list[Token], known: set[str], reread: Reader | None) -> Iterator[Checked]:
    """A line's words. `known` gathers the page's plain words that both readers agree on, so each is checked once.

    `reread` is the first reader, if it is not RapidOCR itself.
    """
    tokens = sorted(tokens + _missed(line, tokens), key=lambda token: token.middle)
    edges = _edges(line, tokens)
    doubted = {place for place, token in enumerate(tokens) if _needs_check(token, line, known)}
    figures = {place for place in doubted if _may_be_a_figure(tokens[place])}
    # A figure brings its unit, and a short word before it. Alone, a 1 might be an l.
    doubted |= {place + 1 for place in figures} | {place - 1 for place in figures if len(tokens[place - 1].text) < 4}
    # The box of the word before a doubtful symbol may have swallowed its first letters.
    doubted |= {place - 1 for place, token in enumerate(tokens) if token.text.isupper() and token.confidence < DOUBTFUL}
    for again, places in groupby(range(len(tokens)), doubted.__contains__):
        run = list(places)
        first, end = run[0], run[-1] + 1
        if again:
            yield from _read_again(line, tokens[first:end], edges[first : end + 1], known, reread)
        else:
            yield from (Checked(token.left, token.right, Verdict(token.text)) for token in tokens[first:end])


def _missed(line: Line, tokens: list[Token]) -> list[Token]:
    """An empty token for each word of ink that the first reader passed over."""
    words = _ink_words(line.glyphs)
    lost = [word for word in words if not any(token.left < word.right and word.left < token.right for token in tokens)]
    return [Token("", word.left, word.right, 0) for word in lost]


def _edges(line: Line, tokens: list[Token]) -> list[float]:
    """Where the words part: in the widest gap near where the reader said, as its boxes are rough."""
    inked = np.flatnonzero(ink_of(line.picture).any(axis=0)).tolist()
    gaps = [(end - start, (start + end) / 2) for start, end in pairwise(inked) if end - start > 1]
    edges = [0.0]
    for one, other in pairwise(tokens):
        low, high = sorted((one.right, other.left))
        low, high = max(low - LETTER / 2, one.middle), min(high + LETTER / 2, other.middle)
        edges.append(max((gap for gap in gaps if low < gap[1] < high), default=(0, (low + high) / 2))[1])
    return sorted([*edges, line.box.width])


def _ink_words(glyphs: list[Blot]) -> list[Blot]:
    words: list[Blot] = []
    for glyph in glyphs:
        words.append(around([words.pop(), glyph]) if words and glyph.left - words[-1].right <= SPACE else glyph)
    return words


def _glyphs_between(line: Line, left: float, right: float) -> list[Blot]:
    return [glyph for glyph in line.glyphs if 2 * left <= glyph.left + glyph.right <= 2 * right]


def _needs_check(token: Token, line: Line, known: set[str]) -> bool:
    if not PLAIN_WORD.fullmatch(token.text) or token.text.isupper() or LONE_LETTER.fullmatch(token.text):
        return True
    words = _ink_words(_glyphs_between(line, token.left, token.right))
    if len(words) > 1 and min(words[0].width, words[-1].width) < 1.2 * LETTER:
        return True  # its box may have swallowed a lone digit
    if len(token.text) > 1 and token.text in known:
        return False
    return token.confidence < CONFIDENT or not token.text.islower()


def _may_be_a_figure(token: Token) -> bool:
    return len(token.text) < 3 or any(map(str.isdecimal, token.text))


def _read_again(
    line: Line, tokens: list[Token], edges: list[float], known: set[str], reread: Reader | None
) -> Iterator[Checked]:
    strip = _look(line, edges[0], edges[-1], NARROW)
    for (first, left), (end, right) in pairwise(_shared_spaces(edges, strip.tokens())):
        text = " ".join(token.text for token in tokens[first:end]).strip()
        glyphs = _glyphs_between(line, edges[first], edges[end])
        overhangs = bool(glyphs) and may_end_in_a_mark(line.picture, glyphs)
        views = partial(_views, strip.between(left, right), line, edges[first], edges[end])
        verdict = weigh(text, views(), overhangs)
        if reread and verdict.rivals == (text,) and FIGURE.fullmatch(text) and FIGURE.fullmatch(verdict.text):
            # The first reader may take back a number that is disputed, on seeing it alone and larger.
            crop = resized(_crop(line, edges[first], edges[end]), LARGER, LARGER)
            if gist(second := " ".join(token.text for token in reread(crop))) == gist(verdict.text):
                verdict = weigh(second, views(), overhangs)
        if verdict == Verdict(text):
            known.add(text)
        yield Checked(tokens[first].left, tokens[end - 1].right, verdict)


def _views(in_context: rapid.Strip, line: Line, left: float, right: float) -> Iterator[Readings]:
    """A word among its neighbours; then, if asked for, alone and at another scale."""
    yield in_context.readings()
    yield _look(line, left, right, WIDE, margin=LETTER // 4).readings()


def _look(line: Line, left: float, right: float, stretch: float, margin: int = 0) -> rapid.Strip:
    return rapid.look(framed(_crop(line, left, right), 0, margin), stretch).moved(_start(line, left))


def _crop(line: Line, left: float, right: float) -> Pixels:
    start = _start(line, left)
    return line.picture[:, start : max(start + 1, round(right))]


def _start(line: Line, left: float) -> int:
    return min(max(0, round(left)), line.box.width - 1)


def _shared_spaces(edges: list[float], seen: list[Token]) -> list[tuple[int, float]]:
    """The first reader's edges at which the second has a space too: their numbers, and where the second has them."""
    cuts = [(0, -inf)]
    for start, end in zip([-inf, *(word.right for word in seen)], [*(word.left for word in seen), inf], strict=True):
        within = [(number, edge) for number, edge in enumerate(edges[1:-1], 1) if start < edge < end]
        cuts += [(within[0][0], (start + end) / 2)] if len(within) == 1 and end - start < 2 * LETTER else within
    return [*cuts, (len(edges) - 1, inf)]
