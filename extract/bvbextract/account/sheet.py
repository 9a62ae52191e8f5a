"""Readings -> a sheet with its findings."""

from collections.abc import Iterator
from dataclasses import replace

from bvbextract.account.obligations import obligations_from
from bvbextract.account.passages import account_of, findings_on, names_of, revisions_of
from bvbextract.account.period import period_of
from bvbextract.account.remarks import approval_in, conditions_in
from bvbextract.account.title import findings_on_names, findings_on_scope, parties_of, touched_by
from bvbextract.language.names import distinct_firms, is_firm, same_firm
from bvbextract.language.parties import firms_in
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import Scope, is_symbol
from bvbextract.meaning.claims import Claim, Reading, Term
from bvbextract.meaning.heading import Heading
from bvbextract.words import Page
from bvbschemas import Sheet
from bvbschemas.sheet import Finding, Source


def sheet_of(readings: list[Reading], heading: Heading, whole: Passage, pages: list[Page], source: Source) -> Sheet:
    names = names_of(readings)
    unknown = [(readings[index], name) for index, name in names.items()]
    claims, terms = _usable(readings)
    firms = distinct_firms([*(name.text for name in heading.firms), *(firm for c in claims for firm in c.scope.firms)])
    period = period_of(claims, terms, readings)
    claims = [_with_firms(period.without_own_days(claim), firms) for claim in claims]
    terms = [replace(term, scope=_of_firms(term.scope, firms)) for term in terms]
    parties = parties_of(heading, firms, [reading for reading, _ in unknown])
    fields = {field: value for field, (value, _) in parties.items()}
    fields |= {"participant": firms[0]} if len(firms) == 1 and not heading.firms else {}
    scope = Scope(heading.symbols, firms=firms)
    obligations, findings = obligations_from(claims, terms, scope, fields.pop("product", None), period.kind)
    findings += [*findings_on_scope(heading, obligations, claims, set(parties), whole), *period.findings]
    findings += findings_on_names(heading, whole)
    findings += _other_firms(readings, firms, heading, {page.view.page for page in pages if page.cover})
    stated = {claim.field for reading in readings if reading.outcome != "unknown" for claim in reading.claims}
    for reading, name in unknown:
        findings += findings_on(reading, name, stated | set(period.days))
        findings += touched_by(reading, name, heading, set(parties)) if reading.passage in heading.sentences else ()
    findings += revisions_of(pages, len({name for name in names.values() if name.startswith("note_")}))
    evidence = {field: words.evidence for field, (_, words) in parties.items()} | period.evidence
    evidence |= {"symbols": tuple(e for _, words in heading.lists for e in words.evidence)} if heading.symbols else {}
    return Sheet.of(
        source=source,
        kind=period.kind,
        **fields,
        **period.days,
        obligations=tuple(obligations),
        findings=tuple(_distinct(findings)),
        conditions=conditions_in([reading.passage for reading in readings if reading.outcome in ("used", "standard")]),
        approval=approval_in([reading.passage for reading in readings]),
        evidence=evidence,
        notices=tuple(dict.fromkeys(notice for page in pages for notice in page.notices)),
        passages=account_of(readings, names),
    )


def _usable(readings: list[Reading]) -> tuple[list[Claim], list[Term]]:
    """All that understood passages say. An unknown one gives only what no other does, for an operator to check."""
    known = [reading for reading in readings if reading.outcome != "unknown"]
    stated = {(claim.field, claim.scope) for reading in known for claim in reading.claims}
    said = {term.name for reading in known for term in reading.terms}
    claims, terms = [], []
    for reading in readings:
        unknown = reading.outcome == "unknown"
        for claim in reading.claims:
            covered = any(field == claim.field and scope.covers(claim.scope) for field, scope in stated)
            if not unknown or (reading.part == "row" and reading.about) or not (covered or claim.unit == "factor"):
                claims.append(claim)
        offered = ("first_day", "amendment", "withdrawal") if reading.part == "title" else ("first_day",)
        terms += [term for term in reading.terms if not unknown or (term.name in offered and term.name not in said)]
    return claims, terms


def _other_firms(
    readings: list[Reading], firms: tuple[str, ...], heading: Heading, covers: set[int]
) -> Iterator[Finding]:
    """A message that gives the role to another firm than its attachment does."""
    for passage in (each.passage for each in readings if each.outcome == "used" and len(firms) == 1):
        named = firms_in([passage], heading.issuer) if passage[0].word.page in covers and passage.find("role") else []
        # A subject may put symbols beside the role.
        named = [
            each
            for each in named
            if each.source.find("broker") or (is_firm(each) and not any(map(is_symbol, each.source)))
        ]
        if named and not any(same_firm(each.text, firms[0]) for each in named):
            message = f"The sheet is for {firms[0]}, but its message names another firm: {passage.quoted}"
            candidates = firms[0], named[0].text
            yield Finding(
                code="conflict", field="participant", candidates=candidates, message=message, evidence=passage.evidence
            )


def _with_firms(claim: Claim, firms: tuple[str, ...]) -> Claim:
    return replace(claim, scope=_of_firms(claim.scope, firms))


def _of_firms(scope: Scope, firms: tuple[str, ...]) -> Scope:
    """With each firm spelt as the sheet first spells it."""
    return replace(scope, firms=tuple(firm for firm in firms if any(same_firm(firm, own) for own in scope.firms)))


def _distinct(findings: list[Finding]) -> Iterator[Finding]:
    yield from {(f.code, f.field, f.message, f.obligations): f for f in findings}.values()
