import csv
import datetime as dt
import io

import openpyxl
import pytest

from bvbcheck.outputs.spreadsheets.csv import sessions_csv
from bvbcheck.outputs.spreadsheets.xlsx import workbook
from report_builders import DAY, DOUBT, MAY, MINUTE, gap, hostile_report, report, running, session


def csv_rows(judged):
    return list(csv.DictReader(io.StringIO(sessions_csv(judged))))


def opened(judged):
    return openpyxl.load_workbook(io.BytesIO(workbook(judged)))


def rows(sheet):
    header, *values = sheet.values
    return [dict(zip(header, row, strict=True)) for row in values]


def test_csv_is_the_sessions_table():
    days = session(lost={"volume": 60 * MINUTE}), session(MAY[2], obligated=0), session(lost={"spread": DAY // 10 + 1})
    missed, exempt, just_short = csv_rows(report(*days))
    assert missed.items() >= {
        ("date", "2025-05-05"),
        ("symbol", "TRP"),
        ("verdict", "missed"),
        ("presence", "87.10"),
        ("min_presence", "90"),
        ("obligated_ns", "27900000000000"),
        ("present_ns", "24300000000000"),
        ("volume_ns", "3600000000000"),
        ("spread_ns", "0"),
        ("near_limit", "false"),
    }
    assert (exempt["verdict"], exempt["presence"]) == ("exempt", "")
    assert (just_short["presence"], just_short["short_ns"]) == ("89.99", "1")


@pytest.mark.parametrize(
    ("symbol", "cell"),
    [
        ("=1+1", "'=1+1"),
        ("+A1", "'+A1"),
        ("-A1", "'-A1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        ("\t=1", "' =1"),
        ("A;=1", "A;'=1"),
        ('Ș, "B"-C', 'Ș, "B"-C'),
    ],
)
def test_csv_text_is_never_a_formula(symbol, cell):
    assert csv_rows(report(session(symbol=symbol)))[0]["symbol"] == cell


def test_the_workbook_has_real_dates_and_numbers():
    book = opened(report(session(lost={"volume": 60 * MINUTE}, mean_spread_percent="0.8125"), gaps=[gap()]))
    assert book.sheetnames == ["Summary", "Months", "Sessions", "Gaps", "Limits"]
    (month,), (day,), (lost,) = (rows(book[name]) for name in ("Months", "Sessions", "Gaps"))
    assert (month["Month"], month["Missed"], month["Weighted presence (%)"]) == (dt.datetime(2025, 5, 1), 1, 93.45)
    assert (day["Date"], day["Presence (%)"], day["Min presence (%)"]) == (dt.datetime(2025, 5, 5), 87.1, 90)
    assert (day["Volume (s)"], day["Short (s)"], day["Mean spread (%)"]) == (3600, 810, 0.8125)
    assert lost["Start"] == dt.datetime(2025, 5, 5, 11, 0, 0, 125000)
    assert (lost["Duration (s)"], lost["After fill"], lost["Orders"]) == (3600, "yes", "B7, S9")
    assert (book["Sessions"].freeze_panes, book["Gaps"].auto_filter.ref) == ("C2", "A1:H2")


def test_the_summary_holds_what_the_verdict_rests_on():
    judged = report(
        running(),
        doubts=[DOUBT],
        gaps=[gap()],
        gaps_omitted=1500,
        assumptions=["Hours are assumed."],
        warnings=["A day has no events."],
        inputs=[{"kind": "log", "name": "orders.csv", "sha256": "ab" * 32}],
    )
    facts = dict(opened(judged)["Summary"].values)
    assert facts["Verdict"] == "compliant"
    assert "can still lose: 26 min 30 s" in facts["Still running"]
    assert facts["Settle it with"] in DOUBT["settle"]
    assert "longest 1 of 1,501" in facts["Gaps"]
    assert (facts["Assumption"], facts["Warning"]) == ("Hours are assumed.", "A day has no events.")
    assert facts["Input: log"].endswith("ab" * 32)
    assert facts["Made by"] == "bvbcheck 1.2.3"


@pytest.mark.parametrize("symbol", ["=1+1", "{=A1}", "007", "http://localhost/", "<r>&</r>"])
def test_workbook_text_stays_text(symbol):
    cell = opened(report(session(symbol=symbol)))["Sessions"]["B2"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (symbol, "s", None)


def test_no_sheet_of_the_workbook_holds_a_formula():
    cells = [cell for sheet in opened(hostile_report()) for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}
