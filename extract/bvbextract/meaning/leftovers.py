"""The words of a passage that neither what was read nor a known wording accounts for."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from spacy.matcher.levenshtein import levenshtein

from bvbextract.language.dates import dates_in, purpose
from bvbextract.language.figures import figures_in
from bvbextract.language.labels import numbering
from bvbextract.language.passage import Passage
from bvbextract.language.phrases import root, stem
from bvbextract.language.scopes import REGISTRY_CODE
from bvbextract.language.tokens import Token
from bvbextract.language.vocabulary import vocabulary
from bvbextract.language.wordings import Wording
from bvbextract.layout.footnotes import opening

PUNCTUATION = frozenset(".,;:()/=&")
ADDRESS = re.compile(r"@|www\.|://|\w\.(ro|com|org|eu|net|pdf|docx?)\b")
NUMERAL = re.compile(r"[ivxl]+|[a-z]")
LONGEST_NAMES = 8  # in capitals, a longer passage is a sentence


def leftovers(passage: Passage, wordings: Iterable[Wording], read: set[int]) -> list[Token]:
    """`read` are the places of the figures, conditions and names that were taken from it."""
    wordings = list(wordings)
    kinds = {kind for wording in wordings for kind in wording.shared}
    mentions = [mention for kind in kinds for mention in passage.wordings.get(kind, ())]
    own = {wording.kind for wording in wordings}  # a wording that is only used lends its words, and not its cues
    fitting = [m for m in mentions if m.name == "may" or (m.name != "never" and m.concept.partition(".")[0] in own)]
    phrased = read.union(*(mention.places for mention in fitting))
    taken = {
        place for concept in {c for wording in wordings for c in wording.takes} for place in _taken(passage, concept)
    }
    sides = _lone_sides(passage, read, phrased)
    barred = sides.union(*(m.places - read for m in mentions if m.name == "never"))
    known = phrased | taken | set(_numbers_of_items(passage))
    barred |= {figure.start for figure in figures_in(passage) if figure.number and not figure.weak} - known
    known |= passage.matched("side")
    return [
        token
        for place, token in enumerate(passage)
        if token.text not in PUNCTUATION
        if place in barred or not (place in known or _is_known(token, wordings, first=not place))
    ]


def may_bear(token: Token) -> bool:
    wordings = vocabulary().wordings
    return token.weighty or token.kind == "sign" or _is_word_of(token, [wordings["bearing"]])


def _is_known(token: Token, wordings: list[Wording], first: bool) -> bool:
    """A capitalised word that only resembles a known one may be a name."""
    if token.text.istitle() and not first and not token.opens_cell and len(token.text) > 2:
        return _is_word_of(replace(token, lemma=stem(token.plain)), wordings)
    return _is_word_of(token, wordings) or _is_misread(token, wordings)


def _numbers_of_items(passage: Passage) -> Iterator[int]:
    yield from range(opening(passage))
    for place in (n for n, token in enumerate(passage) if token.opens_line or passage.plain(n - 1) in (";", ":")):
        length = numbering(passage.part(place, place + 6)) if len(passage.plain(place)) <= 4 else 0
        yield from range(place, place + length) if passage.plain(place + length - 1) in (")", ".") else ()


def _is_word_of(token: Token, wordings: list[Wording]) -> bool:
    if token.kind == "code" and REGISTRY_CODE.fullmatch(token.text):
        return True
    return any(token.plain in w.words or token.lemma in w.stems or root(token.lemma) in w.roots for w in wordings)


def _is_misread(token: Token, wordings: list[Wording]) -> bool:
    """Whether OCR made this of a speck, or of a word that may stand here."""
    if token.word.method != "ocr" or token.weighty or any(map(str.isdigit, token.text)):
        return False
    if len(token.plain) <= 2:
        return True
    reach = 1 + (len(token.plain) > 6)
    near = (word for wording in wordings for word in wording.words if abs(len(word) - len(token.plain)) <= reach)
    negated = token.plain.startswith(("ne", "un", "non"))
    return not token.known and not negated and any(levenshtein(token.plain, word, reach) <= reach for word in near)


def _lone_sides(passage: Passage, read: set[int], phrased: set[int]) -> set[int]:
    """Words for one side of the market that have no match for the other."""
    buying, selling = (passage.matched(f"side.{side}") for side in ("buy", "sell"))
    paired = any(
        len(buying - known) == len(selling - known) for known in (read, phrased | passage.matched("side.both"))
    )
    return set() if paired else (buying | selling) - phrased - passage.matched("side.both")


def _taken(passage: Passage, concept: str) -> Iterator[int]:
    if concept == "references":
        yield from _references(passage)
    elif concept == "names":
        shouted = len(passage) > LONGEST_NAMES and passage.text.isupper()
        yield from (place for place in range(len(passage)) if not shouted and _is_in_name(passage, place))
    elif concept == "numbers":
        words = vocabulary()
        for place, token in enumerate(passage):
            if (
                token.kind not in ("word", "sign")
                or token.text in "%€"
                or token.plain in (*words.numbers, *words.months)
            ):
                yield place
        yield from _references(passage)
    elif concept == "addresses":
        yield from (place for place, token in enumerate(passage) if ADDRESS.search(token.word.text))
    else:
        yield from passage.matched(concept)


def _is_in_name(passage: Passage, place: int) -> bool:
    token = passage[place]
    if not token.capital or not place:
        goes_on = len(passage) == 1 or passage[1].capital or passage[1].kind != "word"
        return (
            token.capital and goes_on and (not may_bear(token) or (token.weighty and passage.part(1, 2).text.istitle()))
        )
    return not may_bear(token) or (passage[place - 1].capital and not passage.at("weekday", place))


def _references(passage: Passage) -> Iterator[int]:
    """The numbers and dates of laws, decisions and annexes."""
    for mention in passage.find("reference"):
        place = mention.end
        while place < len(passage) and (
            passage[place].kind != "word" or NUMERAL.fullmatch(passage.plain(place).strip("."))
        ):
            yield place
            place += 1
    for date in dates_in(passage):
        if (cue := purpose(passage, date)) and cue.concept in ("approval", "reference", "dated_otherwise"):
            yield from (*cue.places, *range(date.start, date.end))
