"""When an ask is in the book, beside a bid that stands all day. The session is 10:00-14:00, or 07:00-11:00 UTC."""

import pytest

from bvbcheck.inputs.formats import stream
from bvbcheck.inputs.orders import fix_codes
from bvbschemas import InputError
from log_files import write
from short_logs import ASK, BID, ENTRY, HOUR, NEW, QUOTE, RELEASE, SUSPEND, WIDE, fix_log, hours, judged, table


@pytest.mark.parametrize(
    ("messages", "present"),
    [
        ([NEW, f"08:00 8 {ASK} 150=9 39=9", f"09:00 8 {ASK} 150=D 39=0"], 3),
        ([NEW, "08:00 8 37=S 150=9 39=9 151=0", "09:00 8 37=S 150=D 39=0 151=100"], 3),
        ([NEW, f"08:00 8 {ASK} 150=9 39=9", f"09:00 8 {ASK} 150=5 39=E"], 1),
        ([NEW, f"08:00 8 {ASK} 150=5 39=0 18=S"], 1),
        ([NEW, f"08:00 8 {ASK} 150=B 39=B"], 1),
        ([NEW, f"08:00 8 {ASK} 150=D 39=4 378=6"], 1),
        ([NEW, f"08:00 8 {ASK} 150=F 39=2"], 1),
        ([NEW, f"08:00 8 {ASK} 150=0 20=3 39=C"], 1),
        ([NEW, "08:00 8 37=NONE 150=I 39=8 -"], 4),
        ([NEW, "08:00 8 37=S 150=4 39=4 -"], 1),
        ([NEW, "08:00 8 37=S 150=6 39=6 151=0", "08:01 9 37=S 39=0 -", "08:02 9 37=S 39=8 -"], 4),
        ([NEW, "08:00 9 37=S 39=4 -"], 1),
        ([NEW, "08:00 8 37=S 11=b 41=a 150=8 39=8 151=0", "08:00 8 37=S 150=8 39=0 151=0"], 4),
        ([NEW, "08:00 8 37=S 150=F 39=2 151=0", f"09:00 8 {ASK} 150=H 39=0"], 3),
        ([f"06:00 8 {ASK} 150=A 39=A", f"08:00 8 {ASK} 150=0 39=0"], 3),
        ([f"{NEW} 636=N", f"08:00 8 {ASK} 150=I 39=0", f"09:00 8 {ASK} 150=D 39=0 636=Y"], 2),
        ([f"{NEW} 168=20250603-08:30:00"], 2.5),
        ([f"{NEW} 636=N 168=20250603-08:30:00 59=6 126=20250603-09:00:00"], 0.5),
        ([f"{NEW} 59=6 126=20250603-08:00:00", f"07:30 8 {ASK} 150=5 39=0 59=0"], 4),
        ([f"{NEW} 59=6 126=20250603-08:00:00", f"07:30 8 {ASK} 150=F 39=1 59=6"], 1),
        ([f"{NEW} 59=A 1629=90 1916=10"], 0.5),
        ([f"{NEW} 625=2", f"08:00 8 {ASK} 150=I 39=0"], 0),
        ([NEW, f"06:30 8 {ASK} 150=F 39=1 625=2"], 4),
        ([f"{NEW} 40=4", f"08:00 8 {ASK} 150=D 39=0 40=2"], 3),
        ([f"{NEW} 40=4", f"08:00 8 {ASK} 150=5 39=0 40=4", f"09:00 8 {ASK} 150=F 39=1 40=4"], 2),
        ([f"{NEW} 40=3", f"08:00 8 {ASK} 150=L 39=0"], 0),
        (["06:00 8 37=S 54=2 151=200 150=0 40=K", f"08:00 8 {ASK} 150=D 39=1 40=K"], 3),
        ([NEW, "08:00 8 37=S 150=5 39=0 151=100 40=1"], 1),
        ([f"{NEW} 59=3", f"08:00 8 {ASK} 150=5 39=0 59=0"], 3),
        ([f"{NEW} 40=P 839=10.1"], 4),
        ([f"{NEW} 1084=4", f"08:00 8 {ASK} 150=I 39=0", f"09:00 8 {ASK} 150=5 39=0 1084=1"], 2),
        ([f"{NEW} 111=0"], 0),
        ([NEW, "08:00 8 37=T 11=b 41=a 150=5 39=0 151=100", "09:00 8 37=U 11=c 41=b 150=4 39=4"], 2),
        ([NEW, "08:00 G 11=b 41=a 44=10.2", "08:00 8 37=T 11=b 150=5 39=0 151=100"], 1),
        ([f"{NEW} 111=5", "08:00 8 37=T 11=b 41=a 150=5 39=0 151=100"], 0),
        ([NEW, "08:00 8 37=T 11=b 41=a 150=8 39=8 151=0"], 4),
        ([f"{NEW} 17=x", "08:00 8 37=S 150=4 39=4", f"09:00 8 {ASK} 11=a 150=0 39=0 17=x 97=Y", "09:00 4 123=Y -"], 1),
        ([NEW, "08:00 8 37=S 11=a 150=8 39=8 103=6 151=0"], 4),
        ([NEW, "08:00 r 37=M 531=1 54=Z 55=XYZ 34=x"], 4),
        ([NEW, "08:00 r 37=M 531=0 -"], 4),
        ([NEW, "08:00 r 37=M 531=1 55=XYZ"], 4),
        ([NEW, "08:00 q 11=m 530=1 55=XYZ", "08:00 r 11=m 37=M 531=1 -"], 4),
        ([NEW, "08:00 q 11=m 530=1 54=2", "08:00 r 11=m 37=M 531=1 -"], 1),
        ([NEW, "08:00 r 37=M 531=1 54=2", f"08:00 8 {ASK} 150=0", "09:00 r 37=N 531=7 -"], 2),
        ([NEW, "08:00 r 37=M 531=7 533=1 534=1 41=z 535=Z -", "09:00 r 37=N 531=3 533=1 534=1 41=a -"], 2),
        ([NEW, "08:00 CA 1373=3 1374=7 1375=1 -", "08:00 BZ 1373=3 1374=7 1375=1 -"], 1),
        ([NEW, "08:00 CA 11=m 1373=3 1374=1 54=2", "08:00 BZ 11=m 1373=3 1374=1 1375=1 -"], 1),
        ([NEW, "08:00 BZ 1373=3 1374=7 1375=1 534=1 1824=z -", "09:00 BZ 1373=3 1374=7 1375=1 534=1 1824=a -"], 2),
        ([NEW, f"08:00 {SUSPEND}", f"09:30 {RELEASE}"], 2.5),
        ([NEW, f"08:00 {SUSPEND} 55=XYZ", "09:00 BZ 1373=1 1374=7 1375=0 -", f"10:00 {SUSPEND} 54=2"], 3),
        ([NEW, f"08:00 {SUSPEND} 534=1 535=S", f"09:00 {RELEASE} 534=1 41=a"], 3),
        ([NEW, f"08:00 {SUSPEND} 54=2", "09:00 8 37=T 54=2 44=10.1 151=100 150=0"], 3),
        ([NEW, f"08:00 {SUSPEND}", "08:30 8 37=S 150=4 39=4", f"09:00 {RELEASE}"], 1),
        ([NEW, f"08:00 {SUSPEND}", "08:30 r 37=M 531=1 54=2", f"09:00 {RELEASE}"], 1),
        ([f"{NEW} 59=6 126=20250603-08:30:00", f"08:00 {SUSPEND}", f"09:00 {RELEASE}"], 1),
        ([NEW, f"08:00 8 {ASK} 150=3 39=3", f"09:00 {RELEASE}"], 1),
        ([f"{NEW} 1100=4 1101=1", f"08:00 8 {ASK} 150=I 39=0 40=2", f"09:00 8 {ASK} 150=L 39=0"], 2),
        (["06:00 D 11=a 1100=4", NEW, f"08:00 8 {ASK} 150=F 39=1 1100=4"], 3),
        ([f"{NEW} 1100=4 1101=3"], 4),
        ([f"{NEW} 111=5", f"08:00 8 {ASK} 150=I 39=0 111=100 60=20250603-06:00:00"], 3),
        ([NEW, "08:00 8 37=S 150=0 20=3 39=4 60=20250603-06:00:00"], 1),
        ([NEW, "08:00 8 37=S 150=F 39=2", f"09:00 8 {ASK} 150=H 39=0 60=20250603-08:00:00"], 3),
        ([f"{NEW} 48=77", "08:00 8 37=S 150=4 39=4 48=77 -"], 1),
        ([NEW, "08:00 8 37=S 150=I 39=0 151=100 354=8 355=x~44=999 -"], 4),
        ([NEW, "08:00 8 212=24 213=8=FIX.4.2~35=0~10=000~~~ 37=S 150=4 39=4"], 1),
    ],
)
def test_fix_orders(messages, present, tmp_path):
    assert hours(fix_log(tmp_path, [BID, *messages])) == [present]


@pytest.mark.parametrize(
    ("messages", "present"),
    [
        ([QUOTE, "08:00 S 117=r 132=10 134=100"], 1),
        ([QUOTE, "08:00 S 117=r 132=0 133=0 134=0 135=0"], 1),
        ([f"{QUOTE} 537=0"], 0),
        ([f"{QUOTE} 62=20250603-08:30:00"], 1.5),
        ([QUOTE, "08:00 AI 117=q 297=5 -"], 1),
        ([QUOTE, f"07:30 S 117=r {ENTRY}", "08:00 AI 117=q 297=5", "09:00 AI 297=4 -"], 2),
        ([f"06:00 AI 117=q 297=0 {ENTRY}", "08:00 AI 117=q 297=7"], 1),
        ([QUOTE, "08:00 Z 117=z 298=1 295=1 55=XYZ", "09:00 Z 117=y 298=1 295=2 55=XYZ 55=ABC"], 2),
        ([QUOTE, "08:00 Z 117=z 298=5 -", "09:00 Z 117=q 298=5 -"], 2),
        ([QUOTE, "08:00 Z 298=4 -", f"08:00 S 117=r {ENTRY}"], 4),
        ([QUOTE, "08:00 Z 117=z 298=4 -", "08:00 AI 117=z 297=5 -"], 4),
        ([QUOTE, "08:00 r 37=M 531=7 -"], 4),
        ([f"{QUOTE} 1=H", "08:00 AI 117=q 297=21 133=10.1 135=40", "09:00 AI 297=18 133=10.1 135=100"], 3),
        ([f"{QUOTE} 1=H", f"08:00 AI 117=q 297=16 {ENTRY}", "09:00 AI 117=q 297=21 134=100 135=0"], 2),
        ([f"06:00 AI 117=q 297=16 {ENTRY}", "08:00 AI 117=q 297=17"], 1),
        ([QUOTE, "08:00 AI 117=x 297=99 55=XYZ", "08:00 Z 298=6 537=0 -"], 4),
        ([QUOTE, f"{WIDE} 1171=Y"], 4),
        ([f"{QUOTE} 1171=Y", f"08:00 S 117=r {ENTRY} 1171=N"], 3),
        (["06:00 S 117=q 54=1 132=10 134=100", "08:00 S 117=r 54=2 133=10.1 135=100"], 3),
        ([QUOTE, WIDE, "08:01 AI 117=r 297=5"], 4),
        ([QUOTE, WIDE, "08:00 AI 297=5"], 4),
        ([QUOTE, WIDE, "08:00 b 297=5 -"], 4),
        ([QUOTE, WIDE, "08:00 b 117=r 297=5 -", "09:00 Z 117=q 298=5 -"], 2),
        ([QUOTE, WIDE, "08:00 CW 117=r 1865=2 -"], 4),
        ([QUOTE, WIDE, "08:00 CW 117=r 1865=1 -"], 1),
        ([QUOTE, WIDE, "08:00 8 37=NONE 117=r 150=8 39=8"], 4),
        ([QUOTE, WIDE, "08:00 j 372=S 379=r 380=4 -"], 4),
        ([QUOTE, WIDE, "08:00 3 45=2 -"], 4),
        ([QUOTE, WIDE, "08:00 3 45=2 372=8 -", "08:00 j 372=D 379=r -", "09:00 3 45=2 -"], 1),
        ([QUOTE, "06:00 3 45=1 372=S -"], 0),
        ([QUOTE, "08:00 Z 298=4 -", "08:00 j 45=2 372=Z -"], 4),
        ([QUOTE, "08:00 Z 117=q 298=5 -", "08:00 AI 117=q 297=9 -"], 1),
        ([QUOTE, f"08:00 S 117=q 1166=m {ENTRY}", f"{WIDE} 1166=n".replace("=r", "=q"), "08:00 AI 1166=n 297=5"], 4),
        ([QUOTE, "08:00 i 117=r 299=1 55=XYZ 132=1 134=1 299=2 55=ABC 132=1 134=1", "08:00 b 117=r 299=2 368=8 -"], 4),
        ([QUOTE, "08:00 i 117=r 299=1 55=XYZ 132=1 134=1 299=2 55=ABC 132=1 134=1", "08:00 b 117=r 299=1 368=8 -"], 1),
        ([f"{QUOTE} 1=H", f"08:00 S 117=r 1=C {ENTRY}", "08:30 Z 298=4 1=C -", "09:00 Z 298=4 1=H -"], 2),
        ([QUOTE, "08:00 8 37=X 150=F 39=1 54=2 44=10.1 151=40", f"09:00 S 117=r {ENTRY}", "10:00 Z 298=4"], 2),
        ([QUOTE, f"06:00 8 {ASK} 117=q 150=0 39=0", "08:00 8 37=S 117=q 54=2 150=F 39=2 151=0"], 1),
        ([f"06:00 i 117=q 296=1 302=1 295=2 299=1 55=XYZ 132=1 134=5 299=2 55=ABC {ENTRY}"], 4),
        ([f"06:00 i 117=q 295=2 299=1 55=XYZ {ENTRY} 299=2 55=ABC 132=10 134=100"], 0),
        (["06:00 i 117=q 293=100 294=100 367=20250603-09:00:00 299=1 55=ABC 132=10 299=2 55=ABC 133=10.1"], 2),
        ([f"06:00 i 117=q 295=1 55=ABC {ENTRY}"], 4),
        ([f"06:00 i 117=q 299=1 55=ABC {ENTRY}", f"08:00 i 117=r 299=1 55=XYZ {ENTRY}"], 4),
        (
            [f"06:00 i 117=q 299=1 55=ABC {ENTRY}", "08:00 b 117=q 297=0 299=2 368=1 -", "09:00 b 117=q 299=1 368=7 -"],
            2,
        ),
        ([f"06:00 i 117=q 299=1 55=ABC {ENTRY}", "08:00 b 117=q 297=5 -"], 1),
    ],
)
@pytest.mark.parametrize("block", [2**20, 100])
def test_fix_quotes(messages, present, block, tmp_path, monkeypatch):
    monkeypatch.setattr(stream, "BLOCK_BYTES", block)
    assert hours(fix_log(tmp_path, messages), account="H") == [present]


@pytest.mark.parametrize(
    ("terms", "days"),
    [
        ("59=0", [1, 0, 0]),
        ("59=1", [1, 4, 4]),
        ("59=6 432=20250604", [1, 4, 0]),
        ("59=6 126=20250604-08:00:00", [1, 1, 0]),
        ("59=C", [1, 4, 4]),
    ],
)
@pytest.mark.parametrize("left", [0, 100])
def test_an_order_that_is_done_for_the_day_returns_while_it_is_valid(terms, days, left, tmp_path):
    log = fix_log(tmp_path, [BID, f"{NEW} {terms}", f"08:00 8 37=S 150=3 39=3 151={left}"])
    assert hours(log, last_day="2025-06-05") == days


@pytest.mark.parametrize(
    ("tag", "codes", "resting"),
    [
        (40, "123456789ABCDEFGHIJKLMPQRS", "2678FIK"),
        (59, "0123456789BC", "01568C"),
        (54, "123456789ABCDEFGH", "2456H"),
        (39, "0123456789ABCDE", "0156E"),
        (150, "0123456789ABCDEFGHIJKLMN", "015DFGHIJKLMN"),
    ],
)
def test_every_code_in_the_dictionaries_has_a_meaning(tag, codes, resting, tmp_path):
    logs = ((code, [BID, f"06:00 8 {tag}={code} {ASK} 150=0"]) for code in codes)
    assert "".join(code for code, messages in logs if hours(fix_log(tmp_path, messages)) == [4]) == resting
    assert len(fix_codes.EVENTS.meanings) == 24


@pytest.mark.parametrize(
    ("columns", "rows", "present"),
    [
        ("event", "09:00 new; 11:00 suspend; 11:30 replace; 12:00 resume", 3),
        ("event,quantity,price", "09:00 new,100,10.1; 11:00 suspended,,; 12:00 resumed,,", 3),
        ("Stare", "09:00 Activ; 11:00 Suspendat; 12:00 Activ; 13:00 Inactiv", 2),
        ("event,status", "09:00 new,Pending; 11:00 update,Active; 12:00 cancel,Pending; 13:00 fill,Filled", 2),
        ("event,status", "09:00 new,OK; 11:00 replace,Rejected; 12:00 update,Done for day", 2),
        ("event,status", "09:00 new,Respinsă de bursă", 0),
        ("event,status", "09:00 new,Activă; 11:00 update,Cancelled by user", 1),
        ("event,status", "09:00 new,; 11:00 cancel rejected,Filled", 1),
        ("event,status", "09:00 NEWO,FIRM; 11:00 CHMO,FIRM SUSP; 12:00 CHMO,ACTI; 13:00 REME,INDI", 2),
        ("ExecType,OrdStatus,side,OrdType", "09:00 0,0,2,4; 11:00 L,0,2,4; 12:00 I,4,2,4", 1),
        ("event,type,status", "09:00 new,stop limit,Active; 11:00 triggered,,", 3),
        ("event,type,status", "09:00 NEWO,STOP,INAC; 11:00 CHMO,STOP,ACTI", 3),
        ("event,price", "09:00 new,MKT; 11:00 replace,10.1", 3),
        ("event,type,price", "09:00 new,market,; 11:00 fill,,10.1", 0),
        ("type,order type classification,price", "09:00 MO,LMTO,; 11:00 LO,LMTO,10.1", 3),
        ("event,validity", "09:00 new,ioc; 11:00 new,", 3),
        ("validity,expiry", "09:00 gtd,2025-06-03 11:30", 1.5),
        ("validity,expiry", "09:00 gtt,11:30", 1.5),
        ("validity,expiry", "09:00 gtd,03.06.2025 00:00", 4),
        ("validity,expiry", "09:00 gtd,31.12.9999", 4),
        ("validity,expiry", "09:00 gtc,n/a", 4),
        ("validity,expiry", "09:00 GTSV,2025-06-03T08:00:00.999999Z", 1 + 0.999999 / 3600),
        ("validity,expiry,event,status", "09:00 GASV,2025-06-03T09:00Z,NEWO,INAC", 2),
        ("validity,expiry", "09:00 GADV,2025-06-04", 0),
        ("validity,event", "09:00 GATV,NEWO; 11:00 GATV,TRIG", 3),
        ("valid from", "09:00 2025-06-03 12:00", 2),
        ("validity,order restriction", "09:00 DAVY,VFAR; 11:00 DAVY,SESR; 12:00 DAVY,VFCR; 13:00 DAVY,", 2),
        ("type,visible", "09:00 hidden,; 11:00 iceberg,100; 12:00 ,99; 13:00 ,", 1),
        ("event,status,price", "09:00 NEWO,ACTI,10.1; 11:00 REMO,ACTI,12; 12:00 REMO,ACTI,12; 13:00 REMO,ACTI,10.1", 3),
        ("event,status", "09:00 new,Active; 11:00 rejected,Active", 4),
        ("order_id,quantity", "09:00 7,100; 11:00 7.000,0; 12:00 7.0,0.0", 2),
        ("order_id,quantity", '09:00 ="7",100; 11:00 \'7,0', 1),
        ("type", "09:00 Limit IOC; 11:00 limit", 3),
        ("Condiție", "09:00 FOK", 0),
        ("Phase", "09:00 Auction; 11:00 Open", 4),
        ("event,order_id,side", "09:00 new,S,sell; 11:00 mass cancel,,sell; 12:00 new,S,sell", 3),
        ("event,order_id,symbol", "09:00 new,S,ABC; 11:00 cancel all,*,XYZ; 12:00 cancel all,*,ALL", 2),
        ("event,order_id,symbol", "09:00 new,S,ABC; 11:00 cancel all,,; 11:00 new,T,ABC", 4),
        ("event,order_id", "09:00 new,S; 11:00 mass cancel,T; 12:00 mass cancel,S", 2),
        ("Cancel time", "09:00 1900-01-01 00:00:00; 11:00 N/A", 4),
        ("Hidden", "09:00 Yes; 11:00 ; 12:00 No", 2),
        ("Ascuns,visible", "09:00 Da,100; 11:00 Da,99", 1),
        ("Iceberg,peak", "09:00 TRUE,99; 11:00 TRUE,100", 3),
        ("Hidden qty", "09:00 1; 11:00 0", 3),
        ("Stop price,event", "09:00 10,new; 11:00 10,triggered", 3),
        ("Piața,order_id", "09:00 DEAL,S; 11:00 REGS,T", 3),
        ("Cancel time", "09:00 2025-06-03 11:30", 1.5),
        ("Ora anulării,Stare", "09:00 11:30,Anulat", 1.5),
        ("Cancel time,event,quantity", "09:00 12:00,new,100; 12:00 12:00,cancel,0", 2),
        ("Data anulării,event", "09:00 ,new; 12:00 03.06.2025,cancel", 2),
        ("Fill time,event,quantity", "09:00 ,new,100; 12:00 12:00,fill,0", 2),
        ("peak", "09:00 99; 11:00 ; 12:00 100", 2),
        ("order_id,orig order id,price", "09:00 S,,10.1; 11:00 T,S,10.2", 1),
        ("order_id,ClOrdID,OrigClOrdID,event", "09:00 S,a,,new; 11:00 T,b,a,replace; 12:00 U,c,b,cancel", 2),
    ],
)
def test_exports(columns, rows, present, tmp_path):
    assert hours(table(tmp_path, columns, rows)) == [pytest.approx(present, abs=1e-12)]


@pytest.mark.parametrize(
    ("columns", "row"),
    [("Cancel time,quantity", "12:00,0"), ("Fill time,quantity", "12:00,100"), ("Cancel date", "2025-06-03")],
)
def test_a_blotter_that_does_not_show_what_stood_when_is_refused(columns, row, tmp_path):
    with pytest.raises(InputError, match=f"line 3, column {columns.split(',')[0]}.*a row for each change"):
        judged(table(tmp_path, columns, f"09:00 {row}"))


def test_an_id_that_has_lost_its_zeros_is_told(tmp_path):
    def told(rows):
        return "leading zeros" in " ".join(judged(table(tmp_path, "order_id,quantity", rows)).warnings)

    assert told("09:00 007,100; 11:00 7,0")
    assert not told("09:00 007,100; 10:00 7,100; 11:00 7,0; 12:00 8,0")


def test_where_venues_differ_the_reading_is_told(tmp_path):
    assert "refused quote" in " ".join(judged(fix_log(tmp_path, [QUOTE, WIDE, "08:00 AI 117=r 297=5"])).assumptions)
    assert "REMO" in " ".join(judged(table(tmp_path, "event,status", "09:00 NEWO,ACTI; 11:00 REMO,ACTI")).assumptions)
    assert "line 2 refuses a quote" in " ".join(judged(fix_log(tmp_path, [QUOTE, "06:00 j 372=S 45=9 -"])).warnings)


@pytest.mark.parametrize("ids", ["48=77 22=8 454=2 455=X 456=5 455=RO0000000001 456=4 -", "455=RO0000000001 456=4 -"])
def test_an_isin_may_be_an_alternative_id(ids, tmp_path):
    instruments = write(tmp_path, "symbol,isin\nABC,RO0000000001\n", "instruments.csv")
    orders = fix_log(tmp_path, [f"{BID} {ids}", f"{NEW} {ids}"])
    assert hours(orders, instruments=instruments) == [4]
    with pytest.raises(InputError, match=r"RO0000000001.*--instruments"):
        judged(orders)
    assert hours(fix_log(tmp_path, [f"06:00 i 117=q 299=1 {ids} {ENTRY}"]), instruments=instruments) == [4]


ODD = ["side=lend", "price=-1", "price=0", "quantity=0.5", "event=odd", "status=odd", "validity=odd", "type=odd"]


@pytest.mark.parametrize("cell", ODD)
def test_a_cell_that_is_not_understood_stops_the_run_only_where_it_could_matter(cell, tmp_path):
    name, value = cell.split("=")
    usual = {"side": "sell", "price": "10.1", "quantity": "100"}.get(name, "")
    columns = ",".join(dict.fromkeys(["symbol,order_id,account", name, "event"]))
    blank = "" if name == "event" else ","

    def log(stranger):
        path = table(tmp_path, columns, f"09:00 ABC,S,H,{usual}{blank}; 11:00 {stranger},{value}{blank}")
        return write(tmp_path, path.read_text().replace("100,,", "100,H,", 1))

    assert hours(log("XYZ,X,H"), account="H") == hours(log("ABC,X,C"), account="H")
    with pytest.raises(InputError, match=f'line 4, column {name}: "{value}"'):
        judged(log("ABC,X,H"))
    assert judged(log("ABC,X,H"), as_of="2025-06-03 10:30").sessions[0].present_ns == HOUR / 2


@pytest.mark.parametrize("field", ["54=Z", "40=Z", "59=Z", "150=Z", "39=Z", "44=-1", "151=0.5", "126=soon", "636=Z"])
def test_so_does_a_fix_field(field, tmp_path):
    odd = f"08:00 8 {field} 37=X 54=2 44=11 151=5 150=0"
    assert hours(fix_log(tmp_path, [BID, NEW, f"{odd} 55=XYZ"])) == [4]
    with pytest.raises(InputError, match=f"line 3, column tag {field.split('=')[0]}"):
        judged(fix_log(tmp_path, [BID, NEW, odd]))


def test_what_is_left_out_is_told(tmp_path):
    log = fix_log(tmp_path, [BID, NEW, "07:00 8 37=P 54=2 151=5 40=P 150=0", "08:00 r 37=M 531=5 -"])
    assert [words in " ".join(judged(log).warnings) for words in ("Pegged", "line 4: a cancel")] == [True, True]


@pytest.mark.parametrize("names", ["48=RO0000000001 22=4 -", "55=[N/A] 48=RO0000000001", "55=A.RO 48=RO0000000001"])
def test_an_isin_needs_the_instruments_file(names, tmp_path):
    log = fix_log(tmp_path, [f"{BID} {names}", f"{NEW} {names}"])
    instruments = write(tmp_path, "symbol,isin\nABC,ro0000000001\n", "instruments.csv")
    halts = write(tmp_path, "ISIN,Date,Start,End\nRO0000000001,2025-06-03,11:00,12:00\n", "halts.csv")
    assert hours(log, instruments=instruments, halts=halts) == [3]
    if "A.RO" not in names:
        with pytest.raises(InputError, match=r"no rows for ABC.*RO0000000001.*--instruments"):
            judged(log)
