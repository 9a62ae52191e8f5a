"""What cannot be read stops the run only where it may bear on the verdict, and is told otherwise."""

import pytest

from bvbschemas import InputError
from log_files import HEADER, write
from short_logs import ASK, BID, ENTRY, NEW, fix_log, hours, judged

QUOTED = f"{HEADER},account\n2025-06-03 09:00,ABC,B,buy,10,100,H\n2025-06-03 09:00,ABC,S,sell,10.1,100,H\n"


def told(log, **options):
    return " ".join(judged(log, **options).warnings)


@pytest.mark.parametrize("time", ["soon", "", "2025-06-03 25:00", "03/06/2025 10:00", "0001-01-01 00:00"])
def test_a_time_in_a_table(time, tmp_path):
    for stranger in ("XYZ,X,sell,1,0,H", "ABC,X,sell,1,0,C"):
        log = write(tmp_path, f"{QUOTED}{time},{stranger}\n")
        assert hours(log, account="H") == [4]
        assert "line 4, column time" in told(log, account="H")
    for own in ("ABC,S,sell,1,0,h", "ABC,S,sell,1,0,", ",S,sell,1,0,H", "S,ABC,0,1,0,H"):
        with pytest.raises(InputError, match="line 4, column time"):
            judged(write(tmp_path, f"{QUOTED}{time},{own}\n"), account="H")


def test_a_log_with_no_readable_time_says_so(tmp_path):
    with pytest.raises(InputError, match="line 2, column time"):
        judged(write(tmp_path, f"{HEADER}\nsoon,XYZ,1,buy,1,1\n"))


def test_a_time_in_fix(tmp_path):
    for stranger in (f"8 {ASK} 150=4 55=XYZ", f"S 117=q {ENTRY} 55=XYZ"):
        assert hours(fix_log(tmp_path, [BID, NEW, f"08:00 {stranger} 60=soon"])) == [4]
    for own in (f"8 {ASK} 150=4", "8 37=S 150=4 -", "Z 298=1 295=2 55=XYZ 55=ABC"):
        with pytest.raises(InputError, match="line 3, column tag 60"):
            judged(fix_log(tmp_path, [BID, NEW, f"08:00 {own} 60=soon"]))


def test_fixml_on_the_book_is_refused(tmp_path):
    def log(xml):
        return fix_log(tmp_path, [BID, NEW, f"08:00 n 212=9 213=<FIXML>{xml}</FIXML> -"])

    assert hours(log('<ExecRpt><Instrmt\tSym="XYZ"/></ExecRpt>')) == [4]
    assert "FIXML" in told(log("<News/>"))
    for xml in ('<ExecRpt><Instrmt\tSym="ABC"/></ExecRpt>', "<f:QuotCxl/>", "<OrdMassCxlRpt/>"):
        with pytest.raises(InputError, match=r"line 3.*FIXML"):
            judged(log(xml))


def test_an_unknown_quote_status_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"line 2.*297"):
        judged(fix_log(tmp_path, [f"06:00 S 117=q {ENTRY}", "08:00 AI 117=q 297=99"]))


def test_a_mass_action_that_spares_some_orders_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"line 3.*1370"):
        judged(fix_log(tmp_path, [BID, NEW, "08:00 BZ 1373=3 1374=1 1375=1 1370=1 1371=S"]))


@pytest.mark.parametrize("cut", range(8, 60, 3))
def test_a_half_written_last_message_is_left_out(cut, tmp_path):
    log = fix_log(tmp_path, [BID, NEW, "08:00 8 37=S 150=5 39=0 151=10 210=7"])
    log.write_bytes(log.read_bytes()[:-cut])
    assert hours(log) == [4]
    assert "line 3: the last message is cut short" in told(log)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("zeros", [7, 300_000])
def test_zero_bytes_at_the_end_are_passed_over(encoding, zeros, tmp_path):
    for text in (QUOTED, fix_log(tmp_path, [BID, NEW]).read_text()):
        log = write(tmp_path, text.encode(encoding) + bytes(zeros))
        assert hours(log) == [4]
        assert "ends in zero bytes" in told(log)


def test_zero_bytes_within_the_text_are_named(tmp_path):
    with pytest.raises(InputError, match="overwritten with zero bytes"):
        judged(write(tmp_path, QUOTED + "\0" * 500 + "100,H\n"))


def test_messages_that_are_not_read_are_told(tmp_path):
    assert "requests are not read" in told(fix_log(tmp_path, [BID, NEW, "07:00 E 66=1 11=b 54=1 44=10 38=100"]))
    assert "35=AE" in " ".join(judged(fix_log(tmp_path, [BID, NEW, "07:00 AE 37=S 32=100"])).assumptions)


@pytest.mark.parametrize("messages", [[BID, f"{NEW} 18=i"], [f"06:00 S 117=q {ENTRY} 625=2"]])
def test_what_is_only_for_an_auction_does_not_count(messages, tmp_path):
    assert hours(fix_log(tmp_path, messages)) == [0]
