from decimal import Decimal

import pytest
import simplefix

from bvbcheck.inputs.formats import stream
from log_files import State, refusal, states, utc, warnings, write

SEVEN = utc("2025-06-03 07:00:00")


def message(second, fields):
    return f"8=FIX.4.4|9=1|{fields.replace(' ', '|')}|52=20250603-07:00:{second:02}|55=TRP|10=000|"


def log(folder, *messages, name="fix.log"):
    return write(folder, "".join(message(*each).replace("|", "\x01") + "\n" for each in messages), name)


def book(path):
    return [((s.time - SEVEN) // 10**9, s.price, s.quantity, s.visible) for s in states(path)]


@pytest.fixture(autouse=True, params=[2**20, 150], ids=["whole", "in small blocks"])
def blocks(request, monkeypatch):
    monkeypatch.setattr(stream, "BLOCK_BYTES", request.param)


@pytest.mark.parametrize("separator", ["\x01", "|", "^A"])
@pytest.mark.parametrize("line", ["{}", "{}\r\n", "10:00 IN | <{}>\njunk|44=7|1=X|\n"])
def test_separators_prefixes_and_junk(separator, line, tmp_path):
    fields = "35=8 37=A 150=0 54=2 44=0.505 151=9 1=House 59=6 432=20250605 60=20250603-06:59:59.000000001 11380=1"
    text = "".join(line.format(m.replace("|", separator)) for m in (message(0, fields), message(1, "35=0")))
    expected = State(SEVEN - 10**9 + 1, "TRP", "A", "sell", Decimal("0.505"), 9, 9, "House")
    assert states(write(tmp_path, text)) == [expected]


def test_terms_come_from_the_request_once_it_is_accepted(tmp_path):
    path = log(
        tmp_path,
        (0, "35=D 11=a 54=1 44=2 38=9 1=House 59=1 111=4"),
        (1, "35=8 11=a 37=A 150=A 151=0"),
        (2, "35=8 11=a 37=A 150=0 151=9"),
        (3, "35=G 11=b 41=a 44=7 38=9"),
        (4, "35=9 11=b 37=A 39=0"),
        (5, "35=G 11=c 41=a 44=3 38=9"),
        (6, "35=8 11=c 37=A 150=E 44=3 151=9"),
        (7, "35=8 11=c 37=A 150=F 39=E 151=8"),
        (8, "35=8 11=c 37=A 150=5 151=8"),
        (9, "35=8 11=c 37=A 150=F 39=2 151=3"),
        (10, "35=8 11=d 37=A 150=6 151=0"),
        (11, "35=8 11=d 37=A 150=C 39=C 151=3"),
        (12, "35=D 11=a 54=2 44=5 38=6"),
        (13, "35=8 11=a 37=B 150=0 151=6"),
    )
    assert book(path) == [(2, 2, 9, 4), (7, 2, 8, 4), (8, 3, 8, 4), (9, 3, 0, 0), (11, None, 0, 0), (13, 5, 6, 6)]
    assert [(s.side, s.account) for s in states(path)][::5] == [("buy", "House"), ("sell", None)]
    assert [s.fill for s in states(path)] == [False, True, False, True, False, False]


def test_a_request_may_be_in_an_earlier_file(tmp_path):
    log(tmp_path, (0, "35=D 11=a 54=1 44=2"), name="1.log")
    log(tmp_path, (1, "35=8 11=a 37=A 150=0 151=9"), name="2.log")
    assert book(tmp_path) == [(1, 2, 9, 9)]


@pytest.mark.parametrize("tag", [111, 210, 1138])
def test_an_iceberg_stays_hidden_until_its_id_is_used_anew(tag, tmp_path):
    new = "35=8 37=A 150=0 54=1 44=2 151=9"
    path = log(tmp_path, (0, f"{new} {tag}=4"), (1, "35=8 37=A 150=F 151=8"), (2, new))
    assert [row[3] for row in book(path)] == [4, 4, 9]


@pytest.mark.parametrize("terms", ["40=1", "44=2 59=3", "44=2 59=4"])
def test_market_and_immediate_orders_never_rest(terms, tmp_path):
    reports = (1, "35=8 11=a 37=A 150=0 151=9"), (2, "35=8 11=a 37=A 150=F 151=5")
    assert [row[2] for row in book(log(tmp_path, (0, f"35=D 11=a 54=1 {terms}"), *reports))] == [0, 0]


NEW, CANCEL = "35=8 34=1 17=x 37=A 150=0 54=1 44=2 151=9", "35=8 34=2 17=y 37=A 150=4 151=0"


def test_a_resend_does_not_replay_old_state(tmp_path):
    assert book(log(tmp_path, (0, NEW), (1, CANCEL), (5, f"{NEW} 43=Y"))) == [(0, 2, 9, 9), (1, 2, 0, 0)]


@pytest.mark.parametrize("second", [0, 1])
def test_a_resend_counts_in_its_place_if_the_original_is_missing(second, tmp_path):
    resend = (5, f"{NEW} 43=Y 122=20250603-07:00:0{second}")
    assert book(log(tmp_path, (1, CANCEL), resend, resend)) == [(second, 2, 9, 9), (1, 2, 0, 0)]


def test_without_tag_151_the_rest_of_the_order_is_open(tmp_path):
    path = log(tmp_path, (0, "35=8 37=A 39=1 54=1 44=2 38=9 14=2"), (1, "35=8 37=A 39=4 38=9 14=2"))
    assert [row[2] for row in book(path)] == [7, 0]


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ("35=8 37=B 150=0 54=1 151=9", "does not give its price"),
        ("35=8 37=B 150=0 54=1 44=x 151=9", 'column tag 44: "x"'),
        ("35=8 150=0 54=1 44=2 151=9", "column tag 37"),
        ("35=8 37=B 150=0 54=Q 44=2 151=9", 'column tag 54: "Q"'),
        ("35=8 37=B 150=0 54=1 44=2", "does not give its quantity"),
        (f"{NEW} 60=noon", '"noon" is not a date'),
    ],
)
def test_a_bad_message_stops_the_run(fields, said, tmp_path):
    found = refusal(log(tmp_path, (0, NEW), (1, "35=0"), (2, fields)))
    assert "fix.log, line 3" in found
    assert said in found


def test_a_message_cut_short_stops_the_run(tmp_path):
    found = refusal(write(tmp_path, f"{message(0, NEW)}\n{message(1, CANCEL)[:-12]}\n{message(2, CANCEL)}"))
    assert "line 2" in found
    assert "cut short" in found


def test_what_cannot_be_used_is_told(tmp_path):
    told = " ".join(warnings(log(tmp_path, (0, "35=n 212=8 213=<FIXML/>")), timezone="Europe/Bucharest"))
    assert all(words in told for words in ("FIXML", "no execution reports", "--timezone"))


@pytest.mark.parametrize(
    "name", ["Montran_order_messages.log", "hffix_fix.4.1.set.1", "logviewer_test.log", "logviewer_testDelimiter.log"]
)
def test_real_logs_agree_with_simplefix(name, shared):
    path, expected = shared / "logs" / "fix" / name, []
    for text in path.read_bytes().replace(b"|", b"\x01").split(b"8=FIX")[1:]:
        if b"\x0135=8\x01" in text:
            (parser := simplefix.FixParser()).append_buffer(b"8=FIX" + text)
            report = parser.get_message()
            if report.get(150) != b"A":
                expected.append((report.get(55).decode(), report.get(37).decode(), int(report.get(151))))
    assert [(state.symbol, state.order, state.quantity) for state in states(path)] == expected
