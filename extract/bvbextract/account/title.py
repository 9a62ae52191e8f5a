"""The firm, the issuer, the role and the instruments as fields of the sheet, and the doubts on them."""

import re
from collections.abc import Iterator
from typing import Any

from bvbextract.account.symbols import doubts_on, garbled, stranded
from bvbextract.language.names import Name
from bvbextract.language.passage import Passage
from bvbextract.meaning.claims import Claim, Reading
from bvbextract.meaning.heading import Heading
from bvbschemas.obligation import Obligation
from bvbschemas.sheet import Finding
from bvbschemas.text import fold
from bvbschemas.wording import label

DEBRIS = re.compile(r".[][{}_|\\~^<>]\w")  # what is left of a letter that a scan has broken
MOST_LEFTOVERS = 4  # in a title with more, what looks like a name may be any scrap


def parties_of(heading: Heading, firms: tuple[str, ...], unknown: list[Reading]) -> dict[str, tuple[Any, Passage]]:
    """By field, the value and the words that it was read from."""
    unread = [
        each.passage for each in unknown if len(each.leftovers) > MOST_LEFTOVERS and not each.passage.find("symbol")
    ]
    found = {"role": heading.role, "instrument_type": heading.instrument_type}
    for field, name in _named(heading, firms).items():
        trusted = name.sentence not in unread
        found[field] = (_product(name.text) if field == "product" else name.text, name.source) if trusted else None
    return {field: each for field, each in found.items() if each}


def findings_on_names(heading: Heading, whole: Passage) -> Iterator[Finding]:
    sure = {word.text for word in whole.words if not word.rivals and not word.unsure}
    named = [("participant", firm) for firm in heading.firms] + [
        ("issuer", heading.issuer),
        ("product", heading.product),
    ]
    for field, name in ((field, name) for field, name in named if name):
        doubted = [word for word in name.source.words if (word.rivals or word.unsure) and word.text not in sure]
        debris = name.source.scanned and DEBRIS.search(name.source.text)
        if debris or (doubted and (name.rivals or any(word.unsure for word in doubted))):
            message = f"The name {name.text} could not be read with certainty."
            candidates = (name.text, *filter(None, name.rivals))
            yield Finding(
                code="ocr_unsure", field=field, candidates=candidates, message=message, evidence=name.source.evidence
            )


def touched_by(reading: Reading, name: str, heading: Heading, read: set[str]) -> Iterator[Finding]:
    """What an unknown part of the title may hide, or may have cut short."""
    passage, left = reading.passage, reading.leftovers
    places = {place for place, token in enumerate(passage) if token in left}
    near = {token.word for place in places for token in passage.part(place - 2, place + 3)}
    capitals = passage.scanned or any(token.capital and token is not passage[0] for token in left)
    doubts = {
        "role": "role" not in read or bool(heading.role and near.intersection(heading.role[1].words)),
        "instrument_type": "instrument_type" not in read
        or bool(heading.instrument_type and near.intersection(heading.instrument_type[1].words)),
        "symbols": any(token.text.isupper() or token.kind == "code" for token in left)
        or (passage.scanned and not heading.symbols),
    }
    for field, own in (("participant", heading.firms), ("issuer", [heading.issuer]), ("product", [heading.product])):
        beside = any(near.intersection(each.source.words) for each in own if each)
        missed = field not in read and (
            any(own) or (capitals and (field != "product" or "futures" in fold(passage.text)))
        )
        doubts[field] = beside or missed
    for field in (field for field, doubted in doubts.items() if doubted):
        message = f"The {label(field)} may depend on {name}, which was not understood."
        yield Finding(code="not_understood", field=field, message=message, follows=name, evidence=passage.evidence)


def findings_on_scope(
    heading: Heading, obligations: list[Obligation], claims: list[Claim], read: set[str], whole: Passage
) -> Iterator[Finding]:
    yield from map(garbled, heading.garbled)
    for field in (field for field in ("role", "instrument_type") if field not in read and whole.scanned):
        yield Finding(code="missing", field=field, message=f"The {label(field)} could not be read in the title.")
    for sentence in (sentence for sentence in heading.sentences if sentence.scanned):
        for role in sentence.distinct("role.market_maker"):
            rest = [token for token in sentence.part(role.end, role.end + 4) if len(token.text) > 2]
            if rest and rest[0].lemma == "emitent" and heading.role and heading.role[0] == "market_maker":
                message = f"The role could not be read with certainty: {sentence.part(role.start, role.end + 4).quoted}"
                yield Finding(
                    code="ocr_unsure",
                    field="role",
                    candidates=("market_maker", "issuer_market_maker"),
                    message=message,
                    evidence=sentence.evidence,
                )
    tabled = {symbol for claim in claims if claim.tabled for symbol in claim.scope.symbols}
    if tabled and heading.symbols and not tabled & set(heading.symbols):
        candidates = (",".join(sorted(tabled)), ",".join(heading.symbols))
        message = f"The table is for {candidates[0]}, but the title for {candidates[1]}."
        yield Finding(code="ambiguous", field="symbols", candidates=candidates, message=message)
    paired = any(claim.scope.firms and claim.scope.symbols for claim in claims)
    if obligations[0].participant and len({symbols for symbols, _ in heading.lists}) > 1 and not paired:
        yield Finding(code="ambiguous", field="symbols", message="It is not clear which firm quotes which symbols.")
    if not obligations[0].symbols and "product" not in read:
        yield from stranded(whole)
        yield from map(garbled, [s for s in heading.sentences if s.scanned and s.at("symbol", 0)][:1])
        if "issuer" not in read:
            field = "product" if heading.instrument_type and heading.instrument_type[0] == "future" else "symbols"
            yield Finding(code="missing", field=field, message="No symbol, futures product or issuer was found.")
    for symbols in dict.fromkeys(obligation.symbols for obligation in obligations):
        numbers = tuple(n for n, obligation in enumerate(obligations, start=1) if obligation.symbols == symbols)
        for finding in doubts_on(symbols, whole):
            yield finding.model_copy(update={"obligations": numbers if len(numbers) < len(obligations) else ()})


def _named(heading: Heading, firms: tuple[str, ...]) -> dict[str, Name]:
    named = {
        "participant": heading.firms[0] if heading.firms and not firms[1:] else None,
        "issuer": heading.issuer,
        "product": heading.product,
    }
    return {field: name for field, name in named.items() if name}


def _product(text: str) -> str:
    shouted = text.endswith("FUTURES")
    words = [word.capitalize() if word.isalpha() and shouted and len(word) > 3 else word for word in text.split()]
    return " ".join(word for word in words if fold(word) != "futures") + " Futures"
