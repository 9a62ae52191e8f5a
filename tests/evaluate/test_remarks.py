"""Each warning and assumption appears when it matters, and alone."""

import pytest

from builders import sheet
from scenarios import MONDAY, judged, order, quoted

TUESDAY = "2025-05-06"
HOUSE_ONLY = {"conditions": [{"kind": "account", "value": "House"}]}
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


def test_a_spread_in_another_currency_gives_no_verdict(tmp_path):
    plain = sheet().model_dump(mode="json")["obligations"][0]
    in_lei = sheet(obligations=[plain | {"max_spread": IN_LEI}])
    assert judged(tmp_path, quoted(), in_lei, instruments=["ABC,,,,,,RON"]).verdict == "compliant"
    report = judged(tmp_path, quoted(), in_lei, instruments=["ABC,,,,,,EUR"])
    assert report.verdict == "undetermined"
    assert "currency" in report.warnings[0]


@pytest.mark.parametrize(
    ("rows", "fields", "options", "assumption"),
    [
        (quoted(), {"instrument_type": "fund_unit"}, {}, "fund units"),
        (quoted("2026-12-23") + quoted("2026-12-28"), {}, {}, "closed on 2026-12-24;"),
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
