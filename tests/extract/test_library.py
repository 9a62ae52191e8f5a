import json
import re
import subprocess
from pathlib import Path

import pytest

from builders import obligation, sheet
from bvbextract.library.changes import changes
from bvbextract.library.filing import put
from bvbextract.library.folder import Filed, Library, file_name
from bvbextract.library.overview import Overview
from running import BVBEXTRACT
from text_sheets import CONFLICT, sheets_of, stored, text_sheet, value, write_json, write_text


@pytest.fixture
def file(run, tmp_path):
    return lambda *arguments, **options: run("bvbextract", *arguments, "--into", "sheets", cwd=tmp_path, **options)


def test_an_inbox_is_filed_once_with_a_summary_and_what_changed(file, tmp_path):
    write_text(tmp_path / "inbox/a.txt", start="02.02.2026", spread="1,5%")
    write_text(tmp_path / "inbox/b.txt")
    write_json(tmp_path / "inbox/c.json", symbols=["XYZ"], findings=[CONFLICT])
    (tmp_path / "inbox/menu.txt").write_text("Soup of the day")
    done = file("inbox")
    assert (done.returncode, len(sheets_of(done.stdout))) == (2, 3)
    assert "  ABC: maximum spread 1% -> 1.5% from 2026-02-02\n" in done.stderr
    assert done.stderr.endswith("3 new, 0 unchanged, 1 to review, 1 refused\n")
    names = [path.name[:-14] for path in sorted((tmp_path / "sheets").glob("*.json"))]
    assert names == ["abc_2026-01-05", "abc_2026-02-02", "xyz_undated"]

    (tmp_path / "inbox/menu.txt").unlink()
    (tmp_path / "inbox/a.txt").rename(tmp_path / "inbox/renamed.txt")
    again = file("inbox", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert (again.returncode, "spacy" in again.stderr) == (3, False)
    assert "0 new, 3 unchanged, 1 to review, 0 refused" in again.stderr


def test_decisions_add_up_in_one_file_and_outlive_the_next_run(file, tmp_path):
    write_text(tmp_path / "a.txt", note="1.000")
    assert file("a.txt", "--set", "min_volume=1000", "--reason", "first").returncode == 0
    assert "1 amended" in file("a.txt", "--set", "effective_from=2026-03-02", "--reason", "second").stderr
    [printed] = sheets_of(file("a.txt").stdout)
    assert stored(tmp_path / "sheets") == [printed]
    assert (value(printed), [each["reason"] for each in printed["decisions"]]) == ("1000", ["first", "second"])


def test_a_copy_brings_its_decisions_only_if_it_has_all_of_the_librarys(run, file, tmp_path):
    write_json(tmp_path / "read.json", findings=[CONFLICT])
    for name, volume in (("one.json", 100), ("other.json", 1000)):
        run("bvbextract", "read.json", "--set", f"min_volume={volume}", "--reason", "r", "-o", name, cwd=tmp_path)
    done = file("read.json", "one.json", "read.json", "other.json")
    assert (done.returncode, "other figures or decisions" in done.stderr) == (2, True)
    assert stored(tmp_path / "sheets") == sheets_of((tmp_path / "one.json").read_text())


def test_a_broken_file_is_reported_and_left_alone(file, tmp_path):
    write_json(tmp_path / "a.json")
    write_json(tmp_path / "b.json", symbols=["XYZ"])
    file("a.json")
    [broken] = (tmp_path / "sheets").glob("*.json")
    broken.write_text('{"decisions": [')
    done = file("a.json", "b.json")
    assert (done.returncode, broken.read_text()) == (2, '{"decisions": [')
    assert done.stderr.count("broken or cut short") == 1
    assert done.stderr.endswith("1 new, 0 unchanged, 0 to review, 1 refused\n")


def test_a_filed_sheet_with_a_damaged_passage_stops_no_other(file, tmp_path):
    file(write_text(tmp_path / "a.txt"))
    [damaged] = (tmp_path / "sheets").glob("*.json")
    damaged.write_text(damaged.read_text().replace('"used"', '"Used"'))
    done = file("a.txt", write_json(tmp_path / "b.json", symbols=["XYZ"]))
    assert (done.returncode, damaged.name in done.stderr, "1 new" in done.stderr) == (2, True, True)


def test_the_library_and_the_page_may_lie_in_the_inbox(file, tmp_path):
    write_json(tmp_path / "a.json")
    file(".", "--html", "review.html")
    assert file(".", "--html", "review.html").stderr == "0 new, 1 unchanged, 0 to review, 0 refused\n"


def test_runs_at_once_lose_no_sheet_and_no_decision(file, tmp_path):
    write_json(tmp_path / "a.json")
    command = [BVBEXTRACT, "a.json", "--into", "sheets", "--set", "min_volume=5", "--reason"]
    runs = [subprocess.Popen([*command, reason], cwd=tmp_path, stdout=subprocess.DEVNULL) for reason in "wxyz"]
    assert [each.wait() for each in runs] == [0] * 4
    [kept] = stored(tmp_path / "sheets")
    assert sorted(decision["reason"] for decision in kept["decisions"]) == list("wxyz")


def test_what_a_killed_run_leaves_is_no_obstacle(file, tmp_path):
    write_json(tmp_path / "a.json")
    (tmp_path / "sheets").mkdir()
    (tmp_path / "sheets/.lock").touch()
    (tmp_path / "sheets/.0123.tmp").write_text('{"schema_ver')
    assert (file("a.json").returncode, len(stored(tmp_path / "sheets"))) == (0, 1)


def test_half_a_text_gives_way_to_the_whole_but_another_sheet_of_that_name_stays(file, tmp_path):
    path = write_text(tmp_path / "sheet.txt")
    file("sheet.txt")
    path.write_text(text_sheet(note="1.000"))
    file("sheet.txt")
    assert [each["status"] for each in stored(tmp_path / "sheets")] == ["needs_review"]
    write_text(path, start="02.02.2026")
    file("sheet.txt")
    assert len(stored(tmp_path / "sheets")) == 2


def test_a_file_of_several_sheets_keeps_the_others_when_one_is_amended(tmp_path):
    one, other = sheet(), sheet(symbols=["XYZ"])
    (tmp_path / "both.json").write_text(json.dumps([one.model_dump(mode="json"), other.model_dump(mode="json")]))
    put(Library(tmp_path, pytest.fail), other.source.sha256, lambda held: held.sheet.changed(issuer="X"))
    assert [each.sheet.issuer for each in Library(tmp_path, pytest.fail).contents().values()] == [None, "X"]


@pytest.mark.parametrize(
    ("fields", "start"),
    [
        ({"symbols": ["../../ETC"]}, "etc_undated_"),
        ({"symbols": [], "issuer": "Țiglă & Șiță S.A."}, "tigla-sita-s-a_undated_"),
        ({"symbols": [], "product": "銀" * 300, "effective_from": "2026-01-05"}, "sheet_2026-01-05_"),
        ({"symbols": ["A" * 300]}, "a" * 48 + "_undated_"),
    ],
)
def test_file_names_are_safe_whatever_the_sheet_says(fields, start):
    assert re.fullmatch(start + r"[0-9a-f]{8}\.json", file_name(sheet(**fields)))


def overview(*sheets):
    return Overview({each.source.sha256: Filed(each, True, Path(), b"") for each in sheets})


def test_changes_are_against_the_latest_earlier_sheet_of_the_same_firm():
    new = sheet(symbols=["AAA", "BBB", "CCC"], max_spread=3, effective_from="2026-03-02", participant="Unu SA")
    library = [
        new,
        sheet(symbols=["AAA", "BBB"], max_spread=2, effective_from="2026-01-05", participant="UNU S.A."),
        sheet(symbols=["AAA"], max_spread=7),
        sheet(symbols=["AAA"], max_spread=8, effective_from="2026-02-02", participant="Doi SA"),
        sheet(symbols=["AAA"], max_spread=9, effective_from="2026-04-01"),
    ]
    assert changes(new, overview(*library)) == ["AAA, BBB: maximum spread 2% -> 3% from 2026-03-02"]


def test_maturities_are_compared_one_by_one():
    def futures(start, *spreads):
        rows = [obligation(symbols=[], product="Gold", maturity=n, max_spread=s) for n, s in enumerate(spreads, 1)]
        return sheet(effective_from=start, obligations=rows)

    old, new = futures("2026-01-05", 1, 2), futures("2026-02-02", 1, 3)
    assert changes(new, overview(old, new)) == [
        "Gold, maturity 1: same figures from 2026-02-02",
        "Gold, maturity 2: maximum spread 2% -> 3% from 2026-02-02",
    ]


def test_a_sheet_is_found_in_the_library_by_its_hash(file, tmp_path):
    file(write_json(tmp_path / "a.json"), write_json(tmp_path / "b.json", symbols=["XYZ"]))
    digest = stored(tmp_path / "sheets")[1]["source"]["sha256"][:8]
    assert file("sheets", "--only", digest, "--set", "min_volume=7", "--reason", "r").returncode == 0
    assert [value(each) for each in stored(tmp_path / "sheets")] == ["100", "7"]
