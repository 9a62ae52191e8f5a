"""Which sentences are the footnote of which mark."""

import re
from functools import lru_cache

from bvbextract.language.labels import numbering
from bvbextract.language.passage import Passage


def footnote_marks(sentences: list[Passage]) -> dict[Passage, str]:
    """A footnote runs on through the sentences of its paragraph."""
    marks: dict[Passage, str] = {}
    mark, started = "", False
    for sentence in sentences:
        if own := _opening_mark(sentence):
            mark = own
        elif started and sentence[0].opens_line:
            mark = ""
        started = len(sentence) > opening(sentence)
        marks |= {sentence: mark} if mark else {}
    return marks


@lru_cache(maxsize=64)
def opening(sentence: Passage) -> int:
    """How many tokens a leading "Note 2:", "3." or "b)" takes."""
    if not sentence.at("note", 0) and not (sentence.plain(0) in ("art", "article") and sentence.plain(2) in (".", "")):
        alone = len(sentence) <= 3 and re.fullmatch(r"\(?(\d\d?|[a-z]|[IVX]{1,4})[.)]?", sentence.text)
        return len(sentence) if alone else numbering(sentence)
    index = 1 + (sentence.plain(1) == "(")
    index += bool(re.fullmatch(r"\d\d?", sentence.plain(index)))
    while sentence.plain(index) in (":", ".", ")"):
        index += 1
    return index + numbering(sentence.part(index))


def _opening_mark(sentence: Passage) -> str:
    lead = sentence.part(0, opening(sentence))
    digits = [token.text for token in lead if token.text.isdigit()]
    return sentence[0].opening_mark or next(iter([*lead.marks, *digits]), "")
