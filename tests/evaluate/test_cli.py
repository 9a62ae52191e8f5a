import json
import os
import pty
import subprocess
import sys

import pytest

from builders import sheet
from bvbcheck import check
from bvbcheck.config import settings
from bvbschemas import InputError, Report, load_sheets
from scenarios import doubt, quoted, write_log

PLAIN = sheet(passages=[{"outcome": "used", "text": "Volum minim 100", "places": []}]).model_dump_json()
STRICT = sheet("strict.pdf", min_volume=500).model_dump_json()
UNSURE = sheet(findings=[doubt("min_volume", "100", "200")]).model_dump_json()


@pytest.fixture
def desk(tmp_path):
    write_log(tmp_path / "orders.csv", quoted(account="HOUSE"))
    (tmp_path / "sheets").mkdir()
    (tmp_path / "sheets/plain.json").write_text(PLAIN)
    return tmp_path


@pytest.mark.parametrize(("piped", "code"), [(PLAIN, 0), (STRICT, 1), (UNSURE, 3)])
def test_the_exit_status_is_the_verdict(run, desk, piped, code):
    done = run("bvbcheck", "orders.csv", "--format", "json", stdin=piped, cwd=desk)
    report = Report.model_validate_json(done.stdout)
    assert (done.returncode, report.verdict) == (code, {0: "compliant", 1: "breach", 3: "undetermined"}[code])
    assert done.stderr.splitlines() == [f"bvbcheck: warning: {warning}" for warning in report.warnings]


def test_a_column_can_be_ignored(run, desk):
    done = run("bvbcheck", "orders.csv", "--column", "account=", "--format", "json", stdin=PLAIN, cwd=desk)
    assert Report.model_validate_json(done.stdout).accounts == ()


def test_a_second_halts_file_does_not_replace_the_first(run, desk):
    done = run("bvbcheck", "orders.csv", "--halts", "a.csv", "--halts", "b.csv", stdin=PLAIN, cwd=desk)
    assert done.returncode == 2 and "--halts: it is given more than once" in done.stderr


def test_every_output_at_once(run, desk):
    done = run("bvbcheck", "orders.csv", "--sheets", "sheets", "--html", "r.html", "--xlsx", "r.xlsx", cwd=desk)
    assert (done.returncode, done.stderr) == (0, "")
    assert "ABC" in done.stdout and "ABC" in (desk / "r.html").read_text(encoding="utf-8")
    assert (desk / "r.xlsx").read_bytes().startswith(b"PK")
    assert "2025-05-05,ABC" in run("bvbcheck", "orders.csv", "--format", "csv", stdin=PLAIN, cwd=desk).stdout


@pytest.mark.parametrize(
    ("arguments", "piped", "message"),
    [
        ("orders.csv", "", "standard input: it is empty"),
        ("orders.csv", "%PDF-1.4", "not sheet JSON"),
        ("absent.csv", PLAIN, "absent.csv: no such file"),
        ("orders.csv --from May", PLAIN, "--from: 'May' should be a date"),
        ("orders.csv --session 17:45-10:00", PLAIN, "--session: '17:45-10:00' should"),
        ("orders.csv --format xml", PLAIN, "--format: 'xml' should be 'table', 'json' or 'csv'"),
        ("orders.csv --as-of soon", PLAIN, "--as-of: 'soon' is not a time"),
        ("orders.csv --column Ora", PLAIN, "NAME=HEADER"),
        ("orders.csv --html orders.csv", PLAIN, "would overwrite an input"),
        ("orders.csv --sheets sheets --xlsx sheets/plain.json", "", "would overwrite an input"),
        ("orders.csv --config absent.toml", PLAIN, "absent.toml: no such file"),
    ],
)
def test_a_wrong_call_is_one_line_and_status_2(run, desk, arguments, piped, message):
    done = run("bvbcheck", *arguments.split(), stdin=piped, cwd=desk)
    (line,) = done.stderr.splitlines()
    assert (done.returncode, done.stdout) == (2, "")
    assert message in line


def test_a_piped_sheet_wins_over_the_configs_and_a_flag_over_both(run, desk):
    (desk / "bvbcheck.toml").write_text('logs = ["orders.csv"]\nsheets = "sheets"\n', encoding="utf-8-sig")
    nothing_piped = run("bvbcheck", cwd=desk)
    assert nothing_piped.returncode == 0 and "nothing was piped in" in nothing_piped.stderr
    assert run("sh", "-c", "bvbcheck </dev/null", cwd=desk).stderr == ""
    assert run("bvbcheck", stdin=STRICT, cwd=desk).returncode == 1
    assert run("bvbcheck", "--sheet", "sheets/plain.json", stdin=STRICT, cwd=desk).returncode == 0


def test_config_paths_count_from_its_folder_and_flags_override_it(tmp_path):
    file = tmp_path / "job.toml"
    file.write_text(
        'logs = "logs"\nhalts = "h.csv"\nfrom = 2025-05-01\nto = "30.05.2025"\naccount = 4711\nmax-gaps = 5\n'
        'format = "csv"\n[column]\ntime = "Ora"\nprice = "Curs"\n'
    )
    chosen = settings({"format": "json", "column": ["price=Pret"]}, file)
    assert (chosen.logs, chosen.halts) == ((tmp_path / "logs",), tmp_path / "h.csv")
    assert (chosen.first_day.day, chosen.last_day.day, chosen.account, chosen.max_gaps) == (1, 30, ("4711",), 5)
    assert (chosen.format, chosen.column) == ("json", {"time": "Ora", "price": "Pret"})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('acount = "HOUSE"', r"job\.toml, acount: there is no such option\. Write account"),
        ("halts = 3", r"job\.toml, halts: '3' should be a path"),
        ('max_gaps = "many"', "should be a valid integer"),
        ("from = 20250501", r"job\.toml, from: '20250501' should be a date"),
        ("account = HOUSE", r"not valid TOML.*line 1"),
    ],
)
def test_a_bad_config_is_refused(tmp_path, text, message):
    (tmp_path / "job.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        settings({}, tmp_path / "job.toml")


def test_the_api_refuses_an_unknown_option(desk):
    with pytest.raises(InputError, match=r"check\(accounts=\.\.\.\).*Write account"):
        check(sheet(), desk / "orders.csv", accounts="HOUSE")


def test_with_no_log_nothing_is_judged(run, desk):
    done = run("bvbcheck", stdin=PLAIN, cwd=desk)
    assert done.returncode == 0 and "No trading was judged" in done.stdout
    done = run("bvbcheck", "--format", "json", stdin=UNSURE, cwd=desk)
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["judged"], len(answer["in_force"])) == (3, False, 1)


def test_a_terminal_is_not_waited_on(desk):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-c", "from bvbcheck.cli import main; main()", "orders.csv"]
    done = subprocess.run(command, stdin=theirs, cwd=desk, capture_output=True, text=True, timeout=60, check=False)
    os.close(ours), os.close(theirs)
    assert done.returncode == 2 and "there is no sheet" in done.stderr


def test_an_inbox_given_as_a_library_is_to_be_filed_first(run, tmp_path):
    (tmp_path / "sheet.txt").write_text("Parametri")
    done = run("bvbcheck", "--sheets", tmp_path)
    assert done.returncode == 2 and f"bvbextract {tmp_path} --into LIBRARY" in done.stderr


def test_help_has_examples_and_loads_nothing_heavy(run):
    done = run("bvbcheck", "--help", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert "bvbextract sheet.pdf | bvbcheck" in done.stdout
    assert "typer" in done.stderr and not {"numpy", "pyarrow", "spacy"} & set(done.stderr.split())
    assert run("bvbcheck", "--version").stdout.startswith("bvbcheck 1.")


def test_with_no_log_a_tie_is_still_an_error(run, desk):
    done = run("bvbcheck", stdin=PLAIN + STRICT, cwd=desk)
    assert done.returncode == 2 and ") and strict.pdf (" in done.stderr


@pytest.mark.parametrize(("choice", "code"), [(0, 0), (1, 1)])
def test_the_command_that_a_report_offers_settles_a_stored_sheet(run, desk, choice, code):
    (desk / "sheets/plain.json").write_text(UNSURE + "\n" + sheet(symbols=["XYZ"]).model_dump_json())
    job = ("bvbcheck", "orders.csv", "--sheets", "sheets", "--symbol", "ABC", "--format", "json")
    command = json.loads(run(*job, cwd=desk).stdout)["doubts"][0]["settle"][choice]
    assert run("sh", "-c", command, cwd=desk).returncode == 0
    assert run(*job, cwd=desk).returncode == code
    assert len(load_sheets(desk / "sheets")) == 2


def test_with_no_log_a_stored_sheet_is_settled_in_its_own_file(run, desk):
    (desk / "sheets/plain.json").write_text(UNSURE)
    offered = [line for line in run("bvbcheck", "--sheets", "sheets", cwd=desk).stdout.splitlines() if "--set" in line]
    assert run("sh", "-c", offered[1], cwd=desk).returncode == 0
    assert load_sheets(desk / "sheets")[0].obligations[0].min_volume.value == 200
