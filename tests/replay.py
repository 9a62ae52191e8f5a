"""The rules of the contract, replayed slowly and obviously. It shares no code with the evaluator.

Times are integer nanoseconds. A row is a dict whose blank fields are None; `terms` is a dict of plain figures.
"""

import datetime as dt
from collections import Counter
from fractions import Fraction
from itertools import groupby, pairwise
from zoneinfo import ZoneInfo

ZONE = ZoneInfo("Europe/Bucharest")
SECOND = 10**9


def at(day, hour=0, minute=0):
    return int(dt.datetime.combine(day, dt.time(hour, minute), ZONE).timestamp()) * SECOND


def day_of(time):
    return dt.datetime.fromtimestamp(time // SECOND, ZONE).date()


def states(rows):
    """The rows in time order, each with its blanks filled from the order's earlier state."""
    latest = {}
    for row in sorted(rows, key=lambda row: row["time"]):
        before = latest.get(row["id"])
        if before and before["quantity"]:
            row = {name: before[name] if value is None else value for name, value in row.items()}
        latest[row["id"]] = row
        yield row


def open_orders(history, time, account):
    latest = {row["id"]: row for row in history if row["time"] <= time}
    for row in latest.values():
        last_day = {None: dt.date.min, "day": dt.date.min, "gtc": dt.date.max}.get(row["validity"], row["validity"])
        if row["quantity"] and row["account"] == account and day_of(time) <= max(last_day, day_of(row["time"])):
            yield row


def is_waived(holdings, time, limit):
    waived = False
    for since, held in sorted(dict(holdings).items()):
        if limit is not None and since <= time and held != limit:
            waived = held < limit
    return waived


def terms_at(terms, time, stressed, bid=None):
    """With the figures of the variants that hold; a number in place of a variant's figures is a factor."""
    now, day, minute = dict(terms), day_of(time), Fraction(time - at(day_of(time), 10), 60 * SECOND)
    for when, figures in terms.get("variants", ()):
        holds = {
            "days": lambda first, last: first <= day <= last,
            "minutes": lambda start, end: start <= minute < end,  # after 10:00
            "stressed": lambda: any(start <= time < end for start, end in stressed),
            "below": lambda price: bid is not None and bid < price,
            "at_least": lambda price: bid is not None and bid >= price,
        }
        if all(holds[condition](*bounds) for condition, bounds in when.items()):
            for name, figure in figures.items():
                now |= figure if isinstance(figure, dict) else {name: terms[name] * figure}
    return now


def firm_prices(orders, side, terms):
    def size(order):
        return order["visible"] * order["price"] if terms.get("volume_in_value") else order["visible"]

    return [order["price"] for order in orders if order["side"] == side and size(order) >= terms["min_volume"]]


def state(orders, waived, terms):
    required = ["buy"] if waived else ["buy", "sell"]
    if not orders:
        return "no_quote"
    if any(all(order["side"] != side for order in orders) for side in required):
        return "one_sided"
    if any(not firm_prices(orders, side, terms) for side in required):
        return "volume"
    if waived:
        return "present"
    bid, ask = max(firm_prices(orders, "buy", terms)), min(firm_prices(orders, "sell", terms))
    if ask <= bid:
        return "crossed"
    base = {"price": 100, "percent_of_bid": bid, "percent_of_mid": (bid + ask) / 2, "percent_of_ask": ask}
    return "present" if (ask - bid) / base[terms["spread_unit"]] * 100 <= terms["max_spread"] else "spread"


def session(rows, account, terms, opens, closes, halts, holdings, as_of, stressed=()):
    history = list(states(rows))
    fills = {row["time"] for row in history if row["fill"] and row["account"] == account}
    instants = {opens, closes, as_of, *(row["time"] for row in rows), *sum(halts, ()), *dict(holdings)}
    instants |= {
        *sum(stressed, ()),
        *range(at(day_of(opens), 10), closes, 60 * SECOND if "variants" in terms else closes),
    }
    stretches, remaining, spreads = [], 0, []
    for start, end in pairwise(sorted(time for time in instants if opens <= time <= closes)):
        if any(since <= start < until for since, until in halts):
            continue
        if start >= as_of:
            remaining += end - start
            continue
        orders = list(open_orders(history, start, account))
        bids, asks = (firm_prices(orders, side, terms_at(terms, start, stressed)) for side in ("buy", "sell"))
        now = terms_at(terms, start, stressed, max(bids, default=None))
        stretches.append((start, end, state(orders, is_waived(holdings, start, terms["ask_waiver_below"]), now)))
        if bids and asks and min(asks) > max(bids):
            spreads.append((end - start, (min(asks) - max(bids)) / max(bids) * 100))

    time, gaps = Counter(), []
    for start, end, cause in stretches:
        time[cause] += end - start
        if gaps and gaps[-1]["end"] == start and gaps[-1]["cause"] == cause:
            gaps[-1]["end"] = end
        elif cause != "present":
            gaps.append({"start": start, "end": end, "cause": cause, "after_fill": start in fills})

    late = 0
    for lost, group in groupby(stretches, key=lambda stretch: stretch[2] != "present"):
        outage = list(group)
        allowed = terms_at(terms, outage[0][0], stressed)["max_requote_time"]
        if lost and allowed is not None and outage[0][0] in fills:
            late += sum(end - start for start, end, _ in outage) > allowed * SECOND

    owed = time.total() + remaining
    least = terms_at(terms, opens, stressed)["min_presence"] or 0
    falls_short = owed > 0 and Fraction(time["present"] + remaining, owed) * 100 < least
    return {
        "verdict": "missed" if falls_short or late else "in_progress" if remaining else "met" if owed else "exempt",
        "time": time,
        "gaps": gaps,
        "late_requotes": late,
        "remaining": remaining,
        "mean_spread": sum(w * s for w, s in spreads) / sum(w for w, _ in spreads) if spreads else None,
    }


def maturity(symbol, day, lives):
    """A series' rank by last day among those alive; `lives` maps symbols to their first and last days."""
    alive = sorted((last, name) for name, (first, last) in lives.items() if first <= day <= last)
    return next((rank for rank, (_, name) in enumerate(alive, start=1) if name == symbol), None)


def month(verdicts, allowed):
    """`verdicts` maps (day, symbol) to a session's verdict."""
    missed = len({day for (day, _), verdict in verdicts.items() if verdict == "missed"})
    return missed, "breach" if missed > allowed else "compliant"


def falls_short(sessions, time_to_come, least):
    """Whether a month's presence is out of reach."""
    time_to_come += sum(session["remaining"] for session in sessions)
    present, owed = sum(s["time"]["present"] for s in sessions), sum(s["time"].total() for s in sessions)
    return (present + time_to_come) * 100 < least * (owed + time_to_come)


def in_force(documents, day):
    """The terms of a day: None where nothing is owed, and empty where there is only an amendment."""
    terms, last_day = None, dt.date.min
    for document in sorted(documents, key=lambda document: document["from"]):
        if document["from"] > day:
            break
        if document["kind"] == "parameters":
            terms, last_day = document["terms"] if day <= document["until"] else None, document["until"]
        elif document["kind"] == "withdrawal":
            terms, last_day = None, dt.date.min
        elif day <= document["until"] and terms:
            terms = terms | document["terms"]
        elif day <= document["until"] and document["from"] > last_day:
            terms = {}
    return terms


def agreed(verdicts):
    return verdicts[0] if len(set(verdicts)) == 1 else "undetermined"
