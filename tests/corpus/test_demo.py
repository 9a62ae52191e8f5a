import json

import pdfplumber
import pytest

from bvbcorpus.demo import write_demo


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    write_demo(folder)
    return folder


def test_the_pipe_finds_exactly_the_bad_day_and_warns_of_nothing(demo, run):
    extracted = run("bvbextract", "sheet.pdf", cwd=demo)
    checked = run("bvbcheck", "--format", "json", stdin=extracted.stdout, cwd=demo)
    assert (extracted.returncode, checked.returncode, checked.stderr) == (0, 1, "")
    report = json.loads(checked.stdout)
    (missed,) = (session for session in report["sessions"] if session["verdict"] != "met")
    assert (len(report["sessions"]), missed["date"], missed["min_presence"]) == (21, "2025-05-14", "90")
    assert missed["lost_ns"]["volume"] > 4_700 * 10**9
    assert all(float(session["presence"]) > 95 for session in report["sessions"] if session is not missed)


def test_the_sheet_is_marked_as_a_specimen_and_needs_no_installed_font(demo):
    with pdfplumber.open(demo / "sheet.pdf") as sheet:
        assert "SPECIMEN" in sheet.pages[0].extract_text()
        assert {glyph["fontname"] for glyph in sheet.chars} <= {"Helvetica", "Helvetica-Bold"}


def test_the_orders_are_the_same_every_time(demo, tmp_path):
    write_demo(tmp_path)
    assert (tmp_path / "orders.csv").read_bytes() == (demo / "orders.csv").read_bytes()
