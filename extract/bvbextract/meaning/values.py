"""Figures whose parameters are known -> claims, each with its conditions."""

from bisect import bisect
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby

from bvbextract.language.conditions import Condition, conditions_in
from bvbextract.language.dates import dates_in, is_on_the_day
from bvbextract.language.figures import Figure
from bvbextract.language.names import names_in, same_firm
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import Scope
from bvbextract.meaning.binding import Owned, bound, segments
from bvbextract.meaning.claims import Claim, claim_from
from bvbextract.words import Word

FROM, TO = (("de", "la"), ("from",)), ("la", "to")
OF_SESSIONS = ("sedinte", "sedintele", "sessions", "days", "zile", "zilele")


@dataclass(frozen=True)
class Context:
    """What the whole sheet tells about how to read each part of it."""

    english: bool
    symbols: frozenset[str]
    firms: tuple[str, ...]
    names: frozenset[str]  # the words of the names that the title places
    parties: frozenset[Word]  # where it does so
    instrument_type: str | None
    marked: bool  # footnote marks were flattened into its table
    tabled: frozenset[tuple[str, Decimal]] = frozenset()  # its table's figures; with none, it is a circular


@dataclass(frozen=True)
class Values:
    groups: dict[Figure, list[Claim]]  # two claims where a figure is said in digits and again in words
    places: set[int]  # of the words that they account for


def conditions_of(passage: Passage, context: Context) -> list[Condition]:
    """A firm is a condition too, where the sheet binds several."""
    named = ((name, firm) for name in names_in(passage) for firm in context.firms if same_firm(name.text, firm))
    firms = (
        [Condition("firm", (firm,), passage, name.start, name.end) for name, firm in named] if context.firms[1:] else []
    )
    return [*conditions_in(passage, context.english), *firms]


def outside(figures: list[Figure], conditions: list[Condition]) -> list[Figure]:
    inside = {place for condition in conditions for place in range(condition.start, condition.end)}
    return [figure for figure in figures if figure.start not in inside]


def values_of(passage: Passage, owned: list[Owned], context: Context, note: bool) -> Values:
    owned = [(field, figure) for field, figure in owned if not _is_relative(passage, figure)]
    if not owned:
        return Values({}, set())
    echoes = [list(group) for _, group in groupby(owned, key=lambda each: each[1].end)]
    firsts = [group[0] for group in echoes]
    figures = [figure for _, figure in firsts]
    changes_then = passage.find("change") and not note
    that_day = {date.start for date in dates_in(passage) if is_on_the_day(passage, date) and not changes_then}
    conditions = [condition for condition in conditions_of(passage, context) if condition.start not in that_day]
    formers = {figure: places for figure in figures if (places := _former(passage, figure, firsts))}
    current = [each for each in firsts if each[1] not in formers]
    parts = segments(passage, [figure for _, figure in current], conditions) if current else []
    whens = {
        f: (part, when)
        for (_, f), part, when in zip(current, parts, bound(current, parts, conditions, note), strict=True)
    }
    values = Values({}, {place for places in formers.values() for place in places})
    for group in echoes:
        field, figure = group[0]
        part, when = whens.get(figure, (range(figure.start, figure.end), ()))
        claims = [claim_from(field, each, passage, context.english) for _, each in group]
        claims = [under(replace(claim, former=figure in formers), when) for claim in claims]
        monthly = field == "min_presence" and _is_monthly(passage, figure, part, [name for name, _ in current])
        values.groups[figure] = [replace(claim, field="min_monthly_presence") if monthly else claim for claim in claims]
        values.places.update(range(figure.start, figure.end), *(condition.places for condition in when))
        values.places.update(_bounds(passage, field, figure, firsts))
        values.places.update(_naming(passage, field, firsts))
    for field, figure in firsts:  # "at most" before a minimum is no part of any label
        contrary = passage.find("bound.min" if field.startswith("max") else "bound.max")
        values.places.difference_update(*(m.places for m in contrary if m.end == figure.start))
    return values


def under(claim: Claim, when: tuple[Condition, ...]) -> Claim:
    firms = tuple(dict.fromkeys(condition.readings[0] for condition in when if condition.kind == "firm"))
    others = tuple(condition for condition in when if condition.kind != "firm")
    return replace(claim, scope=Scope(firms=firms).within(claim.scope), when=claim.when + others)


def scoped(groups: list[list[Claim]], scopes: list[Scope]) -> list[Claim] | None:
    """Pair each figure's claims with the scope named for it; None if they do not pair up."""
    if len(scopes) < 2 and (
        not scopes or len(groups) == 1 or any(group[0].when or group[0].former for group in groups)
    ):
        return [replace(c, scope=scope.within(c.scope)) for scope in scopes or [Scope()] for g in groups for c in g]
    if len(groups) == 1:
        groups = groups * len(scopes)
    if len(groups) != len(scopes):
        return None
    return [replace(c, scope=scope.within(c.scope)) for g, scope in zip(groups, scopes, strict=True) for c in g]


def _is_relative(passage: Passage, figure: Figure) -> bool:
    """Whether a figure is only the size of a change, or a share of the sessions and not of the time."""
    changes = any(0 <= figure.start - mention.end <= 4 for mention in passage.find("change"))
    by = changes and passage.plain(figure.start - 1) in ("cu", "by") and figure.unit != "factor"
    of_sessions = figure.unit == "percent" and passage.plain(figure.end) in ("din", "of")
    following = figure.end + 1 + (passage.plain(figure.end + 1) in ("the", "all", "numarul", "totalul"))
    return by or (of_sessions and passage.plain(following + (passage.plain(following) == "trading")) in OF_SESSIONS)


def _former(passage: Passage, old: Figure, owned: list[Owned]) -> set[int]:
    """The words that make a figure the old one: "instead of 3%", or "from 3%" beside "to 2%"."""
    field = next(name for name, figure in owned if figure is old)
    others = [figure for name, figure in owned if name == field and figure is not old]
    for cue in passage.find("former") if others else ():
        between = {token.plain for token in passage.part(cue.end, old.start)}
        if cue.end <= old.start and between <= {":", "de", "of"}:
            return cue.places
    before = tuple(token.plain for token in passage.part(old.start - 2, old.start))
    lead = next((old.start - len(words) for words in FROM if before[-len(words) :] == words), None)
    new = (
        f
        for f in others
        if passage.plain(f.start - 1) in TO
        and lead is not None
        and (0 <= f.start - 1 - old.end <= 6 or 0 <= lead - f.end <= 1)
    )
    return set(range(lead or 0, old.start)) if passage.find("change") and any(new) else set()


def _is_monthly(passage: Passage, figure: Figure, part: range, fields: list[str]) -> bool:
    """A month in the label holds for a lone presence; else only one beside the figure does."""
    months = [mention.start for mention in passage.find("monthly")]
    if fields.count("min_presence") == 1 and "max_absent_sessions" not in fields:
        return bool(months)
    return any(month in part for month in months)


def _naming(passage: Passage, field: str, owned: list[Owned]) -> set[int]:
    """The words that name a parameter, but not in an item of a list that gives only another's figure."""
    ends = [mention.start for mention in passage.find("item")]
    items = [(bisect(ends, figure.start), name) for name, figure in owned]
    others = {item for item, _ in items} - {item for item, name in items if name == field}
    cues = passage.matched(f"prose.{field}", f"after.{field}") - passage.matched("bound")
    places = (passage.matched(f"labels.{field}") | cues) - passage.matched("side")
    return {place for place in places if bisect(ends, place) not in others}


def _bounds(passage: Passage, field: str, figure: Figure, owned: list[Owned]) -> set[int]:
    """ "At least" and the like, where this is the nearest figure and its parameter is bounded that way."""

    def distance(other: Figure, start: int, end: int) -> int:
        return other.start - end if end <= other.start else 2 * (start - other.end)

    others = (name.start for name in passage.find("prose") if name.name != field.replace("monthly_", ""))
    since = max((start for start in (*others, *passage.covered("item")) if start < figure.start), default=0)
    mentions = (m for m in passage.find("bound.max" if field.startswith("max") else "bound.min") if m.end > since)
    near = (
        m for m in mentions if distance(figure, m.start, m.end) <= min(distance(f, m.start, m.end) for _, f in owned)
    )
    return {place for mention in near if mention.start <= figure.end + 2 for place in mention.places}
