"""Pages -> a validated sheet, or a refusal."""

from collections.abc import Iterator

from bvbextract.account.misgivings import misgivings
from bvbextract.account.obligations import obligations_from
from bvbextract.account.strays import findings_on, illegible, passed_over, unanswered
from bvbextract.layout.outline import Outline, outline_of
from bvbextract.meaning.asides import without_asides
from bvbextract.meaning.claims import Claim, Context, Formula, Statement, Stray
from bvbextract.meaning.conditions import conditions_in
from bvbextract.meaning.heading import Heading, heading_of
from bvbextract.meaning.prose import read_prose, read_unlabelled
from bvbextract.meaning.rows import read_row
from bvbextract.meaning.start import approval_of, end_dates
from bvbextract.meaning.symbols import acronyms_after, doubts_on, lost_symbols, stranded
from bvbextract.ocr.proofread import guessed, proofread
from bvbextract.words import Page
from bvbschemas import InputError, Sheet
from bvbschemas.obligation import Obligation
from bvbschemas.parameters import ESSENTIAL
from bvbschemas.sheet import Finding, Source

LOOKED_FOR = "a minimum volume, maximum spread or minimum presence for a market maker or liquidity provider"


def sheet_from(pages: list[Page], source: Source, name: str) -> Sheet:
    if not any(page.words for page in pages):
        raise InputError(
            name, "not a parameter sheet: it is blank, with no text to read", "Check that it is the right file"
        )
    pages = list(map(proofread, pages))
    if not (sheet := _read(pages, source)):
        remedy = "Check that it is the right file" + ", and scanned at 200 dpi or more" * _scanned(pages)
        raise InputError(name, f"not a parameter sheet: looked for {LOOKED_FOR}, and found none", remedy)
    guess = _read(list(map(guessed, pages)), source) if _scanned(pages) else None
    if doubts := tuple(misgivings(sheet, guess, pages) if guess else ()):
        return sheet.model_copy(update={"status": "needs_review", "findings": sheet.findings + doubts})
    return sheet


def _read(pages: list[Page], source: Source) -> Sheet | None:
    outline = outline_of(pages)
    heading = heading_of(outline)
    statements = list(_statements(outline, heading))
    claims = [claim for claim in statements if isinstance(claim, Claim)]
    if not _is_sheet(claims, heading):
        return None
    sentences = list(filter(None, map(without_asides, outline.sentences)))
    rows = [row.whole for table in outline.tables for row in table.rows if row.whole]
    claims += unanswered(sentences, claims)
    claims += passed_over([*rows, *sentences], claims)
    claims += illegible([*rows, *sentences], claims)
    obligations, doubts = obligations_from(claims, [f for f in statements if isinstance(f, Formula)], heading)
    doubts += [*_scope_doubts(obligations, claims, heading, outline), *heading.findings]
    doubts += findings_on([stray for stray in statements if isinstance(stray, Stray)], claims, set(heading.fields))
    findings = tuple(dict.fromkeys(doubts))
    return Sheet(
        status="needs_review" if findings else "ok",
        source=source,
        **heading.fields,
        obligations=tuple(obligations),
        findings=findings,
        conditions=conditions_in([*rows, *outline.sentences]),
        approval=approval_of(outline.sentences),
        evidence=heading.evidence,
        notices=tuple(dict.fromkeys(notice for page in pages for notice in page.notices)),
    )


def is_complete(pages: list[Page]) -> bool:
    """Whether these pages give a figure for every essential parameter."""
    outline = outline_of(pages)
    claims = [claim for claim in _statements(outline, heading_of(outline)) if isinstance(claim, Claim)]
    return {claim.field for claim in claims if claim.value is not None} >= set(ESSENTIAL)


def _statements(outline: Outline, heading: Heading) -> Iterator[Statement]:
    rows = [row for table in outline.tables for row in table.rows]
    known = frozenset(heading.symbols).union(*(row.scope.symbols for row in rows))
    context = Context(outline.english, known, tabled=bool(rows), marked=any(row.marks for row in rows))
    taken = {field for row in rows if len(row.fields) == 1 for field in row.fields}
    for row in rows:
        yield from read_row(row, context) if row.known else read_unlabelled(row, context, taken)
    yield from (Stray("row", passage) for table in outline.tables for passage in table.strays)
    yield from read_prose(list(filter(None, map(without_asides, outline.sentences))), context)
    yield from end_dates(outline.sentences)


def _is_sheet(claims: list[Claim], heading: Heading) -> bool:
    essential = [claim for claim in claims if claim.field in ESSENTIAL]
    tabled = {claim.field for claim in essential if claim.tabled}
    stated = {claim.field for claim in essential if claim.value is not None}
    return len(tabled) > 1 or len(stated) > 2 or bool((stated or tabled) and "role" in heading.fields)


def _scanned(pages: list[Page]) -> bool:
    return any(page.view.method == "ocr" for page in pages)


def _scope_doubts(
    obligations: list[Obligation], claims: list[Claim], heading: Heading, outline: Outline
) -> Iterator[Finding]:
    for key in ("role", "instrument_type"):
        if key not in heading.fields and _is_scanned_title(outline):
            yield Finding(
                code="missing", field=key, message=f"The {key.replace('_', ' ')} could not be read in the title."
            )
    tabled = {symbol for claim in claims if claim.tabled for symbol in claim.scope.symbols}
    if tabled and heading.symbols and not tabled & set(heading.symbols):
        candidates = (",".join(sorted(tabled)), ",".join(heading.symbols))
        message = f"The table is for {candidates[0]}, but the title for {candidates[1]}."
        yield Finding(code="ambiguous", field="symbols", candidates=candidates, message=message)
    if not (obligations[0].symbols or heading.product or heading.fields.get("issuer")):
        key = "product" if heading.fields.get("instrument_type") == "future" else "symbols"
        yield Finding(code="missing", field=key, message="No symbol, futures product or issuer was found.")
    elif not obligations[0].symbols and heading.fields.get("instrument_type") in ("share", "bond"):
        yield from lost_symbols(outline.heading)
        if heading.fields["instrument_type"] == "share":
            yield from acronyms_after(heading.fields.get("issuer", ""), outline.heading)
    if not obligations[0].symbols and not heading.product:
        yield from stranded(outline.whole)
    for symbols in dict.fromkeys(obligation.symbols for obligation in obligations):
        numbers = tuple(n for n, obligation in enumerate(obligations, start=1) if obligation.symbols == symbols)
        for finding in doubts_on(symbols, outline.whole):
            yield finding.model_copy(update={"obligations": numbers if len(numbers) < len(obligations) else ()})


def _is_scanned_title(outline: Outline) -> bool:
    return outline.whole[0].word.method == "ocr"
