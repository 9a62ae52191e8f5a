"""A document as a PDF with a text layer, with the quirks that real PDFs have."""

import io
import re
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal
from xml.sax.saxutils import escape

from reportlab import platypus
from reportlab.lib.pagesizes import A4
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.styles import ParagraphStyle

from bvbcorpus.document import BULLET, MARKS, MARKS_AS_DIGITS, Document, Table
from bvbcorpus.fonts import Font

Rules = Literal["grid", "shaded", "horizontal", "none"]

WIDTH, HEIGHT = A4
MARGIN, TOP, BOTTOM, PADDING = 54, 76, 76, 3
BULLETS = ("-", BULLET, '<font name="ZapfDingbats">✓</font>', '<font name="Symbol">•</font>')


@dataclass(frozen=True)
class Look:
    font: Font = Font()  # noqa: RUF009 (frozen)
    size: float = 10
    rules: Rules = "grid"
    bullet: str = "-"
    centred_values: bool = False
    valign: Literal["TOP", "MIDDLE"] = "TOP"
    justified: bool = False
    double_struck: bool = False  # bold is faked by printing twice
    invisible_boxes: bool = False  # word processors paint white behind each line
    page_split: bool = False
    turned: int = 0  # degrees by which the content is drawn anticlockwise
    rotate: int = 0  # the page's /Rotate
    locked: bool = False  # encrypted, with an empty password


def typeset(document: Document, look: Look) -> bytes:
    story = [_paragraph(document.title, look, bold=True, centred=True, size=look.size + 1.5, after=14)]
    if document.table:
        story.append(_table(document.table, look))
    story += [_paragraph(text, look, size=look.size - 0.5, after=6, prose=True) for text in document.paragraphs]
    if look.page_split:
        story.insert(0, platypus.Spacer(0, HEIGHT - TOP - BOTTOM - _height_to_split(story)))

    pdf = io.BytesIO()
    frame = platypus.Frame(MARGIN, BOTTOM, WIDTH - 2 * MARGIN, HEIGHT - TOP - BOTTOM, 0, 0, 0, 0)
    page = platypus.PageTemplate(frames=[frame], onPage=partial(_begin_page, document, look))
    lock = StandardEncryption("", "owner", canModify=0, canCopy=0, strength=128) if look.locked else None
    platypus.BaseDocTemplate(
        pdf, pageTemplates=[page], title="Specimen", invariant=True, encrypt=lock, rotation=look.rotate
    ).build(story)
    return pdf.getvalue()


class _Paragraph(platypus.Paragraph):  # type: ignore[misc]
    def draw(self) -> None:
        if self.style.boxed:
            self.canv.setFillGray(1)
            for line in range(round(self.height / self.style.leading)):
                self.canv.rect(0, line * self.style.leading, self.width, self.style.leading, stroke=0, fill=1)
        super().draw()
        if self.style.struck_twice:
            self.canv.translate(0.3, 0)
            super().draw()


def _paragraph(
    text: str,
    look: Look,
    *,
    size: float,
    bold: bool = False,
    centred: bool = False,
    prose: bool = False,
    after: int = 0,
) -> Any:
    markup = re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", escape(text))
    markup = re.sub(r"_\{(.+?)\}", rf'<sub size="{0.7 * size}" rise="{0.15 * size}">\1</sub>', markup)
    markup = re.sub(f"[{MARKS}]", rf'<super size="{0.65 * size}" rise="{0.35 * size}">\g<0></super>', markup)
    markup = markup.translate(MARKS_AS_DIGITS).replace(BULLET, look.bullet).replace("\n", "<br/>")
    style = ParagraphStyle(
        "",
        fontName=look.font.name,
        fontSize=size,
        leading=1.25 * size,
        alignment=1 if centred else 4 if prose and look.justified else 0,
        spaceAfter=after,
        splitLongWords=False,
        allowOrphans=True,
        boxed=look.invisible_boxes,
        struck_twice=bold and look.double_struck,
    )
    return _Paragraph(f"<b>{markup}</b>" if bold and not look.double_struck else markup, style)


def _table(table: Table, look: Look) -> Any:
    def cell(text: str, is_head: bool, is_value: bool) -> Any:
        bold = is_head or (is_value and look.double_struck)
        return text and _paragraph(text, look, size=look.size, bold=bold, centred=is_value and look.centred_values)

    heads = len(table.head)
    cells = [
        [cell(text, number < heads, column == len(row) - 1) for column, text in enumerate(row)]
        for number, row in enumerate(table.head + table.body)
    ]
    rules: dict[Rules, list[tuple[Any, ...]]] = {
        "grid": [("GRID", (0, 0), (-1, -1), 0.6, "black")],
        "shaded": [
            ("BACKGROUND", (0, 0), (-1, heads - 1), "#c9d6e8"),
            ("ROWBACKGROUNDS", (-2 if table.merged else 0, heads), (-1, -1), [None, "#e6ecf4"]),
            ("GRID", (0, 0), (-1, -1), 0.5, "#555555"),
        ],
        "horizontal": [("LINEBELOW", (0, 0), (-1, -1), 0.6, "black")],
        "none": [],
    }
    style = [
        *rules[look.rules],
        *(("SPAN", *corners) for corners in table.merged),
        ("VALIGN", (0, 0), (-1, -1), look.valign),
        ("BOTTOMPADDING", (0, 0), (-1, -1), PADDING * (2.5 if look.rules == "none" else 1.5)),
    ]
    widths = [(WIDTH - 2 * MARGIN) * width / sum(table.widths) for width in table.widths]
    split = look.page_split
    return platypus.Table(cells, widths, style=style, spaceAfter=16, splitByRow=not split, splitInRow=split)


def _height_to_split(story: list[Any]) -> float:
    """The room in which the page ends halfway down the table's tallest row."""
    title, table = story[:2]
    above = title.wrap(WIDTH - 2 * MARGIN, HEIGHT)[1] + title.getSpaceAfter()
    table.wrap(WIDTH - 2 * MARGIN, HEIGHT)
    rows = table._rowHeights
    tallest = rows.index(max(rows[1:]), 1)
    return float(above + sum(rows[:tallest]) + rows[tallest] / 2 + 2 * PADDING)


def _begin_page(document: Document, look: Look, canvas: Any, _: object) -> None:
    width, height = (HEIGHT, WIDTH) if look.turned % 180 else (WIDTH, HEIGHT)
    canvas.setPageSize((height, width) if look.rotate % 180 else (width, height))  # ReportLab swaps them back
    canvas.translate(width / 2, height / 2)
    canvas.rotate(look.turned)
    canvas.translate(-WIDTH / 2, -HEIGHT / 2)
    for paragraph, bottom in (
        (_paragraph(document.letterhead, look, size=look.size, bold=True), HEIGHT - 52),
        (_paragraph(document.footer, look, size=7), 42),
        (_paragraph(str(canvas.getPageNumber()), look, size=8, centred=True), 26),
    ):
        paragraph.wrap(WIDTH - 2 * MARGIN, HEIGHT)
        paragraph.drawOn(canvas, MARGIN, bottom)
