"""Pages -> a validated sheet, or a refusal: the stages in their order."""

from bvbextract.account.sheet import sheet_of
from bvbextract.layout.outline import outline_of
from bvbextract.meaning.claims import Reading
from bvbextract.meaning.document import readings_of
from bvbextract.meaning.heading import Heading, heading_of
from bvbextract.ocr.proofread import proofread
from bvbextract.words import Page
from bvbschemas import InputError, Sheet
from bvbschemas.parameters import ESSENTIAL
from bvbschemas.sheet import Source

LOOKED_FOR = "a minimum volume, maximum spread or minimum presence for a market maker or liquidity provider"


def sheet_from(pages: list[Page], source: Source, name: str) -> Sheet:
    if not any(page.words for page in pages):
        raise InputError(
            name, "not a parameter sheet: it is blank, with no text to read", "Check that it is the right file"
        )
    pages = list(map(proofread, pages))
    outline = outline_of(pages)
    heading = heading_of(outline)
    on_topic = heading.role or outline.whole.find("labels")  # else there is no need to read a long document through
    readings = readings_of(outline, heading) if on_topic else []
    if not _is_sheet(readings, heading):
        scanned = any(page.view.method == "ocr" for page in pages)
        remedy = "Check that it is the right file" + ", and scanned at 200 dpi or more" * scanned
        raise InputError(name, f"not a parameter sheet: looked for {LOOKED_FOR}, and found none", remedy)
    return sheet_of(readings, heading, outline.whole, pages, source)


def is_complete(pages: list[Page]) -> bool:
    """Whether these pages give a figure for every essential parameter."""
    outline = outline_of(pages)
    claims = [claim for reading in readings_of(outline, heading_of(outline)) for claim in reading.claims]
    return {claim.field.replace("monthly_", "") for claim in claims if claim.value is not None} >= set(ESSENTIAL)


def _is_sheet(readings: list[Reading], heading: Heading) -> bool:
    claims = [claim for reading in readings for claim in reading.claims]
    essential = [claim for claim in claims if claim.field.replace("monthly_", "") in ESSENTIAL]
    tabled = {claim.field for claim in essential if claim.tabled}
    stated = {claim.field for claim in essential if claim.value is not None}
    terms = {term.name for reading in readings for term in reading.terms}
    named = claims or terms & {"hours", "last_day"} or any(reading.passage.find("labels") for reading in readings)
    changes = "withdrawal" in terms or bool(named and terms & {"amendment", "unchanged"})
    placed = bool(heading.symbols or heading.product or (heading.issuer and heading.firms))
    notice = changes and placed and bool(heading.role or stated)
    return (
        len(tabled) > 1
        or len(stated) > 2
        or bool((stated or tabled) and (heading.role or (placed and heading.firms)))
        or notice
    )
