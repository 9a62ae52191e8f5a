"""What a row of an order log or a quote log means."""

import re
from decimal import Decimal

import pytest

from log_files import HEADER, opened, refusal, states, utc, warnings, write

AT = "2025-06-03 10:00:00"
QUOTES = "time,symbol,bid_price,bid_quantity,ask_price,ask_quantity"


def log(folder, more, *rows):
    return write(folder, "\n".join([HEADER + more, *(f"{AT}, trp ,{row}" for row in rows)]) + "\n")


def test_removing_events_need_nothing_else(tmp_path):
    rows = ["1,,,,cancel", "1,buy,2,9,Expirat", "1,buy,2,9,REMO", "1,buy,3,9,new", "1,,,5,replace"]
    assert [(s.symbol, s.side, s.price, s.quantity) for s in states(log(tmp_path, ",event", *rows))] == [
        ("TRP", None, None, 0),
        ("TRP", "buy", 2, 0),
        ("TRP", "buy", 2, 0),
        ("TRP", "buy", 3, 9),
        ("TRP", "buy", 3, 5),
    ]


@pytest.mark.parametrize(
    ("events", "left"),
    [
        ("NEWO PARF CHME FILL", 0),
        ("New Partially_Filled Amended Filled", 0),
        ("NEW FILL REPLACE FILL", 9),
        ("nou execuție modificare execuție", 9),
    ],
)
def test_a_fill_is_full_where_the_vocabulary_says_so(events, left, tmp_path):
    read = states(log(tmp_path, ",event", *(f"1,BUYI,2,9,{event}" for event in events.split())))
    assert [(s.quantity, s.fill) for s in read] == [(9, False), (9, True), (9, False), (left, True)]


def test_market_and_immediate_orders_never_rest(tmp_path):
    rows = ["1,buy,MKT,9,,", "2,buy,,9,,market", "3,buy,2,9,IOC,", "4,buy,2,9,fok,limit", "5,buy,2,9,day,limit"]
    assert [s.quantity for s in states(log(tmp_path, ",validity,order type", *rows))] == [0, 0, 0, 0, 9]


def test_optional_cells_at_the_end_may_be_left_off(tmp_path):
    assert [s.account for s in states(log(tmp_path, ",account", "1,buy,2,9", "2,buy,2,9,H"))] == [None, "H"]


def test_what_remains_is_preferred_to_the_original_size(tmp_path):
    assert states(log(tmp_path, ",Cantitate rămasă", "1,buy,2,9,4"))[0].quantity == 4


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("1,,2,9,new", "does not give its side"),
        ("1,buy,,9,new", "does not give its price"),
        ("1,buy,2,,fill", "does not give its quantity"),
        (",buy,2,9,new", "column order_id: a blank"),
        ("1,buy,0,9,new", 'column price: "0"'),
        ("1,buy,2,-9,new", 'column quantity: "-9"'),
        ("1,buy,NaN,9,new", 'column price: "NaN"'),
        ("1,buy,inf,9,new", 'column price: "inf"'),
        ("1,buy,2,9.5,new", '"9.5" is not a whole number'),
        ("1,long,2,9,new", '"long" is not a side'),
        ("1,?,2,9,new", '"?" is not a side'),
        ("1.23457E+11,buy,2,9,new", "spreadsheet has rounded"),
        ("1,buy,2,5,9,new", "has 8 cells, the header 7"),
        ("1,buy,2", "has 5 cells"),
        ('1,buy,2,9,"new', "quotation mark is not closed"),
    ],
)
def test_a_bad_row_stops_the_run(row, said, tmp_path):
    message = refusal(log(tmp_path, ",event", "0,buy,2,9,new", row, "2,buy,2,9,new"))
    assert "log.csv, line 3" in message
    assert said in message


def test_columns_can_be_named_and_ignored(tmp_path):
    path = write(tmp_path, f"When,symbol,order_id,side,price,Net,quantity,status\n{AT},TRP,1,buy,2,3,9,checked\n")
    assert states(path, columns={"time": "when", "price": "Net", "event": ""})[0].price == 3
    assert "--column tim: no column of ours" in refusal(path, columns={"tim": "When"})


def test_a_column_that_may_matter_is_not_passed_over_in_silence(tmp_path):
    path = log(tmp_path, ",Tip eveniment ordin,Contract,Remarks", "1,buy,2,9,anulare,x,y")
    assert ['--column "event=Tip eveniment ordin"' in warning for warning in warnings(path)] == [True]
    assert warnings(path, columns={"event": "Tip eveniment ordin"}) == []
    assert "--column account=Cnt: no log has this header." in warnings(path, columns={"account": "Cnt"})


@pytest.mark.parametrize(
    ("header", "said"),
    [
        ("Cod client", "account=Cod client"),
        ("Ora actualizării", "time=Ora actualizării"),
        ("Last fill date", "a row of its own"),
        ("Is suspended", "Only the event"),
        ("Previous Order No", "former_id=Previous Order No"),
    ],
)
def test_other_shapes_of_log_are_warned_of(header, said, tmp_path):
    (warning,) = warnings(log(tmp_path, f",{header}", "1,buy,2,9,x"))
    assert said in warning


def test_sides_and_events_are_known_by_their_words(tmp_path):
    rows = [f"{AT},TRP,1,Cumpărare,2,9,Adăugare", f"{AT},TRP,2,Vânzare,3,9,Retras"]
    path = write(tmp_path, "\n".join(["time,symbol,order_id,Tip,price,Cant.,Mesaj", *rows]))
    assert ([(s.side, s.quantity) for s in states(path)], warnings(path)) == ([("buy", 9), ("sell", 0)], [])


@pytest.mark.parametrize(
    ("header", "rows", "left", "remarks"),
    [
        ("Cantitate executată", "9,0 9,4 9,9", [9, 5, 0], 1),
        ("CumQty", "9,0 5,4 0,9", [9, 5, 0], 0),
        ("Stare", "9,Activ 9,Executat", [9, 0], 0),
        ("Stare", "9,Activ 5,Executat", [9, 5], 0),
    ],
)
def test_a_quantity_that_fills_do_not_lower_is_the_whole_size(header, rows, left, remarks, tmp_path):
    path = log(tmp_path, f",{header}", *(f"1,buy,2,{row}" for row in rows.split()))
    assert ([s.quantity for s in states(path)], len(warnings(path))) == (left, remarks)


@pytest.mark.parametrize(("second", "remarks"), [("1", 1), ("2", 0)])
def test_newest_first_is_warned_of_where_it_matters(second, remarks, tmp_path):
    rows = ["11:00,TRP,1,buy,2,0", f"11:00,TRP,{second},buy,2,9", "10:00,TRP,3,buy,2,9"]
    path = write(tmp_path, "\n".join([HEADER, *(f"2025-06-03 {row}" for row in rows)]))
    assert sum("newest to oldest" in warning for warning in warnings(path)) == remarks


@pytest.mark.parametrize(
    "footer", ["\n(1 row affected)\n", "Generat de: Ion Exemplu,,,,,\n", "Total,,,,,9\nExported today"]
)
def test_a_footer_is_no_event(footer, tmp_path):
    assert len(states(write(tmp_path, f"{HEADER}\n{AT},TRP,1,buy,2,9\n{footer}"))) == 1


ZONED = {
    10: "Time (UTC); TimestampUTC; utc_time; TransactTime GMT; Ora [UTC]; Time (ms; UTC); Data și ora (în UTC)",
    9: "Time (UTC+1); Time UTC+01:00; Time (Europe/London); time_Europe/London; Time (London time); Time (BST)",
    8: "Time (CET); TimeCEST; Time (Europe/Paris)",
    7: "Time (EET); Time (local); Ora (ora României); Time (ms)",
    14: "Time (America/New_York); Time (New York); Time (ET)",
}


@pytest.mark.parametrize(
    ("header", "hour"),
    [(header, hour) for hour, headers in ZONED.items() for header in re.split("; (?!UTC\\))", headers)],
)
def test_a_header_may_name_its_zone(header, hour, tmp_path):
    path = write(tmp_path, f"{HEADER.replace('time', header)}\n2025-06-03 10:00,TRP,1,buy,2,9\n")
    assert states(path)[0].time == utc(f"2025-06-03 {hour:02}:00")


def test_a_zone_may_stand_over_the_date_or_in_a_column(tmp_path):
    header = HEADER.replace("time", "Date (UTC),Time,Time zone")
    path = write(tmp_path, f"{header}\n2025-06-03,10:00,,TRP,1,buy,2,9\n2025-06-03,12:00,Europe/London,TRP,2,buy,2,9\n")
    assert [state.time for state in states(path)] == [utc("2025-06-03 10:00"), utc("2025-06-03 11:00")]


@pytest.mark.parametrize("zone", ["IST", "Europe/Londn"])
def test_a_zone_that_is_not_known_is_not_taken_for_ours(zone, tmp_path):
    assert zone in refusal(write(tmp_path, f"{HEADER.replace('time', f'Time ({zone})')}\n{AT},TRP,1,buy,2,9\n"))


def test_a_log_of_pending_requests_is_empty(tmp_path):
    assert states(log(tmp_path, ",event", "1,buy,2,9,pending new")) == []


def test_a_cancelled_quote_is_gone(tmp_path):
    path = write(tmp_path, f"{QUOTES},Status\n{AT},TRP,1,5,2,5,Active\n{AT},TRP,1,5,2,5,Cancelled\n")
    assert [s.quantity for s in states(path)] == [5, 5, 0, 0]


def test_a_quote_is_two_orders(tmp_path):
    read = states(write(tmp_path, f"{QUOTES}\n{AT},TRP,0.5,10,0.505,20\n{AT},TRP,,,0.505,0\n"))
    assert [(s.order, s.side, s.price, s.quantity) for s in read] == [
        ("bid", "buy", Decimal("0.5"), 10),
        ("ask", "sell", Decimal("0.505"), 20),
        ("bid", "buy", Decimal("0.5"), 0),
        ("ask", "sell", Decimal("0.505"), 0),
    ]


def test_each_account_keeps_its_own_quote(tmp_path):
    read = states(write(tmp_path, f"{QUOTES},account\n{AT},TRP,1,1,2,1,a\n{AT},TRP,1,1,2,1,b\n"))
    assert len({state.order for state in read}) == 4


@pytest.mark.parametrize(("cells", "column"), [("1,,2,1", "bid_quantity"), ("1,1,,1", "ask_price")])
def test_half_a_side_is_a_bad_row(cells, column, tmp_path):
    assert f"line 2, column {column}" in refusal(write(tmp_path, f"{QUOTES}\n{AT},TRP,{cells}\n"))


@pytest.mark.parametrize(("name", "rows"), [("aapl-orders.csv.gz", 89_712), ("amzn-quotes.csv.gz", 2 * 57_515)])
def test_real_logs_lose_no_row(name, rows, shared):
    with opened(shared / "logs" / name) as log:
        assert sum(len(batch.time) for batch in log.batches(name[:4].upper())) == rows
