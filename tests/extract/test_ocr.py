"""Pictures of sheets, read for real: by both readers, and by RapidOCR alone."""

import io
import json
import shutil
import sys
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageDraw, ImageFilter, ImageFont, ImageOps
from reportlab.pdfgen.canvas import Canvas

from bvbextract import limits
from bvbextract.ocr import tesseract
from bvbextract.ocr.check import checked
from bvbextract.ocr.ink import Blot
from bvbextract.ocr.lines import find_lines
from bvbextract.ocr.marks import without_marks
from bvbextract.ocr.token import Token
from bvbextract.pipeline import sheets_in
from bvbschemas import InputError
from reading import USUAL, doubted, figures, read

TITLE = ["Parametrii activitatii de Market Maker efectuata de SSIF Alfa Broker", "pentru actiunile Beta (simbol: BTA)"]
ROWS = [("Volum minim", "500"), ("Spread maxim", "2%"), ("Prezenta minima", "80%")]


def typeset(rows=ROWS, mark=None, dark_head=False, framed=False):
    """Half a page: a title, then a ruled table whose first value starts at (350, 290) points from the bottom."""
    file = io.BytesIO()
    canvas = Canvas(file, pagesize=(595, 420))
    canvas.setFont("Helvetica", 11)
    for number, line in enumerate(TITLE):
        canvas.drawString(40, 380 - 15 * number, line)
    canvas.rect(40, 310, 460, 30, fill=dark_head)
    for number, (label, value) in enumerate([("Denumire", "Valoare"), *rows]):
        canvas.setFillGray(int(dark_head and not number))
        canvas.drawString(50, 320 - 30 * number, label)
        canvas.drawString(350, 320 - 30 * number, value)
    canvas.grid([40, 340, 500], [340 - 30 * number for number in range(len(rows) + 2)])
    if mark:
        canvas.setFont("Helvetica", 7)
        canvas.drawString(350 + canvas.stringWidth(rows[0][1], "Helvetica", 11), 294, mark)
    if framed:
        canvas.rect(15, 15, 565, 390)
    canvas.save()
    return file.getvalue()


def picture(rows=ROWS, dpi=200, blur=0.5, **looks):
    page = pypdfium2.PdfDocument(typeset(rows, **looks))[0].render(scale=dpi / 72, grayscale=True).to_pil()
    return page.convert("L").filter(ImageFilter.GaussianBlur(blur))


def inked(glyphs):
    line = np.full((60, 130), 255, np.uint8)
    for glyph in glyphs:
        line[glyph.area] = 0
    return line


def streaked(at):
    page = picture()
    ImageDraw.Draw(page).line([at * 200 / 72, 0, at * 200 / 72, page.height], fill=60, width=2)
    return page


def saved(*pages, kind="PNG"):
    file = io.BytesIO()
    pages[0].save(file, kind, **({"save_all": True, "append_images": pages[1:]} if pages[1:] else {}))
    return file.getvalue()


@pytest.fixture(params=["both readers", "RapidOCR alone"])
def alone(request, monkeypatch):
    assert tesseract.is_installed(), "make test installs Tesseract with its Romanian data"
    if request.param == "RapidOCR alone":
        monkeypatch.setenv("PATH", str(Path(sys.executable).parent))
        monkeypatch.setattr(tesseract, "is_installed", lambda: False)
    return request.param == "RapidOCR alone"


@pytest.mark.parametrize("degrees", [0, 92, 180, -3])
def test_a_scan_is_read_however_it_lies(alone, degrees):
    sheet = read(saved(picture().rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=255)))
    assert (figures(sheet), sheet.findings, sheet.obligations[0].symbols) == (USUAL, (), ("BTA",))
    assert (sheet.source.pages[0].turned + degrees + 1) % 360 < 2
    assert bool(sheet.notices) == alone


def test_evidence_lies_where_the_figure_is():
    sheet = read(saved(picture()))
    (evidence,) = sheet.obligations[0].min_volume.evidence
    left, top, right, bottom = (side * 595 / sheet.source.pages[0].width for side in evidence.box)
    assert evidence.method == "ocr"
    assert 340 < left < 359 < right < 380 and 112 < top < 126 < bottom < 140


@pytest.mark.parametrize("mark", ["1", "9"])
def test_a_raised_mark_is_no_digit(alone, mark):
    assert figures(read(saved(picture(mark=mark)))) == USUAL


@pytest.mark.parametrize("before", [(20, 52), (15, 40)], ids=["after a g", "after a t"])
def test_the_top_of_a_broken_digit_is_no_mark(before):
    word = [Blot(left, 20, left + 16, 40) for left in (0, 20, 40)] + [Blot(60, before[0], 76, before[1])]
    glyphs = [*word, Blot(90, 10, 106, 28), Blot(90, 31, 106, 40), Blot(110, 10, 118, 40)]
    assert without_marks(inked(glyphs), glyphs)[1] == glyphs


def test_a_capital_before_a_descender_is_no_mark():
    glyphs = [Blot(0, 12, 24, 40), Blot(27, 20, 34, 40), Blot(37, 20, 55, 49)]  # Tip
    assert without_marks(inked(glyphs), glyphs)[1] == glyphs


def test_a_dark_header_is_no_obstacle():
    sheet = read(saved(picture(dark_head=True), kind="JPEG"))
    assert (figures(sheet), sheet.findings) == (USUAL, ())


@pytest.mark.parametrize(
    "file",
    [
        pytest.param(lambda: saved(picture(dpi=96, blur=0)), id="screenshot"),
        pytest.param(lambda: saved(picture().point(lambda grey: grey * 0.94).convert("1")), id="dithered tint"),
        pytest.param(lambda: saved(picture().point(lambda grey: grey * 0.975).convert("1")), id="off-white paper"),
        pytest.param(lambda: saved(ImageOps.expand(picture(), 70, 30).rotate(2, fillcolor=30)), id="dark lid"),
        pytest.param(lambda: saved(streaked(at=450)), id="streak"),
        pytest.param(lambda: saved(picture(framed=True)), id="framed scan"),
        pytest.param(lambda: typeset(framed=True), id="framed PDF"),
    ],
)
def test_marks_that_are_not_print_change_nothing(file):
    sheet = read(file())
    assert (figures(sheet), sheet.findings) == (USUAL, ())


def test_a_figure_under_a_streak_is_doubted():
    assert "min_volume" in doubted(read(saved(streaked(at=368))))


def test_a_blotted_figure_is_never_given_with_confidence(alone):
    page = picture()
    ImageDraw.Draw(page).ellipse([side * 200 / 72 for side in (350, 121, 361, 131)], fill=40)
    assert "min_volume" in doubted(read(saved(page)))


def test_readers_that_disagree_are_both_quoted(monkeypatch):
    """No ink can be relied on to part the two readers, so the first is made to err."""
    honest = tesseract.read

    def erring(pictures, seconds):
        lines = honest(pictures, seconds)
        return [[word._replace(text=word.text.replace("500", "800")) for word in line] for line in lines]

    monkeypatch.setattr(tesseract, "read", erring)
    sheet = read(saved(picture()))
    assert [(f.code, f.field, set(f.candidates)) for f in sheet.findings] == [
        ("ocr_unsure", "min_volume", {"500", "800"})
    ]


def test_every_page_of_a_tiff_is_read():
    pages = picture(ROWS), picture([("Timp maxim de reactualizare", "45 secunde")])
    (sheet,) = sheets_in(saved(*pages, kind="TIFF"), "scan.tif", threads=2)
    assert figures(sheet) == USUAL | {"max_requote_time": "45 s"}
    assert sheet.obligations[0].max_requote_time.evidence[0].page == 2


def test_a_page_that_takes_too_long_is_refused(alone, monkeypatch):
    monkeypatch.setattr(limits, "MOST_OCR_SECONDS", 0)
    with pytest.raises(InputError, match="page 1 could not be read within 0 seconds"):
        read(saved(picture()))


@pytest.mark.parametrize("missing", ["Tesseract", "its Romanian data"])
def test_the_command_says_when_it_had_one_reader(run, tmp_path, missing):
    (tmp_path / "scan.png").write_bytes(saved(picture()))
    without = {"PATH": str(Path(sys.executable).parent)} if missing == "Tesseract" else {"TESSDATA_PREFIX": tmp_path}
    done = run(shutil.which("bvbextract", path=Path(sys.executable).parent), tmp_path / "scan.png", env=without)
    sheet = json.loads(done.stdout)
    assert (done.returncode, sheet["obligations"][0]["min_volume"]["value"]) == (0, "500")
    assert "RapidOCR read the scan alone" in sheet["notices"][0]


def test_a_coarse_scan_says_so():
    (notice,) = read(saved(picture(dpi=100))).notices
    assert "The scan is coarse" in notice


def test_a_word_whose_box_swallows_the_start_of_a_symbol_loses_none_of_it():
    font, page = ImageFont.load_default(38), Image.new("L", (420, 120), 255)
    ImageDraw.Draw(page).text((20, 30), "simbol JNRX", font=font)
    (line,) = find_lines(np.asarray(page), np.zeros((120, 420), np.uint8))
    cut = font.getlength("simbol JN")
    first = [Token("simbol", 0, cut, 0.95), Token("RX", cut + 4, line.box.width, 0.1)]
    assert " ".join(word.verdict.text for word in checked(line, first, set(), None)) == "simbol JNRX"
