"""Each warning and assumption appears when it matters, and alone."""

import pytest

from builders import sheet
from scenarios import MONDAY, judged, order, quoted

TUESDAY = "2025-05-06"
HOUSE_ONLY = {"conditions": [{"kind": "account", "value": "House"}]}
RULING = {
    "field": "max_spread",
    "value": "5%",
    "was": ["1%"],
    "by": "ana",
    "at": "2025-05-02T09:00Z",
    "reason": "agreed",
}
IN_LEI = {"state": "stated", "value": "0.1", "unit": "price", "currency": "RON"}


@pytest.mark.parametrize(
    ("rows", "fields", "options", "warning"),
    [
        (quoted(), {"symbols": ["ABC", "XYZ"]}, {}, "no events for XYZ"),
        (quoted(), {}, {"last_day": TUESDAY}, f"trading day {TUESDAY}"),
        (quoted("2025-05-04") + quoted(), {}, {}, "events on 2025-05-04"),
        ([order("06:50", "b", 10), order("06:50", "s", 10.1)], {}, {}, "--timezone"),
        ([*quoted(), order("11:00", f"b {MONDAY}", 10, 0, day=TUESDAY)], {}, {}, "no validity"),
        ([*quoted(), order("11:00", f"b {MONDAY}", 10, event="fill")], {}, {}, "as large as it was"),
        (quoted(), {}, {"halts": [f"ROABCDACNOR1,{MONDAY} 11:00,{MONDAY} 12:00"]}, "ties it to no symbol"),
        (quoted() + quoted(symbol="XYZ"), {"participant": None}, {"participant": "Alfa"}, "No sheet names Alfa"),
        (quoted(ask=10), {}, {}, f"crossed (ABC on {MONDAY})"),
        (quoted(), {}, {"account": "HOUSE"}, "names no accounts"),
        ([*quoted(account="HOUSE"), order("11:00", "b", 10)], {}, {"account": "HOUSE"}, "named no account"),
        (quoted(), {}, {"symbol": "ABC,XYZ"}, "No sheet covers XYZ"),
        (
            quoted(),
            {"conditions": [{"kind": "underlying_halts"}]},
            {"halts": [f"AU,{MONDAY} 11:00,{MONDAY} 12:00"]},
            "no underlying",
        ),
    ],
)
def test_warnings(tmp_path, rows, fields, options, warning):
    (given,) = judged(tmp_path, rows, sheet(**fields), **options).warnings
    assert warning in given


def test_a_sheet_whose_issuer_has_no_symbol_is_named(tmp_path):
    sheets = [sheet(), sheet("wide.pdf", symbols=[], issuer="Beta Bank")]
    report = judged(tmp_path, quoted() + quoted(symbol="BB1"), sheets, instruments=["BB1,Banca Beta"])
    assert ["issued by Beta Bank" in warning for warning in report.warnings] == [True]


@pytest.mark.parametrize("event", ["replace", "fill"])
def test_the_requote_time_is_judged_only_if_the_log_marks_fills(tmp_path, event):
    rows = [*quoted(), order("17:44:30", f"b {MONDAY}", 10, 0, event=event)]
    limits = judged(tmp_path, rows, sheet(max_requote_time=60)).limits
    assert [limit.judged for limit in limits if limit.parameter == "max_requote_time"] == [event == "fill"]


def test_a_spread_in_another_currency_gives_no_verdict(tmp_path):
    plain = sheet().model_dump(mode="json")["obligations"][0]
    in_lei = sheet(obligations=[plain | {"max_spread": IN_LEI}])
    assert judged(tmp_path, quoted(), in_lei, instruments=["ABC,,,,,,RON"]).verdict == "compliant"
    assert judged(tmp_path, quoted(), in_lei, instruments=["ABC,,,,,,lei"]).verdict == "compliant"
    report = judged(tmp_path, quoted(), in_lei, instruments=["ABC,,,,,,EUR"])
    assert report.verdict == "undetermined"
    assert "currency" in report.warnings[0]


@pytest.mark.parametrize(
    ("rows", "fields", "options", "assumption"),
    [
        (quoted(), {"instrument_type": "fund_unit"}, {}, "fund units"),
        (quoted("2026-12-23") + quoted("2026-12-28"), {}, {"as_of": "2026-12-28"}, "closed on 2026-12-24;"),
        ([*quoted(), order("12:00", f"b {MONDAY}", 10, 99, event="fill")], {}, {}, "partial fill"),
        (
            [order("12:00", "b", 10)],
            {"ask_waiver_below": 5},
            {"holdings": [f"{MONDAY} 09:00,ABC,0"]},
            "bid is still owed",
        ),
        (
            [*quoted("2025-05-02"), order("12:00", "b 2025-05-02", 10, 0, day="2025-05-02")],
            {"max_absent_sessions": 1},
            {},
            "uses up",
        ),
        (quoted(), {"max_absent_sessions": 1}, {}, "No session of 2025-05 was missed before"),
        ([*quoted(), order("16:58:40", f"b {MONDAY}", 10, 0)], {}, {}, "30 s late"),
        (quoted(), {"decisions": [RULING]}, {}, "max_spread set to 5% (was 1%) by ana on 2025-05-02: agreed"),
        (quoted() + quoted(TUESDAY), {"effective_from": TUESDAY}, {}, f"Nothing was owed before {TUESDAY}"),
        (
            [order("06:50", "b", 10), order("06:50", "s", 10.1)],
            {},
            {"timezone": "UTC", "halts": [f"ABC,{MONDAY} 11:00,{MONDAY} 12:00"]},
            "in UTC too",
        ),
        (quoted(account="4711"), HOUSE_ONLY, {}, "House account"),
    ],
)
def test_assumptions(tmp_path, rows, fields, options, assumption):
    (given,) = judged(tmp_path, rows, sheet(**fields), **options).assumptions
    assert assumption in given


@pytest.mark.parametrize(
    ("rows", "fields", "options"),
    [
        (quoted(), {"instrument_type": "fund_unit"}, {"session": "10:00-17:45"}),
        (quoted("2025-12-23") + quoted("2025-12-23", "XYZ"), {}, {"last_day": "2025-12-24"}),
        ([*quoted(), order("12:00", "b other", 10, 99, event="fill")], {}, {}),
        (quoted(account="HOUSE"), HOUSE_ONLY, {}),
    ],
)
def test_what_does_not_matter_is_not_remarked(tmp_path, rows, fields, options):
    report = judged(tmp_path, rows, sheet(**fields), **options)
    assert report.assumptions == report.warnings == ()
