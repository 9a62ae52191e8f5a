"""The note that waives the ask while the issuer holds too few instruments."""

from bvbextract.language.figures import figures_in
from bvbextract.language.passage import Passage
from bvbextract.meaning.claims import Claim, claim_from, not_understood

FIELD = "ask_waiver_below"


def waiver_in(sentence: Passage, english: bool) -> list[Claim]:
    """The figure at which the ask lapses and the one at which it resumes are claims that check each other."""
    bounds = {mention.end for cue in ("below", "above") for mention in sentence.find(cue)}
    terms = sentence.covered("prose.min_term")  # as in "holding this capacity"
    holdings = [m for m in sentence.find("holding") if terms.isdisjoint(range(m.end, m.end + 2))]
    figures = [
        figure
        for figure in figures_in(sentence)
        if figure.unit in ("bare", "instruments") and not figure.weak
        if any(mention.start < figure.start + 12 for mention in holdings + sentence.find("lapses"))
    ]
    bounded = [figure for figure in figures if any(0 <= figure.start - end <= 3 for end in bounds)]
    about_issuer = any(token.lemma in ("emitent", "issuer") for token in sentence)
    if not bounded and not (figures and about_issuer and sentence.find("ask") and not sentence.find("bid")):
        return []
    if not bounded or (sentence.find("bid") and not sentence.find("ask")):
        return [not_understood(FIELD, sentence, "waives quotes in a way that was not understood")]
    return [claim_from(FIELD, figure, sentence, english) for figure in bounded]
