"""A row of a table -> claims."""

from collections.abc import Iterator
from dataclasses import replace

from bvbextract.language.factors import with_factors
from bvbextract.language.figures import Figure, figures_in
from bvbextract.language.labels import suits, with_label_unit
from bvbextract.language.names import is_firm_alone
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import Scope, scopes_in
from bvbextract.language.vocabulary import vocabulary
from bvbextract.layout.rows import Row
from bvbextract.meaning.claims import BY_MATURITY, Claim, Reading, Said, Term, not_understood
from bvbextract.meaning.outcomes import accounted
from bvbextract.meaning.sentences import Place, read_sentence
from bvbextract.meaning.values import Context, conditions_of, outside, scoped, under, values_of
from bvbschemas.parameters import ESSENTIAL


def read_row(row: Row, context: Context) -> Iterator[Reading]:
    """The row, and then each title or cell that says what its figures are for."""
    figures = _figures(row, context)
    fields = _suited(row, figures) or row.fields
    if len(fields) == 1:
        said = _said(row, fields[0], figures, context) if figures else _without_figure(row.whole, fields[0])
        reading = accounted(Reading(row.whole, "row", about=(fields[0],)), said, context)
    else:
        reading = read_sentence(row.whole, Place("row"), context)
    keys = tuple(condition for key in row.keys for condition in conditions_of(key, context))
    reading.claims = [under(replace(c, scope=c.scope.within(row.scope), tabled=True), keys) for c in reading.claims]
    yield reading
    yield from (_key(key, context) for key in (*row.heads, *row.keys))


def scope_of(head: Passage) -> Scope:
    """The firm, symbols or maturity that a column's title names."""
    return Scope(firms=(head.text,)) if is_firm_alone(head) else next(iter(scopes_in(head)), Scope())


def _figures(row: Row, context: Context) -> list[Figure]:
    """Those of the value, placed in the whole row."""
    shift = 0 if row.flat else len(row.label)
    plain = [replace(_with_unit(f, row), start=f.start + shift, end=f.end + shift) for f in row.figures]
    factors = [figure for figure in with_factors(row.whole) if figure.unit == "factor" and figure.start >= shift]
    plain = [figure for figure in plain if not any(other.start <= figure.start < other.end for other in factors)]
    return outside(sorted(plain + factors, key=lambda figure: figure.start), conditions_of(row.whole, context))


def _with_unit(figure: Figure, row: Row) -> Figure:
    column = row.value.at("unit", 0)  # a column of units before that of the values
    if column and figure.unit == "bare" and figure.end == len(row.value) and column.end <= figure.start:
        return replace(figure, unit=column.name)
    return with_label_unit(figure, row.label)


def _suited(row: Row, figures: list[Figure]) -> list[str]:
    """The parameters that suit the figures. Failing the fullest label, a unit can speak for a shorter one."""
    labels = row.label.find("labels") if row.known else []
    shorter = dict.fromkeys(m.name for m in labels if m.start == labels[0].start and m.weight > 1)
    return [field for field in row.fields if any(suits(field, figure) for figure in figures)] or [
        field for field in shorter if field in ESSENTIAL and any(f.unit != "bare" and suits(field, f) for f in figures)
    ]


def _said(row: Row, field: str, figures: list[Figure], context: Context) -> Said:
    usable = [figure for figure in figures if suits(field, figure)] or figures[:1]
    values = values_of(row.whole, [(field, figure) for figure in usable], context, note=False)
    if not values.groups:
        return _without_figure(row.whole, field)
    sources = _sources(row, list(values.groups))
    groups = [[replace(claim, source=sources[figure]) for claim in group] for figure, group in values.groups.items()]
    claims = _by_column(groups, row, context) if row.heads else scoped(groups, _scopes(row, field, context))
    claims = claims or [*groups[0], not_understood(field, row.whole, "does not say which figure is for what")]
    if context.marked and row.flat and any(figure.written[1:2] == " " for figure in usable):
        claims = list(map(_after_mark, claims))
    marks = row.flattened_marks if row.flat else [f for f in figures_in(row.label) if _is_mark(row.label, f)]
    return Said(claims, [], values.places | {mark.start for mark in marks} | _units_in_label(row), ["row"])


def _is_mark(label: Passage, figure: Figure) -> bool:
    """A lone digit in a label is a footnote mark that was not raised."""
    return not figure.spelled and not figure.telling and not label.at("times", figure.end)


def _without_figure(row: Passage, field: str) -> Said:
    """In place of its figure, a row may point to a table below, or say that nothing changes."""
    pointers = [wording.kind for wording in row.meets("terms") if wording.kind in ("see_table", "unchanged")]
    claims = [] if pointers else [not_understood(field, row, "has no figure that could be read")]
    terms = [Term("unchanged", row)] * ("unchanged" in pointers)
    return Said(claims, terms, row.matched(f"labels.{field}", f"prose.{field}"), [field, "row", *pointers])


def _units_in_label(row: Row) -> set[int]:
    """As in "Volume (thousand shares)", where the figure took its unit from them."""
    units = {_with_unit(figure, row).unit for figure in row.figures if _with_unit(figure, row) != figure}
    scales = {n for n, token in enumerate(row.label) if vocabulary().numbers.get(token.plain, 0) >= 1000 and units}
    return scales | row.whole.matched(*(f"unit.{unit}" for unit in units))


def _scopes(row: Row, field: str, context: Context) -> list[Scope]:
    scopes = scopes_in(row.value, context.symbols) or scopes_in(row.label, context.symbols)
    return [scope for scope in scopes if scope.symbols or field in BY_MATURITY]


def _by_column(groups: list[list[Claim]], row: Row, context: Context) -> list[Claim] | None:
    groups = groups * len(row.heads) if len(groups) == 1 else groups
    if len(groups) != len(row.heads):
        return None
    return [_headed(claim, head, context) for group, head in zip(groups, row.heads, strict=True) for claim in group]


def _headed(claim: Claim, head: Passage, context: Context) -> Claim:
    claim = replace(claim, scope=scope_of(head).within(claim.scope), former=bool(head.find("former")))
    return claim if claim.former else under(claim, tuple(conditions_of(head, context)))


def _key(key: Passage, context: Context) -> Reading:
    conditions = [condition for condition in conditions_of(key, context) if condition.kind != "firm"]
    places = key.matched("former", "price_key").union(*(condition.places for condition in conditions))
    places |= set(range(len(key))) if is_firm_alone(key) else set()
    if any(condition.kind == "bid" for condition in conditions):
        places |= key.matched("side.buy", "unit.RON", "unit.EUR")
    kinds = ["caption", "scope", "announcement", *(condition.kind for condition in conditions)]
    terms = [Term("amendment", key)] * bool(key.find("former"))
    return accounted(Reading(key, "row"), Said([], terms, places, kinds), context)


def _sources(row: Row, figures: list[Figure]) -> dict[Figure, Passage]:
    """The value's own words; in a cell with several figures, just those from each one to the next."""
    if len(figures) == 1 and not row.flat:
        return {figures[0]: row.value}
    ends = [figure.end for figure in figures] if row.flat else [*(figure.start for figure in figures[1:]), None]
    return {figure: row.whole.part(figure.start, end) for figure, end in zip(figures, ends, strict=True)}


def _after_mark(claim: Claim) -> Claim:
    if not claim.value:
        return claim
    rest = claim.value % 10 ** (len(str(int(claim.value))) - 1)
    why = "starts with a digit that may be a footnote mark"
    return replace(claim, doubt="ambiguous", why=why, rivals=(rest,) if rest else ())
