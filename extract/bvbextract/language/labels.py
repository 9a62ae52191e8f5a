"""The labels of parameters, the figures that suit them, and the numbers and titles of rows."""

import re
from dataclasses import replace
from itertools import groupby

from bvbextract.language.figures import CURRENCIES, NOT_APPLICABLE, Figure, figures_in
from bvbextract.language.passage import Passage
from bvbextract.language.vocabulary import vocabulary


def fields_named(label: Passage) -> list[str]:
    """The parameters that the first label in a passage may name: more than one if it is too short to tell."""
    mentions = label.find("labels")
    rivals = [mention for mention in mentions if mention.start <= mentions[0].start + 1]
    best = max((mention.weight for mention in rivals), default=0)
    return list(dict.fromkeys(mention.name for mention in rivals if mention.weight == best))


def suits(field: str, figure: Figure) -> bool:
    return figure.unit == NOT_APPLICABLE or figure.unit in vocabulary().parameters[field]["units"]


def echoes(figures: list[Figure]) -> list[list[Figure]]:
    """Figures, with one that is said in digits and again in words kept together."""
    return [list(group) for _, group in groupby(figures, key=lambda figure: figure.end)]


def with_label_unit(figure: Figure, label: Passage) -> Figure:
    """A bare figure takes the unit and scale that its label gives, as in "Spread (%)" or "Volum (mii)"."""
    if figure.unit != "bare" or not figure.number:
        return figure
    own = {unit for field in fields_named(label) for unit in vocabulary().parameters[field]["units"]}
    for index, token in enumerate(label):
        if (factor := vocabulary().numbers.get(token.plain, 0)) >= 1000 and label.plain(index - 1) in ("(", "in"):
            rivals = tuple(rival.times(factor) for rival in figure.rivals)
            unit = next((mention.name for mention in label.find("unit") if mention.start > index), "bare")
            return replace(
                figure,
                number=figure.number.times(factor),
                rivals=rivals,
                unit=unit,
                unsure=figure.unsure or figure.number.ambiguous,
            )
    for mention in label.distinct("unit"):
        lead = mention.start - 1 - bool(label.at("adjective", mention.start - 1))
        announced = label.plain(lead) in ("(", "in", ",") or mention.name == "percent"
        if announced and mention.name in {*own, *CURRENCIES, "percent", "other"}:
            return replace(figure, unit=mention.name)
    percentage = label.plain(0).startswith(("procent", "pondere")) or "percentage" in label.text.lower()
    return replace(figure, unit="percent") if percentage else figure


def numbering(passage: Passage) -> int:
    """How many tokens a leading "3.", "(3)" or "b)" takes."""
    bracket = passage.plain(0) == "("
    first, closed = passage.plain(bracket), passage.plain(bracket + 1) in (".", ",", ")")
    length = bracket + 1 + closed
    if len(passage) <= length or (passage[length].kind not in ("word", "code") and not (bracket and closed)):
        return 0
    following = passage[length]
    if len(first) <= 2 and first.isdigit():
        unit = passage.at("unit", length) and not (following.text.istitle() or closed)
        return length if (closed or following.capital or following.opens_cell) and not unit else 0
    return (
        length
        if re.fullmatch("[a-z]|[ivx]{2,4}", first)
        and (closed or following.column > 0 or (passage[bracket].text[-1] == "." and following.text.istitle()))
        else 0
    )


def is_caption(passage: Passage) -> bool:
    """Whether these are column titles."""
    known = passage.covered("column_head", "role", "descriptive", "maturity")
    words = [index for index, token in enumerate(passage) if len(token.text) > 2 and not token.minor]
    return 3 * len(known.intersection(words)) >= 2 * len(words) and all(figure.weak for figure in figures_in(passage))
