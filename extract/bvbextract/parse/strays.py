"""Findings for the rows and notes that were not understood."""

from collections import Counter
from collections.abc import Iterator

from bvbextract.parse.claims import Claim, Stray, claim_from
from bvbextract.parse.figures import figures_in
from bvbschemas.base import plain
from bvbschemas.parameters import PARAMETERS
from bvbschemas.sheet import Finding

# Units that only one parameter is likely to take.
SUGGESTS = {
    "seconds": "max_requote_time",
    "minutes": "max_requote_time",
    "sessions": "max_absent_sessions",
    "days": "min_term",
    "months": "min_term",
}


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
