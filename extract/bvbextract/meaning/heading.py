"""Whom and what a sheet is for."""

from dataclasses import dataclass

from bvbextract.language.names import Name
from bvbextract.language.parties import addressee_in, firms_in, issuer_in, product_in
from bvbextract.language.passage import Passage
from bvbextract.layout.outline import Outline
from bvbextract.meaning.harmless import harmless_kind
from bvbextract.meaning.symbols import Listed, symbols_in

Classed = tuple[str, Passage]


@dataclass(frozen=True)
class Heading:
    sentences: list[Passage]
    role: Classed | None
    instrument_type: Classed | None
    firms: list[Name]
    issuer: Name | None
    product: Name | None
    lists: list[Listed]  # of symbols
    garbled: list[Passage]  # where symbols stand that could not be made out

    @property
    def names(self) -> list[Name]:
        return [*self.firms, *filter(None, (self.issuer, self.product))]

    @property
    def symbols(self) -> tuple[str, ...]:
        """A futures product's root is no series."""
        symbols = (symbol for listed, _ in self.lists for symbol in listed)
        return tuple(dict.fromkeys(symbol for symbol in symbols if not self.product or not symbol.isalpha()))


def heading_of(outline: Outline) -> Heading:
    sentences = [sentence for sentence in outline.heading if _may_name(sentence)]
    issuer = issuer_in(sentences)
    firms = firms_in(sentences, issuer) or addressee_in(outline.heading)
    names = [*firms, *filter(None, [issuer])]
    role, kind = (_classed(concept, sentences, outline.whole, names) for concept in ("role", "instrument_type"))
    product = product_in(sentences or outline.sentences, names) if kind and kind[0] == "future" else None
    lists, garbled = symbols_in(sentences, [*names, *filter(None, [product])], firms)
    return Heading(sentences, role, kind, firms, issuer, product, lists, garbled)


def _may_name(sentence: Passage) -> bool:
    """A contact line or a letterhead is full of capitals, and names no party."""
    cued = sentence.covered("role", "symbol", "issuer", "instrument_type") or sentence.at("participant", 0)
    return bool(cued) or not harmless_kind(sentence)


def _classed(concept: str, sentences: list[Passage], whole: Passage, names: list[Name]) -> Classed | None:
    """The title's word for the role or the kind of instrument, else the first anywhere."""
    titles = sorted(sentences, key=lambda sentence: not sentence.find("role"))
    found = [
        (sentence, mention)
        for sentence in [*titles, whole]
        for mention in sentence.distinct(concept)
        if not any(name.holds(sentence, mention.start) for name in names)
        if sentence.plain(mention.start) != "share"  # of the session, or of the market
    ]
    fuller = [place for place in found if place[1].concept == "role.issuer_market_maker" and place[0] in titles]
    return next(
        ((mention.name, sentence.part(mention.start, mention.end)) for sentence, mention in fuller or found), None
    )
