"""A document as the text that converters and copy-and-paste make of a PDF."""

import re
from collections.abc import Callable
from itertools import zip_longest
from random import Random
from textwrap import wrap

from bvbcorpus.document import BULLET, MARKS_AS_DIGITS, Document, Table

Grid = Callable[[Table], list[str]]

WIDTHS = (90, 130, 10_000)
ENCODINGS = ("utf-8", "utf-8", "utf-8-sig", "utf-16", "cp1250", "iso8859-16")


def tabs(table: Table) -> list[str]:
    return ["\t".join(row).replace("\n", " ") for row in table.head + table.body]


def pipes(table: Table) -> list[str]:
    lines = [f"| {' | '.join(row)} |".replace("\n", " ") for row in table.head + table.body]
    return [lines[0], "|" + "---|" * len(table.widths), *lines[1:]]


def aligned(table: Table) -> list[str]:
    """Cells wrap within columns of spaces."""
    widths = [round(100 * width / sum(table.widths)) for width in table.widths]
    lines = []
    for row in table.head + table.body:
        for parts in zip_longest(*map(_wrapped, row, widths), fillvalue=""):
            lines.append("   ".join(map(str.ljust, parts, widths)).rstrip())
        lines.append("")
    return lines


def value_inside_label(table: Table) -> list[str]:
    """The value follows the first line of its label, and the rest of the label follows the value."""
    lines = [" ".join(table.head[0])]
    for *number, label, value in table.body:
        first, *rest = _wrapped(label, 52)
        lines += [" ".join([*number, first, value]), *rest, ""]
    return lines


def labels_then_values(table: Table) -> list[str]:
    """The table is read a column at a time."""
    rows = table.head + table.body
    labels = [line for row in rows for line in (*_wrapped(" ".join(row[:-1]), 60), "")]
    return labels + [line for row in rows for line in (row[-1], "")]


def blocks_of(document: Document, grid: Grid, width: int) -> list[str]:
    prose = [document.letterhead, document.title, *document.paragraphs, document.footer]
    blocks = ["\n".join(_wrapped(re.sub(r"\*\*|_\{|\}", "", text), width)) for text in prose]
    if document.table:
        blocks.insert(2, "\n".join(grid(document.table)))
    return blocks


def plaintext(document: Document, grid: Grid, rng: Random) -> bytes:
    blocks = blocks_of(document, grid, rng.choice(WIDTHS))
    if rng.random() < 0.3:  # some converters give the footer first
        blocks.insert(0, blocks.pop())
    text = "\n\n".join(blocks) + "\n"
    text = text.replace(BULLET, rng.choice(("-", BULLET, "✓", "\uf0fc"))).replace("\n", rng.choice(("\n", "\r\n")))
    if rng.random() < 0.5:
        text = text.translate(MARKS_AS_DIGITS)
    encoding = rng.choice(ENCODINGS)
    return text.encode(encoding) if encoding.startswith("utf") else _in_code_page(text, encoding)


def _in_code_page(text: str, encoding: str) -> bytes:
    """Old code pages have no raised digits or ticks, and only one of the two spellings of ș and ț."""
    letters = ("șțȘȚ", "şţŞŢ") if encoding == "cp1250" else ("şţŞŢ", "șțȘȚ")
    text = text.translate(MARKS_AS_DIGITS | str.maketrans(*letters))
    return re.sub("[•✓\uf0fc–]", "-", text).encode(encoding)


def _wrapped(text: str, width: int) -> list[str]:
    return [line for part in text.split("\n") for line in wrap(part, width, break_long_words=False)]
