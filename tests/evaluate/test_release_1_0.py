"""`release_1_0/` holds a library and reports as release 1.0 wrote them, with their inputs. Never make them anew."""

import csv
import json
from pathlib import Path

from bvbschemas import Report, load_sheets

FOLDER = Path(__file__).with_name("release_1_0")
KEPT = ("schema_version", "verdict", "first_day", "last_day", "accounts", "sessions", "months", "gaps", "gaps_omitted")


def cut_to(old, new):
    """Less the fields that were added since."""
    if isinstance(old, dict):
        return {name: cut_to(value, new[name]) for name, value in old.items()}
    return [cut_to(*pair) for pair in zip(old, new, strict=True)] if isinstance(old, list) else new


def test_its_sheets_and_its_report_open_whole():
    for file in (FOLDER / "sheets").glob("*.json"):
        (sheet,) = load_sheets(file)
        assert sheet.model_dump(mode="json") == json.loads(file.read_bytes())
    assert Report.model_validate_json((FOLDER / "report.json").read_bytes()).verdict == "breach"


def test_its_library_and_configuration_give_the_same_verdicts(run):
    done = run("bvbcheck", cwd=FOLDER)
    old, new = json.loads((FOLDER / "report.json").read_bytes()), json.loads(done.stdout)
    assert done.returncode == 1 and old.keys() <= new.keys()
    for name in (*KEPT, "limits", "inputs"):
        assert cut_to(old[name], new[name]) == old[name]
    assert "holds 5 sheets read by release 1.0" in done.stderr and "bvbextract --reread --into sheets" in done.stderr


def test_its_columns_keep_their_places(run):
    old = list(csv.reader((FOLDER / "sessions.csv").read_text(encoding="utf-8").splitlines()))
    new = csv.reader(run("bvbcheck", "--format", "csv", cwd=FOLDER).stdout.splitlines())
    assert [row[: len(old[0])] for row in new] == old
