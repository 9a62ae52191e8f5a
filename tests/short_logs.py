"""Logs of a few lines, in shorthand, and the hours of presence that they give in a session of 10:00-14:00."""

from builders import sheet
from bvbcheck import check
from log_files import write

HOUR = 3600 * 10**9
BID = "06:00 8 37=B 150=0 39=0 54=1 44=10 151=100 59=1"
ASK = "37=S 54=2 44=10.1 151=100"
NEW = f"06:00 8 {ASK} 11=a 150=0 39=0"
QUOTE = "06:00 S 117=q 132=10 133=10.1 134=100 135=100"
WIDE = "08:00 S 117=r 132=10 133=11 134=100 135=100"
SUSPEND, RELEASE = "BZ 1373=1 1374=1 1375=1", "BZ 1373=2 1374=1 1375=1"
ENTRY = "132=10 133=10.1 134=100 135=100"


def fix_log(folder, messages):
    """Each message is its time, type and fields. It is in ABC, unless it gives tag 55 or has a dash."""
    lines = []
    for number, message in enumerate(messages, 1):
        time, kind, *fields = message.split()
        symbol = [] if "-" in fields or " 55=" in message else ["55=ABC"]
        sent = f"52={time if '-' in time else '20250603-' + time}:00"
        fields = [field.replace("~", "|") for field in fields if field != "-"]
        lines.append("|".join(["8=FIX.4.4|9=1", f"35={kind}", *fields, *symbol, f"34={number}", sent, "10=000|\n"]))
    return write(folder, "".join(lines), "log.fix")


def table(folder, columns, rows):
    """Each row is its time and `columns`, of the order S unless they name another."""
    usual = {"symbol": "ABC", "order_id": "S", "side": "sell", "price": "10.1", "quantity": "100"}
    names = [*dict.fromkeys(["time", *usual, *columns.split(",")])]
    records = [usual | {"time": "2025-06-03 09:00", "order_id": "B", "side": "buy", "price": "10"}]
    for row in rows.split("; "):
        time, cells = row.split(" ", 1)
        records.append(
            usual | {"time": f"2025-06-03 {time}"} | dict(zip(columns.split(","), cells.split(","), strict=True))
        )
    lines = [names, *([record.get(name, "") for name in names] for record in records)]
    return write(folder, "".join(",".join(line) + "\n" for line in lines))


def judged(log, **options):
    return check(sheet(), log, session="10:00-14:00", **options)


def hours(log, **options):
    return [session.present_ns / HOUR for session in judged(log, **options).sessions]
