"""Sentences -> claims: the notes under a table, or a circular that has no table at all."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from bvbextract.language.figures import NOT_APPLICABLE, Figure, figures_in
from bvbextract.language.passage import Passage, name_of
from bvbextract.language.scopes import is_symbol, scopes_in
from bvbextract.language.vocabulary import Mention
from bvbextract.layout.blocks import numbering
from bvbextract.layout.columns import is_data
from bvbextract.meaning.caveats import alters_a_duty, is_qualified
from bvbextract.meaning.claims import (
    BY_MATURITY,
    Claim,
    Context,
    Statement,
    Stray,
    claim_from,
    not_understood,
    scoped,
)
from bvbextract.meaning.formula import formula_in
from bvbextract.meaning.owners import breaks_around, is_unrelated, namings, owner_of
from bvbextract.meaning.rows import Row, echoes, fields_named, sets_hours
from bvbextract.meaning.waiver import waiver_in

SELF_EVIDENT = {*BY_MATURITY, "max_absent_sessions"}  # their cues and units fit little else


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
            yield from _beside_waiver(sentence, figures, context)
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


def _beside_waiver(sentence: Passage, figures: list[Figure], context: Context) -> Iterator[Statement]:
    """What else a sentence says, in the items that are not about the waiver."""
    cuts = [0, *(mention.end for mention in sentence.find("item")), len(sentence)]
    for start, end in pairwise(cuts):
        item = sentence.part(start, end)
        if not item.covered("holding", "lapses", "below", "above") or not waiver_in(item, context.english):
            yield from _stated(item, figures_in(item), context) if figures_in(item) else ()
        elif any(start <= f.start < end and not f.weak and f.unit not in ("bare", "instruments") for f in figures):
            yield Stray("note", item)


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
    names = namings(sentence)
    owned: dict[tuple[str, Mention], list[Figure]] = {}
    loose = []
    for figure in figures:
        if owner := owner_of(sentence, figure, names, figures):
            owned.setdefault((name_of(owner[0]), owner[0]), []).append(owner[1])
        elif not figure.weak and figure.unit != "bare" and not is_unrelated(sentence, figure, names):
            loose.append(figure)
    for (field, mention), own in owned.items():
        yield from _claims(field, mention, own, sentence, context)
    labelled = [name_of(mention) for mention in sentence.distinct("labels")] + [field for field, _ in owned]
    doubted = [field for field in dict.fromkeys(labelled) if is_qualified(field, sentence)]
    yield from (not_understood(field, sentence, "sets a condition that was not understood") for field in doubted)
    timed = any(figure.unit in ("seconds", "minutes") for figure in loose)
    unsettled = [figure for figure in loose if not _harmless(sentence, figure)]
    altered = not owned and alters_a_duty(sentence)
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


def _is_lost_row(sentence: Passage, figures: list[Figure], context: Context) -> bool:
    """A symbol and its figures, "Minimum" something and a figure, or a value in its column, that no table took in."""
    ends_in_figure = any(figure.end == len(sentence) and not figure.weak for figure in figures)
    wrapped = sentence.at("bound", 0) and sentence[-1].text != "." and any(not figure.weak for figure in figures)
    labelled = context.tabled and (wrapped or (ends_in_figure and sentence.covered("bound", "topic")))
    beside = context.tabled and any(f.telling and _stands_apart(sentence, f) for f in figures)
    return bool(labelled or beside or (is_data(sentence) and is_symbol(sentence[0])))


def _stands_apart(sentence: Passage, figure: Figure) -> bool:
    """Whether a figure has a cell of its own to the right of the words, as a value has."""
    own = sentence[figure.start]
    words = sentence.part(figure.start - 1, figure.start) or sentence.part(figure.end, figure.end + 1)
    alone = own.opens_cell and all(token.opens_cell for token in sentence.part(figure.end, figure.end + 1))
    return alone and any(token.kind == "word" and token.word.box[2] < own.word.box[0] for token in words)


def _harmless(sentence: Passage, figure: Figure) -> bool:
    """Counts of series or orders, and the like, that notes mention in passing."""
    return figure.unit in ("series", "other") and bool(figure.number) and not sentence.find("caveat")


def _of_fees(sentence: Passage) -> bool:
    return bool(sentence.find("unrelated")) and not sentence.find("labels")


def _has_spoilt_percentage(passage: Passage) -> bool:
    """Whether a per cent sign follows digits that make no number, as in "x0,6 %"."""
    return any(token.kind == "code" and following.text == "%" for token, following in pairwise(passage))


def _claims(field: str, mention: Mention, figures: list[Figure], sentence: Passage, context: Context) -> list[Claim]:
    item_end = breaks_around(sentence, figures[-1], "item")[1]
    names = [name.start for name in namings(sentence) if name_of(name) != field or name.start > item_end]
    start = min(mention.start, figures[0].start)
    end = min((index for index in names if index >= figures[-1].end + 2), default=len(sentence))
    opening = sentence.part(0, min([*names, start]))
    scopes = scopes_in(sentence.part(start, end), context.symbols) or scopes_in(opening, context.symbols)
    scopes = [scope for scope in scopes if scope.symbols or field in BY_MATURITY]
    groups = [[claim_from(field, figure, sentence, context.english) for figure in group] for group in echoes(figures)]
    if len({claim.value for group in groups for claim in group}) == 1:
        groups = [[claim for group in groups for claim in group]]
    claims = None if _has_spoilt_percentage(sentence.part(start, end)) else scoped(groups, scopes)
    return claims or [*groups[0], not_understood(field, sentence, "does not say which figure is for what")]
