"""Which parameter a figure in a sentence belongs to."""

from bvbextract.language.figures import NOT_APPLICABLE, Figure, figures_in
from bvbextract.language.labels import suits, with_label_unit
from bvbextract.language.passage import Passage
from bvbextract.language.phrases import Mention

COUNTS = ("min_instruments", "min_series", "eligible_series", "max_absent_sessions")
REACH = 4  # tokens between a figure and the phrase after it that names it


def namings(sentence: Passage) -> list[Mention]:
    """Every naming of a parameter, less those that a fuller label overrules."""
    labels = [mention for mention in sentence.find("labels") if not _overreaches(sentence, mention)]
    kept = [
        m
        for m in labels
        if not any(0 <= m.start - o.start <= 3 and m.start < o.end and o.weight > m.weight for o in labels)
    ]
    inside = {index for mention in kept for index in range(mention.start, mention.end)}
    return sorted(kept + [mention for mention in sentence.find("prose") if mention.start not in inside])


def owner_of(
    sentence: Passage, figure: Figure, names: list[Mention], figures: list[Figure]
) -> tuple[Mention, Figure] | None:
    """The naming that a figure belongs to, and the figure with any unit that the naming lends it."""
    if is_unrelated(sentence, figure, names):
        return None
    if figure.spelled and figure.unit in ("bare", "other"):
        return _counted(sentence, figure, names)
    start, end = breaks_around(sentence, figure, "clause")
    before = [name for name in reversed(names) if name.start < figure.start]
    if figure.unit == "bare" and before:
        label = sentence.part(before[0].start, figure.start)
        figure = with_label_unit(figure, label) if label.find("labels") else figure
    trailing = [m for m in sentence.find("after") if 0 <= m.start - figure.end <= REACH and m.start < end]
    ahead = [
        name
        for name in names
        if figure.end - 1 <= name.start < end
        and not any(name.start < other.start < end and _fits(name, other) and not other.weak for other in figures)
    ]
    near = [name for name in before if name.start >= start]
    same = [name for name in before if any(name.name == after.name for after in trailing)]
    opens, closes = breaks_around(sentence, figure, "item")
    in_item = [name for name in before if name.start >= opens]
    closing = [name for name in names if end <= name.start < closes and name.concept.startswith("labels")]
    for name in same + trailing + near + ahead + in_item + closing[:1] + before:
        if _fits(name, figure) and _is_stated(sentence, figure, name, figures):
            return name, figure
    return None


def breaks_around(sentence: Passage, figure: Figure, cue: str) -> tuple[int, int]:
    """The breaks before and after a figure: those of its clause, or of its item in a list."""
    breaks = [mention.start for mention in sentence.find(cue)]
    start = max((index for index in breaks if index < figure.start), default=0)
    return start, min((index for index in breaks if index >= figure.end), default=len(sentence))


def is_unrelated(sentence: Passage, figure: Figure, names: list[Mention]) -> bool:
    """Whether a figure is nearer to a fee, an index or the like than to any parameter."""
    if any(0 <= m.start - figure.end <= 1 for m in sentence.find("after")):
        return False
    others = [other for other in sentence.find("unrelated") if not other.start or not sentence[other.start].capital]
    others = [other for other in others if not sentence.part(other.end, other.end + 3).find("symbol")]  # "traded as"
    name = max((name.start for name in names if name.start < figure.start), default=-1)
    follows = any(
        -1 <= other.start - figure.end <= 2 and other.start < breaks_around(sentence, figure, "clause")[1]
        for other in others
    )
    return any(name <= other.start < figure.start for other in others) or follows


def _overreaches(sentence: Passage, label: Mention) -> bool:
    """Whether a label's gap takes in a figure and the end of a clause."""
    inside = sentence.part(label.start, label.end)
    return any(token.text == "," for token in inside) and any(not figure.weak for figure in figures_in(inside))


def _counted(sentence: Passage, figure: Figure, names: list[Mention]) -> tuple[Mention, Figure] | None:
    """A bare number in words is a value only where it answers a count's label: "the number of sessions is three"."""
    opens = breaks_around(sentence, figure, "item")[0]
    name = next((name for name in reversed(names) if opens <= name.start < figure.start), None)
    labels = [m for m in names if name and m.concept == f"labels.{name.name}" and opens <= m.start < figure.start]
    led = figure.start - 1 in sentence.covered("link", "bound") or sentence[figure.start].capital
    closes = sentence.plain(figure.end) in ("", ".", ",", ";", "pe", "per")
    return (labels[-1], figure) if labels and labels[-1].name in COUNTS and led and closes else None


def _fits(name: Mention, figure: Figure) -> bool:
    return suits(name.name, figure) and (figure.unit != NOT_APPLICABLE or name.concept.startswith("labels"))


def _is_stated(sentence: Passage, figure: Figure, name: Mention, figures: list[Figure]) -> bool:
    """A bare number, or "one month", counts only where the sentence plainly gives it as the value."""
    if not figure.weak and figure.unit != "bare":
        return True
    led = figure.start - 1 in sentence.covered("link")
    linked = led or name.end == figure.start or sentence[figure.start].opens_cell
    if figure.weak:
        ends = [m.start for m in sentence.find("labels") + sentence.find("clause" if led else "item")]
        until = min((end for end in ends if end >= figure.end), default=len(sentence))
        taken = any(_fits(name, other) and not other.weak and name.start < other.start < until for other in figures)
        article = sentence.plain(figure.start) == "a" or (
            figure.unit == "sessions" and name.name != "max_absent_sessions"
        )
        opener = sentence.plain(figure.start - 1)
        listed = opener in (";", ":") or (opener in (",", "si", "and") and name.concept.startswith("labels"))
        heads_item = listed and 0 <= name.start - figure.end <= 3
        sure = linked or heads_item or figure.start - 1 in sentence.covered("bound", "weak_link")
        return sure and not taken and not article and (figure.unit != "instruments" or name.name != "min_volume")
    alone = figure.end == len(sentence) or sentence[figure.end].kind == "sign" or sentence[figure.end].minor
    small = figure.written.isdigit() and int(figure.written) < 10 and not led
    return bool(name.concept.startswith("after") or (linked and name.start < figure.start)) and alone and not small
