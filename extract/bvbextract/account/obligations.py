"""Claims -> obligations: one for each scope that has figures of its own."""

from collections import defaultdict

from bvbextract.account.reconcile import reconcile
from bvbextract.language.scopes import Scope
from bvbextract.meaning.claims import Claim, Formula
from bvbextract.meaning.heading import Heading
from bvbschemas.obligation import Obligation
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Finding

MOST_MATURITIES = 4


def obligations_from(
    claims: list[Claim], formulas: list[Formula], heading: Heading
) -> tuple[list[Obligation], list[Finding]]:
    scopes = [Scope(symbols, rank) for symbols in _symbol_groups(claims, heading) for rank in _ranks(claims, symbols)]
    obligations = []
    concerned: dict[Finding, list[int]] = defaultdict(list)
    for number, scope in enumerate(scopes, start=1):
        parameters = {}
        for field in PARAMETERS:
            own = [claim for claim in claims if claim.field == field and claim.scope.covers(scope)]
            parameters[field], findings = reconcile(field, own, formulas)
            for finding in dict.fromkeys(findings):
                concerned[finding].append(number)
        obligations.append(
            Obligation(symbols=scope.symbols, product=heading.product, maturity=scope.maturity, **parameters)
        )
    return obligations, [
        finding.model_copy(update={"obligations": tuple(numbers)}) if len(numbers) < len(scopes) else finding
        for finding, numbers in concerned.items()
    ]


def _symbol_groups(claims: list[Claim], heading: Heading) -> list[tuple[str, ...]]:
    """Symbols that are always named together share an obligation."""
    lists = list(dict.fromkeys(claim.scope.symbols for claim in claims))
    groups: dict[tuple[bool, ...], list[str]] = defaultdict(list)
    tabled = [symbol for claim in claims if claim.tabled for symbol in claim.scope.symbols]
    for symbol in dict.fromkeys([*tabled, *heading.symbols, *(symbol for symbols in lists for symbol in symbols)]):
        groups[tuple(symbol in symbols for symbols in lists)].append(symbol)
    return [tuple(symbols) for symbols in groups.values()] or [()]


def _ranks(claims: list[Claim], symbols: tuple[str, ...]) -> list[int | None]:
    """The maturities with figures, and any more that the firm must quote, which will show as missing."""
    ranks = {claim.scope.maturity or 0 for claim in claims if Scope(claim.scope.symbols).covers(Scope(symbols))} - {0}
    owed = [int(claim.value) for claim in claims if claim.field == "min_series" and claim.value and not claim.doubt]
    return [*sorted(ranks | set(range(1, min(*owed, MOST_MATURITIES) + 1 if owed else 0)))] if ranks else [None]
