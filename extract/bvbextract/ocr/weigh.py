"""What two readings of the same ink come to."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from bvbschemas.text import fold

CERTAIN = 0.97
POSSIBLE = 0.1


class Verdict(NamedTuple):
    text: str
    rivals: tuple[str, ...] = ()
    unsure: bool = False


def gist(text: str) -> str:
    """A reading less what cannot change its meaning: case, accents, and the spaces and stops outside a figure."""
    kept = re.findall(r"[a-z0-9%]|(?<=\d)[^a-z0-9%]+(?=\d)", fold(re.sub("[⁰¹²³⁴-⁹]", "", text)))
    return "".join(kept).replace(",", ".")


def weigh(first: str, confidence: float, views: Iterator[list[tuple[str, float]]], overhangs: bool) -> Verdict:
    odds: dict[str, float] = defaultdict(float)
    spelled: dict[str, str] = {}
    for view in views:
        for text, chance in view:
            odds[gist(text)] += chance / 2
            spelled.setdefault(gist(text), text)
    best = max(odds, key=odds.__getitem__)
    spelled[gist(first)] = first
    rivals = {key for key in odds if odds[key] > POSSIBLE} | (set() if odds[best] > CERTAIN else {gist(first)})
    return Verdict(spelled[best], tuple(spelled[key] for key in sorted(rivals - {best})))
