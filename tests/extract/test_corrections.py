"""Sheets that clash in a library, and a subject's history."""

import io
import zipfile
from itertools import permutations

import pytest

from builders import notice, variant
from bvbschemas import InputError
from running import in_library
from text_sheets import CONFLICT, TITLE, stored, text_sheet, write_json, write_text


@pytest.fixture
def file(tmp_path, capsys):
    write_json(tmp_path / "old.json", name="old.pdf", effective_from="2026-01-05")
    write_json(tmp_path / "tie.json", name="tie.pdf", effective_from="2026-01-05", max_spread=2)
    write_json(tmp_path / "undated.json", name="undated.pdf", max_spread=3)
    return in_library(tmp_path, capsys)


def hash_of(tmp_path, name):
    [sha256] = [each["source"]["sha256"] for each in stored(tmp_path / "sheets") if each["source"]["name"] == name]
    return sha256


def write_notice(path, *arguments, **fields):
    path.write_text(notice(*arguments, passages=[TITLE], **fields).model_dump_json())
    return path


@pytest.mark.parametrize("order", [("old.json", "tie.json"), ("tie.json", "old.json")])
@pytest.mark.parametrize("choice", [0, 1])
def test_a_tie_is_sent_to_review_and_either_command_settles_it(run, file, tmp_path, order, choice):
    assert file(order[0])[0] == 0
    status, said = file(order[1])
    assert (status, "both start on 2026-01-05" in said) == (3, True)
    offered = [line for line in said.splitlines() if "--set replaces=" in line]
    assert run("sh", "-c", offered[choice]).returncode == 0
    assert (file(*order)[0], len(stored(tmp_path / "sheets"))) == (0, 2)


@pytest.mark.parametrize("order", [("old.json", "undated.json"), ("undated.json", "old.json")])
def test_an_undated_sheet_that_would_be_passed_over_is_asked_for_its_start(file, order):
    assert file(order[0])[0] == 0
    status, said = file(order[1])
    assert (status, "--set effective_from=YYYY-MM-DD" in said) == (3, True)
    assert file("undated.json", settings=("effective_from=2026-02-02",))[0] == 0


def test_sheets_that_agree_or_bind_other_firms_do_not_clash(file, tmp_path):
    write_json(tmp_path / "in/a.json", name="a.pdf", participant="Unu", effective_from="2026-01-05")
    write_json(tmp_path / "in/b.json", name="b.pdf", participant="Unu")
    write_json(tmp_path / "in/c.json", name="c.pdf", participant="Doi", effective_from="2026-01-05", max_spread=2)
    assert file("in")[0] == 0


def test_a_retired_sheet_stays_retired_and_needs_no_review(file, tmp_path):
    write_json(tmp_path / "old.json", name="old.pdf", symbols=["ABC", "XYZ"], findings=[CONFLICT])
    file("old.json")
    status, said = file("tie.json", settings=(f"replaces={hash_of(tmp_path, 'old.pdf')[:8].upper()}",))
    assert (status, "replaces old.pdf" in said, "ends it for XYZ too" in said) == (0, True, True)
    before = stored(tmp_path / "sheets")
    assert (file("old.json")[0], stored(tmp_path / "sheets")) == (0, before)
    assert file("tie.json", settings=("replaces=none",))[0] == 3


def test_a_hash_must_name_one_other_sheet_that_does_not_replace_this_one(file, tmp_path):
    file("old.json", "tie.json")
    old, tie = hash_of(tmp_path, "old.pdf"), hash_of(tmp_path, "tie.pdf")
    file("tie.json", settings=(f"replaces={old}",))
    for digest, cause in (("abcdef12", "has 0 sheets"), (old, "this very sheet"), (tie, "or replaces it")):
        with pytest.raises(InputError, match=cause):
            file("old.json", settings=(f"replaces={digest}",))


def test_an_amendment_may_come_before_its_sheet_but_must_match_it(run, file, tmp_path):
    status, said = file(write_notice(tmp_path / "a.json", "amendment", "a.pdf", "2026-02-02", max_spread=(7, 8)))
    assert (status, "amends a sheet that is not there" in said) == (0, True)
    status, said = file("old.json")
    assert (status, "from 7%, but it was 1%" in said) == (3, True)
    [offered] = [line for line in said.splitlines() if "--set" in line]
    assert run("sh", "-c", offered).returncode == 0


@pytest.mark.parametrize("order", list(permutations(["a.json", "b.json", "old.json"])))
def test_tied_amendments_are_sent_to_review_whenever_their_sheet_comes(run, file, tmp_path, order):
    for name, spread in (("a", 2), ("b", 3)):
        write_notice(tmp_path / f"{name}.json", "amendment", f"{name}.pdf", "2026-02-02", max_spread=spread)
    results = [file(each) for each in order]
    assert [status for status, _ in results] == [0, 3 if order[2] == "old.json" else 0, 3]
    offered = next(line for line in results[2][1].splitlines() if "--set replaces=" in line)
    assert (run("sh", "-c", offered).returncode, file(*order)[0]) == (0, 0)


def test_a_notice_that_makes_a_later_one_cite_the_wrong_figure_is_sent_to_review(file, tmp_path):
    later = write_notice(tmp_path / "b.json", "amendment", "b.pdf", "2026-03-02", max_spread=(1, 3))
    assert file("old.json", later)[0] == 0
    status, said = file(write_notice(tmp_path / "a.json", "amendment", "a.pdf", "2026-02-02", max_spread=2))
    assert (status, "from 1%, but it was 2%" in said) == (3, True)


def test_four_characters_name_a_sheet_both_to_decide_on_and_to_replace(file, tmp_path):
    file("old.json", "tie.json")
    old, tie = hash_of(tmp_path, "old.pdf"), hash_of(tmp_path, "tie.pdf")
    assert file(only=tie[:4], settings=(f"replaces={old[:4]}",))[0] == 0
    assert [each["replaces"] for each in stored(tmp_path / "sheets") if "replaces" in each] == [[old]]


def test_a_file_that_is_no_sheet_is_to_be_moved_out_of_the_inbox(file, tmp_path):
    write_text(tmp_path / "in/sheet.txt")
    (tmp_path / "in/menu.txt").write_text("Supa de rosii")
    status, said = file("in")
    assert (status, "menu.txt will be refused at every filing" in said, "move it out" in said) == (2, True, True)
    assert "every filing" not in file("in/menu.txt")[1]


def test_history_says_what_held_from_when_to_when_and_why(file, tmp_path):
    file("old.json")
    file("tie.json", settings=(f"replaces={hash_of(tmp_path, 'old.pdf')}",), by="ana")
    terms = {"effective_until": "2026-02-27", "variants": [variant({"stressed": True}, max_spread="2 factor")]}
    file(write_notice(tmp_path / "a.json", "amendment", "a.pdf", "2026-02-02", min_volume=50, **terms))
    assert (
        "ABC: nothing is owed from 2026-04-01"
        in file(write_notice(tmp_path / "w.json", "withdrawal", "w.pdf", "2026-04-01"))[1]
    )
    shown = " ".join(file(history="abc")[1].split())
    expected = [
        "2026-01-05 to 2026-02-01: tie.pdf",
        "2026-02-02 to 2026-02-27: tie.pdf, amended by a.pdf",
        "minimum volume 50 per order was 100 per order; from a.pdf",
        "maximum spread in a stressed market 4%",
        "2026-02-28 to 2026-03-31: tie.pdf",
        "nothing is owed: withdrawn by w.pdf",
        "retired: old.pdf",
        "by ana on",
    ]
    places = [shown.index(each) for each in expected]
    assert places == sorted(places)
    with pytest.raises(InputError, match="The library has ABC"):
        file(history="XYZ")


def zipped(path, **members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(f"{name}.txt", content)
    path.write_bytes(buffer.getvalue())
    return path


def test_each_sheet_of_a_zip_is_filed_and_decided_on_by_itself(file, tmp_path, monkeypatch):
    zipped(tmp_path / "two.zip", a=text_sheet(symbol="AAA"), b=text_sheet(symbol="BBB"))
    said = file("two.zip")[1]
    assert ("(two.zip (b.txt))" in said, "2 new" in said) == (True, True)
    monkeypatch.setattr("bvbextract.pipeline.sheets_in", None)  # it must not be read again
    file("two.zip", settings=("min_volume=7",), only=stored(tmp_path / "sheets")[1]["source"]["sha256"][:8])
    assert [each["obligations"][0]["min_volume"]["value"] for each in stored(tmp_path / "sheets")] == ["500", "7"]
    monkeypatch.undo()
    assert "2 unchanged" in file("two.zip", reread=True)[1]


def test_a_zip_that_was_read_in_part_is_an_error_every_time(file, tmp_path):
    zipped(tmp_path / "part.zip", a=text_sheet(), b="%PDF-1.7\n1 0 obj")
    assert ([file("part.zip")[0] for _ in range(2)], len(stored(tmp_path / "sheets"))) == ([2, 2], 1)


def test_the_same_document_in_a_second_container_is_the_same_sheet(file, tmp_path):
    file(write_text(tmp_path / "alone.txt"))
    assert "1 unchanged" in file(zipped(tmp_path / "again.zip", a=text_sheet()))[1]
