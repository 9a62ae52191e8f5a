"""PDFs and images as they come, and files that must be refused."""

import io
import zlib

import pytest
from PIL import Image
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader

from bvbextract import extract, limits
from bvbextract.pipeline import original, sheets_in
from bvbschemas import InputError
from pdf_files import HEIGHT, ROWS, WIDTH, draw_table, pdf, picture
from reading import USUAL, doubts, figures, read


def raised_nine(canvas):
    canvas.setFont("Helvetica", 7)
    canvas.drawString(350 + canvas.stringWidth("500", "Helvetica", 11), 734, "9")


def struck_again(canvas):
    canvas.translate(0.3, 0.1)
    draw_table(canvas, ruled=False)


def white_figure(canvas):
    canvas.setFillGray(1)
    canvas.drawString(370, 730, "000")


def off_the_page(canvas):
    canvas.drawString(50, -50, "Volum minim 900")


def invisible_boxes(canvas):
    canvas.saveState()
    canvas.setFillGray(1)
    for left in range(40, 500, 52):
        canvas.rect(left, 660, 52, 90, stroke=0, fill=1)
    canvas.restoreState()


def tick(canvas):
    canvas.setFont("ZapfDingbats", 9)
    canvas.drawString(341, 700, "3")


def watermark(canvas):
    canvas.rotate(45)
    canvas.drawString(500, 200, "COPIE 2")


@pytest.mark.parametrize("ruled", [True, False])
@pytest.mark.parametrize("quirk", [raised_nine, struck_again, white_figure, off_the_page, tick, watermark])
def test_what_a_reader_would_not_take_for_a_figure_is_none(quirk, ruled):
    sheet = read(pdf(after=quirk, ruled=ruled))
    assert (figures(sheet), sheet.findings, sheet.source.pages[0].method) == (USUAL, (), "text")


def test_invisible_rectangles_part_no_cells():
    sheet = read(pdf(before=invisible_boxes, ruled=False))
    assert (figures(sheet), sheet.findings) == (USUAL, ())


@pytest.mark.parametrize(
    ("degrees", "origin"), [(0, (0, 0)), (90, (HEIGHT, 0)), (180, (WIDTH, HEIGHT)), (270, (0, WIDTH))]
)
def test_evidence_lies_on_the_upright_page(degrees, origin):
    def turn(canvas):
        canvas.translate(*origin)
        canvas.rotate(degrees)

    data = pdf(before=turn, pagesize=(HEIGHT, WIDTH) if degrees % 180 else (WIDTH, HEIGHT))
    sheet = read(data)
    (evidence,) = sheet.obligations[0].min_volume.evidence
    assert (evidence.page, evidence.text, evidence.method) == (1, "500", "text")
    assert evidence.box == pytest.approx((350, HEIGHT - 739, 368.3, HEIGHT - 728), abs=1)
    (page,) = original(data, sheet.source).pictures
    assert page.convert("L").crop([side * page.width / WIDTH for side in evidence.box]).getextrema()[0] < 100


def test_a_figure_painted_over_is_read_as_it_shows():
    def correct(canvas):
        canvas.setFillGray(1)
        canvas.rect(345, 724, 100, 20, stroke=0, fill=1)
        canvas.setFillGray(0)
        canvas.drawString(400, 730, "700")

    assert figures(read(pdf(after=correct)))["min_volume"] == "700 per order"


def test_a_table_pasted_as_a_picture_is_read():
    table = picture(pdf()).crop((80, 230, 1450, 720))

    def paste(canvas):
        canvas.drawImage(ImageReader(table), 40, 560, width=table.width * 0.36, height=table.height * 0.36)

    sheet = read(pdf(rows=[], ruled=False, after=paste))
    assert figures(sheet) == USUAL
    assert sheet.obligations[0].max_spread.evidence[0].method == "ocr"


def test_text_under_a_scan_is_not_trusted():
    def cover(canvas):
        canvas.drawImage(ImageReader(picture(pdf())), 0, 0, WIDTH, HEIGHT)

    assert figures(read(pdf(rows=[("Volum minim", "900"), *ROWS[1:]], after=cover))) == USUAL


def test_each_page_is_read_in_its_own_way():
    note = pdf(rows=[("Volumul minim este de 700 de actiuni.", "")], ruled=False)

    def second_page(canvas):
        canvas.showPage()
        canvas.drawImage(ImageReader(picture(note)), 0, 0, WIDTH, HEIGHT)

    sheet = read(pdf(after=second_page))
    assert [view.method for view in sheet.source.pages] == ["text", "ocr"]
    assert ("conflict", "min_volume") in doubts(sheet)


def test_passwords():
    assert figures(read(pdf(encrypt=StandardEncryption("", "owner", canPrint=0)))) == USUAL
    locked = pdf(encrypt="secret")
    assert figures(sheets_in(locked, "sheet", "secret")[0]) == USUAL
    assert figures(sheets_in(pdf(), "sheet", "not needed")[0]) == USUAL
    for password, cause in ((None, "locked with a password"), ("guess", "password is wrong")):
        with pytest.raises(InputError, match=cause):
            sheets_in(locked, "sheet", password)


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def many_pages(canvas):
    for _ in range(limits.MOST_PAGES + 1):
        canvas.showPage()


BLANK = Image.new("L", (300, 400), 255)
REFUSALS = {
    "it is empty": lambda: b" \n",
    "cut short": lambda: pdf()[:900],
    "damaged and cannot be opened": lambda: b"%PDF-1.4\nnothing\n%%EOF",
    "image is damaged": lambda: saved(picture(pdf(), 50), "PNG")[:700],
    "it is blank": lambda: saved(BLANK, "PNG"),
    "Office document": lambda: b"PK\x03\x04" + bytes(50),
    "this is XML": lambda: b"<?xml version='1.0'?><error>404</error>",
    "no PDF, PNG, JPEG, TIFF, Word file": lambda: bytes(range(256)) * 4,
    "larger than the limit": lambda: bytes(limits.MOST_BYTES + 1),
    "longer than the limit": lambda: b"word " * limits.MOST_CHARACTERS,
    "more pages than the limit": lambda: pdf(after=many_pages),
    "more pages than": lambda: saved(BLANK, "TIFF", save_all=True, append_images=[BLANK] * limits.MOST_PAGES),
    "pixels is over the limit": lambda: saved(Image.new("1", (9000, 9000)), "PNG"),
    "unpacks to more than": lambda: b"%PDF-1.4\nstream\n" + zlib.compress(bytes(40_000_000)) + b"endstream\n%%EOF",
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_a_refusal_gives_its_cause(cause):
    with pytest.raises(InputError, match=f"^sheet.*{cause}"):
        read(REFUSALS[cause]())


def test_extract_reads_a_path_and_its_own_json(tmp_path):
    (tmp_path / "a.txt").write_bytes(pdf())  # content decides, not the name
    sheet = extract(tmp_path / "a.txt")
    (tmp_path / "a.json").write_text(sheet.model_dump_json())
    assert (figures(sheet), sheet.source.name, extract(tmp_path / "a.json")) == (USUAL, "a.txt", sheet)
    with pytest.raises(InputError, match="no such file"):
        extract(tmp_path / "absent.pdf")


def test_a_label_may_be_in_two_languages():
    english = ["Minimum volume", "Maximum spread", "Minimum presence"]
    sheet = read(pdf(rows=[(f"{label} {other}", value) for (label, value), other in zip(ROWS, english, strict=True)]))
    assert (figures(sheet), sheet.findings) == (USUAL, ())


def test_subscripts_do_not_break_a_formula():
    def formula(canvas):
        text = canvas.beginText(50, 600)
        for piece in ["Spread maxim = [(Ask", "MM", " - Bid", "MM", ") / Bid", "MM", "] * 100"]:
            text.setFont("Helvetica", 9 if piece == "MM" else 11)
            text.setRise(-5.5 if piece == "MM" else 0)
            text.textOut(piece)
        canvas.drawText(text)

    sheet = read(pdf(after=formula))
    assert sheet.obligations[0].max_spread.evidence[-1].text == "Spread maxim = [(AskMM - BidMM ) / BidMM ] * 100"
    assert (figures(sheet), sheet.findings) == (USUAL, ())


def test_a_centred_symbol_does_not_cut_a_label_in_two():
    def wrapped_row(canvas):
        canvas.drawString(50, 640, "Minimum number of financial")
        canvas.drawString(2, 633, "BTA")
        canvas.drawString(50, 626, "instruments to be quoted")
        canvas.drawString(350, 626, "3 instruments")

    sheet = read(pdf(after=wrapped_row, ruled=False))
    assert (figures(sheet), sheet.findings) == (USUAL | {"min_instruments": "3"}, ())


def test_a_wrapped_word_that_ends_one_page_and_starts_the_next_is_no_footer():
    def spreads(canvas):
        canvas.drawString(50, 670, "Maximum spread")
        for top, text in (670, "2% for the series with the first"), (780, "3% for the series with the second"):
            canvas.drawString(350, top, text)
            canvas.drawString(350, top - 13, "maturity")
            canvas.showPage()

    sheet = read(pdf(after=spreads, rows=ROWS[::2], ruled=False))
    assert [figures(sheet, number)["max_spread"] for number in (1, 2)] == ["2%", "3%"]
