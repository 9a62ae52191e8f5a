"""Whom and what a sheet is for, and from when."""

import re
from dataclasses import dataclass, field
from typing import Any

from bvbextract.language.names import Name, issuer_in, participant_in, product_in, unplaced_firm, unplaced_in_scan
from bvbextract.language.passage import Passage, name_of
from bvbextract.layout.outline import Outline
from bvbextract.meaning.start import start_of
from bvbextract.meaning.symbols import symbols_in
from bvbschemas.evidence import Evidence
from bvbschemas.sheet import Finding
from bvbschemas.text import fold

DEBRIS = re.compile(r".[][{}_|\\~^<>]\w")  # what is left of a letter that a scan has broken


@dataclass
class Heading:
    fields: dict[str, Any] = field(default_factory=dict)  # of the Sheet
    evidence: dict[str, tuple[Evidence, ...]] = field(default_factory=dict)
    symbols: tuple[str, ...] = ()
    product: str | None = None
    findings: list[Finding] = field(default_factory=list)

    def note(self, name: str, value: object, source: Passage) -> None:
        self.fields[name], self.evidence[name] = value, source.evidence


def heading_of(outline: Outline) -> Heading:
    heading = Heading()
    issuer = issuer_in(outline.heading)
    participant = participant_in(outline.heading, issuer)
    names = [name for name in (issuer, participant) if name]
    _classify(heading, outline, names)
    futures = heading.fields.get("instrument_type") == "future"
    product = product_in(outline.heading or outline.sentences, names) if futures else None
    for key, name in (("participant", participant), ("issuer", issuer), ("product", product)):
        if name:
            heading.note(key, name.text, name.source)
            heading.findings += _doubts(key, name, outline.whole)
    if product:
        heading.product = _product_name(heading.fields.pop("product"))
    names += [product] if product else []
    if not participant and (firm := unplaced_firm(outline.heading, issuer)):
        heading.findings.append(_unplaced("participant", firm))
    if firm := unplaced_in_scan(outline.heading, names):
        parts = ["participant"] if futures else ["participant", "issuer"]
        heading.findings += [_unplaced(part, firm) for part in parts if part not in heading.fields]

    lists, doubts = symbols_in(outline.heading, names, participant)
    symbols = [symbol for listed, _ in lists for symbol in listed if not product or not symbol.isalpha()]
    heading.symbols = tuple(dict.fromkeys(symbols))  # a futures product's root is no series
    if symbols:
        heading.evidence["symbols"] = tuple(place for _, source in lists for place in source.evidence)
    start, date_doubts = start_of(outline)
    if start and start[1].readings:
        heading.note("effective_from", start[1].readings[0], start[0].part(start[1].start, start[1].end))
    heading.findings += doubts + date_doubts
    return heading


def _classify(heading: Heading, outline: Outline, names: list[Name]) -> None:
    """The role and the kind of instrument: the title's word for them, else the first anywhere."""
    titles = sorted(outline.heading, key=lambda sentence: not sentence.find("role"))
    for concept in ("role", "instrument_type"):
        found = [
            (sentence, mention)
            for sentence in [*titles, outline.whole]
            for mention in sentence.distinct(concept)
            if not any(name.holds(sentence, mention.start) for name in names)
            if sentence.plain(mention.start) != "share"  # of the session, or of the market
        ]
        fuller = [place for place in found if place[1].concept == "role.issuer_market_maker" and place[0] in titles]
        for sentence, mention in (fuller or found)[:1]:
            heading.note(concept, name_of(mention), sentence.part(mention.start, mention.end))


def _unplaced(key: str, firm: Name) -> Finding:
    message = f"It is not clear what part {firm.text} plays."
    return Finding(code="ambiguous", field=key, candidates=(firm.text,), message=message, evidence=firm.source.evidence)


def _product_name(text: str) -> str:
    words = [
        word.capitalize() if word.isalpha() and text.endswith("FUTURES") and len(word) > 3 else word
        for word in text.split()
    ]
    return " ".join(word for word in words if fold(word) != "futures") + " Futures"


def _doubts(key: str, name: Name, whole: Passage) -> list[Finding]:
    doubted = [word for word in name.source.words if word.rivals or word.unsure]
    sure = {word.text for word in whole.words if not word.rivals and not word.unsure}
    settled = doubted and all(word.text in sure for word in doubted)
    debris = name.source[0].word.method == "ocr" and DEBRIS.search(name.source.text)
    if not debris and (settled or not (name.rivals or any(word.unsure for word in doubted))):
        return []
    message = f"The name {name.text} could not be read with certainty."
    candidates = (name.text, *filter(None, name.rivals))
    return [
        Finding(code="ocr_unsure", field=key, candidates=candidates, message=message, evidence=name.source.evidence)
    ]
