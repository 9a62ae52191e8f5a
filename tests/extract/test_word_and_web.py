"""Word files and web pages, and the marks and strokes of plain text."""

import io
import zipfile

import pytest
from docx.shared import Cm

from bvbextract import limits
from bvbextract.pages import content_of
from bvbextract.pipeline import original
from bvbextract.read.containers.members import unpacked
from bvbextract.words import COMMENT, DELETED, HIDDEN_TEXT, INSERTED, STRUCK
from bvbschemas import InputError
from office_files import run, word, zipped
from pdf_files import ROWS, pdf, picture
from reading import TITLE, USUAL, figures, read

TABLE = f"<table>{''.join(f'<tr><td>{label}</td><td>{value}</td></tr>' for label, value in ROWS)}</table>"
NOTICE = f"<h1>{TITLE}</h1>{TABLE}"


def page(body=NOTICE, head=""):
    return f"<!DOCTYPE html><html><head><title>Bursa</title>{head}</head><body>{body}</body></html>".encode()


def first_page(data):
    return content_of(unpacked(data, "sheet", None)).pages[0]


def text(data):
    return " ".join(word.text for word in first_page(data).words)


def revisions(data):
    return [(each.what, " ".join(word.text for word in each.words)) for each in first_page(data).revisions]


def one_file(markup):
    headers = 'From: <Saved by Blink>\nSubject: Bursa\nMIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"'
    part = (
        "Content-Type: text/html\nContent-Transfer-Encoding: quoted-printable\nContent-Location: https://example.org/"
    )
    body = markup.decode().replace("Volum", "Vo=\nlum")
    return f"{headers}\n\n--b\n{part}\n\n{body}\n--b\nContent-Type: text/css\n\np {{}}\n--b--\n".encode()


SITE = """<div id="cookie-bar">Folosim cookie-uri. <button>Accept</button></div><a href="#c">Sari la continut</a>
<header><img alt="BVB"><span>BET 17.204,11 +0,42%</span><nav><a href="/">Acasa</a><a href="/mm">Market Makeri</a></nav>
</header><div class="breadcrumb"><a href="/">Acasa</a> / Anunturi</div>
<main>{}<p><a href="/print">Tipareste</a></p></main>
<aside><h3>Stiri</h3><a href="/1">Oferta publica de 20% din actiuni</a> 12.01.2025</aside>
<footer>Datele sunt intarziate cu 15 minute. <a href="/t">Termeni</a></footer><script>var volume = 900</script>"""
OLD_SITE = """<div id="header"><form><label>Cauta</label><input></form>
<a href="/">ACASA</a> <a href="/p">PIETE</a></div>
<div><a href="/">Acasa</a> &raquo; <a href="/a">Anunturi</a> &raquo; Market Makeri</div>
{}<p><a href="a.pdf">Descarca (120 KB)</a></p><div id="footer"><p>Urmariti-ne pe <a href="/f">Facebook</a></p>
Toate drepturile rezervate. <a href="/t">Termeni</a> | <a href="/c">Politica de cookies</a></div>"""
FRAMED = '<table><tr><td><a href="/">Acasa</a><br><a href="/c">Contact</a></td><td>{}</td></tr></table>'
FILES = {
    "Word": word,
    "Word, in pieces": lambda: word(run("5", "<w:b/>") + '<w:proofErr w:type="gramStart"/>' + run("00")),
    "Word, in a content control": lambda: word(f"<w:sdt><w:sdtContent>{run('500')}</w:sdtContent></w:sdt>"),
    "a page": page,
    "a fragment": NOTICE.encode,
    "a page in UTF-16": lambda: page().decode().encode("utf-16"),
    "a page in one file": lambda: one_file(page()),
    "a page of a site": lambda: page(SITE.format(NOTICE)),
    "a page of a site with no main part": lambda: page(OLD_SITE.format(NOTICE)),
    "a page laid out with a table": lambda: page(FRAMED.format(NOTICE)),
}


@pytest.mark.parametrize("kind", FILES)
def test_the_same_sheet_in_each_kind_of_file(kind):
    sheet = read(data := FILES[kind]())
    assert (figures(sheet), sheet.obligations[0].symbols, sheet.findings) == (USUAL, ("BTA",), ())
    (evidence,) = sheet.obligations[0].min_volume.evidence
    assert original(data, sheet.source).lines[evidence.line - 1] == "Volum minim  |  500"


def test_a_page_in_its_declared_code_page():
    markup = page("<p>Oţelăria Şoimul</p>", '<meta charset="iso-8859-2">').decode()
    assert text(markup.encode("iso-8859-2")) == "Oţelăria Şoimul"


def test_markdown_that_opens_with_a_tag_is_still_text():
    rows = "\n".join(f"| {label} | {value} |" for label, value in ROWS)
    assert figures(read(f"<p>{TITLE}</p>\n\n{rows}\n")) == USUAL


@pytest.mark.parametrize(
    "body",
    [
        "<main>Titlu</main><footer>Pe partea de vanzare volumul este BTA</footer>",
        "<main>Titlu</main><aside><sup>1</sup> Numai dimineata, la BTA</aside>",
        "<main>Titlu<footer>Numai dimineata, la BTA</footer></main>",
        "<p>Titlu</p><footer>Numai dimineata, la BTA</footer>",
        '<p>Titlu</p><footer>Numai dimineata, la <a href="/1">BTA</a></footer>',
        '<ul><li><a href="/1">ALF</a></li><li><a href="/2">BTA</a></li></ul>',
        '<p>Emitent:</p><p><a href="/1">Grupul BTA</a></p>',
        '<table><tr><td>Emitent</td><td><a href="/1">Grupul BTA</a></td></tr></table>',
    ],
)
def test_what_may_belong_to_the_notice_is_read(body):
    assert text(page(body)).endswith("BTA")


def test_a_word_footnote_follows_the_text_under_its_mark():
    note = f'<w:footnote w:id="7"><w:p><w:r><w:footnoteRef/></w:r>{run("Pe fiecare parte.")}</w:p></w:footnote>'
    data = word(run("500") + '<w:r><w:footnoteReference w:id="7"/></w:r>', footnotes=note)
    assert text(data).endswith("500 ¹ Spread maxim 2% Prezenta minima 80% ¹ Pe fiecare parte.")


def test_word_headers_footers_and_numbered_lists_are_read():
    def edit(document):
        document.sections[0].header.paragraphs[0].text = "Sus"
        document.sections[0].footer.paragraphs[0].text = "Jos"
        for item in ("Una", "Alta"):
            document.add_paragraph(item, style="List Number")

    assert text(word(edit=edit, rows=[])) == f"Sus {TITLE} 1. Una 2. Alta Jos"


def merged_in_word():
    def edit(document):
        table = document.add_table(3, 3)
        table.cell(0, 0).merge(table.cell(2, 0)).text = "BTA"
        for row, texts in zip(table.rows, ROWS, strict=True):
            row.cells[1].text, row.cells[2].text = texts

    return word(edit=edit, rows=[])


@pytest.mark.parametrize("make", [merged_in_word, lambda: page().replace(b"<tr>", b"<tr><td rowspan=3>BTA</td>", 1)])
def test_a_merged_cell_spans_its_rows(make):
    tall, *cells = first_page(data := make()).cells
    assert (len(cells), tall[1], tall[3]) == (6, cells[0][1], cells[-1][3])
    assert figures(read(data)) == USUAL


TRACKED = f"<w:del><w:r><w:delText>900</w:delText></w:r></w:del><w:ins>{run('500')}</w:ins>"
COMMENTED = f'<w:comment w:id="1"><w:p>{run("sau 900")}</w:p></w:comment>'
REVISED = {
    "tracked": (lambda: word(TRACKED), [(DELETED, "900"), (INSERTED, "500")]),
    "struck in Word": (lambda: word(run("900", "<w:strike/>") + run("500")), [(STRUCK, "900")]),
    "unstruck in Word": (lambda: word(run("500", '<w:strike w:val="0"/>')), []),
    "commented": (
        lambda: word(run("500") + '<w:r><w:commentReference w:id="1"/></w:r>', comments=COMMENTED),
        [(COMMENT, "sau 900")],
    ),
    "del and ins": (
        lambda: page().replace(b"500", b"<del>900</del><ins>500</ins>"),
        [(DELETED, "900"), (INSERTED, "500")],
    ),
    "struck by a style sheet": (
        lambda: page(
            NOTICE.replace("500", "<b class=old>900</b> 500"), "<style>.old{text-decoration: line-through}</style>"
        ),
        [(STRUCK, "900")],
    ),
    "struck in Markdown": (lambda: b"Volum minim | ~~900~~ 500 | Spread", [(STRUCK, "900")]),
    "struck letter by letter": (lambda: "Volum minim 9̶0̶0̶ 500 Spread".encode(), [(STRUCK, "900")]),
}


@pytest.mark.parametrize("kind", REVISED)
def test_revised_words_are_set_aside(kind):
    make, expected = REVISED[kind]
    assert revisions(make()) == expected
    assert "Volum minim 500 Spread" in text(make())


def test_a_tracked_change_is_a_finding_that_quotes_it():
    sheet = read(word(TRACKED))
    assert figures(sheet) == USUAL
    assert any('"900"' in finding.message for finding in sheet.findings)


@pytest.mark.parametrize(
    "data",
    [word(run("500") + run("900", "<w:vanish/>")), page().replace(b"500", b"500<i hidden>900</i>")],
    ids=["word", "web"],
)
def test_hidden_text_is_not_read_and_is_remarked_on(data):
    sheet = read(data)
    assert (figures(sheet), sheet.notices) == (USUAL, (HIDDEN_TEXT,))


@pytest.mark.parametrize(
    ("written", "mark"),
    [("<sup>1</sup>", "¹"), ("[1]", "¹"), ("[^2]", "²"), ("^1", "¹"), ("$^{12}$", "¹²"), ("(*)", "*"), ("(**)", "**")],
)
def test_footnote_marks_in_plain_text(written, mark):
    assert text(f"Volum 500{written}\n{written} Nota".encode()) == f"Volum 500{mark} {mark} Nota"


def test_raised_words_are_no_mark():
    assert text(b"500<sup>in lei</sup>") == text(page("500 <sup>in lei</sup>")) == "500 in lei"


def test_a_table_pasted_into_word_as_a_picture_is_read():
    picture(pdf()).crop((80, 230, 1450, 720)).save(file := io.BytesIO(), "PNG")
    data = word(rows=[], edit=lambda document: document.add_picture(file, width=Cm(16)))
    sheet = read(data)
    assert (figures(sheet), len(original(data, sheet.source).pictures)) == (USUAL, 1)


def with_document(xml):
    with zipfile.ZipFile(io.BytesIO(word())) as file:
        return zipped({name: file.read(name) for name in file.namelist()} | {"word/document.xml": xml})


REFUSALS = {
    "cut short": lambda: word()[:5000],
    "Word file is damaged": lambda: with_document("<w:document"),
    "is damaged": lambda: with_document('<!DOCTYPE d [<!ENTITY e "500">]><d><p><r><t>&e;</t></r></p></d>'),
    "unpacks to more than the limit": lambda: with_document(bytes(limits.MOST_UNPACKED_BYTES + 1)),
    "more tags than the limit": lambda: page("<b></b>" * limits.MOST_TAGS),
    "more tags inside one another": lambda: page("<div>" * 1000),
    "more table cells than the limit": lambda: page("<table>" + "<tr><td>a<td>b" * limits.MOST_CELLS),
    "not a parameter sheet": lambda: page("<h1>404</h1><p>Pagina nu a fost gasita</p>"),
    "a workbook": lambda: zipped({"[Content_Types].xml": "", "xl/workbook.xml": ""}),
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_a_refusal_gives_its_cause(cause):
    with pytest.raises(InputError, match=f"^sheet.*{cause}"):
        read(REFUSALS[cause]())
