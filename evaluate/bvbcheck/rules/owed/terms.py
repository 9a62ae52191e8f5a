"""The terms in force, each in plain words and with the document that it came from."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bvbschemas import wording
from bvbschemas.evidence import Evidence
from bvbschemas.succession import Entry, Standing


class Term(NamedTuple):
    name: str  # a parameter, or hours
    value: str
    origin: Entry
    words: str  # the document's own
    is_stated: bool = True
    when: str = ""  # a variant's condition
    needs_stress: bool = False

    def __str__(self) -> str:
        return f"{wording.label(self.name)} {self.value} {self.when}".strip()


def terms_of(standing: Standing) -> Iterator[Term]:
    obligation = standing.obligation
    for name, figure in obligation.parameters.items():
        if figure.state != "not_stated" or name in obligation.essential:
            value, words = wording.figure(name, figure), _words(figure.evidence)
            yield Term(name, value, standing.origin(name), words, figure.state == "stated")
    if hours := obligation.hours:
        yield Term("hours", wording.hours(hours), standing.origin("hours"), _words(hours.evidence))
    for variant in obligation.variants:
        origin = next(e for e in reversed(standing.chain) if any(v.when is variant.when for v in e.obligation.variants))
        for name, figure in variant.parameters.items():
            value, words = wording.varied(name, variant, obligation), _words(figure.evidence or variant.evidence)
            yield Term(name, value, origin, words, when=wording.when(variant.when), needs_stress=variant.when.stressed)


def _words(evidence: Sequence[Evidence]) -> str:
    return " … ".join(dict.fromkeys(each.text for each in evidence))
