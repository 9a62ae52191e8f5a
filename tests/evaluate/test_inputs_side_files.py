import datetime as dt

import openpyxl
import pytest

from bvbcheck.facts import CalendarDay, Halt, Holding, Instrument
from bvbcheck.inputs.side_files import read_facts
from bvbcheck.inputs.style import Style
from bvbschemas import InputError
from log_files import HEADER, utc, write

JUNE_3, JUNE_4 = dt.date(2025, 6, 3), dt.date(2025, 6, 4)
SHORT_DAY = CalendarDay(True, (dt.time(10), dt.time(13)))


def read(folder, kind, text, **style):
    facts, inputs = read_facts(Style(**style), **{kind: write(folder, text, "side.csv")})
    assert [(each.kind, each.name) for each in inputs] == [(kind, "side.csv")]
    return getattr(facts, kind)


def test_halts(tmp_path):
    text = "Simbol;Început;Sfârșit;Motiv\ntrp;03.06.2025 11:00;03.06.2025 12:00;știri\n*;03.06.2025;04.06.2025;\n"
    timed, whole_days, unended = read(tmp_path, "halts", text + "SNP;03.06.2025 11:00;;\n")
    assert timed == Halt("TRP", utc("2025-06-03 08:00"), utc("2025-06-03 09:00"), "știri")
    assert whole_days == Halt("*", utc("2025-06-02 21:00"), utc("2025-06-04 21:00"))
    assert unended.end > utc("2100-01-01")


@pytest.mark.parametrize(
    "text",
    [
        "date,symbol,start,end\n2025-06-03,TRP,11:00,12:00\n",
        "Simbol;Data început;Ora început;Data sfârșit;Ora sfârșit\nTRP;03.06.2025;11:00;03.06.2025;12:00\n",
        "Simbol;Data suspendării;Ora suspendării;Data reluării;Ora reluării\nTRP;03.06.2025;11:00;03.06.2025;12:00\n",
        "symbol,start date,end date\nTRP,2025-06-03 11:00,2025-06-03 12:00\n",
    ],
)
def test_halts_with_dates_in_columns_of_their_own(text, tmp_path):
    halts = read(tmp_path, "halts", text)
    assert halts == (Halt("TRP", utc("2025-06-03 08:00"), utc("2025-06-03 09:00")),)


def test_halts_as_announcements_list_them(tmp_path):
    text = "Simbol;Data suspendării;Data reluării\nTRP, SNP;03.06.2025;04.06.2025\nToate;03.06.2025;04.06.2025\n"
    day = utc("2025-06-02 21:00"), utc("2025-06-03 21:00")
    assert read(tmp_path, "halts", text) == tuple(Halt(symbol, *day) for symbol in ("TRP", "SNP", "*"))


def test_the_hours_of_a_halt_are_not_dropped_in_silence(tmp_path):
    said = []
    path = write(tmp_path, "Simbol;Data început;Ora opririi;Data sfârșit\nTRP;03.06.2025;11:00;03.06.2025\n")
    read_facts(Style(), halts=path, warn=said.append)
    assert ['--column "start=Ora opririi"' in warning for warning in said] == [True]


def test_holdings_are_put_in_time_order(tmp_path):
    text = "Când;Simbol;Cantitate\n04.06.2025 10:00;X;1.000\n03.06.2025 10:00;x;999\n"
    assert read(tmp_path, "holdings", text, columns={"time": "Când"}) == (
        Holding(utc("2025-06-03 07:00"), "X", 999),
        Holding(utc("2025-06-04 07:00"), "X", 1000),
    )


def test_instruments(tmp_path):
    text = (
        "symbol,issuer,product,underlying,first_day,last_day,currency\na,BRK,Gold,xau,2025-06-03,45812,ron\nb,,,,,,\n"
    )
    assert read(tmp_path, "instruments", text) == {
        "A": Instrument("A", "BRK", "Gold", "XAU", JUNE_3, JUNE_4, "RON"),
        "B": Instrument("B"),
    }


@pytest.mark.parametrize(
    ("text", "third", "fourth"),
    [
        ("2025-06-03\n2025-06-04\n", CalendarDay(False), CalendarDay(False)),
        ("Zile libere\nData\n03.06.2025\n04.06.2025", CalendarDay(False), CalendarDay(False)),
        ("2025-06-03,open\n2025-06-04\n", CalendarDay(True), CalendarDay(False)),
        ("date,status,session\n2025-06-03,closed,\n2025-06-04,open,10:00-13:00\n", CalendarDay(False), SHORT_DAY),
        ("date,open,close\n2025-06-03,,\n2025-06-04,10:00,13:00\n", CalendarDay(False), SHORT_DAY),
        ("date,start,end\n2025-06-03,,\n2025-06-04,10:00,13:00:00\n", CalendarDay(False), SHORT_DAY),
    ],
)
def test_calendar(text, third, fourth, tmp_path):
    assert read(tmp_path, "calendar", text) == {JUNE_3: third, JUNE_4: fourth}


def test_a_workbook_tells_of_the_sheets_it_leaves(tmp_path):
    book, told = openpyxl.Workbook(), []
    book.active.append(["Exported today"])
    sheet = book.create_sheet("Days")
    sheet.append(["Data", "De la", "Până la"])
    sheet.append([JUNE_3, dt.time(10), dt.time(13)])
    book.save(path := tmp_path / "days.xlsx")
    assert read_facts(Style(), calendar=path, warn=told.append)[0].calendar == {JUNE_3: SHORT_DAY}
    assert ['worksheet "Sheet" was not read' in line for line in told] == [True]


@pytest.mark.parametrize(
    ("kind", "text", "said"),
    [
        ("halts", "symbol,start,end\nA,2025-06-03 12:00,2025-06-03 11:00\n", "line 2, column end.*before the start"),
        ("halts", "symbol,start,end\nA,2025-06-03,2025-06-02\n", "before the start"),
        ("halts", "symbol,start\nA,2025-06-03\n", "needs a column for end"),
        ("holdings", "time,symbol,quantity\n2025-06-03,A,\n", "column quantity: a blank"),
        ("holdings", f"{HEADER}\n", "holds a log"),
        ("instruments", "symbol,first_day,last_day\nA,2025-06-04,2025-06-03\n", "before the first day"),
        ("instruments", "symbol,issuer\nA,X\na,Y\n", "two rows for A disagree"),
        ("calendar", "date,status\n2025-06-03,maybe\n", '"maybe" is not a status'),
        ("calendar", "date,session\n2025-06-03,13:00-10:00\n", "line 2, column session"),
        ("calendar", "2025-06-03\n2025-06-31\n", "line 2, column date"),
    ],
)
def test_bad_side_files(kind, text, said, tmp_path):
    with pytest.raises(InputError, match=said):
        read(tmp_path, kind, text)
