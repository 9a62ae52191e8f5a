"""Whether a text layer holds language, or the nonsense of a font with a wrong Unicode map."""

import re

from bvbextract.language.phrases import stem
from bvbextract.language.vocabulary import vocabulary
from bvbextract.words import Page
from bvbschemas.text import fold

FEWEST_WORDS = 5  # fewer are a stamp or a page number on what may be a picture


def is_legible(page: Page) -> bool:
    text = fold(" ".join(word.text for word in page.words))
    words = re.findall("[a-z]{2,}", text)
    known = sum(word in vocabulary().stop_words or stem(word) in vocabulary().stems for word in words)
    if len(words) >= FEWEST_WORDS and known >= 0.15 * len(words):
        return True
    if sum(bool(re.fullmatch(r"\d[\d.,]*%?", word.text)) for word in page.words) > max(
        0.3 * len(page.words), FEWEST_WORDS
    ):
        return True  # the rest of a long table
    # Another language has vowels in nearly every word; shuffled letters do not.
    sayable = [word for word in words if re.search("[aeiouy]", word) and not re.search("[^aeiouy]{5}", word)]
    return len(words) >= FEWEST_WORDS and len("".join(sayable)) > 0.9 * len("".join(words)) > 0.4 * len(text)
