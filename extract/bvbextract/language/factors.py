"""Figures that multiply another: "se dubleaza", "de 1,5 ori", "reduced by 25%"."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from bvbextract.language.figures import Figure, figures_in
from bvbextract.language.numbers import Number
from bvbextract.language.passage import Passage

LEAST_PERCENT = 20  # a spread that is wider "by 1%" may be wider by one point


def with_factors(passage: Passage) -> list[Figure]:
    """A passage's figures, with each that is a factor marked as one."""
    figures = [_as_factor(passage, figure) for figure in figures_in(passage)]
    return sorted([*figures, *_worded(passage)], key=lambda figure: figure.start)


def _worded(passage: Passage) -> Iterator[Figure]:
    for mention in passage.distinct("factor"):
        factor = Decimal(mention.name)
        if not passage.at("unit", mention.end + 1):  # as in "half an hour"
            yield Figure(mention.start, mention.end, Number(factor, factor), "factor", passage[mention.start].text)


def _as_factor(passage: Passage, figure: Figure) -> Figure:
    if not figure.number or figure.unit not in ("bare", "percent"):
        return figure
    factor, start, end = figure.number.fractional, figure.start, figure.end
    change = next((m for m in reversed(passage.find("change")) if 0 < start - m.end <= 3 and m.name != "other"), None)
    lead = next((m for m in passage.find("multiplied") if m.end == start), None)
    if (
        figure.unit == "bare"
        and (lead or passage.at("times", end))
        and factor not in (0, 1)
        and "100" not in figure.written
    ):
        start, end = (lead.start, end) if lead else (start, end + 1)
        smaller = passage.at("smaller", end)
        end = smaller.end if smaller else end
        factor = 1 / factor if smaller or (change and change.name == "down") else factor
    elif figure.unit == "percent" and change and passage.plain(start - 1) in ("cu", "by") and factor >= LEAST_PERCENT:
        factor, start = 1 + factor / (100 if change.name == "up" else -100), start - 1
    else:
        return figure
    doubted = figure.unsure or bool(figure.rivals)
    return replace(
        figure,
        start=start,
        end=end,
        number=Number(factor, factor),
        unit="factor",
        spelled=False,
        rivals=(),
        unsure=doubted,
    )
