"""Mishaps of a job that is left alone: overlapping and cut exports, stray years and files past the limits."""

import datetime as dt
import zipfile

import pyarrow as pa
import pyarrow.parquet
import pytest
import xlsxwriter

from builders import sheet
from bvbcheck import check
from bvbcheck.inputs.formats import workbook
from bvbcheck.inputs.orders import common
from bvbcheck.rules.owed import refusals
from bvbschemas import InputError
from log_files import HEADER, refusal, states, utc, write

HOUR = 3600 * 10**9
OPENING = ["2025-06-03 09:50,ABC,b,buy,10,100", "2025-06-03 09:50,ABC,s,sell,10.1,100"]
NOON = [f"2025-06-03 12:00,ABC,s,sell,{cells}" for cells in ("10.1,0", "10.1,100", "10.1,0", "10.05,100", "10.2,100")]


def export(folder, rows, name="log.csv", end="\n", header=HEADER):
    return write(folder, "\n".join([header, *rows]) + end, name)


@pytest.mark.parametrize("fullest_first", [True, False])
@pytest.mark.parametrize("stop", range(3, 8))
def test_any_stretch_beside_the_whole_export_changes_nothing(fullest_first, stop, tmp_path):
    whole = export(tmp_path, OPENING + NOON, "whole.csv")
    for start in range(stop):
        logs = [whole, export(tmp_path, (OPENING + NOON)[start:stop], "part.csv")]
        assert states(*logs[:: 1 if fullest_first else -1]) == states(whole)


def test_exports_that_share_only_an_edge_are_joined_at_it(tmp_path):
    early, late = export(tmp_path, OPENING + NOON[:4], "early.csv"), export(tmp_path, NOON[3:], "late.csv")
    assert states(early, late) == states(late, early) == states(export(tmp_path, OPENING + NOON))


def test_a_cut_row_gives_way_to_the_whole_one(tmp_path):
    logs = [export(tmp_path, OPENING, "close.csv"), export(tmp_path, [OPENING[0], OPENING[1][:-1]], "noon.csv", end="")]
    report = check(sheet(), logs)
    assert (report.verdict, report.warnings) == ("compliant", ())


@pytest.mark.parametrize(
    ("more", "last", "warned"),
    [
        ("", "10.1,10", True),
        ("", "10.1,100", False),
        ("", "10.9,100", False),
        (",account", "10.1,100,", True),
        (",account", "10.1,100,HOUSE", False),
        (",note", "10.1,10,cu", False),
    ],
)
def test_a_last_line_that_may_be_cut_is_told_where_the_verdict_hangs_on_it(more, last, warned, tmp_path):
    rows = [OPENING[0] + ",HOUSE" * bool(more), f"2025-06-03 09:50,ABC,s,sell,{last}"]
    report = check(sheet(), export(tmp_path, rows, end="", header=HEADER + more))
    assert any("log.csv, line 3 has no line end" in warning for warning in report.warnings) == warned


@pytest.mark.parametrize("year", [2015, 2024, 2026, 2099])
def test_a_stray_year_is_named(year, tmp_path):
    log = export(tmp_path, [*OPENING, "", f"{year}-06-03 10:00,XYZ,9,buy,1,10"])
    with pytest.raises(InputError, match=f"log.csv, line 5: the row is dated {year}-06-03"):
        check(sheet(), log)
    report = check(sheet(), log, first_day="2025-06-03", as_of="2025-06-03 18:00")
    assert (report.verdict, "line 5" in report.warnings[0]) == ("compliant", True)


def test_a_whole_log_that_is_yet_to_come_is_named(tmp_path):
    day = dt.date.today() + dt.timedelta(days=4)
    with pytest.raises(InputError, match=r"line 2: .* has not come"):
        check(sheet(), export(tmp_path, [f"{day} 10:00,ABC,1,buy,1,1"]), as_of="now")


def saved(path, rows, strays=()):
    with xlsxwriter.Workbook(path) as book:
        page = book.add_worksheet()
        for number, row in enumerate([HEADER.split(","), *rows]):
            page.write_row(number, 0, row)
        for cell in strays:
            page.write(cell, "x")
    return path


def test_a_stray_cell_in_a_far_corner_does_no_harm(tmp_path):
    rows = [row.split(",") for row in OPENING]
    assert len(states(saved(tmp_path / "log.xlsx", rows, ["Z1048576", "XFD9"]))) == 2
    assert 'row 1048576, column time: "x"' in refusal(saved(tmp_path / "log.xlsx", rows, ["A1048576", "Z9"]))


def test_nor_does_it_in_an_opendocument(tmp_path):
    def row(cells, before=""):
        filled = (
            f'<table:table-cell office:value-type="string"><text:p>{c}</text:p></table:table-cell>' for c in cells
        )
        return f"<table:table-row>{before}{''.join(filled)}</table:table-row>"

    gap = '<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row>'
    stray = row("x", "<table:table-cell/>" * 6 + '<table:table-cell table:number-columns-repeated="1000"/>')
    rows = "".join(row(line.split(",")) for line in [HEADER, *OPENING]) + gap + stray
    with zipfile.ZipFile(path := tmp_path / "log.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<office:body><table:table table:name="a">{rows}</table:table></office:body>')
    assert len(states(path)) == 2


def test_workbooks_past_the_limits_are_refused(tmp_path, monkeypatch):
    diagonal = [xlsxwriter.utility.xl_rowcol_to_cell(n, n) for n in range(5000)]
    path = saved(tmp_path / "log.xlsx", [], diagonal)
    assert "more than 20,000,000 cells" in refusal(path)
    monkeypatch.setattr(workbook, "MOST_UNPACKED", 2**20)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2**20))
    assert "unpacks to more than 1 MB" in refusal(path)


@pytest.mark.parametrize("row", ["2025-06-03 10:00,{},1,buy,1,1", '2025-06-03 10:00,"{}\n",1,buy,1,1'])
def test_an_endless_cell_is_refused(row, tmp_path):
    message = refusal(export(tmp_path, [*OPENING, row.format("X" * 200_000)]))
    assert ("line 4" in message, "more than 32,768 bytes" in message, len(message) < 400) == (True, True, True)


def test_too_many_symbols_or_sessions_are_refused(tmp_path, monkeypatch):
    log = export(tmp_path, [f"2025-06-03 10:00,S{n},1,buy,1,1" for n in range(20)])
    monkeypatch.setattr(refusals, "MOST_SESSIONS", 70)
    with pytest.raises(InputError, match="20 symbols on 4 weekdays"):
        check(sheet(symbols=[]), log, last_day="2025-06-08")
    monkeypatch.setattr(common, "MOST_SYMBOLS", 10)
    assert "more than 10 symbols" in refusal(log)


def test_ids_that_a_spreadsheet_has_rounded_are_refused(tmp_path):
    rows = [["2025-06-03 10:00", "ABC", 1234567890123450, side, 10, 100] for side in ("buy", "sell")]
    assert "15 digits" in refusal(saved(tmp_path / "log.xlsx", rows[:1]))
    assert "15 digits" in refusal(export(tmp_path, [",".join(map(str, row)) for row in rows]))
    assert len(states(export(tmp_path, [",".join(map(str, rows[0]))]))) == 1


@pytest.mark.parametrize(("footer", "hour"), [({"org.apache.spark.version": "3.5.0"}, 10), (None, 7)])
def test_sparks_timestamps_are_in_utc(footer, hour, tmp_path):
    row = dict(zip(HEADER.split(","), [dt.datetime(2025, 6, 3, 10), "ABC", "1", "buy", 10, 100], strict=True))
    table = pa.Table.from_pylist([row]).replace_schema_metadata(footer)
    pyarrow.parquet.write_table(table, path := tmp_path / "log.parquet", use_deprecated_int96_timestamps=True)
    assert states(path)[0].time == utc(f"2025-06-03 {hour:02}:00")


@pytest.mark.parametrize(
    "halts",
    [
        "Simbol;Data suspendării;Ora suspendării;Ora reluării\nABC;03.06.2025;11:00;12:00",
        "symbol,date,from,to\nABC,2025-06-03,11:00,12:00",
        "symbol,start,end\nABC,2025-06-03 11:00,12:00",
        "symbol,start date,start time,end date,end time\nABC,2025-06-03,11:00,,12:00",
        "symbol,date,start (UTC),end (UTC)\nABC,2025-06-03,08:00,09:00",
    ],
)
def test_a_halt_may_give_one_date_and_two_clock_times(halts, tmp_path):
    report = check(sheet(), export(tmp_path, OPENING), halts=write(tmp_path, halts, "halts.csv"))
    assert report.sessions[0].obligated_ns == 6.75 * HOUR
