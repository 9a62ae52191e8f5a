"""A row of a table -> claims."""

from collections.abc import Iterator
from dataclasses import replace

from bvbextract.language.factors import with_factors
from bvbextract.language.figures import Figure, figures_in
from bvbextract.language.labels import echoes, suits, with_label_unit
from bvbextract.language.names import is_firm_alone
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import Scope, scopes_in
from bvbextract.language.vocabulary import vocabulary
from bvbextract.layout.rows import Row
from bvbextract.meaning.claims import BY_MATURITY, Claim, Reading, Term, not_understood
from bvbextract.meaning.sentences import accounted, read_sentence
from bvbextract.meaning.values import Context, conditions_of, outside, scoped, under, values_of
from bvbschemas.parameters import ESSENTIAL


def read_row(row: Row, context: Context) -> Iterator[Reading]:
    """The row, and then each title or cell that says what its figures are for."""
    figures = _figures(row, context)
    fields = _suited(row, figures) or row.fields
    if len(fields) != 1:
        reading = read_sentence(row.whole, context, "row")
        if reading.outcome == "used" and not reading.claims and not reading.terms and row.known:
            reading.outcome = "unknown"
    else:
        reading = _labelled(row, fields[0], figures, context)
    keys = tuple(condition for key in row.keys for condition in conditions_of(key, context))
    reading.claims = [under(replace(c, scope=c.scope.within(row.scope), tabled=True), keys) for c in reading.claims]
    yield reading
    yield from (_key(key, context) for key in (*row.heads, *row.keys))


def _figures(row: Row, context: Context) -> list[Figure]:
    """Those of the value, placed in the whole row."""
    shift = 0 if row.flat else len(row.label)
    plain = [replace(f, start=f.start + shift, end=f.end + shift) for f in (_with_unit(f, row) for f in row.figures)]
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


def _labelled(row: Row, field: str, figures: list[Figure], context: Context) -> Reading:
    whole, wordings = row.whole, vocabulary().wordings
    reading = Reading(whole, "row", about=(field,))
    usable = [figure for figure in figures if suits(field, figure)] or figures[:1]
    values = values_of(whole, [(field, figure) for figure in usable], context, note=False)
    read = values.places | {figure.start for figure in row.flattened_marks} | _units_in_label(row)
    read |= {
        figure.start for figure in figures_in(row.label) if not figure.spelled and not figure.telling and not row.flat
    }
    if not values.groups:
        pointers = [each for each in wordings.met("terms", whole.wordings) if each.kind in ("see_table", "unchanged")]
        read |= whole.matched(f"labels.{field}", f"prose.{field}")
        reading.claims = [] if pointers else [not_understood(field, whole, "has no figure that could be read")]
        reading.terms = [Term("unchanged", whole) for each in pointers if each.kind == "unchanged"]
        return accounted(reading, context, read, [field, "caption", *(each.kind for each in pointers)])
    sources = _sources(row, usable)
    groups = [[replace(c, source=source) for c in group] for group, source in zip(values.groups, sources, strict=False)]
    claims = _by_column(groups, row, context) if row.heads else scoped(groups, _scopes(row, field, context))
    reading.claims = claims or [*groups[0], not_understood(field, whole, "does not say which figure is for what")]
    if context.marked and row.flat and any(figure.written[1:2] == " " for figure in usable):
        reading.claims = list(map(_after_mark, reading.claims))
    return accounted(reading, context, read, ["caption"])


def _units_in_label(row: Row) -> set[int]:
    """As in "Volume (thousand shares)", where the figure took its unit from them."""
    if all(_with_unit(figure, row) == figure for figure in row.figures):
        return set()
    scales = {n for n, token in enumerate(row.label) if vocabulary().numbers.get(token.plain, 0) >= 1000}
    units = {_with_unit(figure, row).unit for figure in row.figures}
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
    scope = Scope(firms=(head.text,)) if is_firm_alone(head) else next(iter(scopes_in(head)), Scope())
    claim = replace(claim, scope=scope.within(claim.scope), former=bool(head.find("former")))
    return claim if claim.former else under(claim, tuple(conditions_of(head, context)))


def _key(key: Passage, context: Context) -> Reading:
    conditions = conditions_of(key, context)
    read = key.matched("former", "price_key").union(*(condition.places for condition in conditions))
    read |= set(range(len(key))) if is_firm_alone(key) else set()
    if any(condition.kind == "bid" for condition in conditions):
        read |= key.matched("side.buy", "unit.RON", "unit.EUR")
    kinds = [
        "caption",
        "scope",
        "announcement",
        *(condition.kind for condition in conditions if condition.kind != "firm"),
    ]
    return accounted(Reading(key, "row"), context, read, kinds)


def _sources(row: Row, figures: list[Figure]) -> list[Passage]:
    """The value's own words; in a cell with several figures, just those from each one to the next."""
    firsts = [group[0] for group in echoes(figures)]
    if row.flat:
        return [row.whole.part(figure.start, figure.end) for figure in firsts]
    ends = [*(figure.start for figure in firsts[1:]), None]
    return [row.whole.part(f.start, end) for f, end in zip(firsts, ends, strict=True)] if firsts[1:] else [row.value]


def _after_mark(claim: Claim) -> Claim:
    if not claim.value:
        return claim
    rest = claim.value % 10 ** (len(str(int(claim.value))) - 1)
    why = "starts with a digit that may be a footnote mark"
    return replace(claim, doubt="ambiguous", why=why, rivals=(rest,) if rest else ())
