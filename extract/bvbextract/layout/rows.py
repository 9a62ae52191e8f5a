"""A row of a table: a label and its value, with the cells and column titles that say what the value is for."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from bvbextract.language.figures import Figure, figures_in
from bvbextract.language.labels import fields_named, suits
from bvbextract.language.passage import Passage
from bvbextract.language.scopes import Scope

LAST_MARK = 12
ISSUER = ("emitent", "emitentul", "issuer")


@dataclass(frozen=True, eq=False)
class Row:
    """In flattened text the value cannot be told from the label, and one passage is both."""

    label: Passage
    value: Passage
    scope: Scope = Scope()  # noqa: RUF009 - frozen
    heads: tuple[Passage, ...] = ()  # of its columns, where each holds a value
    keys: tuple[Passage, ...] = ()  # cells beside it that say when it holds
    known: bool = True  # whether it starts with a parameter's label

    @property
    def flat(self) -> bool:
        return self.label is self.value

    @cached_property
    def whole(self) -> Passage:
        return self.label if self.flat else Passage([*self.label, *self.value])

    @property
    def fields(self) -> list[str]:
        return fields_named(self.label) if self.known else []

    @property
    def flattened_marks(self) -> list[Figure]:
        """Footnote marks and row numbers that flattening left among the words."""
        figures = [figure for figure in figures_in(self.value) if not figure.weak] if self.flat else []
        small = [f for f in figures if f.unit == "bare" and f.written.isdigit() and int(f.written) <= LAST_MARK]
        return small if len(small) < len(figures) else [f for f in small if self.value.plain(f.end) == "."]

    @property
    def figures(self) -> list[Figure]:
        """Those of its value."""
        figures, marks = figures_in(self.value), self.flattened_marks
        if strong := [figure for figure in figures if not figure.weak and figure not in marks]:
            return strong
        if not self.flat:
            return [figure for figure in figures if figure.unit != "bare" or _is_alone(self.value, figure)][:1]
        leads = self.value.covered("bound", "listing")
        closing = [figure for figure in figures if figure.end == len(self.value) and figure.start - 1 in leads]
        fitting = [f for f in figures if (f.unit != "bare" or f in closing) and any(suits(n, f) for n in self.fields)]
        return [figure for figure in fitting if not _part_of_label(self.value, figure)][-1:]


@dataclass
class Table:
    rows: list[Row] = field(default_factory=list)
    particulars: list[Passage] = field(default_factory=list)  # rows such as "Symbol: TRP"
    details: list[Passage] = field(default_factory=list)  # columns of no parameter, such as the ISINs


def keyed(key: Passage, *values: Passage) -> Passage:
    """Cells as the line "key: value"."""
    colon = replace(key[-1], text=":", plain=":", lemma=":", kind="sign", opens_cell=False)
    tokens = (*key, *[colon] * (key[-1].text != ":"), *(token for value in values for token in value))
    return Passage(replace(token, column=0) for token in tokens)


def _is_alone(value: Passage, figure: Figure) -> bool:
    alone = len(value) <= 2 or (not figure.start and len(value) <= 4 and bool(value.find("monthly")))
    return alone and len(value.plain(figure.start)) > 1  # a lone letter is more likely half of "n/a"


def _part_of_label(passage: Passage, figure: Figure) -> bool:
    """As "a" is in "sessions in a calendar month"."""
    if (passage.plain(figure.start - 1), passage.plain(figure.start)) in (("in", "o"), ("in", "un")):
        return False  # Romanian would write "într-o", so the value has landed here
    return passage.plain(figure.start - 1) in ("in", "intr", "pe", "per", "during", "within", "of", "pentru", "for")
