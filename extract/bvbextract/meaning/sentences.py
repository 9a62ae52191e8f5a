"""A sentence -> claims and terms: a title, a note under a table, or one of a circular that has no table at all."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from bvbextract.language.conditions import Condition
from bvbextract.language.factors import with_factors
from bvbextract.language.figures import CURRENCIES, NOT_APPLICABLE, Figure, figures_in
from bvbextract.language.formulas import formulas_in
from bvbextract.language.labels import fields_named, is_caption, suits
from bvbextract.language.names import names_in
from bvbextract.language.passage import Passage
from bvbextract.language.phrases import Mention
from bvbextract.language.scopes import Scope, scopes_in
from bvbextract.language.vocabulary import vocabulary
from bvbextract.layout.footnotes import opening
from bvbextract.meaning.claims import BY_MATURITY, Claim, Reading, Term, claim_from, not_understood
from bvbextract.meaning.leftovers import leftovers
from bvbextract.meaning.owners import breaks_around, namings, owner_of
from bvbextract.meaning.values import Context, conditions_of, outside, scoped, values_of

WAIVER = "ask_waiver_below"


@dataclass(frozen=True)
class Place:
    """What a sentence has from the text around it."""

    about: tuple[str, ...] = ()  # the parameters that its footnote mark stands on
    scope: Scope = Scope()  # noqa: RUF009 - frozen
    listed: bool = False  # it may be an item in a list of parameters that do not apply


def read_sentence(
    sentence: Passage, context: Context, part: Literal["title", "row", "note"], place: Place = Place()
) -> Reading:
    reading = Reading(sentence, part, about=place.about)
    conditions = conditions_of(sentence, context)
    formula = {index for each in formulas_in(sentence) for index in each.places}
    figures = [f for f in with_factors(sentence) if f.start >= opening(sentence) and f.start not in formula]
    reading.claims, read = _waiver(sentence, context)
    figures = [figure for figure in outside(figures, conditions) if figure.start not in read]
    kinds = [each.kind for each in vocabulary().wordings.met("terms", sentence.wordings)]
    if all(figure.weak or figure.unit == NOT_APPLICABLE for figure in figures) and _exempts(sentence, place):
        read |= _not_applicable(reading)
        kinds = ["not_applicable"]
    else:
        read |= _stated(reading, figures, conditions, context, place)
        kinds, unbound = _kinds(reading, kinds, conditions), [c for c in conditions if c.start not in read]
        for term in _terms(reading, kinds, unbound, context):
            reading.terms.append(term)
            read |= term.condition.places if term.condition else set()
    reading.claims = [replace(claim, scope=claim.scope.within(place.scope)) for claim in reading.claims]
    reading.terms = [replace(term, scope=place.scope) for term in reading.terms]
    if sentence.at("descriptive", opening(sentence)) and sentence.find("listing") and not reading.claims:
        kinds += [] if reading.terms else ["particulars"]
    kinds += ["caption"] * is_caption(sentence) + ["title"] * bool(part == "title" and sentence.find("instrument_type"))
    return accounted(reading, context, read, kinds)


def accounted(reading: Reading, context: Context, read: set[int], kinds: Iterable[str]) -> Reading:
    """The reading with the bases that it states, its leftovers and its outcome."""
    passage, wordings = reading.passage, vocabulary().wordings
    clauses = wordings.met("standard", passage.wordings)
    kinds = [
        *kinds,
        *_kinds_of_claims(reading.claims),
        *(term.condition.kind for term in reading.terms if term.condition),
    ]
    for term, places in _bases(reading):
        reading.terms.append(term)
        read, kinds = read | places, [*kinds, "value" if term.unit == "value" else "spread_formula"]
    if not any(claim.field == WAIVER for claim in reading.claims):
        clauses = [clause for clause in clauses if WAIVER not in clause.shared]
    known = [*clauses, *(wordings[kind] for kind in dict.fromkeys(kinds))]
    reading.leftovers = leftovers(passage, known, read | _placed_names(reading, context))
    if reading.leftovers:
        reading.outcome = "unknown"
    elif clauses and reading.part != "row":
        reading.outcome, reading.kind = "standard", clauses[0].kind
    return reading


def _kinds_of_claims(claims: list[Claim]) -> Iterator[str]:
    for claim in claims:
        yield "value" if claim.unit == "value" else claim.field
        yield from (condition.kind for condition in claim.when)
        yield from ["varied"] * bool(claim.when or claim.former) + ["scope"] * bool(claim.scope)


def _kinds(reading: Reading, met: list[str], conditions: list[Condition]) -> list[str]:
    """The wordings that a sentence meets, less those that hold only beside something that it lacks."""
    passage, timed = reading.passage, any(condition.kind == "hours" for condition in conditions)
    dated = any(condition.kind in ("first_day", "last_day") for condition in conditions)
    ends = (
        "withdrawal" in met and not reading.claims and not timed and bool(passage.find("role") or passage.find("topic"))
    )
    ends &= (bool(passage.find("role")) and (dated or reading.part == "title")) or any(
        c.kind == "first_day" for c in conditions
    )
    wanted = {
        "authority": "title" in met or bool(reading.claims),
        "own_hours": timed and not reading.claims,
        "see_table": False,
        "withdrawal": ends,
        "released": ends,
        "restored": False,
        "amendment": bool(reading.claims) or reading.part == "title" or dated,
        "unchanged": not passage.find("labels") or bool(reading.claims),
    }
    return [kind for kind in met if wanted.get(kind, True)] + ["varied"] * ("amendment" in met and bool(reading.claims))


def _terms(reading: Reading, kinds: list[str], conditions: list[Condition], context: Context) -> Iterator[Term]:
    """What it says of the whole sheet. A footnote on a figure speaks for that figure alone."""
    passage = reading.passage
    yield from (Term(name, passage) for name in ("amendment", "unchanged", "withdrawal") if name in kinds)
    for condition in conditions:
        if condition.kind in ("first_day", "last_day") and not reading.about and not reading.claims:
            yield Term(condition.kind, passage, condition=condition)
        elif condition.kind == "hours" and "own_hours" in kinds and set(reading.about) <= {"min_presence"}:
            yield Term("hours", passage, condition=condition)
    of_presence = (
        reading.about == ("min_presence",) or passage.find("labels.min_presence") or passage.find("prose.min_presence")
    )
    if of_presence and passage.find("monthly") and not reading.claims:
        kinds.append("min_monthly_presence")
        yield Term("monthly", passage)


def _stated(
    reading: Reading, figures: list[Figure], conditions: list[Condition], context: Context, place: Place
) -> set[int]:
    sentence, names = reading.passage, namings(reading.passage)
    implied = ["max_spread"] if any(condition.kind == "bid" for condition in conditions) else list(place.about)
    owners: list[tuple[Mention, Figure]] = []
    for figure in figures:
        if owner := owner_of(sentence, figure, names, figures):
            owners.append(owner)
        elif len(implied) == 1 and conditions and figure.telling and suits(implied[0], figure):
            owners.append((Mention(0, 0, f"prose.{implied[0]}", 0), figure))
    values = values_of(sentence, [(name.name, figure) for name, figure in owners], context, note=context.tabled)
    firsts = list(
        {figure.end: (name, figure) for name, figure in reversed(owners) if figure.start in values.places}.values()
    )[::-1]
    for name in dict.fromkeys(name for name, _ in firsts):
        own = [(figure, group) for (other, figure), group in zip(firsts, values.groups, strict=True) if other == name]
        groups = [group for _, group in own]
        if len({(claim.value, claim.when, claim.scope) for group in groups for claim in group}) == 1:
            groups = [[claim for group in groups for claim in group]]
        claims = scoped(groups, _scopes(sentence, name, [figure for figure, _ in own], context))
        reading.claims += claims or [
            *groups[0],
            not_understood(name.name, sentence, "does not say which figure is for what"),
        ]
    return values.places


def _scopes(sentence: Passage, name: Mention, figures: list[Figure], context: Context) -> list[Scope]:
    """Those named beside a parameter's figures, or else before any parameter is."""
    item_end = breaks_around(sentence, figures[-1], "item")[1]
    names = [other.start for other in namings(sentence) if other.name != name.name or other.start > item_end]
    start = min(name.start, figures[0].start)
    end = min((index for index in names if index >= figures[-1].end + 2), default=len(sentence))
    lead = sentence.part(0, min([*names, start]))
    scopes = scopes_in(sentence.part(start, end), context.symbols) or scopes_in(lead, context.symbols)
    return [scope for scope in dict.fromkeys(scopes) if scope.symbols or name.name in BY_MATURITY]


def _waiver(sentence: Passage, context: Context) -> tuple[list[Claim], set[int]]:
    """The figure at which the ask lapses and the one at which it resumes are claims that check each other."""
    clauses = {clause.kind for clause in vocabulary().wordings.met("standard", sentence.wordings)}
    cues = [cue for kind, cue in (("ask_waiver", "below"), ("ask_resumed", "above")) if kind in clauses]
    ends = {mention.end for cue in cues for mention in sentence.find(f"comparison.{cue}")}
    counts = [f for f in figures_in(sentence) if f.unit in ("bare", "instruments") and not f.weak]
    figures = [f for f in counts if any(0 <= f.start - end <= 3 for end in ends)]
    claims = [claim_from(WAIVER, figure, sentence, context.english) for figure in figures]
    return claims, {place for figure in figures for place in range(figure.start, figure.end)}


def _exempts(sentence: Passage, place: Place) -> bool:
    """Whether it says that parameters do not apply, or announces a list of them, or is an item of that list."""
    if not sentence.find("not_applicable"):
        return place.listed and any(sentence.at("labels", opening(sentence) + skip) for skip in (0, 1))
    clauses = vocabulary().wordings.met("standard", sentence.wordings)
    return bool(sentence.find("labels") or announces_exemptions(sentence)) and not any(
        "suspensions" in c.shared or WAIVER in c.shared for c in clauses
    )


def announces_exemptions(sentence: Passage) -> bool:
    ahead = sentence.find("listing") or "mai jos" in sentence.text or "below" in sentence.text
    return bool(sentence.find("not_applicable") and ahead)


def _not_applicable(reading: Reading) -> set[int]:
    sentence, read = reading.passage, set[int]()
    labels = sentence.distinct("labels")
    for mention, following in zip(labels, [*labels[1:], None], strict=False):
        label = sentence.part(mention.start, following.start if following else None)
        if len(fields := fields_named(label)) == 1:
            reading.claims.append(Claim(fields[0], label if labels[1:] else sentence))
            read |= sentence.matched(f"labels.{fields[0]}", f"prose.{fields[0]}")
    return read


def _bases(reading: Reading) -> Iterator[tuple[Term, set[int]]]:
    """What it says that the spread is a share of, or that the volume is a sum of money."""
    passage = reading.passage
    for formula in formulas_in(passage):
        if formula.unit:
            yield Term("basis", passage, unit=formula.unit), set(formula.places)
    fields = {*reading.about, *(claim.field for claim in reading.claims), *(name.name for name in namings(passage))}
    for mention in passage.find("basis"):
        lead = passage.part(mention.start - 2, mention.start)
        denied = any(token.plain in ("nu", "not", "than") for token in lead) and not figures_in(lead)
        if ("min_volume" if mention.name == "value" else "max_spread") in fields and not denied:
            currency = next((unit.name for unit in passage.find("unit") if unit.name in CURRENCIES), None)
            unit = "value" if mention.name == "price" and "max_spread" not in fields else mention.name
            yield Term("basis", passage, unit=unit, currency=currency), mention.places  # type: ignore[arg-type]


def _placed_names(reading: Reading, context: Context) -> set[int]:
    """The places of the sheet's own names. Naming only some of its symbols or firms narrows a term, so is left over."""
    passage = reading.passage
    named = {token.text.removesuffix(".") for token in passage} & context.symbols
    scoped_by = {symbol for claim in reading.claims for symbol in claim.scope.symbols}
    whole = named == context.symbols or not (reading.terms or reading.claims or reading.part == "note")
    symbols = named if whole or (reading.part == "title" and not reading.claims and len(named) > 0) else scoped_by
    places = {
        n
        for n, t in enumerate(passage)
        if t.text.removesuffix(".") in symbols or (t.plain in context.names and not t.text.islower())
    }
    kinds = passage.find(
        "instrument_type" if reading.part == "title" or named else f"instrument_type.{context.instrument_type}"
    )
    places |= {place for mention in kinds for place in mention.places}
    others = bool(named) and (len(context.symbols) > 1 or context.instrument_type == "fund_unit")  # than its issuer
    leads = passage.covered("fund", "underlying", *["instrument_type", "issuer"] * others)
    for name in names_in(passage) if reading.part == "title" or named else ():
        before_symbol = others and any(token.text in named for token in passage.part(name.end, name.end + 5))
        if before_symbol or leads.intersection(range(name.start - 3, name.end)):
            places |= set(range(name.start, name.end))
    return places | (passage.matched("underlying") if reading.part == "title" else set())
