import io
import zipfile

import pytest
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from builders import obligation
from text_sheets import CONFLICT, sheets_of, stored, text_sheet, value, write_json, write_text

HOSTILE = '<img src=x onerror="document.title=1"></script>{{ 7 * 7 }}'
ROW = {"code": "not_understood", "field": "row_8", "message": "a row", "obligations": [2]}


@pytest.fixture
def review(run, browser, tmp_path):
    page, trouble = browser.new_page(), []
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", trouble.append)
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or trouble.append(request.url))

    def opened(*arguments):
        assert run("bvbextract", *arguments, "--html", "review.html", cwd=tmp_path).returncode in (0, 3)
        page.goto((tmp_path / "review.html").as_uri())
        return page

    yield opened
    page.close()
    assert not trouble


def write_pdf(path, more=""):
    canvas = Canvas(str(path))
    for number, line in enumerate((text_sheet(note="1.000") + more).splitlines()):
        for left, cell in zip((40, 480), line.split(" | "), strict=False):
            canvas.setFont("Helvetica", 9)
            canvas.drawString(left, 780 - 20 * number, cell)
    canvas.save()


def test_a_value_lights_its_own_box_on_the_page(review, tmp_path):
    write_pdf(tmp_path / "a.pdf")
    page = review("a.pdf")
    assert page.locator("rect.lit").count() == 2, "the doubt comes first, with both its places"
    page.locator("tr", has_text="minimum presence").hover()
    box, picture = page.locator("rect.lit").bounding_box(), page.locator("img").bounding_box()
    scale = picture["width"] / 595.3
    assert (box["x"] - picture["x"]) / scale == pytest.approx(480, abs=6)
    assert (box["y"] + box["height"] - picture["y"]) / scale == pytest.approx(841.9 - 680, abs=8)
    assert Image.open(io.BytesIO(page.screenshot(clip=box))).convert("L").getextrema()[0] < 120, "ink shows through"


def test_lines_of_a_text_light_on_hover_focus_and_click(review, tmp_path):
    write_text(tmp_path / "a.txt")
    page = review("a.txt")
    page.locator("tr", has_text="maximum spread").focus()
    assert "Spread maxim" in page.locator(".lit").inner_text()
    page.locator("tr", has_text="minimum volume").click()
    page.locator("tr", has_text="minimum presence").hover()
    assert "90%" in page.locator(".lit").inner_text()
    page.locator("header").hover()
    assert "500 actiuni" in page.locator(".lit").inner_text()


def test_stored_json_shows_its_quotations_as_text(review, tmp_path):
    volume = {"state": "stated", "value": 100, "evidence": [{"page": 1, "box": [1, 2, 3, 4], "text": HOSTILE}]}
    findings = [CONFLICT | {"message": HOSTILE}]
    rows = [obligation() | {"min_volume": volume}]
    write_json(tmp_path / "a.json", name=HOSTILE, participant=HOSTILE, obligations=rows, findings=findings)
    page = review("a.json")
    assert (page.locator(".lit q").inner_text(), page.locator("img").count()) == (HOSTILE, 0)
    assert page.title() == f"Review of {HOSTILE}"


@pytest.mark.parametrize("target", [("--into", "my sheets"), ("-o", "my sheets/all.json")])
def test_pasted_commands_settle_every_doubt_from_any_folder(run, review, tmp_path, target):
    (tmp_path / "my sheets").mkdir()
    write_json(tmp_path / "inbox/a.json", name="fine.pdf", symbols=["ZZZ"])
    two = [obligation(), obligation(symbols=["XYZ"])]
    write_json(tmp_path / "inbox/it's $HOME.json", name="doubtful.pdf", obligations=two, findings=[CONFLICT, ROW])
    page = review("inbox", *target)
    assert page.locator("nav a").all_inner_texts() == ["doubtful.pdf", "fine.pdf"]
    page.fill(".reason input", "BVB's `word` $1")
    _, conflict, row = page.locator(".command code").all_inner_texts()
    assert [run("sh", "-c", command, cwd="/").returncode for command in (conflict, row)] == [3, 0]
    fine, settled = sorted(sheets_of(run("bvbextract", tmp_path / "my sheets").stdout), key=value)
    assert (value(fine), value(settled)) == ("100", "1000")
    assert [decision["reason"] for decision in settled["decisions"]] == ["BVB's `word` $1"] * 2


def test_a_sheet_from_the_library_is_shown_as_decided_beside_its_page(run, review, tmp_path):
    write_pdf(tmp_path / "a.pdf")
    run("bvbextract", "a.pdf", "--into", "sheets", "--set", "min_volume=1000", "--reason", "asked", cwd=tmp_path)
    page = review("a.pdf", "--into", "sheets")
    assert (page.locator(".doubt").count(), page.locator("img").count(), len(stored(tmp_path / "sheets"))) == (0, 1, 1)
    assert "1000 per order decided" in page.locator("tr", has_text="minimum volume").inner_text()


def test_each_passage_is_painted_by_its_outcome_on_a_picture(review, tmp_path):
    write_pdf(tmp_path / "a.pdf", "\nPloaia scuteste de toate acestea.")
    page = review("a.pdf")
    assert page.locator("rect.used").count() >= 4
    [unknown] = page.locator("rect.unknown").all()
    assert unknown.text_content() == "not understood: note 1"
    assert unknown.bounding_box()["y"] > page.locator("rect.used").last.bounding_box()["y"]


def test_a_source_with_no_picture_is_painted_sentence_by_sentence(review, tmp_path):
    paragraphs = text_sheet().replace("\n(simbol", " (simbol").splitlines()
    paragraphs.append("Ploaia scuteste de toate acestea. Volumul minim este de 500 actiuni.")
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("page.html", "<html><body>" + "".join(f"<p>{each}</p>" for each in paragraphs))
    page = review("a.zip")
    assert "a.zip (page.html)" in page.locator("h1").inner_text()
    painted = page.locator(".lines li").last.locator(".paint")
    assert [(each.get_attribute("class"), each.inner_text().strip()) for each in painted.all()] == [
        ("paint unknown", "Ploaia scuteste de toate acestea."),
        ("paint used", "Volumul minim este de 500 actiuni."),
    ]


def test_a_missing_figure_is_not_offered_for_acceptance(review, tmp_path):
    findings = [{"code": "not_understood", "field": "max_spread", "message": "a formula"}]
    write_json(tmp_path / "a.json", max_spread="unreadable", findings=findings)
    [command] = review("a.json").locator(".command code").all_inner_texts()
    assert "--set max_spread=VALUE" in command
