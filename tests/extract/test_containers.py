"""Sheets that come in an e-mail or a zip."""

import hashlib
import io
from email import message_from_bytes, policy

import pytest
from compressed_rtf import compress
from PIL import Image

from bvbextract import limits
from bvbextract.pipeline import PartlyRead, original, sheets_in
from bvbextract.read.containers.members import unpacked
from bvbschemas import InputError
from office_files import email, outlook, word, zipped
from pdf_files import pdf
from reading import TEXT, USUAL, figures, read

SHEET = pdf()
CONTAINERS = pytest.mark.parametrize("pack", [zipped, email, outlook])
MESSAGES = pytest.mark.parametrize("send", [email, outlook])


def logo():
    Image.new("RGB", (200, 60), "navy").save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def own_text(data):
    return " ".join(word.text for page in unpacked(data, "mail", None).message.pages for word in page.words)


@CONTAINERS
def test_a_source_names_its_container_and_member(pack):
    sheet = read(data := pack({"fișa.pdf": SHEET}))
    assert (figures(sheet), sheet.findings, sheet.notices) == (USUAL, (), ())
    assert (sheet.source.name, sheet.source.member) == ("sheet", "fișa.pdf")
    assert [sheet.source.sha256, sheet.source.file_sha256] == [hashlib.sha256(d).hexdigest() for d in (SHEET, data)]
    assert len(original(data, sheet.source).pictures) == 1


@CONTAINERS
def test_each_sheet_is_read_once_and_the_rest_is_remarked_on(pack):
    others = {"logo.png": logo(), "factura.txt": b"Factura nr. 12, total 300 lei"}
    sheets = sheets_in(pack({"a.pdf": SHEET, "b.docx": word(), "copy.pdf": SHEET} | others), "box")
    assert [(sheet.source.member, sheet.status) for sheet in sheets] == [("a.pdf", "ok"), ("b.docx", "ok")]
    assert sheets[0].notices == (
        "Passed over in box: logo.png (a small picture), factura.txt (not a parameter sheet).",
    )


@CONTAINERS
def test_a_container_with_no_sheet_lists_what_it_held(pack):
    with pytest.raises(InputError, match=r"^sheet: there is no parameter sheet in it.*logo\.png.*menu\.txt"):
        read(pack({"logo.png": logo(), "menu.txt": b"Ciorba de legume"}))


@CONTAINERS
@pytest.mark.parametrize(
    "broken", [SHEET[:900], pdf(encrypt="secret"), b"{\\rtf1 Volum minim}"], ids=["cut", "locked", "rtf"]
)
def test_a_member_that_may_be_a_sheet_is_never_passed_over(pack, broken):
    with pytest.raises(PartlyRead, match=r"^box, second: ") as raised:
        sheets_in(pack({"first": SHEET, "second": broken}), "box")
    assert [sheet.source.member for sheet in raised.value.sheets] == ["first"]


def test_a_copy_that_came_with_a_doubtful_message_is_not_dropped():
    sheets = sheets_in(zipped({"a.pdf": SHEET, "b.eml": email({"a.pdf": SHEET}, body="Lunea nu se coteaza.")}), "box")
    assert [sheet.status for sheet in sheets] == ["ok", "needs_review"]


def test_a_withdrawal_and_the_sheet_that_it_ends_are_both_read():
    body = "Incepand cu 01.04.2027, SSIF Alfa Broker nu mai are calitatea de Market Maker pentru actiunile Beta (BTA)."
    sheet, notice = sheets_in(email({"a.pdf": SHEET}, body), "mail")
    assert (figures(sheet), notice.kind, str(notice.effective_from)) == (USUAL, "withdrawal", "2027-04-01")


def test_containers_within_containers():
    forwarded = message_from_bytes(email(), policy=policy.default)
    inner = email({"a.zip": zipped({"docs/a.pdf": SHEET, "__MACOSX/docs/._a.pdf": b"\0\5\x16\7"})})
    forwarded.add_attachment(message_from_bytes(inner, policy=policy.default), filename="old.eml")
    sheet = read(forwarded.as_bytes())
    assert (sheet.source.member, sheet.notices) == ("old.eml/a.zip/docs/a.pdf", ())
    assert read(outlook({"old": {"attachments": {"a.pdf": SHEET}}})).source.member == "old/a.pdf"


@pytest.mark.parametrize("ending", [b"\r\n", b"\r", b"  \n"])
def test_an_email_with_other_line_ends(ending):
    assert figures(read(email({"a.pdf": SHEET}).replace(b"\n", ending))) == USUAL


@MESSAGES
def test_the_message_may_be_the_notice(send):
    sheet = read(send({"logo.png": logo()}, body=TEXT))
    assert (figures(sheet), sheet.source.member, str(sheet.effective_from)) == (USUAL, None, "2025-02-03")


@MESSAGES
def test_the_message_may_carry_the_date(send):
    data = send({"a.pdf": SHEET}, body="Buna ziua,\n\nParametrii se aplica incepand cu 10.03.2025.")
    sheet = read(data)
    assert (str(sheet.effective_from), sheet.findings) == ("2025-03-10", ())
    assert "10.03.2025" in original(data, sheet.source).lines[sheet.evidence["effective_from"][0].line - 1]


@MESSAGES
def test_only_the_subject_and_the_body_are_the_messages_text(send):
    quoted = "From: Bursa\nSent: 06.01.2025 09:30\nTo: Desk\nSubject: Fisa\n\n"
    quoted += "> Data: 10.03.2025<https://example.org/a>\n-- \n[cid:image001.png@01DB]"
    assert own_text(send(subject="RE: FW: Fisa", body=f"Salut\n\n{quoted}")) == "Salut Data: 10.03.2025 Fisa"


@MESSAGES
def test_of_two_bodies_the_one_that_shows_strokes_is_read(send):
    assert own_text(send(body="Volum 900 500", html="<p>Volum <s>900</s> 500</p>")) == "Volum 500 Parametri"


@pytest.mark.parametrize(("rich", "doubted"), [(rb"{\rtf1 {\strike 900} 500}", True), (rb"{\rtf1\strike0 500}", False)])
def test_a_stroke_in_outlooks_rich_text_is_not_lost(rich, doubted):
    assert ("struck out" in own_text(outlook(rtf=compress(rich)))) == doubted


def test_a_members_name_chooses_no_path(tmp_path, run):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "a.zip").write_bytes(zipped({"../out.pdf": SHEET}))
    assert run("bvbextract", "a.zip", "--into", "sheets", cwd=tmp_path / "in").returncode == 0
    assert [path.name for path in tmp_path.iterdir()] == ["in"]
    assert [path.name[:4] for path in (tmp_path / "in" / "sheets").glob("*.json")] == ["bta_"]


def nested(depth):
    return zipped({"in.zip": nested(depth - 1)}) if depth else SHEET


REFUSALS = {
    "more members than the limit": lambda: zipped({str(n): b"" for n in range(limits.MOST_MEMBERS + 1)}),
    "nested in one another": lambda: nested(limits.MOST_NESTING + 1),
    "unpacks to more than the limit": lambda: zipped({str(n): bytes(400_000) for n in range(3)}),
    "zip or Office document is damaged": lambda: zipped({"a.pdf": SHEET})[:-30],
    "e-mail is cut short": lambda: email({"a.pdf": SHEET})[:-300],
    "Outlook message is damaged": lambda: outlook({"a.pdf": SHEET})[:-512],
    "it holds nothing": lambda: zipped({}),
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_a_refusal_gives_its_cause(cause, monkeypatch):
    monkeypatch.setattr(limits, "MOST_MEMBER_BYTES", 1_000_000)
    with pytest.raises(InputError, match=f"^sheet: .*{cause}"):
        read(REFUSALS[cause]())
