"""Numbers and times, in every spelling."""

import datetime as dt
import json
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bvbcheck.inputs.columns.rows import Rows
from bvbcheck.inputs.formats import stream
from bvbcheck.inputs.style import Style
from bvbcheck.inputs.values.habits import Habits
from bvbcheck.inputs.values.numbers import prices, quantities
from bvbcheck.inputs.values.times import instants, parse_instant
from bvbcheck.legend import File
from bvbschemas import InputError
from log_files import HEADER, refusal, states, utc, write

TEN = utc("2025-06-03 07:00:00")  # 10:00 in Bucharest


def column(*texts):
    return Rows({"x": pa.array(texts, pa.string())}, {"x": "x"}, File(Path("log")), np.arange(len(texts)))


def log(folder, separator=",", times=("2025-06-03 10:00",), figures=(("2", "9"),)):
    rows = [HEADER.split(","), *([time, "TRP", "1", "buy", *pair] for time in times for pair in figures)]
    return write(folder, "".join(separator.join(f'"{cell}"' for cell in row) + "\n" for row in rows))


@pytest.mark.parametrize(
    ("separator", "written", "price", "quantity"),
    [
        (";", "0,505 750.000", "0.505", 750_000),
        (";", "1,250 750.000", "1.25", 750_000),
        (";", "1,250 500", "1.25", 500),
        (";", "1.250 750000", "1.25", 750_000),
        (";", "1.250 1.500", "1250", 1500),
        (";", "1.250,5 1.000.000", "1250.5", 10**6),
        (";", "12 750.000", "12", 750_000),
        (",", "12 750.000", "12", 750_000),
        (",", "1.250 500", "1.25", 500),
        (",", "0.505 750.000", "0.505", 750),
        (",", "1,250.5 750,000", "1250.5", 750_000),
        (",", "5.05E-01 7.5e5", "0.505", 750_000),
        (",", "0.5049999999999999 750000.0", "0.505", 750_000),
        ("\t", "1,250 750.000", "1.25", 750_000),
        ("\t", "0,5\xa0lei 750\u202f000", "0.5", 750_000),
    ],
)
def test_the_file_settles_its_decimal_mark(separator, written, price, quantity, tmp_path):
    (state,) = states(log(tmp_path, separator, figures=[written.split(" ")]))
    assert (state.price, state.quantity) == (Decimal(price), quantity)


def test_an_open_decimal_mark_needs_the_flag(tmp_path):
    path = log(tmp_path, ";", figures=[("1.250", "750.000")])
    assert "--decimal point or --decimal comma" in refusal(path)
    assert states(path, decimal="point")[0][4:6] == (Decimal("1.25"), 750)
    assert states(path, decimal="comma")[0][4:6] == (1250, 750_000)


def test_evidence_at_the_end_of_a_file_counts_from_its_start(tmp_path, monkeypatch):
    monkeypatch.setattr(stream, "BLOCK_BYTES", 200)
    assert states(log(tmp_path, ";", figures=[("1.250", "5")] * 30 + [("1.25", "5")]))[0].price == Decimal("1.25")
    assert states(log(tmp_path, times=["06/03/2025 10:00"] * 30 + ["06/13/2025 10:00"]))[0].time == TEN


@pytest.mark.parametrize(
    ("figures", "said"),
    [
        ([("0,5", "9"), ("0.5", "9")], 'line 3, column price: "0.5"'),
        ([("0.5", "500"), ("0.5", "750.000")], 'line 3, column quantity: "750.000"'),
    ],
)
def test_two_conventions_in_one_file_are_refused(figures, said, tmp_path):
    assert said in refusal(log(tmp_path, ";", figures=figures))


def test_a_typed_number_is_never_read_as_thousands(tmp_path):
    row = dict(zip(HEADER.split(","), [1748934000.125, "TRP", 1, "buy", 1.255, "1.500"], strict=True))
    (state,) = states(write(tmp_path, json.dumps(row)))
    assert (state.time, state.price, state.quantity) == (TEN + 125_000_000, Decimal("1.255"), 1500)


@pytest.mark.parametrize("time", [1748934000.125, 1748934000125, 45811.41666811343])
def test_parquet_numbers_lose_their_noise(time, tmp_path):
    row = [[time], ["TRP"], [12345678901.0], ["buy"], pa.array([0.505], pa.float32()), [9]]
    pq.write_table(pa.table(row, HEADER.split(",")), tmp_path / "log")
    assert states(tmp_path / "log")[0][:5] == (TEN + 125_000_000, "TRP", "12345678901", "buy", Decimal("0.505"))


@given(st.integers(1, 10**15 - 1), st.integers(6, 9), st.sampled_from([".", ".,", ",", ",.", ", ", ".'"]))
def test_prices_are_exact(digits, decimals, marks):
    text = f"{Decimal(digits).scaleb(-decimals):,f}".translate({ord("."): marks[0], ord(","): marks[1:]})
    habits = Habits(Style(decimal="point" if marks[0] == "." else "comma"))
    if decimals == 6 or digits < 10 ** (6 + decimals):
        assert prices(column(text, None), "x", habits).tolist() == [digits * 10 ** (9 - decimals), -1]


@pytest.mark.parametrize(
    ("text", "nanoseconds"),
    [
        ("2025-06-03 10:00", 0),
        ("2025-06-03T10:00:00.000000001", 1),
        ("2025-06-03T07:00:00Z", 0),
        ("2025-06-03 07:00:00 UTC", 0),
        ("2025-06-03T12:30:00.5+05:30", 500_000_000),
        ("2025-06-03 03:00:00 -0400", 0),
        ("2025/06/03 10:00:00 EEST", 0),
        ("03.06.2025 10:00:00,125", 125_000_000),
        ("3.6.25, 10:00:00:125", 125_000_000),
        ("03.06.2025 9:00:00+02", 0),
        ("3 iunie 2025 10:00", 0),
        ("03-Jun-2025 10:00:00", 0),
        ("03-JUN-25 10.00.00.125000 AM", 125_000_000),
        ("Jun 3, 2025 10:00:00 AM", 0),
        ("3 Jun 2025 12:00 pm", 2 * 3600 * 10**9),
        ("3 Jun 2025 12:00 AM", -10 * 3600 * 10**9),
        ("20250603-10:00:00.125", 125_000_000),
        ("20250603100000", 0),
        ("20250603100000125", 125_000_000),
        ("20250603T070000.5Z", 500_000_000),
        ("1748934000", 0),
        ("1748934000.000000001", 1),
        ("1748934000125", 125_000_000),
        ("1748934000000001", 1000),
        ("1748934000000000001", 1),
        ("45811,4166666667", 0),
    ],
)
def test_times(text, nanoseconds):
    assert parse_instant(text, Style()) == TEN + nanoseconds
    among_others = instants(column("1748934000", text, "03.06.2025 10:00"), "x", Habits(Style()))
    assert among_others.tolist() == [TEN, TEN + nanoseconds, TEN]


@pytest.mark.parametrize(
    "text",
    ["", "10:00", "00:00.1", "31.06.2025 10:00", "2025-06-03 25:00", "2025-06-03 10:61", "1.74893E+12", "0001-01-01"],
)
def test_what_is_no_time(text):
    with pytest.raises(ValueError, match=r"date and time|blank"):
        parse_instant(text, Style())


@given(
    st.lists(st.datetimes(dt.datetime(2000, 1, 1), dt.datetime(2060, 1, 1)), min_size=1, max_size=4),
    st.sampled_from(["%Y-%m-%d %H:%M:%S.%f", "%d.%m.%Y %H:%M:%S,%f", "%m/%d/%Y %I:%M:%S.%f %p"]),
    st.sampled_from([None, "America/New_York", "UTC"]),
)
def test_wall_times_agree_with_the_standard_library(moments, form, zone):
    habits = Habits(Style(timezone=zone, date_order="mdy"))
    read = instants(column(*(moment.strftime(form) for moment in moments)), "x", habits)
    zoned = [moment.replace(tzinfo=ZoneInfo(zone or "Europe/Bucharest"), fold=0) for moment in moments]
    assert read.tolist() == [int(m.replace(microsecond=0).timestamp()) * 10**9 + m.microsecond * 1000 for m in zoned]


PIECES = ["2025-06-03", "03.06.2025", "1/2/", "10", "00", "9" * 9, *"0159:.,-+/ TZe²٣\xa0", "pm", "lei"]


@given(
    st.lists(st.lists(st.sampled_from(PIECES), min_size=1, max_size=8).map("".join) | st.text(min_size=1), max_size=3)
)
def test_any_text_is_read_within_range_or_refused(texts):
    for read, most in ((instants, utc("2101-01-02")), (prices, 10**18), (quantities, 10**15)):
        with suppress(InputError):
            assert all(0 <= value <= most for value in read(column(*texts), "x", Habits(Style())))


def test_day_and_month(tmp_path):
    assert "--date-order dmy" in refusal(path := log(tmp_path, times=["03/06/2025 10:00"]))
    assert states(path, date_order="dmy")[0].time == TEN
    assert states(log(tmp_path, ";", times=["03/06/2025 10:00"]))[0].time == TEN
    assert "--date-order" in refusal(log(tmp_path, ";", times=["6/3/2025 10:00"]))
    assert states(log(tmp_path, times=["06/06/2025 10:00"]))[0].time == utc("2025-06-06 07:00")


def test_zones(tmp_path):
    path = log(tmp_path, times=["2025-06-03 07:00"])
    assert states(path, timezone="utc")[0].time == TEN
    assert states(path, timezone="+01:00")[0].time == utc("2025-06-03 06:00")
    assert "no such time zone" in refusal(path, timezone="Bucuresti")
    assert states(write(tmp_path, path.read_text().replace("time", "Time (UTC)")))[0].time == TEN


def test_a_log_of_bare_dates_is_refused(tmp_path):
    assert "has no time of day" in refusal(log(tmp_path, times=["03.06.2025"]))


def test_a_large_log_settles_its_mark_early_and_refuses_what_contradicts_it(tmp_path, monkeypatch):
    monkeypatch.setattr("bvbcheck.inputs.values.habits.ENOUGH_CELLS", 10)
    monkeypatch.setattr(stream, "BLOCK_BYTES", 2000)
    usual = [("4.978", "4000")] * 200
    assert {state.price for state in states(log(tmp_path, figures=usual))} == {Decimal("4.978")}
    assert 'line 202, column price: "0,505"' in refusal(log(tmp_path, figures=[*usual, ("0,505", "4000")]))
