"""Both commands together, as in docs/daily-workflow.md."""

import json

import pytest

from running import eventually, watching
from text_sheets import CONFLICT, write_json, write_text

# A spread of 1.2% all day, on the last day of the old sheet and the first of the new.
QUOTES = """time,symbol,bid_price,bid_quantity,ask_price,ask_quantity
2026-01-30 09:59:00,ABC,10.00,500,10.12,500
2026-02-02 09:59:00,ABC,10.00,500,10.12,500
"""


def test_a_sheet_dropped_into_a_watched_folder_applies_from_its_date(run, tmp_path):
    def sessions():
        report = json.loads(
            run("bvbcheck", "quotes.csv", "--sheets", "sheets", "--format", "json", cwd=tmp_path).stdout
        )
        return [(session["date"], session["verdict"]) for session in report["sessions"]]

    (tmp_path / "quotes.csv").write_text(QUOTES)
    write_text(tmp_path / "inbox/january.txt")
    with watching(tmp_path) as (_, said):
        eventually(lambda: "1 new" in said())
        assert sessions() == [("2026-01-30", "missed"), ("2026-02-02", "missed")]
        write_text(tmp_path / "inbox/february.txt", start="02.02.2026", spread="1,5%")
        eventually(lambda: "ABC: maximum spread 1% -> 1.5% from 2026-02-02" in said())
        assert sessions() == [("2026-01-30", "missed"), ("2026-02-02", "met")]


@pytest.mark.parametrize("kept", [("--into", "R&D sheets"), ("-o", "R&D sheets/a.json")])
def test_the_command_that_a_check_offers_settles_the_sheet_where_it_is_kept(run, tmp_path, kept):
    (tmp_path / "R&D sheets").mkdir()
    run("bvbextract", write_json(tmp_path / "a.json", findings=[CONFLICT]), *kept, cwd=tmp_path)
    shown = run("bvbcheck", "--sheets", "R&D sheets", cwd=tmp_path).stdout
    [offered] = [line for line in shown.splitlines() if "min_volume=1000" in line]
    assert (kept[0] in offered.split(), run("sh", "-c", offered, cwd=tmp_path).returncode) == (True, 0)
    assert run("bvbcheck", "--sheets", "R&D sheets", cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(("volume", "verdict"), [(500, (0, "compliant")), (1000, (1, "breach"))])
def test_one_decision_turns_a_real_conflict_into_a_verdict(run, shared, tmp_path, volume, verdict):
    def check():
        orders = shared / "logs/cases/conflict-decisive/orders.csv"
        done = run("bvbcheck", orders, "--sheets", tmp_path, "--account", "HOUSE", "--format", "json")
        return done.returncode, json.loads(done.stdout)["verdict"]

    file = ("bvbextract", shared / "sheets/published/gibefetf.txt", "--into", tmp_path)
    assert (run(*file).returncode, check()) == (3, (3, "undetermined"))
    assert (run(*file, "--set", f"min_volume={volume}", "--reason", "confirmed").returncode, check()) == (0, verdict)
