"""The spread's formula, which decides its unit."""

import re

from bvbextract.language.passage import Passage
from bvbextract.meaning.claims import Claim, Formula, not_understood
from bvbschemas.text import fold

# Subscripts and OCR leave all sorts after "Ask" and "Bid", so only their starts count.
TERM = re.compile(
    r"(?P<A>a[s5]k[^\W\d]*(?:\d\b)?|vanzare|sell|offer|pv\b)"
    r"|(?P<B>[b8][i1l!]d[^\W\d]*(?:\d\b)?|\b\w?idm\w*|cumparare|buy|pc\b)|(?P<M>mid\w*|medi\w+|average|ref\w*)"
    r"|(?P<end>unde\b|where\b|in care\b|=|;)|(?P<number>\d+(?:[.,]\d+)?)|(?P<sign>[/+÷])|(?P<word>[^\W\d_]+)"
)
FILLER = re.compile(r"pret\w*|price|ordin\w*|best|frac|times|cdot|text|left|right|divided|impartit\w*|.{1,3}")


def formula_in(sentence: Passage) -> Formula | Claim | None:
    """Judged by the order of its terms: ask, bid, bid is a share of the bid; ask, bid alone is a price."""
    text = fold(sentence.text)
    start = re.search(
        r"=|(?=[\[({]+\s*a[s5]k\w*\W{0,3}\w{0,3}\W{0,3}[-–—−])|(?=\bask\w*\s*(?:[–—−]|minus| - )\s*bid)", text
    )
    if not start or not (_names_spread(sentence) or re.match(r"\W*a[s5]k", text[start.end() :])):
        return None
    terms, extras = _terms(text[start.end() :].replace("minus", "-"))
    scanned = sentence[0].word.method == "ocr"
    if (terms == "ABB" and (scanned or extras <= {"/", "÷", "100"})) or (terms, extras) == ("AB", {"/", "1", "100"}):
        return Formula("percent_of_bid", sentence)
    if terms == "AB" and not extras:
        return None if start[0] != "=" and "%" in text else Formula("price", sentence)
    if not terms and not re.search(r"/|\s[-–—−]\s", text[start.end() :]):
        return None
    return not_understood("max_spread", sentence, "has a formula other than (ask − bid) / bid or ask − bid")


def _names_spread(sentence: Passage) -> bool:
    """Whether it is the spread that the sentence defines, and not one of its terms."""
    equals = next((index for index, token in enumerate(sentence) if token.text == "="), len(sentence))
    return any(mention.start < equals for mention in sentence.find("labels.max_spread"))


def _terms(text: str) -> tuple[str, set[str]]:
    terms, extras = "", set[str]()
    for found in TERM.finditer(text):
        kind = found.lastgroup or ""
        if found[0] == "=" and terms == "A":  # a minus, as OCR may read it
            continue
        if found[0] == "=" and terms:  # "Bid =" opens the definitions
            return terms[:-1], extras
        if kind == "end" or (kind == "word" and not FILLER.fullmatch(found[0])):
            break
        if kind in ("number", "sign"):
            extras.add(found[0])
        elif kind in ("A", "B", "M"):
            terms += kind
        if found[0] == "100" and terms and not re.match(r"\W*[/*x×]\s*\(?\d|\s*/", text[found.end() :]):
            break
    return terms, extras
