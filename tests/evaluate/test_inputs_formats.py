"""The same events, saved in every way, read the same."""

import csv
import datetime as dt
import gzip
import hashlib
import io
import json
import os
import random
import threading
from decimal import Decimal

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from bvbcheck import store
from bvbcheck.inputs.formats import parquet, stream, workbook
from log_files import HEADER, State, opened, refusal, states, states_in, utc, warnings, write

NAMES = [*HEADER.split(","), "event", "account", "visible_quantity", "validity"]
ROMANIAN = "Data;Ora;Simbol;Nr. ordin;Sens;Preț (RON);Cantitate;Eveniment;Cont;Cantitate vizibilă;Valabilitate"
WORDS = {"buy": "Cumpărare", "sell": "Vânzare", "new": "Nou", "fill": "Execuție", "cancel": "Anulare", "day": "Zi"}


def made_up(count=120):
    pick = random.Random(7).choice
    return [
        [
            dt.datetime(2025, 6, 3, 10) + dt.timedelta(milliseconds=125_125 * pick(range(40))),
            pick(["TRP", "SNP"]),
            str(pick(range(5, 15))),
            pick(["buy", "sell"]),
            Decimal(pick(["0.505", "1.25", "12", "1234.5678"])),
            pick([500, 750_000, 2_250_000]),
            pick(["new", "fill", "cancel"]),
            pick(["House", "Clienți"]),
            pick([None, 1000]),
            pick(["day", "gtc"]),
        ]
        for _ in range(count)
    ]


ROWS = made_up()
EXPECTED = sorted(
    (
        State(
            utc(f"{time - dt.timedelta(hours=3):%F %T}", time.microsecond * 1000),
            symbol,
            order,
            side,
            price,
            (left := 0 if event == "cancel" else quantity),
            min(left, visible or left),
            account,
            event == "fill",
        )
        for time, symbol, order, side, price, quantity, event, account, visible, validity in ROWS
    ),
    key=lambda state: (state.symbol, state.time),
)


def as_csv(rows=ROWS, header=NAMES, **options):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n"} | options).writerows([header, *rows])
    return text.getvalue()


def as_romanian(thousands="."):
    def cell(value):
        if isinstance(value, int | Decimal):
            return f"{value:,}".translate({ord(","): thousands, ord("."): ","})
        return WORDS.get(value, value)

    rows = [[f"{time:%d.%m.%Y}", f"{time:%H:%M:%S,%f}"[:-3], *map(cell, rest)] for time, *rest in ROWS]
    table = as_csv(rows, ROMANIAN.split(";"), delimiter=";", lineterminator="\r\n")
    return f"Jurnal ordine, iunie;;;\r\n;;;;;;;;;;\r\n{table};;;;;;;;;;\r\n"


def as_workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def as_parquet(**types):
    columns = {name: pa.array(column) for name, column in zip(NAMES, zip(*ROWS, strict=True), strict=True)}
    table = pa.table(columns | {name: change(columns[name]) for name, change in types.items()})
    pq.write_table(table, file := io.BytesIO(), row_group_size=50)
    return file.getvalue()


def objects():
    rows = [[time.isoformat(), *rest[:3], float(rest[3]), *rest[4:]] for time, *rest in ROWS]
    return [{name: cell for name, cell in zip(NAMES, row, strict=True) if cell is not None} for row in rows]


SAVED = {
    "plain": as_csv,
    "gzip": lambda: gzip.compress(as_csv().encode()),
    "bom": lambda: as_csv().encode("utf-8-sig"),
    "utf-16 tabs": lambda: as_csv(delimiter="\t", lineterminator="\r\n").encode("utf-16"),
    "utf-16 unmarked": lambda: as_csv().encode("utf-16-be"),
    "pipes": lambda: as_csv(delimiter="|"),
    "sep line": lambda: "sep=;\n" + as_csv(delimiter=";"),
    "cr": lambda: as_csv(lineterminator="\r"),
    "no last line end": lambda: as_csv().rstrip(),
    "quoted": lambda: as_csv(quoting=csv.QUOTE_ALL),
    "padded quotes": lambda: as_csv(quoting=csv.QUOTE_ALL).replace('","', '" , "'),
    "padded": lambda: as_csv().replace(",", " ,\xa0"),
    "empty lines": lambda: as_csv(lineterminator="\n\n \n"),
    "trailing columns": lambda: as_csv(lineterminator=",,\n"),
    "trailing on rows only": lambda: as_csv([[*row, ""] for row in ROWS]),
    "capitals": lambda: as_csv().upper().replace("HOUSE", "House").replace("CLIENȚI", "Clienți"),
    "joined": lambda: "".join("\ufeff" + as_csv(half) for half in (ROWS[:60], ROWS[60:])),
    "joined with titles": lambda: "".join("Orders\n" + as_csv(half) for half in (ROWS[:60], ROWS[60:])),
    "notes": lambda: as_csv([[*row, 'a "b",\nc\n'] for row in ROWS], [*NAMES, "two\nlines"]),
    "stray quote": lambda: as_csv([[*row, "x"] for row in ROWS], [*NAMES, "note"]).replace(",x", ',5" disk', 1),
    "database nulls": lambda: as_csv().replace(",,", ",NULL,"),
    "totals": lambda: as_csv() + "Total,,,,,123456,,,,\n",
    "romanian": as_romanian,
    "romanian spaces": lambda: as_romanian("\xa0"),
    "xlsx": lambda: as_workbook(Orders=[["Title"], [], NAMES, *ROWS]),
    "xlsx in two sheets": lambda: as_workbook(One=[NAMES, *ROWS[:60]], Two=[NAMES, *ROWS[60:]]),
    "xlsx date and time": lambda: as_workbook(A=[ROMANIAN.split(";"), *([t.date(), t.time(), *r] for t, *r in ROWS)]),
    "parquet": as_parquet,
    "parquet of other types": lambda: as_parquet(
        time=lambda time: pa.compute.assume_timezone(time, "Europe/Bucharest"),
        symbol=lambda symbol: symbol.dictionary_encode(),
        order_id=lambda order: order.cast(pa.int32()),
        side=lambda side: side.cast(pa.large_string()),
        price=lambda price: price.cast(pa.float64()),
        quantity=lambda quantity: quantity.cast(pa.float32()),
    ),
    "json lines": lambda: "".join(json.dumps(item) + "\n" for item in objects()),
    "json array": lambda: json.dumps(objects(), indent=2, ensure_ascii=False),
}


@pytest.fixture(params=["whole", "in small blocks"])
def blocks(request, monkeypatch):
    if request.param != "whole":
        monkeypatch.setattr(stream, "BLOCK_BYTES", 777)
        monkeypatch.setattr(parquet, "BLOCK_ROWS", 17)
        monkeypatch.setattr(workbook, "BLOCK_ROWS", 17)
        monkeypatch.setattr(store, "MEMORY_BYTES", 1000)


@pytest.mark.parametrize("saved", SAVED)
def test_every_way_of_saving_reads_the_same(saved, tmp_path, blocks):
    with opened(write(tmp_path, SAVED[saved](), "log")) as log:
        assert states_in(log) == EXPECTED
        assert log.warnings == []


@pytest.mark.parametrize(("t", "account"), [("ţ", "Clienţi"), ("?", "Clien?i")])
def test_cp1250_with_or_without_its_own_t(t, account, tmp_path):
    read = states(write(tmp_path, as_romanian().replace("ț", t).encode("cp1250")))
    assert read == [state._replace(account=state.account.replace("Clienți", account)) for state in EXPECTED]


def test_a_folder_is_read_in_natural_order(tmp_path):
    for day in range(12):
        write(tmp_path, as_csv(ROWS[day * 10 : day * 10 + 10]), f"day{day}.csv")
    assert states(tmp_path) == EXPECTED


def test_a_pipe_can_be_a_log(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=[as_romanian().encode()]).start()
    assert states(pipe) == EXPECTED


def test_the_same_file_twice_is_read_once(tmp_path):
    with opened(write(tmp_path, as_csv(), "a.csv"), write(tmp_path, as_csv(), "b.csv")) as log:
        assert states_in(log) == EXPECTED
        assert [(i.name, i.sha256) for i in log.inputs] == [("a.csv", hashlib.sha256(as_csv().encode()).hexdigest())]
        assert "b.csv is the same file as" in log.warnings[0]


def test_a_worksheet_that_is_not_read_is_named(tmp_path):
    path = write(tmp_path, as_workbook(Notes=[["Exported today"]], Orders=[NAMES, *ROWS]))
    assert states(path) == EXPECTED
    assert ['worksheet "Notes" was not read' in warning for warning in warnings(path)] == [True]


@pytest.mark.parametrize("ending", ["", "\n", "\n,,,,,\n"])
def test_a_header_alone_is_an_empty_log(ending, tmp_path):
    with opened(write(tmp_path, HEADER + ending)) as log:
        assert (log.symbols, log.first, log.last, list(log.batches("TRP"))) == ([], None, None, [])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: "", "is empty"),
        (lambda: "\ufeff \n", "is empty"),
        (lambda: "[]", "no rows"),
        (lambda: "%PDF-1.7\n", "bvbextract"),
        (lambda: '{"schema_version": 1, "status": "ok"}', "--sheet"),
        (lambda: random.Random(1).randbytes(3000), "not text"),
        (lambda: SAVED["gzip"]()[:-30], "gzip file is cut short"),
        (lambda: SAVED["xlsx"]()[:-300], "damaged workbook"),
        (lambda: as_parquet()[:-30], "Parquet file is cut short"),
        (lambda: SAVED["json lines"]()[:-30], "line 120: {"),
        (lambda: as_csv()[:-16], "line 121"),
        (lambda: as_workbook(), "workbook is empty"),
        (lambda: as_csv().replace("order_id", "clip"), '"symbol", "clip", "side"'),
        (lambda: as_csv().replace("order_id", "clip"), "--column order_id=HEADER"),
        (lambda: as_csv().replace("account", "Price"), 'two columns are headed "price"'),
    ],
)
def test_a_file_that_cannot_be_read_gives_its_cause(content, cause, tmp_path):
    assert cause in refusal(write(tmp_path, content()))


def test_a_missing_file_or_empty_folder_is_named(tmp_path):
    assert "no such file" in refusal(tmp_path / "gone.csv")
    assert "holds no files" in refusal(tmp_path)


@pytest.mark.parametrize("saved", ["plain", "cr", "empty lines", "notes", "joined", "romanian", "json lines"])
def test_a_bad_cell_is_found_by_line(saved, tmp_path, blocks):
    before, _, after = SAVED[saved]().replace("Anulare", "cancel").rpartition("cancel")
    message = refusal(write(tmp_path, f"{before}zap{after}"))
    assert f"log.csv, line {len(before.splitlines())}, column " in message
    assert '"zap" is not an event' in message


def test_a_bad_cell_is_found_by_worksheet_and_row(tmp_path):
    book = as_workbook(June=[[], NAMES, ROWS[0], [], [*ROWS[1][:4], "abc", *ROWS[1][5:]]])
    assert 'worksheet "June", row 5, column price: "abc"' in refusal(write(tmp_path, book))


def test_an_error_in_a_workbook_is_not_a_blank(tmp_path):
    book = as_workbook(June=[NAMES, ROWS[0], [*ROWS[1][:8], "#N/A", "day"]])
    assert 'row 3, column visible_quantity: "#ERROR"' in refusal(write(tmp_path, book))
