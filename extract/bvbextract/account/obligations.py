"""Claims -> obligations: one for each firm, list of symbols and maturity that has figures of its own."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from bvbextract.account.reconcile import on_basis, reconcile
from bvbextract.account.variants import idle_conditions, own_hours, split
from bvbextract.language.scopes import Scope
from bvbextract.meaning.claims import Claim, Term
from bvbschemas.obligation import Obligation, Parameter, Variant, When
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Finding, Kind

MOST_MATURITIES = 4


def obligations_from(
    claims: list[Claim], terms: list[Term], whole: Scope, product: str | None, kind: Kind
) -> tuple[list[Obligation], list[Finding]]:
    """`whole` has the symbols and firms of the title."""
    scopes = list(_scopes(claims, whole))
    obligations = []
    concerned: dict[Finding, list[int]] = defaultdict(list)
    for number, scope in enumerate(scopes, start=1):
        own = [claim for claim in claims if claim.scope.covers(scope) and kind != "withdrawal"]
        fields, findings = _figures(own, [term for term in terms if term.scope.covers(scope)], kind)
        firm = scope.firms[0] if whole.firms[1:] else None
        obligation = Obligation(
            symbols=scope.symbols, product=product, maturity=scope.maturity, participant=firm, **fields
        )
        obligations.append(obligation)
        for name in obligation.holes if kind == "parameters" else ():
            if obligation.parameters[name].state == "not_stated":
                findings.append(Finding(code="missing", field=name, message=f"No {PARAMETERS[name].label} was found."))
        for finding in dict.fromkeys(findings):
            concerned[finding].append(number)
    return obligations, [
        finding.model_copy(update={"obligations": tuple(numbers)}) if len(numbers) < len(scopes) else finding
        for finding, numbers in concerned.items()
    ]


def _figures(claims: list[Claim], terms: list[Term], kind: Kind) -> tuple[dict[str, Any], list[Finding]]:
    if any(term.name == "monthly" for term in terms) and all(claim.field != "min_monthly_presence" for claim in claims):
        claims = [replace(c, field="min_monthly_presence") if c.field == "min_presence" else c for c in claims]
    hours, claims, findings = own_hours(claims, [t.condition for t in terms if t.name == "hours" and t.condition])
    fields: dict[str, Any] = {"hours": hours}
    variants: dict[When, dict[str, Parameter]] = defaultdict(dict)
    for field in PARAMETERS:
        own, bases, doubts = on_basis(field, [claim for claim in claims if claim.field == field], terms)
        usual, varied = split([claim for claim in own if not claim.former], needs_base=kind == "parameters")
        fields[field], more = reconcile(field, usual, bases)
        findings += doubts + more
        formers = [claim for claim in own if claim.former and claim.value is not None]
        if formers and kind == "amendment" and fields[field].state == "stated":
            fields[field] = fields[field].model_copy(update={"previous": reconcile(field, formers, ())[0]})
        if kind == "parameters" and varied:
            findings += _miscited(formers, own)
        for when, others in varied.items():
            variants[when][field], more = reconcile(field, others, bases)
            findings += [finding.model_copy(update={"field": "variants", "candidates": ()}) for finding in more]
    fields["variants"] = tuple(
        Variant(when=when, **figures, evidence=_evidence_of_conditions(claims, figures))
        for when, figures in variants.items()
    )
    if kind == "parameters":
        findings += idle_conditions(claims, fields, fields["variants"])
    return fields, findings


def _miscited(formers: list[Claim], claims: list[Claim]) -> Iterator[Finding]:
    """A change from a figure that the sheet never gives may be about another sheet, or follow a missing notice."""
    given = {claim.value for claim in claims if not claim.former}
    for old in (claim for claim in formers if claim.value not in given):
        label = PARAMETERS[old.field].label
        message = f"The {label} is changed from a figure that the sheet does not give: {old.source.quoted}"
        yield Finding(code="ambiguous", field="variants", message=message, evidence=old.source.evidence)


def _evidence_of_conditions(claims: list[Claim], figures: dict[str, Parameter]) -> tuple[Any, ...]:
    own = (claim for claim in claims if claim.field in figures and claim.value == figures[claim.field].value)
    return tuple(
        dict.fromkeys(place for claim in own for condition in claim.when for place in condition.source.evidence)
    )


def _scopes(claims: list[Claim], whole: Scope) -> Iterator[Scope]:
    """Where rows pair firms with symbols, a firm is bound only in its own."""
    paired = [claim.scope for claim in claims if claim.scope.firms and claim.scope.symbols]
    each: list[tuple[str, ...]] = [(firm,) for firm in whole.firms]
    for firms in each or [()]:
        for symbols in _symbol_groups(claims, whole):
            quoting = {firm for scope in paired if set(scope.symbols) & set(symbols) for firm in scope.firms}
            if not quoting or quoting >= set(firms) or all(scope.firms != firms for scope in paired):
                yield from (Scope(symbols, rank, firms) for rank in _ranks(claims, symbols))


def _symbol_groups(claims: list[Claim], whole: Scope) -> list[tuple[str, ...]]:
    """Symbols that are always named together share an obligation."""
    lists = list(dict.fromkeys(claim.scope.symbols for claim in claims))
    groups: dict[tuple[bool, ...], list[str]] = defaultdict(list)
    tabled = [symbol for claim in claims if claim.tabled for symbol in claim.scope.symbols]
    for symbol in dict.fromkeys([*tabled, *whole.symbols, *(symbol for symbols in lists for symbol in symbols)]):
        groups[tuple(symbol in symbols for symbols in lists)].append(symbol)
    return [tuple(symbols) for symbols in groups.values()] or [()]


def _ranks(claims: list[Claim], symbols: tuple[str, ...]) -> list[int | None]:
    """The maturities with figures, and any more that the firm must quote, which will show as missing."""
    ranks = {claim.scope.maturity or 0 for claim in claims if Scope(claim.scope.symbols).covers(Scope(symbols))} - {0}
    owed = [int(claim.value) for claim in claims if claim.field == "min_series" and claim.value and not claim.doubt]
    return [*sorted(ranks | set(range(1, min(*owed, MOST_MATURITIES) + 1 if owed else 0)))] if ranks else [None]
