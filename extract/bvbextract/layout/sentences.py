"""Running text -> sentences. Titles, list items and column heads are sentences too, though they have no full stop."""

import re
from itertools import pairwise

from bvbextract.language.dates import dates_in, is_date
from bvbextract.language.figures import figures_in
from bvbextract.language.labels import is_caption, numbering
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import is_misread_comma
from bvbextract.language.tokens import BULLET, Token
from bvbextract.language.vocabulary import vocabulary
from bvbextract.layout.lines import SCANNED_SLACK, set_apart
from bvbextract.words import Line

FULL_LINE = 0.6  # of the widest line: a shorter one was ended on purpose, not wrapped
LONGEST_GREETING = 4  # words
OPEN_FORMULA = re.compile(r"\( ?Ask[^)]{0,8}$")
CLOSED_FORMULA = re.compile(r"=.*\) ?/ ?Bid\w*$")


def paragraph_starts(lines: list[Line]) -> set[Line]:
    """The lines that are not the wrapped rest of the line above."""
    widths = sorted(_width(line) for line in lines if len(line.cells) == 1)
    widest = max(widths[:-1] if len(widths) > 8 else widths, default=0)  # one line may have escaped wrapping
    return set_apart(lines) | {
        line
        for above, line in pairwise(lines)
        if _width(above) <= FULL_LINE * widest or _resized(above, line) or _leaves_list(above, line)
    }


def _leaves_list(above: Line, line: Line) -> bool:
    slack = SCANNED_SLACK if line.words[0].method == "ocr" else 1
    outdented = line.cells[0].left < above.cells[0].left + slack
    return bool(BULLET.match(above.text)) and not line.words[0].line and outdented


def _width(line: Line) -> float:
    return line.cells[-1].right - line.cells[0].left


def _resized(above: Line, line: Line) -> bool:
    return line.words[0].method == "text" and abs(above.height - line.height) > 0.06 * line.height


def sentences_of(lines: list[Line], breaks: set[Line]) -> list[Passage]:
    lines = [line for line in lines if Passage.of(line)]
    passage, starts = Passage.of(*lines), list[bool]()
    for number, line in enumerate(lines):
        own, above = Passage.of(line), lines[number - 1].text if number else ""
        apart = line in breaks or bool(CLOSED_FORMULA.search(above) and line.words[0].text.istitle())
        greeted = apart and own[0].capital and above.endswith(",") and len(above.split()) <= LONGEST_GREETING
        opens = greeted or (
            not OPEN_FORMULA.search(above) and _opens_sentence(line, own, passage[len(starts) - 1], apart)
        )
        starts += [opens] + [False] * (len(own) - 1)
    within = {place for role in passage.find("role") for place in range(role.start + 1, role.end)}
    starts = [start and place not in within for place, start in enumerate(starts)]
    lemmas = [token.lemma.replace("(", "open") for token in passage]
    for index, token in enumerate(passage.part(1)):
        if lemmas[index] == "." and token.text.islower() and not token.opens_line and token.word.method == "text":
            lemmas[index] = ","  # of an abbreviation, or of an item's letter
        elif is_misread_comma(passage, index) or lemmas[index] + lemmas[index + 1] == ".,":  # a speck before a comma
            lemmas[index] = ","
        elif lemmas[index] == "," and _is_misread_stop(passage, index):
            lemmas[index] = "."
    spans = vocabulary().sentences(lemmas, starts)
    sentences: list[Passage] = []
    for sentence in (passage.part(start, end) for start, end in spans):
        answers = sentences and (_answers(sentences[-1], sentence) or _dates(sentences[-1], sentence))
        sentences.append(Passage([*sentences.pop(), *sentence]) if answers else sentence)
    return sentences


def _is_misread_stop(passage: Passage, index: int) -> bool:
    """A comma that OCR put before a capitalised word that is no name, such as "Not applicable" or "Obligations"."""
    after = passage[index + 1]
    opens = (passage.at(cue, index + 1) for cue in ("not_applicable", "topic", "note"))
    starts_line = after.opens_line and after.minor and not passage.at("role", index + 1)
    return after.word.method == "ocr" and after.text.istitle() and (starts_line or any(opens))


def _answers(heading: Passage, sentence: Passage) -> bool:
    """Whether a sentence is the value under a heading that names a parameter."""
    lead = numbering(heading)
    bare = heading[-1].kind == "word" and all(figure.weak or figure.start < lead for figure in figures_in(heading))
    next_item = numbering(sentence) or re.fullmatch(r"\d\d?\.", sentence.text)
    opens = any(figure.start == 0 for figure in figures_in(sentence)) and not next_item
    says_more = sentence.find("labels") or sentence[-1].text == ":"
    return bool(bare and heading.at("labels", lead) and opens and not says_more)


def _dates(heading: Passage, sentence: Passage) -> bool:
    """Whether a sentence is the date after "In force from", parted from it by a line or a colon read as a stop."""
    asks = any(cue.end >= len(heading) - 2 for cue in heading.find("start")) and not dates_in(heading)
    return asks and any(not date.start and date.end >= len(sentence) - 1 for date in dates_in(sentence))


def _opens_sentence(line: Line, own: Passage, before: Token, set_apart: bool) -> bool:
    if (own[0].opening_mark and own[0].capital) or (
        set_apart and own.at("note", 0) and own.plain(1) == ":" and len(own) == 2
    ):
        return True
    lead = numbering(own)
    label = own.at("labels", lead)
    bullet = BULLET.match(line.text)
    if ((label or (own[lead].capital and set_apart)) and (lead or bullet)) or (
        bullet and not figures_in(own) and own[0].text.islower()
    ):
        return True
    if (
        (before.minor and before.text.islower())
        or before.text in (",", "&", "=", "/", "(")
        or (before.text == ":" and not label)
    ):
        return False
    if set_apart and is_date(own):
        return True
    column_heads = len(own) > 1 and own.covered("column_head") >= {0, 1} | {len(own) - 1}
    ends_label = own.at("role", 0) and any(figure.unit != "bare" for figure in figures_in(own))
    is_key = not ends_label and any(own.at(cue, 0) for cue in ("descriptive", "role", "start"))
    keyed = is_key and any(token.text == ":" for token in own.part(0, 5))
    subtitle = own.at("start", 0) or own.at("start", 1)
    next_note = (lead > 1 and not before.text.islower()) or (own.at("note", 0) and ":" in own.part(0, 3).text)
    return own[lead].capital and (
        set_apart or bool(next_note or subtitle or keyed) or column_heads or (len(line.cells) > 1 and is_caption(own))
    )
