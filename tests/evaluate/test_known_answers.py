"""The worked cases and the real logs in ../shared."""

import sys

import pytest

from builders import sheet
from bvbcheck import check


@pytest.mark.parametrize("folder", ["logs", "circulars", "operations"])
def test_worked_cases(folder, shared, run):
    done = run(sys.executable, "-B", shared / "run_cases.py", shared / folder)
    assert done.returncode == 0, done.stdout


def test_real_order_flow(shared):
    limits = sheet(symbols=["AAPL"], max_spread="0.05")
    (session,) = check(limits, shared / "logs/aapl-orders.csv.gz", session="09:30-10:30").sessions
    assert session.present_ns == 2811726823046
    assert list(session.lost_ns.by_cause.values()) == [4241176, 21310733, 175966033, 0, 788071659012]


@pytest.mark.parametrize(
    ("log", "symbol", "hours", "volume", "spread", "present"),
    [
        ("amzn-quotes.csv.gz", "AMZN", "09:30-16:00", 100, "0.05", 6442527673762),
        ("amzn-quotes.csv.gz", "AMZN", "09:30-16:00", 200, "0.1", 2054719940782),
        ("fix/kod-bon.log.gz", "DEMO", "21:00-22:00", 10, "2.1", 184_388_000_000),
    ],
)
def test_real_quotes_and_drop_copy(shared, log, symbol, hours, volume, spread, present):
    report = check(sheet(symbols=[symbol], min_volume=volume, max_spread=spread), shared / "logs" / log, session=hours)
    assert [session.present_ns for session in report.sessions] == [present]
