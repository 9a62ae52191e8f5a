"""`--explain`: the state, the limits and the open orders at one instant."""

import csv
import json

import pytest

from builders import notice, sheet, variant
from bvbcheck.options import Options
from bvbcheck.pipeline import explained
from bvbcheck.rules.owed.library import Library
from scenarios import MONDAY, doubt, order, quoted, write_log

ROWS = [
    *quoted(validity="gtc"),
    order("11:00", "s2", 10.05, 500, visible_quantity=99),
    order("12:00", f"s {MONDAY}", 10.2),
    order("13:00", f"s {MONDAY}", 10.2, 0),
    order("14:00", "s2", 10.05, 0),
]


def at(folder, time, *sheets, **options):
    log = write_log(folder / "orders.csv", ROWS)
    return explained(Library(sheets or [sheet()]), [log], Options(**options), time).explanation[0]


@pytest.mark.parametrize(
    ("time", "state", "why", "orders"),
    [
        ("09:55", "not_obligated", "outside the session, 10:00-17:45", [(2, True), (3, True)]),
        ("11:59:59.999999999", "present", "10 / 10.1, a spread of 1%, within", [(2, True), (4, False), (3, True)]),
        ("12:00", "spread", "a spread of 2%, over", [(2, True), (4, False), (5, True)]),
        ("13:00", "volume", "no ask shows the minimum volume", [(2, True), (4, False)]),
        ("2025-05-06 10:00", "one_sided", "has no ask", [(2, True)]),
        ("2025-05-10 12:00", "not_obligated", "not a trading day", [(2, True)]),
    ],
)
def test_the_state_and_the_rows_that_made_it(tmp_path, time, state, why, orders):
    found = at(tmp_path, time)
    assert (found.state, [(order.line, order.qualifies) for order in found.orders]) == (state, orders)
    assert why in found.why


def test_a_closed_day_needs_no_warning(tmp_path):
    log = write_log(tmp_path / "orders.csv", ROWS)
    assert explained(Library([sheet()]), [log], Options(symbol=["ABC"]), "2025-05-10 12:00").warnings == ()


def test_only_the_limits_of_that_instant_are_shown_each_with_its_document(tmp_path):
    noon = variant({"hours": {"start": "12:00", "end": "12:30"}}, max_spread="2 factor")
    cheap = variant({"bid": {"below": 5}, "hours": {"end": "12:00"}}, max_spread=9)
    sheets = (
        sheet(effective_from="2025-01-01", variants=[noon, cheap]),
        notice("amendment", "new", MONDAY, min_volume=50),
    )
    for time, spread in (("11:59", "1%"), ("12:00", "2%")):
        limits = {limit.parameter: (limit.value, limit.sheet) for limit in at(tmp_path, time, *sheets).limits}
        assert (limits["max_spread"], limits["min_volume"]) == ((spread, "sheet.pdf"), ("50 per order", "new"))


def test_it_says_why_nothing_is_owed_and_when_the_sheet_is_in_doubt(tmp_path):
    (halts := tmp_path / "halts.csv").write_text(f"symbol,start,end\nABC,{MONDAY} 12:00,\n")
    assert at(tmp_path, "12:00", halts=halts).why == "trading is halted"
    assert at(tmp_path, "12:00", sheet(hours={"end": "12:00"})).why == "outside the sheet's hours, 10:00-12:00"
    assert at(tmp_path, "12:00", sheet(), notice("withdrawal", "end", MONDAY)).why == "withdrawn by end"
    assert at(tmp_path, "12:00", sheet(findings=[doubt("max_spread", "1", "2")])).in_doubt


def test_the_command_judges_nothing_in_any_format(run, tmp_path):
    write_log(tmp_path / "orders.csv", ROWS)
    job = ("bvbcheck", "orders.csv", "--explain", f"{MONDAY}T13:00", "--format")
    done = {form: run(*job, form, stdin=sheet().model_dump_json(), cwd=tmp_path) for form in ("table", "json", "csv")}
    assert {each.returncode for each in done.values()} == {0}
    assert "s2 sell 10.05 99 of 500 too small 11:00:00 orders.csv, line 4" in " ".join(done["table"].stdout.split())
    expected = {"order_id": "s2", "side": "sell", "price": "10.05", "qualifies": False, "file": "orders.csv", "line": 4}
    assert json.loads(done["json"].stdout)["explanation"][0]["orders"][1].items() >= expected.items()
    assert [row["line"] for row in csv.DictReader(done["csv"].stdout.splitlines())] == ["2", "4"]
