"""A document as a web page, a Word file, or the attachment of an e-mail."""

import io
import re
import zipfile
from collections.abc import Iterator
from email.message import EmailMessage
from html import escape
from itertools import product
from typing import Any

import docx

from bvbcorpus.document import MARKS, MARKS_AS_DIGITS, Cell, Document, Table

PIECES = re.compile(rf"\*\*(?P<b>.+?)\*\*|_\{{(?P<sub>.+?)\}}|(?P<sup>[{MARKS}])|(?P<span>.[^*_{MARKS}]*)", re.DOTALL)
SITE = """<!DOCTYPE html><html><head><meta charset="utf-8"><title>Specimen</title></head><body>
<header><nav><a href="/">Home</a> <a href="/markets">Markets</a></nav> INDEX 17,204.11 +0.42%</header>
<main>{}</main><footer>Prices are delayed by 15 minutes.</footer></body></html>"""


def web_page(document: Document) -> bytes:
    def marked_up(text: str) -> str:
        return "".join(f"<{tag}>{escape(piece)}</{tag}>" for tag, piece in _pieces(text)).replace("\n", "<br>")

    texts = (document.letterhead, document.title, *document.paragraphs, document.footer)
    blocks = [f"<p>{marked_up(text)}</p>" for text in texts]
    if document.table:
        rows: dict[int, str] = {}
        for (left, top), (right, bottom), text in _cells(document.table):
            cell = f"<td colspan={right - left + 1} rowspan={bottom - top + 1}>{marked_up(text)}</td>"
            rows[top] = rows.get(top, "<tr>") + cell
        blocks.insert(2, f"<table>{''.join(rows.values())}</table>")
    return SITE.format("\n".join(blocks)).encode()


def word_file(document: Document) -> bytes:
    def write(paragraph: Any, text: str) -> None:
        for tag, piece in _pieces(text):
            font = paragraph.add_run(piece).font
            font.bold, font.subscript, font.superscript = (tag == each or None for each in ("b", "sub", "sup"))

    file = docx.Document()
    write(file.sections[0].header.paragraphs[0], document.letterhead)
    write(file.sections[0].footer.paragraphs[0], document.footer)
    write(file.add_paragraph(), document.title)
    if table := document.table:
        grid = file.add_table(len(table.head + table.body), len(table.widths), "Table Grid")
        for (left, top), (right, bottom), text in _cells(table):
            write(grid.cell(top, left).merge(grid.cell(bottom, right)).paragraphs[0], text)
    for text in document.paragraphs:
        write(file.add_paragraph(), text)
    file.save(saved := io.BytesIO())
    return _undated(saved)


def e_mail(pdf: bytes) -> bytes:
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = "markets@example.org", "desk@example.com", "Parametri"
    message.set_content("Bună ziua,\n\nGăsiți fișa în atașament.\n\nO zi bună,\nDepartamentul Piețe\n")
    message.add_attachment(pdf, "application", "pdf", filename="specimen.pdf")
    message.set_boundary("specimen")
    return message.as_bytes()


def _pieces(text: str) -> Iterator[tuple[str, str]]:
    """Each run of text with the HTML tag for its look."""
    for found in PIECES.finditer(text):
        yield str(found.lastgroup), found[str(found.lastgroup)].translate(MARKS_AS_DIGITS)


def _cells(table: Table) -> Iterator[tuple[Cell, Cell, str]]:
    """Each cell's first and last corner, and its text."""
    rows = table.head + table.body
    ends = {start: (right, bottom % len(rows)) for start, (right, bottom) in table.merged}
    covered: set[Cell] = set()
    for top, left in product(range(len(rows)), range(len(table.widths))):
        if (left, top) not in covered:
            right, bottom = ends.get((left, top), (left, top))
            covered.update(product(range(left, right + 1), range(top, bottom + 1)))
            yield (left, top), (right, bottom), rows[top][left]


def _undated(saved: io.BytesIO) -> bytes:
    """The same zip whenever it is made."""
    with zipfile.ZipFile(saved) as dated, zipfile.ZipFile(undated := io.BytesIO(), "w") as archive:
        for name in dated.namelist():
            archive.writestr(zipfile.ZipInfo(name), dated.read(name), zipfile.ZIP_DEFLATED)
    return undated.getvalue()
