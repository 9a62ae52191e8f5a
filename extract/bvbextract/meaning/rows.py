"""A label and its value -> claims."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from bvbextract.language.dates import dates_in
from bvbextract.language.figures import CURRENCIES, Figure, figures_in
from bvbextract.language.passage import Passage, name_of
from bvbextract.language.scopes import Scope, is_symbol, scopes_in
from bvbextract.language.vocabulary import vocabulary
from bvbextract.meaning.asides import without_asides
from bvbextract.meaning.claims import (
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
from bvbschemas.parameters import ESSENTIAL

MOST_UNKNOWN_WORDS = 2  # in a value; with more, it says something that we do not follow
LAST_MARK = 12


@dataclass(frozen=True)
class Row:
    """In flattened text the value cannot be told from the label, and one passage is both."""

    label: Passage
    value: Passage
    scope: Scope = Scope()  # noqa: RUF009 - frozen
    heads: tuple[Scope, ...] = ()  # of its columns, where each holds a value
    known: bool = True  # whether it starts with a parameter's label

    @property
    def flat(self) -> bool:
        return self.label is self.value

    @property
    def whole(self) -> Passage:
        return self.label if self.flat else Passage([*self.label, *self.value])

    @property
    def fields(self) -> list[str]:
        return fields_named(self.label) if self.known else []

    @property
    def marks(self) -> list[Figure]:
        """Footnote marks and row numbers that flattening left among the words."""
        figures = [figure for figure in figures_in(self.value) if not figure.weak]
        small = [f for f in figures if f.unit == "bare" and f.written.isdigit() and int(f.written) <= LAST_MARK]
        if not self.flat:
            return []
        return small if len(small) < len(figures) else [f for f in small if self.value.plain(f.end) == "."]

    @property
    def figures(self) -> list[Figure]:
        figures, marks = figures_in(self.value), self.marks
        if strong := [figure for figure in figures if not figure.weak and figure not in marks]:
            return strong
        if not self.flat:
            return [figure for figure in figures if figure.unit != "bare" or len(self.value) <= 2][:1]
        leads = self.value.covered("bound", "listing")
        closing = [figure for figure in figures if figure.end == len(self.value) and figure.start - 1 in leads]
        fitting = [f for f in figures if (f.unit != "bare" or f in closing) and any(suits(n, f) for n in self.fields)]
        return [figure for figure in fitting if not _part_of_label(self.value, figure)][-1:]


def fields_named(label: Passage) -> list[str]:
    """The parameters that the first label in a passage may name: more than one if it is too short to tell."""
    mentions = label.find("labels")
    rivals = [mention for mention in mentions if mention.start <= mentions[0].start + 1]
    best = max((mention.weight for mention in rivals), default=0)
    return list(dict.fromkeys(name_of(mention) for mention in rivals if mention.weight == best))


def echoes(figures: list[Figure]) -> list[list[Figure]]:
    """Figures, with one that is said in digits and again in words kept together."""
    return [list(group) for _, group in groupby(figures, key=lambda figure: figure.end)]


def sets_hours(passage: Passage) -> bool:
    """Whether it names a time of day, other than in describing the session."""
    return any(re.match(r"\d\d?:\d\d", token.text) for token in passage) and not passage.find("session_hours")


def read_row(row: Row, context: Context) -> Iterator[Statement]:
    if value := without_asides(row.value):
        row = replace(row, value=value, label=value if row.flat else row.label)
    figures = [with_label_unit(figure, row) for figure in row.figures]
    fields = _suited(row, figures) or row.fields
    if len(fields) != 1:
        yield Stray("row", row.whole)
        return
    for claim in _claims(fields[0], figures, row, context):
        if context.marked and row.flat and claim.value and any(f.written[1:2] == " " for f in figures):
            rest = claim.value % 10 ** (len(str(int(claim.value))) - 1)
            why = "starts with a digit that may be a footnote mark"
            claim = replace(claim, doubt="ambiguous", why=why, rivals=(rest,) if rest else ())
        yield replace(claim, scope=claim.scope.within(row.scope), tabled=True)


def _suited(row: Row, figures: list[Figure]) -> list[str]:
    """The parameters that suit the figures. Failing the fullest label, a unit can speak for a shorter one."""
    labels = row.label.find("labels")
    shorter = dict.fromkeys(name_of(m) for m in labels if m.start == labels[0].start and m.weight > 1)
    return [field for field in row.fields if any(suits(field, figure) for figure in figures)] or [
        field for field in shorter if field in ESSENTIAL and any(f.unit != "bare" and suits(field, f) for f in figures)
    ]


def with_label_unit(figure: Figure, row: Row) -> Figure:
    """A bare figure takes the unit and scale that its label gives, as in "Spread (%)" or "Volum (mii)"."""
    if figure.unit != "bare" or not figure.number:
        return figure
    label = row.label
    if (
        (column := row.value.at("unit", 0)) and figure.end == len(row.value) and column.end <= figure.start
    ):  # a column of units
        return replace(figure, unit=name_of(column))
    own = {unit for field in row.fields for unit in vocabulary().parameters[field]["units"]}
    for index, token in enumerate(label):
        if (factor := vocabulary().numbers.get(token.plain, 0)) >= 1000 and label.plain(index - 1) in ("(", "in"):
            rivals = tuple(rival.times(factor) for rival in figure.rivals)
            return replace(figure, number=figure.number.times(factor), rivals=rivals)
    for mention in label.distinct("unit"):
        unit, lead = name_of(mention), mention.start - 1 - bool(label.at("adjective", mention.start - 1))
        announced = label.plain(lead) in ("(", "in", ",") or unit == "percent"
        if announced and unit in {*own, *CURRENCIES, "percent", "other"}:
            return replace(figure, unit=unit)
    percentage = label.plain(0).startswith(("procent", "pondere")) or "percentage" in label.text.lower()
    return replace(figure, unit="percent") if percentage else figure


def _claims(field: str, figures: list[Figure], row: Row, context: Context) -> list[Claim]:
    if not figures:
        return [not_understood(field, row.whole, "has no figure that could be read")]
    usable = [figure for figure in figures if suits(field, figure)] or figures[:1]
    groups = [[claim_from(field, f, _source(row, f), context.english) for f in group] for group in echoes(usable)]
    scopes = list(row.heads) or scopes_in(row.value, context.symbols) or scopes_in(row.label, context.symbols)
    scopes = [scope for scope in scopes if scope.symbols or field in BY_MATURITY or row.heads]
    claims = scoped(groups, scopes)
    if claims is None or len(usable) < len(figures) or _says_more(field, row):
        return [*(claims or groups[0]), not_understood(field, row.whole, "says more than a figure")]
    return claims


def _source(row: Row, figure: Figure) -> Passage:
    """The value's own words; in a cell with several figures, just those from this one to the next."""
    starts = [group[0].start for group in echoes(row.figures)]
    if row.flat:
        return row.value.part(figure.start, figure.end)
    if len(starts) == 1:
        return row.value
    start = max(start for start in starts if start <= figure.start)
    return row.value.part(start, next((later for later in starts if later > start), None))


def _says_more(field: str, row: Row) -> bool:
    whole, value = row.whole, row.value
    if whole.find("caveat") or whole.find(f"caveats.{field}") or sets_hours(whole) or dates_in(whole):
        return True
    if row.flat:
        return False
    if any(figure.telling for figure in figures_in(row.label)):
        return True
    read = value.covered("maturity") | {n for figure in figures_in(value) for n in range(figure.start, figure.end)}
    rest = [
        token for n, token in enumerate(value) if n not in read and n >= row.figures[0].start and not is_symbol(token)
    ]
    unknown = [t for t in rest if t.kind == "word" and not t.known]
    bare = all(figure.unit == "bare" for figure in row.figures)  # an unknown word may be its unit
    numeric = any(token.kind in ("code", "date") or token.text == "%" for token in rest)
    return numeric or (bool(unknown or value.find("unrelated")) if bare else len(unknown) > MOST_UNKNOWN_WORDS)


def _part_of_label(passage: Passage, figure: Figure) -> bool:
    """As "a" is in "sessions in a calendar month"."""
    if (passage.plain(figure.start - 1), passage.plain(figure.start)) in (("in", "o"), ("in", "un")):
        return False  # Romanian would write "într-o", so the value has landed here
    return passage.plain(figure.start - 1) in ("in", "intr", "pe", "per", "during", "within", "of", "pentru", "for")
