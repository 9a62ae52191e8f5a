"""Findings for the rows and notes that were not understood."""

from collections import Counter
from collections.abc import Iterator

from bvbextract.parse.claims import Claim, Stray, claim_from, not_understood
from bvbextract.parse.figures import figures_in
from bvbextract.parse.passage import Passage
from bvbextract.parse.rows import fields_named
from bvbschemas.base import plain
from bvbschemas.parameters import ESSENTIAL, PARAMETERS
from bvbschemas.sheet import Finding

# Units that only one parameter is likely to take.
SUGGESTS = {
    "seconds": "max_requote_time",
    "minutes": "max_requote_time",
    "sessions": "max_absent_sessions",
    "days": "min_term",
    "months": "min_term",
}


def unanswered(sentences: list[Passage], claims: list[Claim]) -> Iterator[Claim]:
    """Parameters that the text names in full, but for which no figure was found."""
    stated = {claim.field for claim in claims}
    for sentence in sentences:
        for mention in sentence.distinct("labels"):
            fields = fields_named(sentence.part(mention.start))
            if len(fields) == 1 and fields[0] not in {*stated, *ESSENTIAL} and mention.weight > 2:
                stated.add(fields[0])
                yield not_understood(fields[0], sentence, "is named, but with no figure that could be read")


def findings_on(strays: list[Stray], claims: list[Claim]) -> Iterator[Finding]:
    """Each gets a field of its own, such as `row_1`, so that it can be accepted by name."""
    seen: Counter[str] = Counter()
    stated = {claim.field for claim in claims}
    for kind, source in {stray.source.text: (stray.kind, stray.source) for stray in strays}.values():
        seen[kind] += 1
        message = f"This {kind} was not understood: {source.quoted}"
        yield Finding(code="not_understood", field=f"{kind}_{seen[kind]}", message=message, evidence=source.evidence)
        for figure in figures_in(source):
            field = SUGGESTS.get(figure.unit)
            if field and field not in stated and (value := claim_from(field, figure, source, english=False).value):
                stated.add(field)
                yield Finding(
                    code="not_understood",
                    field=field,
                    candidates=(plain(value),),
                    message=f"The {PARAMETERS[field].label} may be what {kind}_{seen[kind]} sets.",
                    evidence=source.part(figure.start, figure.end).evidence,
                )
