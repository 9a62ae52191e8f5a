"""--reread, on a library that release 1.0 wrote and on readings that we construct."""

import shutil
from pathlib import Path

import pytest

from builders import obligation, sheet
from bvbextract.library.decisions import decide
from bvbextract.library.reread import carried_over
from running import in_library
from text_sheets import CONFLICT, stored, value, with_notes

RELEASED = Path(__file__).with_name("release_1_0")


@pytest.fixture
def file(tmp_path, capsys):
    shutil.copytree(RELEASED, tmp_path, dirs_exist_ok=True)
    return in_library(tmp_path, capsys)


def test_filing_says_that_sheets_were_read_under_the_old_rule_and_leaves_them(file, tmp_path):
    status, said = file("inbox")
    assert (status, stored(tmp_path / "sheets")) == (0, stored(RELEASED / "sheets"))
    assert ("3 sheets read under the old rule" in said, "--reread" in said) == (True, True)


def test_reading_again_keeps_the_decisions_and_raises_what_was_let_through(file, tmp_path):
    status, said = file("inbox", reread=True)
    first, second, third = stored(tmp_path / "sheets")
    assert (status, [each["status"] for each in (first, second, third)]) == (3, ["ok", "needs_review", "ok"])
    assert (value(first), value(second, "min_presence")) == ("1000", "85")
    assert [(each["field"], each["by"]) for each in second["decisions"]] == [("note_2", "ana"), ("min_presence", "ana")]
    assert "Ploaia scuteste" in second["findings"][0]["message"]
    assert ("now in doubt: note 1" in said, "2 decisions kept" in said, "old rule" in said) == (True, True, False)
    (tmp_path / "inbox/ghi.txt").rename(tmp_path / "inbox/renamed.txt")
    assert "3 unchanged" in file("inbox", reread=True)[1]


def test_a_sheet_whose_source_is_gone_is_named_and_kept(file, tmp_path):
    (tmp_path / "inbox/ghi.txt").unlink()
    assert "(ghi.txt). Their sources were not among those read" in file("inbox", reread=True)[1]
    assert stored(tmp_path / "sheets")[2] == stored(RELEASED / "sheets")[2]


def test_the_old_json_does_not_undo_the_new_reading(file, tmp_path):
    file("inbox", reread=True)
    assert "3 unchanged, 1 to review, 0 refused" in file(RELEASED / "sheets")[1]


def decided(original, *settings):
    return decide(original, settings, "asked", by="ana")


def test_a_value_stands_but_answers_no_doubt_that_is_new():
    old = decided(sheet(findings=[CONFLICT]), "min_volume=1000")
    assert carried_over(old, sheet(findings=[CONFLICT])).status == "ok"
    third_reading = carried_over(old, sheet(findings=[CONFLICT | {"candidates": ["100", "1000", "7"]}]))
    footnote = carried_over(old, sheet(**with_notes("În loturi.", raises=["min_volume"])))
    for new in (third_reading, footnote):
        assert (new.obligations[0].min_volume.value, new.findings[-1].field) == (1000, "min_volume")


def test_a_decision_follows_its_sentence_and_its_obligation():
    one, other = obligation(symbols=["AAA"]), obligation(symbols=["BBB"])
    old = decided(sheet(**with_notes("Prima.", obligations=[one, other])), "note_1=harmless", "BBB:min_volume=7")
    new = carried_over(old, sheet(**with_notes("Alta.", "Prima.", obligations=[other, one])))
    assert [each.min_volume.value for each in new.obligations] == [7, 100]
    assert [each.outcome for each in new.passages] == ["used", "unknown", "remembered"]


@pytest.mark.parametrize(
    ("setting", "fresh", "in_doubt"),
    [
        ("note_1=accept", {}, []),
        ("note_1=accept", with_notes("Prima nu."), ["note_1"]),
        ("min_volume=200", {"min_volume": "100 value"}, ["min_volume"]),
        ("ABC:max_spread=2", {"symbols": ["XYZ"]}, ["max_spread"]),
    ],
)
def test_a_decision_that_no_longer_applies_stays_on_record(setting, fresh, in_doubt):
    new = carried_over(decided(sheet(**with_notes("Prima.")), setting), sheet(**fresh))
    assert ([each.field for each in new.findings], new.decisions) == (in_doubt, ())
    assert [each.startswith("A decision no longer applies") and each.endswith("asked") for each in new.notices] == [
        True
    ]
    assert carried_over(new, sheet(**fresh)) == new
