"""One PDF page's own text and rules, stood upright."""

import re
from collections import Counter
from collections.abc import Callable

from bvbextract.grid import cells_between
from bvbextract.read.pdf.accents import with_accents
from bvbextract.read.pdf.drawing import Drawing, holds
from bvbextract.read.pdf.glyphs import Glyph, baselines, overprinted, without_spaces, words_from
from bvbextract.read.pdf.letters import Letter
from bvbextract.read.pdf.markup import Markup
from bvbextract.read.pdf.strokes import struck_out
from bvbextract.words import COMMENT, STRUCK, Box, Page, Revision, Word
from bvbschemas.sheet import PageView

THIN = 3  # points: a filled rectangle no thicker is a rule
SLANT = 12  # points by which a line through words may rise
UNMAPPED = "[\ufffd\x00-\x08\x0e-\x1f\ue000-\uf8ff]"
# A lone unmapped glyph before a space or a letter is a bullet or a diacritic; any other may hide a figure.
GARBLED = re.compile(rf"(?<!^){UNMAPPED}({UNMAPPED}{{2}}|[.,]?[\d%])|\d[.,]?{UNMAPPED}")


def read_layer(drawing: Drawing, markup: Markup, number: int) -> tuple[Page, bool]:
    """The page, and whether its words can be trusted to be what it shows."""
    letters = [letter for letter in drawing.letters if _shows(letter, drawing)]
    direction = Counter(letter.direction for letter in letters).most_common(1)[0][0] if letters else 0
    view, upright = _stand_upright(drawing, number, -direction % 360)
    glyphs = [Glyph(letter.text, upright(letter.box)) for letter in letters if letter.direction == direction]
    rules = [upright(box) for box in drawing.edges + drawing.fills if _is_rule(box)]
    flat = [box for box in map(upright, drawing.lines + markup.lines) if box[3] - box[1] < SLANT]
    strokes = [*rules, *flat, *map(upright, markup.strokes)]
    standing, struck, striking = struck_out(with_accents(without_spaces(glyphs)), strokes)
    lines = baselines(standing)
    revisions = [Revision(STRUCK, words_from([line], number)) for line in baselines(struck)]
    if not glyphs:  # a scan, whose words are not known yet
        revisions += [Revision(STRUCK, (Word("…", box, number),)) for box in markup.strokes]
    for said, box in markup.comments:
        revisions.append(Revision(COMMENT, tuple(Word(word, upright(box), number) for word in said.split())))
    cells = cells_between([rule for rule in rules if rule not in striking])
    crosswise = direction % 90 or any(letter.text == "%" and letter.direction != direction for letter in letters)
    differs = drawing.hides_text or markup.typed or crosswise or overprinted(lines) or any(map(_garbled, lines))
    return Page(view, words_from(lines, number), cells, revisions=tuple(revisions)), bool(lines) and not differs


def _stand_upright(drawing: Drawing, number: int, turn: int) -> tuple[PageView, Callable[[Box], Box]]:
    width, height = drawing.width, drawing.height

    def upright(box: Box) -> Box:
        left, top, right, bottom = box
        if turn == 90:
            return top, width - right, bottom, width - left
        if turn == 180:
            return width - right, height - bottom, width - left, height - top
        if turn == 270:
            return height - bottom, left, height - top, right
        return box

    across, down = (height, width) if turn % 180 else (width, height)
    return PageView(page=number, width=round(across, 2), height=round(down, 2), turned=turn), upright


def _shows(letter: Letter, drawing: Drawing) -> bool:
    left, top, right, bottom = letter.box
    x, y = (left + right) / 2, (top + bottom) / 2
    if not (0 <= x <= drawing.width and 0 <= y <= drawing.height) or (right - left < 1.5 and bottom - top < 1.5):
        return False
    return not letter.white or any(holds(box, letter.box) for box in drawing.fills + drawing.pictures)


def _garbled(line: list[Glyph]) -> bool:
    return bool(GARBLED.search("".join(glyph.text[:1] + glyph.space for glyph in line)))


def _is_rule(box: Box) -> bool:
    short, long = sorted((box[2] - box[0], box[3] - box[1]))
    return short <= THIN < long
