"""The real sheets, and other people's documents."""

import sys

import pytest

from bvbextract import extract


@pytest.mark.parametrize(
    "folders",
    ["published*", "specimens", "word-made*", "notes", "changed-duty", "edited", "other-formats", "pdf-shapes"],
)
def test_every_sheet_is_right_unless_it_is_a_poor_scan(folders, shared, run):
    result = run(sys.executable, "-B", shared / "score_sheets.py", *(shared / "sheets").glob(folders))
    assert result.returncode == 0, result.stdout
    assert [line for line in result.stdout.splitlines() if line.startswith("flagged") and ".poor-" not in line] == []


def test_all_that_the_futures_sheet_says(shared):
    sheet = extract(shared / "sheets/published/silver-futures.txt")
    assert {condition.kind: condition.value for condition in sheet.conditions} == {
        "account": "House",
        "hidden_orders": None,
        "underlying_halts": None,
        "maturity_roll": None,
    }
    assert (sheet.approval.decision, str(sheet.approval.date)) == ("98", "2011-07-20")
    assert [obligation.product for obligation in sheet.obligations] == ["Silver Futures"] * 2
    for obligation in sheet.obligations:
        assert all(p.evidence for p in obligation.parameters.values() if p.state != "not_stated")


def test_other_documents_are_refused_with_their_true_cause(shared, run):
    files = sorted((shared / "not-sheets").glob("*.pdf"))
    result = run("bvbextract", *files)
    assert (result.returncode, result.stdout) == (2, "")
    causes = {"password": "locked with a password", "no_contents": "blank", "xfa": "XFA form"}
    for file, line in zip(files, result.stderr.splitlines(), strict=True):
        assert file.name in line
        assert next((cause for key, cause in causes.items() if key in file.name), "looked for a minimum volume") in line
