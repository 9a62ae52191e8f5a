"""Letterheads, footers and page numbers: taken out of the flow, since they may cut through a table or a sentence."""

import re
from collections import defaultdict
from itertools import pairwise

from bvbextract.language.figures import CURRENCIES, figures_in
from bvbextract.language.passage import Passage
from bvbextract.layout.lines import set_apart
from bvbextract.words import Line

EDGE = 4  # lines at a page's top and bottom among which furniture repeats
ADDRESS = re.compile(r"@\w|\+\s?40|\(?\b0\d\d\)?[ .-]\d{3}[ .-]?\d\d|\bJ\s?\d\d/\d+/|\bCP \d{6}|C\.U\.[I1l]")
PAGE_NUMBER = re.compile(r"[-– ]*(\d{1,2})(?: ?(?:/|din|of) ?\d{1,2})?[-– ]*")


def without_furniture(pages: list[list[Line]]) -> list[Line]:
    places: dict[str, set[int]] = defaultdict(set)
    for lines in pages:
        for line in lines[:EDGE] + lines[-EDGE:]:
            places[_pattern(line)].add(line.page)
    kept = []
    for lines in pages:
        doomed: list[bool] = []
        apart = set_apart(lines)
        for index, line in enumerate(lines):
            in_footer = bool(index) and doomed[-1] and line not in apart and bool(ADDRESS.search(lines[index - 1].text))
            repeated = len(places[_pattern(line)]) > 1
            wraps = any(_runs_on(*pair, apart) for pair in pairwise(lines[max(index - 1, 0) : index + 2]))
            heads_pages = repeated and not index  # what follows it goes on from the page before
            doomed.append((heads_pages or not wraps) and _is_furniture(line, repeated, in_footer))
        kept += [line for n, line in enumerate(lines) if not doomed[n] and not _is_page_number(n, lines, doomed)]
    return kept


def _runs_on(above: Line, line: Line, apart: set[Line]) -> bool:
    """Whether two lines are of one sentence."""
    first, before = line.words[0].text, Passage.of(above)
    unfinished = bool(before) and ((before[-1].minor and before[-1].text.islower()) or before[-1].text == ",")
    unfinished &= not Passage.of(line).at("furniture", 0)
    closes = line.text.endswith(".") and not above.text.endswith(".") and not first[0].isupper()
    return line not in apart and (unfinished or closes or (first.rstrip(",.").isalpha() and first.islower()))


def _pattern(line: Line) -> str:
    return re.sub(r"\b\d\b", "", line.text) if len(line.words) > 3 else line.text


def _is_furniture(line: Line, repeated: bool, in_footer: bool) -> bool:
    passage = Passage.of(line)
    if not passage:
        return True
    figures = [figure for figure in figures_in(passage) if not figure.weak]
    telling = ("labels", "start", "symbol", "issuer", "instrument_type", "maturity", "role")
    if any(figure.unit not in ("bare", *CURRENCIES) for figure in figures) or passage.covered(
        *telling
    ) - passage.covered("furniture"):
        return False
    wrapped = line.text.islower() and all(token.kind == "word" for token in passage) and not passage.find("furniture")
    if repeated and (len(passage) > 3 or not figures) and not (line.ruled and figures) and not wrapped:
        return True
    if in_footer and re.search(r"\d{5}|\d[., ]\d{3}[., ]\d", line.text):
        return True
    opens = passage.at("furniture", 0) or passage.plain(1) == ":"
    marks = len(passage.distinct("furniture")) + len(ADDRESS.findall(line.text))
    in_sentence = passage.find("statement") or passage.find("topic") or (passage[-1].text == ":" and marks < 3)
    return not in_sentence and marks >= (1 if opens and (figures or len(passage) < 7) else 2)


def _is_page_number(index: int, lines: list[Line], doomed: list[bool]) -> bool:
    line = lines[index]
    found = PAGE_NUMBER.fullmatch(line.text)
    if not found or int(found[1]) != line.page:
        return False
    if line.words[0].line:  # in a text file, a lone digit away from any footer may be a value
        return not line.text.isdigit() or any(doomed[max(index - 1, 0) : index + 2])
    return all(doomed[:index]) or all(doomed[index + 1 :])
