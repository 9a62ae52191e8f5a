"""All the claims on one parameter -> one answer, and a finding wherever they leave doubt."""

from dataclasses import replace

from bvbextract.meaning.claims import Claim, Term
from bvbschemas.base import plain
from bvbschemas.evidence import Evidence
from bvbschemas.obligation import Parameter
from bvbschemas.parameters import PARAMETERS, PERCENT_OF
from bvbschemas.sheet import Code, Finding
from bvbschemas.wording import figure, place


def on_basis(
    field: str, claims: list[Claim], terms: list[Term]
) -> tuple[list[Claim], tuple[Evidence, ...], list[Finding]]:
    """Spreads and volumes in the unit that a formula or a note gives them, with its evidence."""
    bases = [t for t in terms if t.name == "basis" and field == ("min_volume" if t.unit == "value" else "max_spread")]
    units = [term.unit for term in bases] + [claim.unit for claim in claims if claim.unit not in (None, "factor")]
    currency = next(filter(None, [claim.currency for claim in claims] + [term.currency for term in bases]), None)
    percent = next((unit for unit in units if unit in PERCENT_OF), None)

    def measured(claim: Claim) -> Claim:
        if claim.unit in PERCENT_OF:
            return replace(claim, unit=percent)
        if claim.value is None or not claim.bare or not (units or field == "max_spread"):
            return claim
        if not units:
            return replace(
                claim, unit="percent_of_bid", doubt="not_understood", why="has no unit, and no formula gives one"
            )
        return replace(claim, unit=units[0], currency=None if units[0] in PERCENT_OF else currency)

    claims = list(map(measured, claims))
    given = [claim for claim in claims if claim.value is not None and claim.unit != "factor"]
    findings = []
    for term in (term for term in bases if given and all(claim.unit != term.unit for claim in given)):
        said = f"The {PARAMETERS[field].label} is {figure(field, _parameter(given[0]))}"
        findings.append(
            _finding("conflict", given[:1], f"{said}, but this implies another unit: {term.source.quoted}", [])
        )
    return claims, tuple(place for term in bases[:1] for place in term.source.evidence), findings


def reconcile(field: str, claims: list[Claim], basis: tuple[Evidence, ...]) -> tuple[Parameter, list[Finding]]:
    label = PARAMETERS[field].label
    if not claims:
        return Parameter(), []
    claims = sorted(_corroborated(claims), key=lambda claim: not claim.tabled)
    answers = [claim for claim in claims if claim.value is not None or not claim.doubt]
    findings = [
        _finding(claim.doubt, [claim], f"The {label} {claim.why}: {claim.source.quoted}", answers)
        for claim in claims
        if claim.doubt
    ]
    if not answers:
        return Parameter(state="unreadable", evidence=_evidence(claims)), findings
    chief = answers[0]
    distinct = list({_reading(claim): claim for claim in reversed(answers)}.values())[::-1]
    if len(distinct) > 1 or len({claim.currency for claim in answers} - {None}) > 1:
        places = " but ".join(f"{figure(field, _parameter(claim))} {_where(claim)}" for claim in distinct)
        findings.insert(0, _finding("conflict", answers, f"The {label} is {places}.", answers))
    agreeing = [claim for claim in answers if _reading(claim) == _reading(chief)]
    evidence = tuple(dict.fromkeys(_evidence(agreeing) + basis))
    return _parameter(chief).model_copy(update={"evidence": evidence}), findings


def _corroborated(claims: list[Claim]) -> list[Claim]:
    """A doubtful reading is settled by a sure one of the same figure elsewhere on the sheet."""
    sure = [claim for claim in claims if not claim.doubt and claim.value is not None]

    def settled(claim: Claim) -> Claim:
        for other in sure if claim.doubt in ("ocr_unsure", "ambiguous") else ():
            if other.value in (claim.value, *claim.rivals):
                return replace(claim, value=other.value, doubt=None, rivals=())
        return claim

    return list(map(settled, claims))


def _reading(claim: Claim) -> tuple[object, ...]:
    return claim.value, claim.unit


def _parameter(claim: Claim) -> Parameter:
    if claim.value is None:
        return Parameter(state="not_applicable")
    return Parameter(state="stated", value=claim.value, unit=claim.unit, currency=claim.currency)


def _where(claim: Claim) -> str:
    return f"in {'the table' if claim.tabled else 'the text'} ({place(claim.source.evidence[0])})"


def _finding(code: Code, claims: list[Claim], message: str, answers: list[Claim]) -> Finding:
    """Candidates are given only where they are all the readings there are, for a check trusts them to be."""
    chief = (answers or claims)[0]
    comparable = all(claim.unit == chief.unit and claim.value is not None for claim in claims)
    values = [value for claim in claims for value in (claim.value, *claim.rivals) if value is not None]
    values = values if comparable or not answers else [chief.value] * (chief.value is not None)  # type: ignore[list-item]
    candidates = tuple(dict.fromkeys(map(plain, values))) if chief.unit != "factor" else ()
    return Finding(code=code, field=chief.field, candidates=candidates, message=message, evidence=_evidence(claims))


def _evidence(claims: list[Claim]) -> tuple[Evidence, ...]:
    return tuple(dict.fromkeys(evidence for claim in claims for evidence in claim.source.evidence))
