"""All the claims on one parameter -> one answer, and a finding wherever they leave doubt."""

from dataclasses import replace

from bvbextract.meaning.claims import Claim, Formula
from bvbschemas.base import plain
from bvbschemas.evidence import Evidence
from bvbschemas.obligation import Parameter
from bvbschemas.parameters import ESSENTIAL, PARAMETERS
from bvbschemas.sheet import Code, Finding
from bvbschemas.wording import figure, place


def reconcile(field: str, claims: list[Claim], formulas: list[Formula]) -> tuple[Parameter, list[Finding]]:
    label = PARAMETERS[field].label
    if not claims:
        missing = Finding(code="missing", field=field, message=f"No {label} was found.")
        return Parameter(), [missing] if field in ESSENTIAL else []
    formulas = formulas if field == "max_spread" else []
    claims = sorted(_corroborated(claims), key=lambda claim: not claim.tabled)
    claims = [_with_unit(claim, claims, formulas) for claim in claims] if field == "max_spread" else claims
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
    for formula in formulas:
        if chief.value is not None and formula.unit != chief.unit:
            message = f"The {label} is {figure(field, _parameter(chief))}, but its formula implies another unit: "
            findings.append(_finding("conflict", [chief], message + formula.source.quoted, []))
    agreeing = [claim for claim in answers if _reading(claim) == _reading(chief)]
    evidence = _evidence(agreeing) + tuple(e for formula in formulas[:1] for e in formula.source.evidence)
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


def _with_unit(claim: Claim, claims: list[Claim], formulas: list[Formula]) -> Claim:
    """A spread with no unit takes its formula's, or that of another mention."""
    if claim.value is None or claim.unit:
        return claim
    units = [formula.unit for formula in formulas] + [other.unit for other in claims if other.unit]
    currency = next((other.currency for other in claims if other.currency), None)
    if units:
        return replace(claim, unit=units[0], currency=currency if units[0] == "price" else None)
    return replace(claim, unit="percent_of_bid", doubt="not_understood", why="has no unit, and no formula gives one")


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
    candidates = tuple(dict.fromkeys(map(plain, values)))
    return Finding(code=code, field=chief.field, candidates=candidates, message=message, evidence=_evidence(claims))


def _evidence(claims: list[Claim]) -> tuple[Evidence, ...]:
    return tuple(dict.fromkeys(evidence for claim in claims for evidence in claim.source.evidence))
