"""The review desk, in a real browser and over plain HTTP."""

import http.client
import json
import re
import signal
import socket
import subprocess
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import pytest
from playwright.sync_api import expect

from bvbcorpus.specimens import write_specimen
from running import BVBEXTRACT, eventually, watching
from text_sheets import CONFLICT, stored, text_sheet, value, with_notes, write_json

HOSTILE = '<img src=x onerror="document.title=1"></script>{{ 7 * 7 }}'
SLOW = 90_000  # ms, for what must be read first
DROP = """([name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  for (const type of ["dragover", "drop"]) dispatchEvent(new DragEvent(type, { dataTransfer }));
}"""


@dataclass
class Desk:
    folder: Path
    address: str
    process: subprocess.Popen

    def add(self, name, /, **fields):
        """Put a sheet straight into the library, as another run would; give its page's path."""
        path = write_json(self.folder / f"sheets/{name}.json", **{"name": f"{name}.pdf"} | fields)
        return f"sheets/{json.loads(path.read_text())['source']['sha256']}"

    def ask(self, path="", body=None, *, secret=True, **headers):
        url = urlsplit(self.address)
        with closing(http.client.HTTPConnection(url.netloc, timeout=60)) as connection:
            if isinstance(body, dict):
                body, headers["Content-Type"] = urlencode(body), "application/x-www-form-urlencoded"
            connection.request("GET" if body is None else "POST", (url.path if secret else "/") + path, body, headers)
            answer = connection.getresponse()
            return answer.status, answer.read().decode(errors="replace")

    def form(self, path):
        [version] = set(re.findall(r'name="version" value="(\w+)"', self.ask(path)[1]))
        return {"version": version, "doubt": 0, "choice": 1, "reason": "asked"}

    @property
    def sheets(self):
        return stored(self.folder / "sheets")


def opened(folder, **options):
    with watching(folder, "--serve", **options) as (process, said):
        yield Desk(folder, re.search(r"http://\S+", said())[0], process)


@pytest.fixture(scope="module")
def one_desk(tmp_path_factory):
    yield from opened(tmp_path_factory.mktemp("desk"))


@pytest.fixture
def desk(one_desk):
    yield one_desk
    for path in (*one_desk.folder.glob("sheets/*.json"), *one_desk.folder.glob("inbox/[!.]*")):
        path.unlink()


@pytest.fixture
def page(browser, desk):
    context, trouble = browser.browser.new_context(viewport={"width": 1400, "height": 900}), []
    page = context.new_page()
    page.on("pageerror", trouble.append)
    page.on("console", lambda message: re.search("status of 4(09|22)", message.text) or trouble.append(message.text))
    page.on("request", lambda request: request.url.startswith((desk.address, "data:")) or trouble.append(request.url))
    yield page
    context.close()
    assert not trouble


def settle(page, choice, reason="asked"):
    doubt = page.locator(".doubt").first
    doubt.locator(".choice b", has_text=choice).click()
    doubt.get_by_label("Reason").fill(reason)
    doubt.get_by_role("button", name="Save").click()


def test_a_dropped_real_sheet_is_settled_by_a_click_and_the_verdict_changes(run, shared, desk, page):
    def verdict():
        orders = shared / "logs/cases/conflict-decisive/orders.csv"
        done = run("bvbcheck", orders, "--sheets", desk.folder / "sheets", "--account", "HOUSE", "--format", "json")
        return json.loads(done.stdout)["verdict"]

    page.goto(desk.address)
    page.evaluate(DROP, ["gibefetf.txt", list((shared / "sheets/published/gibefetf.txt").read_bytes())])
    expect(page.locator(".doubt .choice b")).to_have_text(["500 per order", "1000 per order"], timeout=SLOW)
    assert verdict() == "undetermined"
    settle(page, "500 per order", "confirmed by the exchange")
    expect(page.locator("h1")).to_contain_text("Nothing is in doubt")
    assert verdict() == "compliant"


def test_a_click_is_the_same_decision_as_a_set(run, desk, page, tmp_path):
    desk.add("a", findings=[CONFLICT])
    typed = run("bvbextract", desk.folder / "sheets/a.json", "--set", "min_volume=1000", "--reason", "asked").stdout
    page.goto(desk.address)
    settle(page, "1000 per order")
    expect(page.get_by_role("status")).to_contain_text("min_volume set to 1000 per order")
    clicked, typed = desk.sheets[0], json.loads(typed)
    typed["decisions"][0]["at"] = clicked["decisions"][0]["at"]
    assert clicked == typed


def test_the_keyboard_goes_through_the_queue_and_a_wrong_value_is_explained_in_place(desk, page):
    missing = {"code": "missing", "field": "max_spread", "message": "none found"}
    desk.add("a", effective_from="2026-02-02", max_spread="not_stated", findings=[missing])
    desk.add("b", effective_from="2026-01-05", symbols=["XYZ"], findings=[CONFLICT])
    page.goto(desk.address)
    page.keyboard.type("12 days\nasked\n")
    expect(page.locator(".doubt .mistake")).to_contain_text("Its unit is unknown")
    expect(page.locator(".doubt").get_by_label("maximum spread", exact=True)).to_be_focused()
    expect(page.locator(".doubt").get_by_label("Reason")).to_have_value("asked")
    page.keyboard.press("Control+a")
    page.keyboard.type("2,5%\n")
    expect(page.locator("h1")).to_contain_text("b.pdf")
    page.wait_for_load_state()
    page.keyboard.type("2asked\n")
    expect(page.locator("h1")).to_contain_text("Nothing is in doubt")
    assert [(value(each), value(each, "max_spread")) for each in desk.sheets] == [("100", "2.5"), ("1000", "1")]


def test_a_harmless_sentence_passes_on_all_sheets_until_it_is_undone(desk, page):
    for name in ("AAA", "BBB"):
        desk.add(name, symbols=[name], **with_notes(f"Cheia pentru {name} rămâne la portar.", raises=["min_volume"]))
    page.goto(desk.address)
    expect(page.locator(".doubt")).to_have_count(1)
    expect(page.locator(".paint.unknown")).to_contain_text("rămâne la portar")
    settle(page, "Call it harmless")
    expect(page.get_by_role("status")).to_contain_text("also holds on 1 other sheet")
    assert [each["status"] for each in desk.sheets] == ["ok", "ok"]
    page.get_by_role("link", name="Harmless sentences").click()
    page.get_by_label("Reason").fill("too hasty")
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("a.waiting")).to_have_count(2)


def test_a_sentence_can_be_turned_into_a_term_which_then_shows_as_in_force(desk, page):
    desk.add("a", **with_notes("Doar după prânz."))
    page.goto(desk.address)
    page.get_by_text("It changes the duty").click()
    page.locator(".doubt").get_by_label("What to change", exact=True).select_option("hours")
    page.locator(".doubt").get_by_label("New value", exact=True).fill("from 13:00")
    settle(page, "It changes the duty")
    page.get_by_role("link", name="In force", exact=True).click()
    expect(page.locator(".in-force")).to_contain_text("quotes are owed: from 13:00")
    page.get_by_role("link", name="ABC").click()
    expect(page.locator(".made")).to_contain_text(["note_1 accepted", "hours set to from 13:00"])


def test_a_tie_is_one_doubt_and_either_sheet_can_win(desk, page):
    desk.add("a", effective_from="2026-01-05")
    desk.add("b", effective_from="2026-01-05", max_spread=2)
    page.goto(desk.address)
    expect(page.locator("a.waiting")).to_have_count(1)
    expect(page.locator(".rival tr").last).to_have_text(re.compile("maximum spread(1%2%|2%1%)"))
    settle(page, "a.pdf holds")
    expect(page.locator("h1")).to_contain_text("Nothing is in doubt")
    assert desk.sheets[0]["replaces"] == [desk.sheets[1]["source"]["sha256"]]


def test_a_decision_on_a_stale_page_undoes_nothing_and_keeps_what_was_typed(run, desk, page):
    desk.add("a", findings=[CONFLICT])
    page.goto(desk.address)
    run("bvbextract", "--into", desk.folder / "sheets", "--set", "min_presence=70", "--reason", "meanwhile")
    settle(page, "1000 per order", "my own words")
    expect(page.locator(".banner:visible").last).to_contain_text(re.compile("Nothing was saved.*meanwhile", re.S))
    assert [each["reason"] for each in desk.sheets[0]["decisions"]] == ["meanwhile"]
    page.locator(".doubt").get_by_role("button", name="Save").click()
    expect(page.get_by_role("status")).to_be_visible()
    assert [each["reason"] for each in desk.sheets[0]["decisions"]] == ["meanwhile", "my own words"]


def test_a_scan_that_reaches_the_inbox_appears_by_itself_beside_its_picture(desk, page, tmp_path):
    page.goto(f"{desk.address}in-force")
    write_specimen(tmp_path, 1, "scan-office").rename(desk.folder / "inbox/scan.pdf")
    page.locator(".in-force a").first.click(timeout=SLOW)
    page.get_by_role("link", name="scan.pdf").first.click()
    row = page.locator("tr", has_text="minimum volume").first
    row.hover()
    expect(row).to_contain_text("OCR")
    expect(page.locator("rect.lit").first).to_be_visible()
    page.wait_for_load_state()
    assert page.locator("figure img").first.evaluate("picture => picture.naturalWidth") > 500


def test_a_documents_text_stays_text(desk, page):
    path = desk.add("a", name=HOSTILE, participant=HOSTILE, **with_notes(HOSTILE))
    for address in (path, "in-force", "history?of=ABC", f"in-force?{urlencode({'search': HOSTILE})}"):
        page.goto(desk.address + address)
        assert (HOSTILE in page.locator("main").inner_text(), page.locator("img").count()) == (True, 0)


def test_a_request_without_the_secret_or_from_elsewhere_changes_nothing(desk):
    path = desk.add("a", findings=[CONFLICT])
    form, before, port = desk.form(path), desk.sheets, urlsplit(desk.address).port
    strangers = [
        {"secret": False},
        *({"Host": host} for host in ("desk.example", f"desk.example:{port}", "127.0.0.1")),
        *({"Origin": origin} for origin in ("http://desk.example", "null", "http://127.0.0.1:1")),
    ]
    for how in strangers:
        asked = [(path, None), (path, form), ("files?name=a.txt", b"text"), ("static/desk.js", None)]
        assert [desk.ask(*each, **how)[0] for each in asked] == [403] * 4
    assert (desk.sheets, list(desk.folder.glob("inbox/*"))) == (before, [])
    assert desk.ask(path, form, Origin=f"http://127.0.0.1:{port}")[0] == 303


def test_a_form_that_is_incomplete_is_refused(desk):
    path = desk.add("a", findings=[CONFLICT])
    for fault in ({"reason": " "}, {"choice": 9}, {"doubt": "x"}, {"version": "0"}):
        assert desk.ask(path, desk.form(path) | fault)[0] in (409, 422)
    assert not desk.sheets[0]["decisions"]


def test_it_serves_and_writes_nothing_outside_its_folders(desk):
    (desk.folder / "private.txt").write_text(text_sheet())
    (desk.folder / "inbox/link.txt").symlink_to(desk.folder / "private.txt")
    for path in ("static/../card.py", "static/%2e%2e/card.py", "sheets/..%2f..%2fprivate.txt", "files/private.txt"):
        assert desk.ask(path)[0] == 404
    for name, content in (("../../menu.txt", b"soup"), ("..\\menu.txt", b"stew"), (".hidden", b"pie")):
        assert desk.ask(f"files?{urlencode({'name': name})}", content)[0] == 201
    names = {path.name for path in desk.folder.glob("inbox/[!.]*")}
    assert names == {"link.txt", "menu.txt", "menu (2).txt", "hidden"}
    eventually(lambda: "4 files refused" in desk.ask()[1])
    assert ("leads out of the inbox" in desk.ask()[1], desk.sheets) == (True, [])


def test_a_dropped_file_that_is_no_sheet_is_set_aside_by_a_click(run, desk, page):
    page.goto(desk.address)
    page.evaluate(DROP, ["lunch.txt", list(b"soup")])
    page.locator("main").get_by_role("button", name="Set it aside").click(timeout=SLOW)
    expect(page.locator("h1")).not_to_contain_text("lunch.txt")
    assert (list(desk.folder.glob("inbox/*.txt")), (desk.folder / "inbox/.refused/lunch.txt").read_text()) == (
        [],
        "soup",
    )


def test_a_file_over_the_limit_is_refused_before_it_is_sent(desk):
    assert desk.ask("files?name=a.pdf", b"", **{"Content-Length": "50000002"})[0] == 413


def test_decisions_at_the_desk_and_by_commands_at_once_are_all_kept(desk):
    path = desk.add("a")
    command = [BVBEXTRACT, "--into", "sheets", "--set", "min_volume=5", "--reason"]
    runs = [subprocess.Popen([*command, reason], cwd=desk.folder, stdout=subprocess.DEVNULL) for reason in "xyz"]
    saved = 0
    while any(each.poll() is None for each in runs):
        change = {"version": desk.form(path)["version"], "field": "min_presence", "value": "80", "reason": "desk"}
        saved += desk.ask(path, change)[0] == 303
    assert sorted(each["reason"] for each in desk.sheets[0]["decisions"]) == ["desk"] * saved + list("xyz")


def test_another_desk_has_its_own_secret_needs_no_inbox_and_closes_cleanly(desk, tmp_path):
    for other in opened(tmp_path, inbox=()):
        other.ask("files?name=a.json", write_json(tmp_path / "a.json").read_bytes())
        eventually(lambda: stored(tmp_path / "sheets"))
        assert urlsplit(other.address).path != urlsplit(desk.address).path
        other.process.send_signal(signal.SIGINT)
        assert other.process.wait(60) == 0


def test_a_port_that_is_taken_is_an_error(run, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = run("bvbextract", "--into", tmp_path, "--serve", "--port", taken.getsockname()[1])
    assert (done.returncode, "cannot listen there" in done.stderr) == (2, True)
