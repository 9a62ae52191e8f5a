"""Sentences -> claims: the notes under a table, or a circular that has no table at all."""

from collections.abc import Iterator
from dataclasses import replace

from bvbextract.parse.blocks import numbering
from bvbextract.parse.claims import (
    BY_MATURITY,
    Claim,
    Context,
    Statement,
    Stray,
    claim_from,
    not_understood,
    scoped,
    suits,
)
from bvbextract.parse.columns import is_data
from bvbextract.parse.figures import NOT_APPLICABLE, Figure, figures_in
from bvbextract.parse.formula import formula_in
from bvbextract.parse.passage import Passage, name_of
from bvbextract.parse.rows import Row, echoes, fields_named, sets_hours, with_label_unit
from bvbextract.parse.scopes import is_symbol, scopes_in
from bvbextract.parse.vocabulary import Mention
from bvbextract.parse.waiver import waiver_in

SELF_EVIDENT = {*BY_MATURITY, "max_absent_sessions"}  # their cues and units fit little else
COUNTS = ("min_instruments", "min_series", "eligible_series", "max_absent_sessions")
REACH = 4  # tokens between a figure and the phrase after it that names it


def read_prose(sentences: list[Passage], context: Context) -> Iterator[Statement]:
    listing = False  # whether we are in a list of parameters that do not apply
    for sentence in sentences:
        figures = [figure for figure in figures_in(sentence) if figure.start >= numbering(sentence)]
        if listing and _is_item(sentence, figures):
            yield from _not_applicable(sentence)
        elif listing and not figures and not sentence[0].capital and sentence[0].kind == "word":
            yield Stray("note", sentence)
            continue
        elif waiver := waiver_in(sentence, context.english):
            yield from waiver
        elif any(figure.unit == NOT_APPLICABLE for figure in figures) and all(f.weak or not f.number for f in figures):
            yield from _not_applicable(sentence)
            listing = bool(sentence.find("listing")) or len(sentence) < 6
            continue
        else:
            yield from _stated(sentence, figures, context)
        listing = listing and _is_item(sentence, figures)


def read_unlabelled(row: Row, context: Context, taken: set[str]) -> list[Statement]:
    """A row that opens with no known label may still name, as a sentence would, a parameter that no other row gives."""
    whole = row.whole
    figures = [figure for figure in figures_in(whole) if not figure.weak]
    said = list(_stated(whole, figures, context))
    claims = [claim for claim in said if isinstance(claim, Claim) and claim.field in SELF_EVIDENT - taken]
    one_value = len({(claim.field, claim.value) for claim in claims}) == 1
    if len(said) == len(claims) == len(figures) and one_value and not whole.find("unrelated"):
        return [replace(claims[0], scope=claims[0].scope.within(row.scope), tabled=True)]
    return [Stray("row", whole)]


def _is_item(sentence: Passage, figures: list[Figure]) -> bool:
    opens = any(sentence.at("labels", numbering(sentence) + skip) for skip in (0, 1))
    return opens and all(figure.weak for figure in figures) and not sentence.find("statement")


def _not_applicable(sentence: Passage) -> Iterator[Statement]:
    labels = sentence.distinct("labels")
    for mention, following in zip(labels, [*labels[1:], None], strict=False):
        label = sentence.part(mention.start, following.start if following else None)
        fields = fields_named(label)
        conditional = any(token.plain in ("daca", "cand", "if", "when", "while") for token in sentence)
        if len(fields) > 1:
            yield Stray("note", sentence)
        elif conditional:
            yield not_understood(fields[0], sentence, "sets a condition that was not understood")
        else:
            yield Claim(fields[0], label if len(labels) > 1 else sentence)
    short = sentence.find("listing") or any(len(sentence) - m.end < 6 for m in sentence.find("not_applicable"))
    announces = sentence[-1].text == ":" or (sentence.find("this_sheet") and len(sentence) < 12 and short)
    if (
        not labels
        and sentence.covered("topic", "listing", "this_sheet")
        and not announces
        and not sentence.find("halt")
    ):
        yield Stray("note", sentence)


def _stated(sentence: Passage, figures: list[Figure], context: Context) -> Iterator[Statement]:
    if formula := formula_in(sentence):
        yield formula
        figures = [figure for figure in figures if figure.unit != "bare" and figure.written != "100"]
    names = _names(sentence)
    owned: dict[tuple[str, Mention], list[Figure]] = {}
    loose = []
    for figure in figures:
        if owner := _owner(sentence, figure, names, figures):
            owned.setdefault((name_of(owner[0]), owner[0]), []).append(owner[1])
        elif not figure.weak and figure.unit != "bare" and not _unrelated(sentence, figure, names):
            loose.append(figure)
    for (field, mention), own in owned.items():
        yield from _claims(field, mention, own, sentence, context)
    labelled = [name_of(mention) for mention in sentence.distinct("labels")] + [field for field, _ in owned]
    doubted = [field for field in dict.fromkeys(labelled) if _qualified(field, sentence)]
    yield from (not_understood(field, sentence, "sets a condition that was not understood") for field in doubted)
    timed = any(figure.unit in ("seconds", "minutes") for figure in loose)
    unsettled = [figure for figure in loose if not _harmless(sentence, figure)]
    altered = not owned and _alters(sentence)
    conditional = (altered or sentence.covered("caveat", "lapses")) and not sentence.find("halt")
    in_notes = context.tabled and (conditional or sentence.find("topic"))
    on_topic = labelled or timed or in_notes or sentence.find("duty") or (conditional and sentence.find("limit"))
    if (
        not doubted
        and on_topic
        and (unsettled or sets_hours(sentence) or conditional)
        and (owned or unsettled or not _of_fees(sentence))
    ):
        yield Stray("note", sentence)
    elif not owned and not formula and _is_lost_row(sentence, figures, context):
        yield Stray("row", sentence)


def _alters(sentence: Passage) -> bool:
    """Whether a note changes a duty in words alone. What the exchange may do, or what is denied, changes none."""
    if sentence.find("condition.hidden_orders") and not sentence.find("labels") and sentence.find("disregarded"):
        return not any(token.plain in ("parte", "partea", "part", "portion", "daca", "if") for token in sentence)
    if sentence.covered("condition", "session_hours") or sentence.covered("authority") & {0, 1}:
        return False
    denials = sentence.covered("excluding")
    return any(
        denials.isdisjoint(range(m.start - 4, m.end if m.weight < m.end - m.start else m.start))
        for m in sentence.find("alteration")
    )


def _is_lost_row(sentence: Passage, figures: list[Figure], context: Context) -> bool:
    """A symbol and its figures, or "Minimum" something and a figure, that no table took in."""
    ends_in_figure = any(figure.end == len(sentence) and not figure.weak for figure in figures)
    wrapped = sentence.at("bound", 0) and sentence[-1].text != "." and any(not figure.weak for figure in figures)
    labelled = context.tabled and (wrapped or (ends_in_figure and sentence.covered("bound", "topic")))
    return bool(labelled or (is_data(sentence) and is_symbol(sentence[0])))


def _names(sentence: Passage) -> list[Mention]:
    """Every naming of a parameter, less those that a fuller label overrules."""
    labels = [mention for mention in sentence.find("labels") if not _overreaches(sentence, mention)]
    kept = [
        m
        for m in labels
        if not any(0 <= m.start - o.start <= 3 and m.start < o.end and o.weight > m.weight for o in labels)
    ]
    inside = {index for mention in kept for index in range(mention.start, mention.end)}
    return sorted(kept + [mention for mention in sentence.find("prose") if mention.start not in inside])


def _overreaches(sentence: Passage, label: Mention) -> bool:
    """Whether a label's gap takes in a figure and the end of a clause."""
    inside = sentence.part(label.start, label.end)
    return any(token.text == "," for token in inside) and any(not figure.weak for figure in figures_in(inside))


def _owner(
    sentence: Passage, figure: Figure, names: list[Mention], figures: list[Figure]
) -> tuple[Mention, Figure] | None:
    """The naming that a figure belongs to, and the figure with any unit that the naming lends it."""
    if _unrelated(sentence, figure, names):
        return None
    if figure.spelled and figure.unit in ("bare", "other"):
        return _counted(sentence, figure, names)
    start, end = _between(sentence, figure, "clause")
    before = [name for name in reversed(names) if name.start < figure.start]
    if figure.unit == "bare" and before:
        label = sentence.part(before[0].start, figure.start)
        figure = with_label_unit(figure, Row(label, label.part(0, 0))) if label.find("labels") else figure
    trailing = [m for m in sentence.find("after") if 0 <= m.start - figure.end <= REACH and m.start < end]
    ahead = [
        name
        for name in names
        if figure.end - 1 <= name.start < end
        and not any(name.start < other.start < end and _fits(name, other) and not other.weak for other in figures)
    ]
    near = [name for name in before if name.start >= start]
    same = [name for name in before if any(name_of(name) == name_of(after) for after in trailing)]
    opens, closes = _between(sentence, figure, "item")
    in_item = [name for name in before if name.start >= opens]
    closing = [name for name in names if end <= name.start < closes and name.concept.startswith("labels")]
    for name in same + trailing + near + ahead + in_item + closing[:1] + before:
        if _fits(name, figure) and _is_stated(sentence, figure, name, figures):
            return name, figure
    return None


def _counted(sentence: Passage, figure: Figure, names: list[Mention]) -> tuple[Mention, Figure] | None:
    """A bare number in words is a value only where it answers a count's label: "the number of sessions is three"."""
    opens = _between(sentence, figure, "item")[0]
    name = next((name for name in reversed(names) if opens <= name.start < figure.start), None)
    labels = [m for m in names if name and m.concept == f"labels.{name_of(name)}" and opens <= m.start < figure.start]
    led = figure.start - 1 in sentence.covered("link", "bound") or sentence[figure.start].capital
    closes = sentence.plain(figure.end) in ("", ".", ",", ";", "pe", "per")
    return (labels[-1], figure) if labels and name_of(labels[-1]) in COUNTS and led and closes else None


def _fits(name: Mention, figure: Figure) -> bool:
    return suits(name_of(name), figure) and (figure.unit != NOT_APPLICABLE or name.concept.startswith("labels"))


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
            figure.unit == "sessions" and name_of(name) != "max_absent_sessions"
        )
        heads_item = sentence.plain(figure.start - 1) in (";", ":") and 0 <= name.start - figure.end <= 3
        sure = linked or heads_item or figure.start - 1 in sentence.covered("bound", "weak_link")
        return sure and not taken and not article and (figure.unit != "instruments" or name_of(name) != "min_volume")
    alone = figure.end == len(sentence) or sentence[figure.end].kind == "sign" or sentence[figure.end].minor
    small = figure.written.isdigit() and int(figure.written) < 10 and not led
    return bool(name.concept.startswith("after") or (linked and name.start < figure.start)) and alone and not small


def _between(sentence: Passage, figure: Figure, cue: str) -> tuple[int, int]:
    """The breaks before and after a figure: those of its clause, or of its item in a list."""
    breaks = [mention.start for mention in sentence.find(cue)]
    start = max((index for index in breaks if index < figure.start), default=0)
    return start, min((index for index in breaks if index >= figure.end), default=len(sentence))


def _unrelated(sentence: Passage, figure: Figure, names: list[Mention]) -> bool:
    """Whether a figure is nearer to a fee, an index or the like than to any parameter."""
    if any(0 <= m.start - figure.end <= 1 for m in sentence.find("after")):
        return False
    others = sentence.find("unrelated")
    name = max((name.start for name in names if name.start < figure.start), default=-1)
    follows = any(
        -1 <= other.start - figure.end <= 2 and other.start < _between(sentence, figure, "clause")[1]
        for other in others
    )
    return any(name <= other.start < figure.start for other in others) or follows


def _harmless(sentence: Passage, figure: Figure) -> bool:
    """Counts of series or orders, and the like, that notes mention in passing."""
    return figure.unit in ("series", "other") and bool(figure.number) and not sentence.find("caveat")


def _of_fees(sentence: Passage) -> bool:
    return bool(sentence.find("unrelated")) and not sentence.find("labels")


def _qualified(field: str, sentence: Passage) -> bool:
    """Whether a caveat stands in the part of a sentence that is about this parameter."""
    names, denials = _names(sentence), ("nu", "not", "never", "no")

    def about(index: int) -> str:
        start = max((n for n in range(index) if sentence.plain(n) == ";"), default=0)
        own = [name for name in names if start <= name.start <= index][-1:] or [n for n in names if n.start > index][:1]
        if any(f.end == index and f.unit == "sessions" for f in figures_in(sentence)):  # as in "3 sessions a month"
            return "max_absent_sessions"
        return name_of((own or names[-1:])[0]) if names else field

    general = [] if sentence.find("halt") else sentence.find("caveat")
    return any(
        about(mention.start) == field and not any(sentence.plain(mention.start - n) in denials for n in range(1, 5))
        for mention in general + sentence.find(f"caveats.{field}")
    )


def _claims(field: str, mention: Mention, figures: list[Figure], sentence: Passage, context: Context) -> list[Claim]:
    item_end = _between(sentence, figures[-1], "item")[1]
    names = [name.start for name in _names(sentence) if name_of(name) != field or name.start > item_end]
    start = min(mention.start, figures[0].start)
    end = min((index for index in names if index >= figures[-1].end + 2), default=len(sentence))
    opening = sentence.part(0, min([*names, start]))
    scopes = scopes_in(sentence.part(start, end), context.symbols) or scopes_in(opening, context.symbols)
    scopes = [scope for scope in scopes if scope.symbols or field in BY_MATURITY]
    groups = [[claim_from(field, figure, sentence, context.english) for figure in group] for group in echoes(figures)]
    if len({claim.value for group in groups for claim in group}) == 1:
        groups = [[claim for group in groups for claim in group]]
    claims = scoped(groups, scopes)
    return claims or [*groups[0], not_understood(field, sentence, "does not say which figure is for what")]
