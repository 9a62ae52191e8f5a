import datetime as dt

import pytest

from builders import sheet
from bvbcheck.rules.owed.calendar import Calendar, days_from
from bvbschemas import InputError
from scenarios import MINUTE, judged, order, quoted, verdicts


def test_the_calendar_matches_real_sessions_but_for_one_day(shared):
    real = [dt.date.fromisoformat(day) for day in (shared / "logs/bet-trading-days.txt").read_text().split()]
    ours = set(filter(Calendar({}).is_open, days_from(real[0], real[-1])))
    assert ours ^ set(real) == {dt.date(2022, 5, 3)}


@pytest.mark.parametrize(
    ("day", "currency", "is_open"),
    [
        ("2026-01-06", None, False),
        ("2023-01-06", None, True),
        ("2025-12-24", None, False),
        ("2026-04-03", "RON", True),
        ("2026-04-03", "EUR", False),
        ("2026-04-06", "EUR", False),
    ],
)
def test_closed_days(day, currency, is_open):
    assert Calendar({}).is_open(dt.date.fromisoformat(day), currency) == is_open


@pytest.mark.parametrize(
    ("day", "minutes", "assumed"), [("2018-10-01", 465, 0), ("2018-09-28", 490, 1), ("2015-05-21", 510, 1)]
)
def test_hours_are_dated_and_named_when_unconfirmed(tmp_path, day, minutes, assumed):
    report = judged(tmp_path, quoted(day))
    assert (report.sessions[0].obligated_ns, len(report.assumptions)) == (minutes * MINUTE, assumed)


def test_earlier_hours_must_be_given(tmp_path):
    with pytest.raises(InputError, match="--session"):
        judged(tmp_path, quoted("2015-05-20"))
    report = judged(tmp_path, quoted("2015-05-20"), session="10:00-16:30")
    assert (report.sessions[0].obligated_ns, report.assumptions) == (390 * MINUTE, ())


def test_the_session_follows_summer_time_and_the_time_zone_is_the_logs(tmp_path):
    days = ("2025-03-28", "2025-03-31")
    rows = [order("08:00", f"{side}{day}", price, day=day) for day in days for side, price in (("b", 10), ("s", 10.1))]
    report = judged(tmp_path, rows, timezone="UTC")
    assert [session.lost_ns.no_quote for session in report.sessions] == [0, 60 * MINUTE]


def test_a_users_calendar_closes_opens_and_shortens_days(tmp_path):
    calendar = tmp_path / "calendar.csv"
    calendar.write_text("date,status,start,end\n2025-05-02,closed,,\n2025-05-01,open,10:00,12:00\n")
    report = judged(tmp_path, quoted("2025-05-01") + quoted(), calendar=calendar)
    assert [(s.date.day, s.obligated_ns / MINUTE) for s in report.sessions] == [(1, 120), (5, 465)]


def test_a_euro_instrument_rests_on_target_days(tmp_path):
    rows = quoted("2026-04-02") + quoted("2026-04-07")
    assert verdicts(judged(tmp_path, rows, sheet(), instruments=["ABC,,,,,,EUR"])) == ["met", "met"]
