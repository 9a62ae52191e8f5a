"""One scenario or more for each rule. The sheet asks for 100 a side, 1% and 90% of 10:00-17:45, unless it says more."""

import pytest

from builders import obligation, sheet
from bvbschemas import InputError
from scenarios import MINUTE, MONDAY, judged, lost_minutes, order, quoted, verdicts

BID, ASK = f"b {MONDAY}", f"s {MONDAY}"
WEEK = [f"2025-05-0{day}" for day in range(5, 10)]


def test_a_clean_day_is_met_with_nothing_to_remark(tmp_path):
    report = judged(tmp_path, quoted())
    assert (report.verdict, report.sessions[0].presence, report.sessions[0].obligated_ns) == (
        "compliant",
        "100.00",
        465 * MINUTE,
    )
    assert report.warnings == report.assumptions == report.gaps == ()


def test_a_trading_day_with_no_events_is_judged_and_a_weekend_is_not(tmp_path):
    report = judged(tmp_path, quoted("2025-05-09") + quoted("2025-05-13"))
    assert [(s.date.day, s.verdict) for s in report.sessions] == [(9, "met"), (12, "missed"), (13, "met")]
    assert report.months[0].sessions_without_quote == 1


def test_days_before_the_sheet_or_outside_the_instruments_life_are_not_judged(tmp_path):
    report = judged(
        tmp_path,
        quoted(validity="gtc"),
        sheet(effective_from="2025-05-06"),
        last_day="2025-05-09",
        instruments=["ABC,,,,2025-01-01,2025-05-08"],
    )
    assert [session.date.day for session in report.sessions] == [6, 7, 8]


def test_orders_from_before_the_period_still_stand(tmp_path):
    report = judged(tmp_path, quoted(validity="gtc"), first_day="2025-05-07", last_day="2025-05-07")
    assert verdicts(report) == ["met"]


def test_halts_of_the_symbol_its_underlying_and_the_market_are_not_owed_and_count_once(tmp_path):
    halts = [
        f"ABC,{MONDAY} 11:00,{MONDAY} 12:00",
        f"*,{MONDAY} 11:30,{MONDAY} 12:30",
        f"GOLD,{MONDAY} 17:00,2025-05-07 10:15",
        f"XYZ,{MONDAY} 10:00,{MONDAY} 11:00",
    ]
    report = judged(tmp_path, quoted(validity="gtc"), halts=halts, instruments=["ABC,,,GOLD"], last_day="2025-05-07")
    assert [session.obligated_ns / MINUTE for session in report.sessions] == [465 - 90 - 45, 0, 450]
    assert verdicts(report) == ["met", "exempt", "met"]


def test_orders_are_never_summed(tmp_path):
    rows = [order("09:50", "b1", 10, 60), order("09:50", "b2", 10, 60), order("09:50", "s", 10.1)]
    assert lost_minutes(judged(tmp_path, rows).sessions[0]) == {"volume": 465}


def test_only_the_visible_quantity_counts(tmp_path):
    report = judged(tmp_path, quoted(quantity=500, visible_quantity=99))
    assert lost_minutes(report.sessions[0]) == {"volume": 465}
    assert "visible quantity" in report.assumptions[0]


def test_the_firm_quote_is_the_best_of_the_qualifying_orders(tmp_path):
    rows = [*quoted(quantity=300), order("09:55", "b small", 10.2, 99), order("09:55", "s far", 11, 900)]
    session = judged(tmp_path, rows).sessions[0]
    assert (session.verdict, session.mean_spread_percent, session.mean_ask_size) == ("met", "1.0000", "300")


def test_only_the_chosen_accounts_count(tmp_path):
    rows = [order("09:50", "b", 10, account="House"), order("09:50", "s", 10.1, account="CLIENT")]
    assert lost_minutes(judged(tmp_path, rows, account="HOUSE").sessions[0]) == {"one_sided": 465}
    assert judged(tmp_path, rows, account=["HOUSE", "CLIENT"]).verdict == "compliant"
    with pytest.raises(InputError, match=r"several accounts \(CLIENT, House\).*--account"):
        judged(tmp_path, rows)
    with pytest.raises(InputError, match=r"no account OWN.*CLIENT, House"):
        judged(tmp_path, rows, account="OWN")


@pytest.mark.parametrize(
    ("limit", "bid", "ask", "verdict"),
    [
        ("1", "0.500", "0.505", "met"),
        ("1", "0.500", "0.505000001", "missed"),
        ("0.08 price", "1.10", "1.18", "met"),
        ("0.08 price", "1.10", "1.1801", "missed"),
        ("0.123457", "100000.00", "100123.457", "met"),
        ("0.123457", "100000.00", "100123.457000001", "missed"),
    ],
)
def test_the_spread_is_compared_exactly(tmp_path, limit, bid, ask, verdict):
    assert verdicts(judged(tmp_path, quoted(bid=bid, ask=ask), sheet(max_spread=limit))) == [verdict]


def test_the_ask_is_waived_from_below_the_figure_until_above_it(tmp_path):
    held = [("11:00", 1000), ("12:00", 999), ("13:00", 1000), ("14:00", 1001), ("15:00", 1000)]
    bid_only, waiver = [order("09:50", "b", 10)], sheet(ask_waiver_below=1000)
    report = judged(tmp_path, bid_only, waiver, holdings=[f"{MONDAY} {time},ABC,{n}" for time, n in held])
    assert report.sessions[0].present_ns == 120 * MINUTE
    assert judged(tmp_path, bid_only, waiver).sessions[0].present_ns == 0


def test_each_lost_minute_has_one_cause_and_each_gap_its_orders(tmp_path):
    rows = [
        order("10:01", "b", 10, 50),
        order("10:03", "s", 9),
        order("10:06", "b", 10),
        order("10:10", "s", 11),
        order("10:15", "s", 10.1),
        order("17:00", "s", 10.1, 0, event="fill"),
    ]
    report = judged(tmp_path, rows)
    assert lost_minutes(report.sessions[0]) == {"no_quote": 1, "one_sided": 47, "volume": 3, "crossed": 4, "spread": 5}
    assert [(gap.start[11:16], gap.end[11:16], gap.cause, gap.orders, gap.after_fill) for gap in report.gaps] == [
        ("10:00", "10:01", "no_quote", (), False),
        ("10:01", "10:03", "one_sided", ("b",), False),
        ("10:03", "10:06", "volume", ("s", "b"), False),
        ("10:06", "10:10", "crossed", ("b", "s"), False),
        ("10:10", "10:15", "spread", ("s", "b"), False),
        ("17:00", "17:45", "one_sided", ("s", "b"), True),
    ]
    short = judged(tmp_path, rows, max_gaps=2)
    assert ([gap.cause for gap in short.gaps], short.gaps_omitted) == (["spread", "one_sided"], 4)
    assert short.sessions == report.sessions


@pytest.mark.parametrize(
    ("leaves", "verdict", "near"),
    [
        ("16:58:30", "met", True),
        ("16:58:29.999999999", "missed", True),
        ("16:59:00", "met", True),
        ("16:59:01", "met", False),
    ],
)
def test_presence_is_compared_unrounded_and_marked_near_its_limit(tmp_path, leaves, verdict, near):
    session = judged(tmp_path, [*quoted(), order(leaves, BID, 10, 0)]).sessions[0]
    assert (session.verdict, session.near_limit) == (verdict, near)


@pytest.mark.parametrize(
    ("event", "back", "halts", "verdict"),
    [
        ("fill", "12:01:00", [], "met"),
        ("fill", "12:01:00.000000001", [], "missed"),
        ("cancel", "12:05:00", [], "met"),
        ("fill", "12:05:00", [f"ABC,{MONDAY} 12:00:40,{MONDAY} 12:04:40"], "met"),
        ("fill", "12:05:01", [f"ABC,{MONDAY} 12:00:40,{MONDAY} 12:04:40"], "missed"),
    ],
)
def test_the_requote_clock_runs_from_a_fill_across_causes_and_pauses_in_halts(tmp_path, event, back, halts, verdict):
    rows = [*quoted(), order("12:00", ASK, 10.1, 0, event=event), order("12:00:30", "s", 11), order(back, "s", 10.1)]
    assert verdicts(judged(tmp_path, rows, sheet(max_requote_time=60), halts=halts)) == [verdict]


@pytest.mark.parametrize(("allowed", "verdict"), [("not_stated", "breach"), (1, "breach"), (2, "compliant")])
def test_a_month_is_a_breach_beyond_its_allowance(tmp_path, allowed, verdict):
    rows = [row for day in (WEEK[0], WEEK[2], WEEK[4]) for row in quoted(day)]
    (month,) = judged(tmp_path, rows, sheet(max_absent_sessions=allowed)).months
    assert (month.verdict, month.missed, month.sessions, month.sessions_met) == (verdict, 2, 5, 3)


def test_a_month_has_three_figures(tmp_path):
    halt = f"ABC,{WEEK[1]} 10:00,{WEEK[1]} 15:10"
    (month,) = judged(tmp_path, quoted(), last_day=WEEK[1], halts=[halt]).months
    assert (month.sessions_met, month.mean_presence, month.weighted_presence) == (1, "50.00", "75.00")
    assert not month.whole_month
    assert judged(tmp_path, quoted(), first_day="2025-05-02", last_day="2025-05-30").months[0].whole_month


def test_futures_limits_roll_and_a_day_counts_once(tmp_path):
    futures = sheet(
        instrument_type="future",
        obligations=[
            obligation(symbols=[], product="GOLD FUTURES", maturity=rank, max_spread=rank, max_absent_sessions=1)
            for rank in (1, 2)
        ],
    )
    series = ["G1,,Gold,,,2025-05-05", "G2,,Gold,,,2025-06-20", "G3,,Gold,,,2025-09-19"]
    rows = quoted(symbol="G1") + quoted(symbol="G2", ask=10.2, validity="gtc")
    report = judged(tmp_path, rows, futures, instruments=series, last_day=WEEK[1])
    assert [(s.symbol, s.maturity, s.verdict) for s in report.sessions] == [
        ("G1", 1, "met"),
        ("G2", 2, "met"),
        ("G2", 1, "missed"),
        ("G3", 2, "missed"),
    ]
    assert [(month.subject, month.missed, month.verdict) for month in report.months] == [("Gold", 1, "compliant")]
    with pytest.raises(InputError, match=r"series of GOLD FUTURES.*--instruments"):
        judged(tmp_path, rows, futures)
    with pytest.raises(InputError, match="G2: it has no last_day"):
        judged(tmp_path, rows, futures, instruments=[series[0], "G2,,Gold"])
    assert "skipped" in judged(tmp_path, quoted(), [futures, sheet()]).warnings[0]


def test_an_essential_figure_that_does_not_apply_is_no_limit(tmp_path):
    assert verdicts(judged(tmp_path, quoted(ask=50), sheet(max_spread="not_applicable"))) == ["met"]


def test_an_open_order_needs_a_price_unless_it_is_on_another_account(tmp_path):
    rows = [*quoted(account="HOUSE"), order("11:00", "b7", "", 40, event="fill", account="CLIENT")]
    assert judged(tmp_path, rows, account="HOUSE").verdict == "compliant"
    with pytest.raises(InputError, match=r"orders\.csv, line 4: order b7 .*price"):
        judged(tmp_path, rows, account="CLIENT")


def test_a_timeline_shows_even_a_short_gap(tmp_path):
    rows = [*quoted(), order("10:06:00", ASK, 11), order("10:06:02", ASK, 10.1)]
    halt = f"ABC,{MONDAY} 10:10,{MONDAY} 10:20"
    timeline = judged(tmp_path, rows, halts=[halt], as_of=f"{MONDAY} 10:30", timelines=True).sessions[0].timeline
    assert timeline.states == "PSXXPP" + "F" * 87
    assert timeline.shares[:3] == (0, 1, 0)


def test_every_parameter_is_judged_or_says_why_not(tmp_path):
    figures = {
        "max_requote_time": "not_applicable",
        "min_instruments": 2,
        "min_term": "12 months",
        "ask_waiver_below": 5,
    }
    report = judged(tmp_path, quoted(), sheet(effective_from="2024-02-29", **figures))
    limits = {limit.parameter: (limit.judged, limit.outcome) for limit in report.limits}
    assert limits.keys() == {"min_volume", "max_spread", "min_presence", *figures}
    assert limits["min_instruments"] == (True, "not met: 1 instrument in scope")
    assert "The minimum instruments of 2 on sheet.pdf is not met: 1 instrument in scope." in report.warnings
    assert "withdraw from 2025-02-28" in limits["min_term"][1]
    assert not limits["max_requote_time"][0] and not limits["ask_waiver_below"][0]
    assert report.verdict == "compliant"
