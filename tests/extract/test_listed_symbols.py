"""O or 0, I or 1: a known symbol settles it."""

import io

import pytest
from reportlab.pdfgen.canvas import Canvas

from bvbextract.ocr.listed import respelled
from bvbextract.pipeline import sheets_in
from bvbextract.words import Page, Word
from bvbschemas.sheet import PageView
from pdf_files import draw_table, picture
from reading import TEXT, TITLE, read


@pytest.mark.parametrize(
    ("readings", "library", "spelled", "remarked"),
    [
        (["H20),"], [], ["H2O),"], True),
        (["D1G1"], [], ["DIGI"], True),
        (["ROC1", "ROCI", "ROCT"], [], ["ROC1", "ROCT"], True),
        (["ZETA2O"], ["ZETA20"], ["ZETA20"], True),
        (["H2O"], [], ["H2O"], False),
        (["H2Q", "H20"], [], ["H2Q", "H2O"], False),
        (["H20"], ["H20"], ["H20"], False),
        (["XH20"], [], ["XH20"], False),
        (["10"], ["IO"], ["10"], False),
    ],
)
def test_a_lookalike_takes_the_known_spelling(readings, library, spelled, remarked):
    word = Word(readings[0], (0, 0, 9, 9), method="ocr", rivals=tuple(readings[1:]))
    page = respelled(Page(PageView(page=1, width=9, height=9, method="ocr"), (word,)), frozenset(library))
    assert ([page.words[0].text, *page.words[0].rivals], bool(page.notices)) == (spelled, remarked)


def test_typed_text_is_never_respelled():
    assert read(TEXT.replace("BTA", "H20")).obligations[0].symbols == ("H20",)


def test_a_scan_takes_the_librarys_spelling_with_a_notice():
    canvas = Canvas(file := io.BytesIO())
    canvas.setFont("Helvetica", 11)
    for top, line in ((795, TITLE[:66]), (780, TITLE[67:].replace("BTA", "BETA20"))):
        canvas.drawString(40, top, line)
    draw_table(canvas)
    canvas.save()
    picture(file.getvalue()).save(scan := io.BytesIO(), "PNG")
    (sheet,) = sheets_in(scan.getvalue(), "scan", symbols=frozenset({"BETA2O"}))
    assert (sheet.obligations[0].symbols, sheet.findings) == (("BETA2O",), ())
    assert "The scan may read BETA20. It was taken for BETA2O, a symbol in the library." in sheet.notices
