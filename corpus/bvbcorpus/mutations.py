"""One edit that changes a document's duty.

The generator knows which of its phrases bind the firm. Words and figures are edited only there, and never in a name or
a numbering, so every mutation counts. A spliced sentence binds wherever it stands.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TypeVar

from bvbcorpus.document import MARKS, Document
from bvbcorpus.figures import BANKS, COMPANIES, FIRMS, FUNDS
from bvbcorpus.phrases import RESPELLINGS, Voice, phrases_in

EDITS = (
    "splice", "splice", "splice", "insert_word", "drop_word", "swap_word", "negation", "insert_figure", "drop_figure",
    "swap_figure",
)  # fmt: skip
ASIDES = {"letterhead", "footer", "note.heading", "note.approval", "circular.title", "circular.aside"}
IDLE_CELLS = {"head.number", "head.isin", "head.kind", "label.waived"}
PLAIN = RESPELLINGS["none"] | str.maketrans("şţŞŢ", "stST")  # letter for letter, so that places stay the same
NUMBERING = rf"^(Anexa nr\. 2|Annex 2|(Not[ae] ?)?\(?[\d{MARKS}][).:]?(?= \D))"
NAMES = "|".join(re.escape(name.translate(PLAIN)) for name in FIRMS + COMPANIES + BANKS + FUNDS)
FIGURE = r"(?<![\w.,:/])\d+(?:[.,:/\xa0-]\d+)*"

Item = TypeVar("Item")
Change = tuple[int, int, str]  # start, end, and the text that takes that place


@dataclass(frozen=True)
class Site:
    place: str  # title, cell, footnote, note or margin
    text: str
    binding: int  # how much of the text, from its start, binds the firm
    put: Callable[[str], Document]


@dataclass(frozen=True)
class Mutation:
    edit: str
    place: str
    before: str
    after: str
    document: Document


def mutate(document: Document, voice: Voice) -> Mutation:
    """`voice` is the one that composed the document."""
    rng, sites = voice.rng, list(_sites(document, voice))
    while True:
        edit, place = rng.choice(EDITS), rng.choice(sorted({site.place for site in sites}))
        options = [(site, found) for site in sites if site.place == place and (found := _changes(edit, site, voice))]
        if options:
            site, changes = rng.choice(options)
            start, end, text = rng.choice(changes)
            after = site.text[:start] + voice.spelled(text) + site.text[end:]
            return Mutation(edit, place, site.text, after, site.put(after))


def _changes(edit: str, site: Site, voice: Voice) -> list[Change]:
    """Every way of making that edit there."""
    text, rng, edits = site.text.translate(PLAIN), voice.rng, phrases_in("edits")
    if edit == "splice":
        sentence = rng.choice(phrases_in("splices")[voice.language])
        joints = [found.end() for found in re.finditer(r"[a-z]{3}\.(?= [A-Z])", text)] + [len(text)]
        return [(at, at, f"{'' if text[at - 1] in '.:' else '.'} {sentence}") for at in joints]
    text = text[: site.binding]
    changes: list[Change]
    if edit in ("insert_word", "insert_figure"):
        words = rng.choice(edits[f"{voice.language}.{'qualifiers' if edit == 'insert_word' else 'figures'}"])
        changes = [(found.end(), found.end(), f" {words}") for found in re.finditer(r"(\w{4}|%)(?=[ .,;]|$)", text)]
    elif edit == "swap_figure":
        last = [found.end() - 1 for found in re.finditer(FIGURE, text)]
        changes = [(at, at + 1, str(int(text[at]) % 8 + 1)) for at in last]
    elif edit == "drop_figure":  # a note only repeats its figures, and "5 (five)" keeps its own
        found_ones = re.finditer(rf"{FIGURE}(?![\d.,]| \([a-z])", text) if site.place == "cell" else ()
        changes = [(*found.span(), "") for found in found_ones]
    else:
        changes = [
            (*found.span(), found.expand(new))
            for pattern, new in edits[f"{voice.language}.{edit}"]
            for found in re.finditer(rf"(?:\b|(?= ))(?:{pattern})(?:\b|(?<=\W)|(?=\]))", text, re.IGNORECASE)
        ]
    kept = [found.span() for found in re.finditer(NAMES if site.place == "cell" else f"{NUMBERING}|{NAMES}", text)]
    return [change for change in changes if not any(start <= change[0] <= end for start, end in kept)]


def _sites(document: Document, voice: Voice) -> Iterator[Site]:
    def site(place: str, text: str, put: Callable[[str], Document], key: str | None = None) -> Site:
        opening = text.partition("\n")[0]
        if voice.said.get(opening) == "note.not_applicable":  # what it goes on to list is owed by nobody
            return Site(place, text, len(opening), put)
        return Site(place, text, 0 if (key or voice.said.get(text)) in ASIDES | IDLE_CELLS else len(text), put)

    def paragraph(index: int) -> Callable[[str], Document]:
        return lambda text: replace(document, paragraphs=_with(document.paragraphs, index, text))

    yield site("title", document.title, lambda text: replace(document, title=text))
    yield site("margin", document.letterhead, lambda text: replace(document, letterhead=text))
    yield site("margin", document.footer, lambda text: replace(document, footer=text))
    for index, text in enumerate(document.paragraphs):
        yield site("footnote" if re.match(NUMBERING, text) else "note", text, paragraph(index))
    if table := document.table:

        def cell(row: int, column: int) -> Callable[[str], Document]:
            return lambda text: replace(
                document, table=replace(table, body=_with(table.body, row, _with(table.body[row], column, text)))
            )

        for row, texts in enumerate(table.body):
            for column, text in enumerate(texts):
                waived = column < len(texts) - 1 and voice.said.get(texts[-1]) == "not_applicable"
                key = "label.waived" if waived else voice.said.get(table.head[0][column], "cell")
                yield from [site("cell", text, cell(row, column), key)] if text else ()


def _with(items: tuple[Item, ...], index: int, item: Item) -> tuple[Item, ...]:
    return (*items[:index], item, *items[index + 1 :])
