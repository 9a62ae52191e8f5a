"""A random life of orders, written as a plain export, as RTS 24 records and as a FIX drop copy."""

import datetime as dt
from decimal import Decimal
from itertools import count

from order_replay import ENDINGS, IDLE, apply, lasts_until, rests
from replay import SECOND, at

DAYS = [dt.date(2025, 6, 3), dt.date(2025, 6, 4)]
ISINS = {"AAA": "ROAAAAACNOR1", "BBB": "ROBBBBACNOR2"}
MINUTE, ALL = 60 * SECOND, 10**6


def life(random, length):
    """Each event, with the order as it then stands under "order". Few distinct instants, so that many coincide."""
    books, ids, events = {symbol: {} for symbol in ISINS}, (f"N{n}" for n in count()), []
    for time in sorted(at(random.choice(DAYS), 9, 50) + random.randrange(16) * 5 * MINUTE for _ in range(length)):
        orders = books[symbol := random.choice(["AAA", "AAA", "BBB"])]
        for lapsed in [key for key, order in orders.items() if lasts_until(order) <= time]:
            del orders[lapsed]
        event = {"time": time, "symbol": symbol}
        if random.random() < 0.03:
            event |= {"event": "mass cancel", "side": random.choice([None, "buy", "sell"])}
        elif random.randrange(5) >= len(orders):
            event |= _entry(random, next(ids), time)
        else:
            event |= _change(random, random.choice(list(orders.values())), next(ids), time)
        before = dict(orders)
        apply(orders, event)
        order = orders.get(event.get("id")) or before.get(event.get("former"), {}) | event
        events.append(event | {"order": order, "swept": [before[key] for key in before if key not in orders]})
    return events


def _price(random, side):
    return Decimal(random.choice(["10.00", "10.00", "9.90"] if side == "buy" else ["10.10", "10.10", "10.20", "10"]))


def _entry(random, name, time):
    side, later = random.choice(["buy", "sell"]), time + random.choice([1, 7 * MINUTE, 20 * MINUTE])
    kind = random.choice(["limit"] * 6 + ["stop", "market"])
    validity = random.choice(["day", "day", "gtc", "gtc", "gtc", "ioc", "fok", "auction", "gtt", "gat", "gtd"])
    return {
        "event": "new",
        "id": name,
        "side": side,
        "account": random.choice(["HOUSE"] * 5 + ["CLIENT"]),
        "type": kind,
        "price": None if kind == "market" else _price(random, side),
        "quantity": random.choice([100, 300, 300]),
        "peak": random.choice([ALL] * 5 + [0, 99, 100]),
        "validity": validity,
        "expiry": {"gtt": later, "gtd": at(random.choice([DAYS[1]] * 2 + [_day(time)]) + dt.timedelta(1))}.get(
            validity
        ),
        "start": later if validity == "gat" else None,
    }


def _change(random, order, new_id, time):
    choices = ["replace", "replace", "rename", "status", *ENDINGS, *IDLE]
    if order["resumes"] > time:
        choices = ["cancel", *IDLE]
    elif order["suspended"]:
        choices += ["resume"] * 5
    else:
        choices += ["suspend", "done for day"] + ["trigger"] * 5 * (order["type"] == "stop")
        choices += ["fill"] * 3 * (rests(order, time) or order["validity"] == "ioc")
    event = {"event": (what := random.choice(choices)), "id": order["id"], "former": order["id"]}
    if what in ("replace", "rename"):
        event |= {"event": "replace", "price": _price(random, order["side"]), "quantity": random.choice([99, 100, 300])}
        event |= {"id": new_id} if what == "rename" else {}
        event |= {"type": "limit"} if order["type"] == "market" else {}
    if what == "fill":
        event["quantity"] = random.choice([0, order["quantity"] // 2, order["quantity"] - 1])
    return event


def _day(time):
    return dt.datetime.fromtimestamp(time // SECOND, dt.UTC).date()


def _utc(time, form="%Y-%m-%dT%H:%M:%S", zone="Z"):
    return f"{dt.datetime.fromtimestamp(time // SECOND, dt.UTC):{form}}.{time % SECOND:09}{zone}"


def _one_by_one(events):
    """A mass cancel as a cancel of each order."""
    for event in events:
        cancels = (event | {"event": "cancel", "id": order["id"], "order": order} for order in event["swept"])
        yield from cancels if event["event"] == "mass cancel" else [event]


def _line(*cells):
    return ",".join("" if cell is None else str(cell) for cell in cells) + "\n"


def as_csv(random, events):
    """A header and lines, in which terms that have not changed are often left blank."""
    lines = []
    for event in _one_by_one(events):
        order, what = event["order"], event["event"]
        told = order if random.random() < 0.3 else event
        limit = order["start"] or order["expiry"]
        if order["validity"] == "gtd":
            limit = _day(limit)
        words = {"cancel rejected": ("cancel", "Rejected"), "pending replace": ("replace", "Pending")}
        words |= {"expire": ("update", "Expired"), "suspend": ("update", "Suspended"), "resume": ("update", "Active")}
        word = random.choice([(what, "Suspended" * (order["suspended"] and what == "replace")), words.get(what)])
        lines.append(
            _line(
                *(_utc(event["time"]), event["symbol"], event["id"], event.get("former"), *(word or (what, ""))),
                *(told.get(name) for name in ("side", "price", "quantity", "account", "type", "validity")),
                (limit and "validity" in told and (limit if isinstance(limit, dt.date) else _utc(limit))) or None,
                None if told.get("peak") == ALL else told.get("peak"),
            )
        )
    return (
        "time,symbol,order_id,orig order id,event,status,side,price,quantity,account,type,validity,expiry,peak\n",
        lines,
    )


RTS24_HEADER = (
    "Date and Time,Financial instrument identification code,Order identification code,Previous order id,"
    '"New order, order modification, order cancellation, order rejections, partial or full execution",Order status,'
    "Buy-sell indicator,Limit price,Remaining quantity including hidden,Displayed quantity,Account,Order type,"
    "Order type classification,Validity period,Validity period and time,Order restriction\n"
)


def as_rts24(random, events):
    """Every record has all the terms. There is no word for done for day, so the order is suspended until midnight."""
    codes = {"new": "NEWO", "replace": "REME", "cancel": "CAME", "expire": "EXPI", "reject": "REMO", "trigger": "TRIG"}
    validities = {"gtc": "GTCV", "ioc": "IOCV", "fok": "FOKV", "gtt": "GTTV", "gat": "GATV", "gtd": "GTDV"}

    def record(time, order, code, former=None):
        waits = (order["type"] == "stop" and not order["triggered"]) or (order["start"] or 0) > time
        status = ";".join(["INAC" if waits else "ACTI", *["SUSP"] * (order["suspended"] or order["resumes"] > time)])
        limit = order["start"] or order["expiry"]
        return _line(
            *(_utc(time), ISINS[order["symbol"]], order["id"], former, code, status),
            *("BUYI" if order["side"] == "buy" else "SELL", order["price"] or "NOAP", order["quantity"]),
            *(min(order["quantity"], order["peak"]), order["account"], f"XBSE {order['type']}"),
            *("STOP" if order["type"] == "stop" else "LMTO", validities.get(order["validity"], "DAVY")),
            *(limit and _utc(limit - (order["validity"] == "gtd")), "VFAR" * (order["validity"] == "auction")),
        )

    lines, done = [], {}
    for event in [*_one_by_one(events), {"time": at(DAYS[-1] + dt.timedelta(1)), "event": IDLE[0]}]:
        for order in [order for order in done.values() if order["resumes"] <= event["time"]]:
            if lasts_until(done.pop(order["id"])) > order["resumes"] and _day(order["resumes"]) < DAYS[-1]:
                lines.append(record(order["resumes"], order, "CHMO"))
        if (what := event["event"]) not in IDLE:
            code = codes.get(what, "CHME") if what != "fill" else "PARF" if event["quantity"] else "FILL"
            lines.append(record(event["time"], event["order"], code, event.get("former")))
            done.pop(event["id"], None)
            done |= {event["id"]: event["order"]} if what == "done for day" else {}
    return RTS24_HEADER, lines


def as_fix(random, events):
    """With requests that hold the terms, wrappers, resends, and gaps that a resend fills at the end."""
    executions = {"new": "0", "replace": "5", "fill": "F", "cancel": "4", "expire": "C", "reject": "8", "trigger": "L"}
    executions |= {"suspend": "9", "resume": "D", "status": "I", "done for day": "3"}
    executions |= {"pending cancel": "6", "pending replace": "E", "cancel rejected": None}
    validities = {"gtc": 1, "ioc": 3, "fok": 4, "auction": 7, "gtt": 6, "gtd": 6}
    lines, late, client_ids, sequence = [], [], {}, count(1)

    def stamp(time):
        return time and _utc(time, "%Y%m%d-%H:%M:%S", "")

    def message(kind, fields):
        body = "".join(f"{tag}={value}\x01" for tag, value in fields.items() if value is not None)
        text = f"8=FIX.4.4\x019=1\x0135={kind}\x01{body}10=000\x01"
        wrapped = f"8=FIX.4.2\x019=1\x0135=n\x01212={len(text)}\x01213={text}\x0110=000\x01"
        return random.choice([text, text, wrapped]) + "\n"

    for number, event in enumerate(events):
        order, what, head = event["order"], event["event"], {34: next(sequence), 52: stamp(event["time"])}
        side = {"buy": 1, "sell": 2}.get(order["side"])
        if what == "mass cancel":
            lines.append(message("r", head | {37: f"M{number}", 531: 1, 55: event["symbol"], 54: side}))
            continue
        former = client_ids.get(event.get("former")) if what == "replace" else None
        if what in ("new", "replace"):
            client_ids[event["id"]] = f"c{number}"
        names = {11: client_ids[event["id"]], 41: former, 48: ISINS[event["symbol"]], 22: 4}
        terms = {54: side, 44: order["price"], 40: {"limit": 2, "stop": 4, "market": 1}[order["type"]]}
        terms |= {59: validities.get(order["validity"], 0), 126: stamp(order["expiry"]), 168: stamp(order["start"])}
        terms |= {111: None if order["peak"] == ALL else order["peak"]}
        terms |= random.choice([{1: order["account"]}, {453: 1, 448: order["account"], 452: 24}])
        if asked := what in ("new", "replace") and random.random() < 0.3:
            lines.append(message("D" if what == "new" else "G", head | names | terms))
        status = "9" if order["suspended"] else "1" if order["quantity"] else "2"
        status = executions[what] if what in (*ENDINGS, *IDLE[:2], "done for day") else status
        fields = head | {37: event["id"], 17: f"e{number}", 150: executions[what], 39: status, 151: order["quantity"]}
        fields |= names | (terms if not asked and (what in ("new", "replace") or random.random() < 0.5) else {})
        kind, fate = "9" if what == "cancel rejected" else "8", random.random()
        later = stamp(event["time"] + 3 * MINUTE)
        if fate > 0.1 or asked:
            lines.append(message(kind, fields))
        if fate < 0.2:
            late.append(message(kind, fields | {43: "Y", 122: head[52], 52: later}))
        elif fate < 0.3:
            late.append(message(kind, fields | {97: "Y", 34: 10**6 + number, 52: later}))
    return "", lines + late
