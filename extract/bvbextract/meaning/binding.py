"""Which of a passage's conditions each of its figures holds under."""

from itertools import pairwise

from bvbextract.language.conditions import Condition
from bvbextract.language.figures import Figure
from bvbextract.language.passage import Passage

Owned = tuple[str, Figure]  # a parameter, and a figure for it
Bound = tuple[Condition, ...]

BREAKS = ((";",), ("(",), ("iar", "apoi", "ulterior", "then", "but", "dar"), (",",), ("\n",), ("si", "and", "/"))
FAMILIES = {"first_day": "days", "last_day": "days"}


def segments(passage: Passage, figures: list[Figure], conditions: list[Condition]) -> list[range]:
    """The passage cut at the strongest break between each figure and the next."""
    inside = {place for condition in conditions for place in condition.places}
    fronted = any(condition.start < figures[0].start for condition in conditions)
    cuts = [0]
    for one, other in pairwise(figures):
        between = [place for place in range(one.end, other.start + 1) if place not in inside or place - 1 not in inside]
        cuts.append(_cut(passage, between, fronted) or (one.end if fronted else other.start))
    return [range(start, end) for start, end in pairwise([*cuts, len(passage)])]


def bound(owned: list[Owned], parts: list[range], conditions: list[Condition], note: bool) -> list[Bound]:
    """Conditions that open a sentence hold for all that follows; those that close a note, for all before."""
    own = [tuple(condition for condition in conditions if condition.start in part) for part in parts]
    fronts: Bound = ()
    result = []
    for index, ((field, figure), mine) in enumerate(zip(owned, own, strict=True)):
        again = any(other == field for other, _ in owned[:index])
        leading = tuple(condition for condition in mine if condition.start < figure.start)
        taken = {_family(condition) for condition in mine}
        inherited = tuple(c for c in fronts if _family(c) not in taken and (c.kind == "firm" or "usual" not in taken))
        inherited = tuple(c for c in inherited if c.kind != "bid" or again)
        fronts = (*inherited, *leading) if leading else fronts
        last_field, last_figure = owned[-1]
        if not mine and not inherited and field != last_field and (note or figure.unit == "factor"):
            inherited = tuple(c for c in own[-1] if c.start >= last_figure.end and c.kind != "bid")
        result.append((*inherited, *mine))
    return result


def _family(condition: Condition) -> str:
    return FAMILIES.get(condition.kind, condition.kind)


def _cut(passage: Passage, between: list[int], fronted: bool) -> int | None:
    for words in BREAKS:
        found = [n for n in between if passage.plain(n) in words or ("\n" in words and passage[n].opens_cell)]
        found = [n for n in found if passage.plain(n) != "(" or ")" not in map(passage.plain, range(n, between[-1]))]
        if found:
            return found[0] if fronted else found[-1]
    return None
