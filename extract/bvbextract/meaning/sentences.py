"""A sentence -> claims and terms: a title, a note under a table, or one of a circular that has no table at all."""

from dataclasses import dataclass, replace

from bvbextract.language.conditions import Condition
from bvbextract.language.factors import with_factors
from bvbextract.language.figures import Figure
from bvbextract.language.formulas import formulas_in
from bvbextract.language.labels import is_caption, suits
from bvbextract.language.passage import Passage
from bvbextract.language.phrases import Mention
from bvbextract.language.scopes import Scope, scopes_in
from bvbextract.layout.footnotes import opening
from bvbextract.meaning.claims import BY_MATURITY, Part, Reading, Said, claim_from, not_understood
from bvbextract.meaning.exemptions import exemptions_in, waiver_in
from bvbextract.meaning.outcomes import accounted
from bvbextract.meaning.owners import breaks_around, namings, owner_of
from bvbextract.meaning.terms import terms_in
from bvbextract.meaning.values import Context, conditions_of, outside, scoped, values_of


@dataclass(frozen=True)
class Place:
    """What a sentence has from the text around it."""

    part: Part
    about: tuple[str, ...] = ()  # the parameters that its footnote mark stands on
    scope: Scope = Scope()  # noqa: RUF009 - frozen
    listed: bool = False  # it may be an item in a list of parameters that do not apply
    cover: bool = False  # it is in the message that the sheet came with, which may bring others too


def read_sentence(sentence: Passage, place: Place, context: Context) -> Reading:
    said = waiver_in(sentence, context.english)
    if not said.claims and (exemptions := exemptions_in(sentence, place.listed)):
        said = exemptions
    else:
        conditions = conditions_of(sentence, context)
        said += _stated(sentence, conditions, said.places, place, context)
        unbound = [condition for condition in conditions if condition.start not in said.places]
        said += terms_in(sentence, unbound, said.claims, place.about, title=place.part == "title")
        said.kinds += _frames(sentence, place, said, context)
    said.claims = [replace(claim, scope=claim.scope.within(place.scope)) for claim in said.claims]
    reading = accounted(Reading(sentence, place.part, about=place.about), said, context)
    reading.terms = [replace(term, scope=place.scope) for term in reading.terms]
    return reading


def _frames(sentence: Passage, place: Place, said: Said, context: Context) -> list[str]:
    """The wordings of titles and captions that a sentence may draw on. One that ends and gives nothing is no title."""
    met = {wording.kind for wording in sentence.meets("terms")}
    framed = "title" in met or (place.part == "title" and sentence.covered("instrument_type", "broker", "addressee"))
    named = any(token.plain in context.names or token.text in context.symbols for token in sentence if token.capital)
    speaks = said.terms or (
        place.part == "title" and (said.claims or sentence.meets("standard") or formulas_in(sentence))
    )
    title = framed and (speaks or sentence[-1].text != "." or (named and place.part == "title") or place.cover)
    keyed = sentence.at("descriptive", opening(sentence)) and any(token.text == ":" for token in sentence.part(0, 9))
    wanted = {
        "title": title,
        "authority": "authority" in met and (title or said.claims),
        "particulars": (keyed or (place.cover and title)) and not said.claims and not said.terms,
        "caption": is_caption(sentence),
    }
    return [kind for kind, holds in wanted.items() if holds]


def _stated(sentence: Passage, conditions: list[Condition], taken: set[int], place: Place, context: Context) -> Said:
    taken = taken.union(range(opening(sentence)), *(formula.places for formula in formulas_in(sentence)))
    figures = [figure for figure in outside(with_factors(sentence), conditions) if figure.start not in taken]
    names = namings(sentence)
    found = (
        owner_of(sentence, f, names, figures) or _implied(sentence, f, conditions, place, context) for f in figures
    )
    owners = list(filter(None, found))
    values = values_of(sentence, [(name.name, figure) for name, figure in owners], context, note=bool(context.tabled))
    said, named = Said(places=values.places), {figure.end: name for name, figure in owners}
    for name in dict.fromkeys(named[figure.end] for figure in values.groups):
        own = {figure: claims for figure, claims in values.groups.items() if named[figure.end] == name}
        groups = list(own.values())
        if len({(claim.value, claim.when, claim.scope) for group in groups for claim in group}) == 1:
            groups = [[claim for group in groups for claim in group]]
        unclear = not_understood(name.name, sentence, "does not say which figure is for what")
        said.claims += scoped(groups, _scopes(sentence, name, list(own), context)) or [*groups[0], unclear]
    return said


def _implied(
    sentence: Passage, figure: Figure, conditions: list[Condition], place: Place, context: Context
) -> tuple[Mention, Figure] | None:
    """A figure with no label may repeat the table's, or vary the one that its footnote or its price band is about."""
    fields = {
        field for field, value in context.tabled if claim_from(field, figure, sentence, context.english).value == value
    }
    fields &= {"min_volume"} if figure.unit == "bare" else fields
    if clauses := sentence.meets("standard"):  # such a note repeats only the figure that it is about
        fields &= {kind for clause in clauses for kind in clause.shared}
    if not fields and (conditions or figure.start - 1 in sentence.covered("bound.min")):
        banded = any(condition.kind == "bid" for condition in conditions)
        counted = figure.unit == "instruments" and sentence.covered("topic", "bound.min")
        fields = {"max_spread"} if banded else {"min_volume"} if counted else set(place.about if conditions else ())
    if (
        len(fields) != 1
        or not figure.telling
        or (figure.unit == "factor" and not place.about)
        or not suits(min(fields), figure)
    ):
        return None
    return Mention(figure.start, figure.start, f"prose.{fields.pop()}", 0), figure


def _scopes(sentence: Passage, name: Mention, figures: list[Figure], context: Context) -> list[Scope]:
    """Those named beside a parameter's figures, or else before any parameter is."""
    item_end = breaks_around(sentence, figures[-1], "item")[1]
    names = [other.start for other in namings(sentence) if other.name != name.name or other.start > item_end]
    start = min(name.start, figures[0].start)
    end = min((index for index in names if index >= figures[-1].end + 2), default=len(sentence))
    lead = sentence.part(0, min([*names, start]))
    scopes = scopes_in(sentence.part(start, end), context.symbols) or scopes_in(lead, context.symbols)
    return [scope for scope in dict.fromkeys(scopes) if scope.symbols or name.name in BY_MATURITY]
