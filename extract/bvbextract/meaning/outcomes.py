"""Whether what was read from a passage, with the wordings that it meets, accounts for all of it."""

from collections.abc import Iterator
from itertools import pairwise

from bvbextract.language.names import names_in
from bvbextract.language.passage import Passage
from bvbextract.language.tokens import Token
from bvbextract.language.vocabulary import vocabulary
from bvbextract.meaning.claims import Claim, Reading, Said
from bvbextract.meaning.exemptions import WAIVER
from bvbextract.meaning.leftovers import leftovers
from bvbextract.meaning.terms import bases_in
from bvbextract.meaning.values import Context


def accounted(reading: Reading, said: Said, context: Context) -> Reading:
    passage, fields = reading.passage, {*reading.about, *(claim.field for claim in said.claims)}
    said += bases_in(passage, fields)
    reading.claims, reading.terms = said.claims, said.terms
    clauses = [clause for clause in passage.meets("standard") if WAIVER in fields or WAIVER not in clause.shared]
    called = (vocabulary().wordings[kind] for kind in dict.fromkeys([*said.kinds, *_kinds(said.claims)]))
    reading.leftovers = leftovers(passage, [*clauses, *called], said.places | _own_names(reading, context))
    if reading.part == "row" and not reading.leftovers:
        reading.leftovers = list(_asides(passage, said.places))
    if reading.leftovers:
        reading.outcome = "unknown"
    elif reading.part != "row" and (kinds := [clause.kind for clause in clauses] or _formula(said)):
        reading.outcome, reading.kind = "standard", kinds[0]
    return reading


def _asides(row: Passage, read: set[int]) -> Iterator[Token]:
    """A whole sentence inside a row, with nothing read from it, may not lean on the words of the rest."""
    stops = [place for place, token in enumerate(row) if token.text == "."]
    for before, end in pairwise(stops):
        sentence = row.part(before + 1, end)
        if len(sentence) > 3 and read.isdisjoint(range(before, end)) and not sentence.meets("standard"):
            yield from sentence


def _formula(said: Said) -> list[str]:
    return ["spread_formula"] * (not said.claims and {term.unit for term in said.terms} == {"percent_of_bid"})


def _kinds(claims: list[Claim]) -> Iterator[str]:
    for claim in claims:
        yield "value" if claim.unit == "value" else claim.field
        yield from (condition.kind for condition in claim.when)
        yield from ["varied"] * bool(claim.when or claim.former) + ["scope"] * bool(claim.scope)


def _own_names(reading: Reading, context: Context) -> set[int]:
    """The places of the sheet's names. To name only some of its symbols or firms narrows a term, so is left over."""
    passage, title = reading.passage, reading.part == "title"
    named = {token.text.removesuffix(".") for token in passage} & context.symbols
    narrows = bool(reading.claims or reading.part == "note" or (reading.terms and not title))
    scoped = {symbol for claim in reading.claims for symbol in claim.scope.symbols}
    symbols = scoped if narrows and named != context.symbols else named
    names = context.names if title or not context.firms[1:] else frozenset()
    places = {
        place
        for place, token in enumerate(passage)
        if token.text.removesuffix(".") in symbols or (token.plain in names and not token.text.islower())
    }
    forms = vocabulary().lists["legal_forms"]
    places |= {place + 1 for place in places if passage.plain(place + 1).replace(".", "") in forms}
    places |= passage.matched("instrument_type" if title or named else f"instrument_type.{context.instrument_type}")
    others = bool(named) and (len(context.symbols) > 1 or context.instrument_type == "fund_unit")  # than its issuer
    leads = passage.covered("fund", "underlying", *["instrument_type", "issuer"] * others)
    for name in names_in(passage) if title or named else ():
        before_symbol = others and any(token.text in named for token in passage.part(name.end, name.end + 5))
        if before_symbol or leads.intersection(range(name.start - 3, name.end)):
            places |= set(range(name.start, name.end))
    return places | (passage.matched("underlying") if title else set())
