"""Order logs and side files from a few readable lines, judged through the Python API."""

from builders import sheet
from bvbcheck import check

MONDAY = "2025-05-05"
MINUTE = 60 * 10**9
COLUMNS = [
    "time",
    "symbol",
    "order_id",
    "side",
    "price",
    "quantity",
    "event",
    "account",
    "visible_quantity",
    "validity",
]
SIDE_FILES = {
    "halts": "symbol,start,end",
    "stressed": "symbol,start,end",
    "holdings": "time,symbol,quantity",
    "instruments": "symbol,issuer,product,underlying,first_day,last_day,currency,session",
}


def order(time, order_id, price, quantity=100, *, day=MONDAY, symbol="ABC", **more):
    """An id that starts with b buys; any other sells."""
    side = "buy" if order_id.startswith("b") else "sell"
    time = f"{day} {time}" + ":00" * (len(time) == 5)
    row = {"time": time, "symbol": symbol, "order_id": order_id, "side": side, "price": price, "quantity": quantity}
    return row | more


def quoted(day=MONDAY, symbol="ABC", bid="10.00", ask="10.10", quantity=100, **more):
    """Both sides from before the opening, as the orders `b DAY` and `s DAY`."""
    return [
        order("09:50", f"{side} {day}", price, quantity, day=day, symbol=symbol, **more)
        for side, price in (("b", bid), ("s", ask))
    ]


def write_log(path, rows):
    lines = [COLUMNS, *([str(row.get(column, "")) for column in COLUMNS] for row in rows)]
    path.write_text("".join(",".join(line) + "\n" for line in lines), encoding="utf-8")
    return path


def judged(folder, rows, sheets=None, **options):
    """Side files are given as their lines, less the header and any empty cells at the end."""
    for name, header in SIDE_FILES.items():
        if name in options:
            lines = [line + "," * (header.count(",") - line.count(",")) for line in options[name]]
            options[name] = folder / f"{name}.csv"
            options[name].write_text("\n".join([header, *lines]) + "\n", encoding="utf-8")
    return check(sheets or sheet(), write_log(folder / "orders.csv", rows), **options)


def lost_minutes(session):
    return {cause: lost / MINUTE for cause, lost in session.lost_ns.by_cause.items() if lost}


def verdicts(report):
    return [session.verdict for session in report.sessions]


def doubt(field, *candidates, code="conflict", **more):
    return {"code": code, "field": field, "candidates": candidates, "message": "in doubt"} | more
