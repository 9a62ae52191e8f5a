"""Text layers whose glyphs are not simply the text: padding, loose accents, and words that are struck out."""

import io

import pypdfium2
import pytest
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFString
from reportlab.pdfgen.canvas import Canvas

from bvbcorpus import fonts
from bvbextract.ocr.page import read_picture
from bvbextract.ocr.strokes import set_aside
from bvbextract.read.pdf.file import Pdf
from bvbextract.words import COMMENT, STRUCK, Word
from pdf_files import pdf, picture
from reading import USUAL, figures, read


@pytest.fixture
def font():
    if not fonts.load("DejaVuSans").has_diacritics:
        pytest.skip("DejaVu Sans is not installed")
    return "DejaVuSans"


def layer(draw, turn=0):
    file = io.BytesIO()
    canvas = Canvas(file)
    canvas.setFont("Helvetica", 10)
    draw(canvas)
    canvas.save()
    document, file = pypdfium2.PdfDocument(file.getvalue()), io.BytesIO()
    document[0].set_cropbox(20, 30, 500, 800)
    document[0].set_rotation(turn)
    document.save(file)
    ((page, _),) = Pdf(file.getvalue(), "sheet", None).layers()
    return page


def text(words):
    return " ".join(word.text for word in words)


def revisions(page):
    return [(revision.what, text(revision.words)) for revision in page.revisions]


@pytest.mark.parametrize("tracking", [0, 0.9])
@pytest.mark.parametrize("offset", [0, 0.7, 1.4, 2.1])
@pytest.mark.parametrize("padding", [" ", "\xa0"])
def test_spaces_drawn_over_glyphs_part_nothing(padding, offset, tracking):
    def draw(canvas):
        canvas.drawString(90 + offset, 700, padding * 60)
        canvas.drawString(100, 700, "65% din 12.500 actiuni", charSpace=tracking)
        canvas.drawString(95 + offset, 700, padding * 60)

    assert text(layer(draw).words) == "65% din 12.500 actiuni"


def test_a_squeezed_space_still_parts_words():
    assert (
        text(layer(lambda canvas: canvas.drawString(100, 700, "5 zile din 20", wordSpace=-1.8)).words)
        == "5 zile din 20"
    )


@pytest.mark.parametrize("order", ["before", "after", "last"])
def test_accents_join_their_letters(order, font):
    letters = [("I", "ˆ", 2.5), *"nt", ("a", "˘", 0), *"r", ("ı", "ˆ", 0), ("t", "¸", 0), ("s", ",", -2), *" 1,5"]

    def draw(canvas):
        canvas.setFont(font, 10)
        left, late = 100, []
        for letter, accent, rise in (each if len(each) == 3 else (each, "", 0) for each in letters):
            width = canvas.stringWidth(letter, font, 10)
            own = [(left + width / 2, 700, letter)]
            mark = [(left + width / 2, 700 + rise, accent)]
            for piece in {"before": mark + own, "after": own + mark, "last": own}[order]:
                canvas.drawCentredString(*piece)
            late += mark * (order == "last")
            left += width
        for piece in late:
            canvas.drawCentredString(*piece)

    assert text(layer(draw).words) == "Întărîţș 1,5"


def test_combining_marks_join_the_letter_before_them(font):
    def draw(canvas):
        canvas.setFont(font, 10)
        canvas.drawString(100, 700, "Somes\u0326ul pia\u0302ta\u0306 mare, x^2")

    assert text(layer(draw).words) == "Someșul piâtă mare, x^2"


def test_words_and_strokes_inside_a_form_are_placed_on_the_page():
    def draw(canvas):
        canvas.beginForm("inner")
        canvas.setFont("Helvetica", 5)
        canvas.drawString(10, 10, "500 700")
        canvas.line(10, 11.5, 18, 11.5)
        canvas.endForm()
        canvas.transform(2, 0, 0, 2, 100, 680)
        canvas.doForm("inner")

    page = layer(draw)
    assert (text(page.words), revisions(page)) == ("700", [(STRUCK, "500")])
    assert page.words[0].box == pytest.approx((119.5, 92, 136, 102), abs=0.3)


def annotate(canvas, subtype, rect, **more):
    entries = {"Type": PDFName("Annot"), "Subtype": PDFName(subtype), "Rect": PDFArray(list(rect))}
    canvas._addAnnotation(PDFDictionary(entries | more))


# "500" runs from 131 to 148, and "700" follows it with no space.
STROKES = {
    "a line": lambda canvas: canvas.line(131, 703, 148, 703),
    "a thin rectangle": lambda canvas: canvas.rect(131, 702.5, 17, 0.6, stroke=0, fill=1),
    "two lines": lambda canvas: canvas.lines([(131, 702, 148, 702), (131, 704, 148, 704)]),
    "a slanted line": lambda canvas: canvas.line(131, 699, 148, 707),
    "a viewer's strike-out": lambda canvas: annotate(canvas, "StrikeOut", (131, 698, 148, 708)),
    "a viewer's pen": lambda canvas: annotate(canvas, "Ink", (131, 700, 148, 706)),
}


@pytest.mark.parametrize("turn", [0, 90])
@pytest.mark.parametrize("stroke", STROKES)
def test_what_a_line_runs_through_is_not_current_text(stroke, turn):
    def draw(canvas):
        canvas.drawString(100, 700, "Volum 500700 actiuni")
        STROKES[stroke](canvas)

    page = layer(draw, turn)
    assert (text(page.words), revisions(page)) == ("Volum 700 actiuni", [(STRUCK, "500")])


def test_underlines_frames_and_highlights_strike_nothing():
    def draw(canvas):
        canvas.drawString(100, 700, "Volum 500 actiuni")
        canvas.line(100, 699, 180, 699)
        canvas.rect(99, 698, 90, 10.5)
        annotate(canvas, "Highlight", (131, 698, 148, 708))

    page = layer(draw)
    assert (text(page.words), page.revisions) == ("Volum 500 actiuni", ())


def test_a_stroke_is_seen_in_a_scan_and_an_underline_is_none():
    def draw(canvas):
        canvas.setLineWidth(0.6)
        canvas.lines([(349, 733.5, 369, 733.5), (50, 698.5, 125, 698.5)])
        canvas.drawString(380, 730, "700")

    page = read_picture(picture(pdf(after=draw)), 1, 200, "scan")
    assert revisions(page) == [(STRUCK, "500")]
    assert "minim 700 Spread maxim" in text(page.words)


def test_a_sticky_note_is_a_comment():
    page = layer(lambda canvas: annotate(canvas, "Text", (300, 698, 320, 718), Contents=PDFString("now 700")))
    assert revisions(page) == [(COMMENT, "now 700")]


def test_a_padded_sheet_is_read_as_any_other():
    def pad(canvas):
        for top in (730, 700, 670):
            canvas.drawString(341, top, " " * 40)

    sheet = read(pdf(before=pad))
    assert (figures(sheet), sheet.findings) == (USUAL, ())


def test_a_word_that_seems_struck_in_a_coarse_scan_is_kept_and_doubted():
    words = (Word("Alfa", (0, 0, 20, 10), 1), Word("Partners", (25, 0, 65, 10), 1))
    standing, (revision,) = set_aside(words, [(25, 4, 65, 5)], coarse=True)
    assert [(word.text, word.unsure) for word in standing] == [("Alfa", False), ("Partners", True)]
    assert revision.words == words[1:]
