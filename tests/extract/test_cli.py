import json
import os
import subprocess
import sys

import pytest

from running import BVBEXTRACT, on_terminal
from text_sheets import CONFLICT, sheets_of, text_sheet, value, write_json, write_text

DECISION = ("--set", "min_volume=1000", "--reason", "confirmed")


@pytest.fixture
def extract(run, tmp_path):
    return lambda *arguments, **options: run("bvbextract", *arguments, cwd=tmp_path, **options)


@pytest.mark.parametrize(("flag", "shown"), [("--help", "Examples:"), ("--version", "bvbextract 1.")])
def test_help_and_version_load_nothing_heavy(extract, flag, shown):
    done = extract(flag, env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert (done.returncode, shown in done.stdout) == (0, True)
    assert not [name for name in ("spacy", "pdfplumber", "onnxruntime", "cv2") if name in done.stderr]


def test_files_folders_and_a_pipe_give_a_line_each_in_order(extract, tmp_path):
    write_text(tmp_path / "one.txt", symbol="ONE")
    write_text(tmp_path / "more/10.txt", symbol="TEN")
    write_json(tmp_path / "more/2.json", symbols=["TWO"])
    done = extract("one.txt", "-", "more", stdin=text_sheet(symbol="PIP"))
    assert (done.returncode, done.stderr) == (0, "")
    assert [each["obligations"][0]["symbols"] for each in sheets_of(done.stdout)] == [
        ["ONE"],
        ["PIP"],
        ["TWO"],
        ["TEN"],
    ]


def test_a_doubt_is_exit_3_with_its_cause_and_a_bad_file_outranks_it(extract, tmp_path):
    write_json(tmp_path / "a.json", findings=[CONFLICT])
    done = extract("a.json")
    assert (done.returncode, done.stderr) == (3, "bvbextract: a.json needs review: minimum volume: two figures\n")
    done = extract("gone.json", "a.json")
    assert (done.returncode, len(sheets_of(done.stdout))) == (2, 1)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "no sheet to read"),
        ([""], "empty name"),
        (["-"], "standard input: it is empty"),
        (["empty"], "no files"),
        (["gone.pdf"], "gone.pdf: no such file"),
        (["x" * 300], "cannot be read"),
        (["a.json", "-o", "a.json"], "overwrite an input"),
        (["a.txt", "-o", "a.txt", *DECISION], "overwrite an input"),
        (["a.json", "--html", "a.json", *DECISION], "overwrite an input"),
        (["a.json", "-o", "x", "--html", "x"], "another output"),
        (["a.json", "-o", "gone/out.json"], "cannot be written"),
        (["a.json", "-o", "empty"], "cannot be written"),
        (["a.json", "--into", "a.txt"], "cannot be written"),
        (["a.json", "--set", "min_volume=5"], "needs a reason"),
        (["a.json", "--reason", "why"], "Add --set"),
        (["a.json", "a.txt", *DECISION], "about one sheet"),
        (["a.json", "--only", "zz", *DECISION], "not 0 sheets"),
        (["empty", "--watch"], "needs a folder and a library"),
    ],
)
def test_a_wrong_call_is_one_line_and_changes_nothing(extract, tmp_path, arguments, cause):
    (tmp_path / "empty").mkdir()
    before = {path: path.read_bytes() for path in (write_json(tmp_path / "a.json"), write_text(tmp_path / "a.txt"))}
    done = extract(*arguments)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert cause in done.stderr
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before


def test_a_decision_on_stored_json_is_saved_only_when_asked(extract, tmp_path):
    path = write_json(tmp_path / "a.json", findings=[CONFLICT])
    path.write_text(json.dumps(json.loads(path.read_text()), indent=2))
    [printed] = sheets_of(extract("a.json", *DECISION, env={"LOGNAME": "desk"}).stdout)
    assert (value(printed), printed["decisions"][0]["by"], value(json.loads(path.read_text()))) == (
        "1000",
        "desk",
        "100",
    )
    done = extract("a.json", *DECISION, "-o", "a.json")
    assert (done.returncode, done.stdout, value(json.loads(path.read_text()))) == (0, "", "1000")
    assert path.read_text().startswith('{\n  "schema_version"')


def test_one_sheet_of_several_is_amended_and_the_rest_are_kept(extract, tmp_path):
    write_json(tmp_path / "a.json")
    second = json.loads(write_json(tmp_path / "b.json", symbols=["XYZ"]).read_text())["source"]["sha256"]
    extract("a.json", "b.json", "-o", "all.json")
    assert extract("all.json", *DECISION, "-o", "all.json").returncode == 2
    extract("all.json", "--only", second[:8], *DECISION, "-o", "all.json")
    assert [value(each) for each in sheets_of((tmp_path / "all.json").read_text())] == ["100", "1000"]


def test_a_shell_substitution_is_read_once(run, tmp_path):
    write_json(tmp_path / "a.json")
    done = run("bash", "-c", "bvbextract <(cat a.json) --into sheets --html page.html", cwd=tmp_path)
    assert (done.returncode, len(sheets_of(done.stdout))) == (0, 1)


def test_a_terminal_gets_figures_doubts_and_a_command_that_works(run, tmp_path):
    write_json(tmp_path / "it's.json", name="[red]\x1b]0;x\x07.pdf", max_spread="1.5", findings=[CONFLICT])
    status, shown = on_terminal("it's.json", cwd=tmp_path)
    assert (status, "\x1b" in shown) == (3, False)
    assert all(words in shown for words in ("[red]", "needs review", "100 per order (in doubt)", "1.5%", "two figures"))
    [command] = [line for line in shown.splitlines() if "min_volume=1000" in line]
    assert run("sh", "-c", command, cwd=tmp_path).returncode == 0
    assert value(json.loads((tmp_path / "it's.json").read_text())) == "1000"


def test_a_terminal_is_told_that_a_decision_was_not_saved(tmp_path):
    write_json(tmp_path / "a.json", findings=[CONFLICT, {"code": "not_understood", "field": "row_4", "message": "?"}])
    _, shown = on_terminal("a.json", *DECISION, cwd=tmp_path)
    assert "Nothing was saved. To keep the decision, add -o a.json" in shown
    assert "bvbextract a.json --set min_volume=1000 --set row_4=accept -o a.json" in shown


def test_a_closed_pipe_ends_quietly(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    files = [write_text(tmp_path / f"{number}.txt") for number in range(4)]
    done = subprocess.run([BVBEXTRACT, *files], stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_crash_outranks_a_bad_file(run, tmp_path):
    script = "from bvbextract import cli, pipeline; pipeline.sheets_in = None; cli.main()"
    done = run(sys.executable, "-c", script, tmp_path, write_json(tmp_path.with_suffix(".json")))
    assert (done.returncode, len(done.stderr.splitlines())) == (70, 2)
