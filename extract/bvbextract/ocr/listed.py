"""Scanned symbols, spelled as the exchange or the library spells them: many fonts draw O as 0 and I as 1."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import cache, lru_cache
from importlib.resources import files

from bvbextract.words import Page, Word

ALIKE = str.maketrans("01", "OI")
# A letter that is no lookalike keeps figures out.
SYMBOL = re.compile(r"\b(?=[A-Z0-9]*[A-HJ-NP-Z])[A-Z0-9]{2,}\b")


def respelled(page: Page, in_library: frozenset[str]) -> Page:
    if page.view.method != "ocr":
        return page
    spellings = _spellings(in_library)
    notices = list(page.notices)

    def spelled(text: str) -> str:
        return SYMBOL.sub(lambda found: spellings.get(found[0].translate(ALIKE), found[0]), text)

    def mended(word: Word) -> Word:
        for read in SYMBOL.findall(" ".join((word.text, *word.rivals))):
            if (known := spelled(read)) != read and known in SYMBOL.findall(spelled(word.text)):
                where = "in the library" if known in in_library else "listed at BVB"
                notices.append(f"The scan may read {read}. It was taken for {known}, a symbol {where}.")
        text = spelled(word.text)
        return replace(word, text=text, rivals=tuple(rival for rival in map(spelled, word.rivals) if rival != text))

    words = tuple(map(mended, page.words))
    return replace(page, words=words, notices=tuple(dict.fromkeys(notices)))


@cache
def listed() -> frozenset[str]:
    text = files(__package__).joinpath("listed_symbols.txt").read_text("utf-8")
    return frozenset(re.sub("#.*", "", text).split())


@lru_cache(maxsize=1)
def _spellings(in_library: frozenset[str]) -> dict[str, str]:
    """Known symbols by their shape. Where two have the same shape, neither settles anything."""
    alike = defaultdict(list)
    for symbol in listed() | in_library:
        alike[symbol.translate(ALIKE)].append(symbol)
    return {shape: symbols[0] for shape, symbols in alike.items() if len(symbols) == 1}
