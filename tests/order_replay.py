"""Which orders are in the book, replayed one event at a time. It shares no code with the evaluator.

An event is a dict. A new order has all its terms; a later event has those that change.
"""

import datetime as dt
from collections import Counter
from itertools import pairwise

from replay import at, day_of

ENDINGS = ("cancel", "expire", "reject")
IDLE = ("pending cancel", "pending replace", "cancel rejected")


def midnight_after(time):
    return at(day_of(time) + dt.timedelta(days=1))


def apply(orders, event):
    """`orders` maps ids to orders that are not over."""
    what, time = event["event"], event["time"]
    if what in IDLE:
        return
    if what == "mass cancel":
        for key in [key for key, order in orders.items() if event["side"] in (None, order["side"])]:
            del orders[key]
        return
    order = {"suspended": False, "triggered": False, "resumes": 0} if what == "new" else orders.pop(event["former"])
    order = order | event
    if what in ("trigger", "fill"):
        order |= {"triggered": True, "start": None}
    if what in ("suspend", "resume"):
        order["suspended"] = what == "suspend"
    if what == "done for day":
        order["resumes"] = midnight_after(time)
    if what not in ENDINGS and order["quantity"]:
        orders[event["id"]] = order


def lasts_until(order):
    if order["validity"] == "gtc":
        return float("inf")
    return order["expiry"] or midnight_after(max(order["time"], order["start"] or 0))


def rests(order, time):
    return (
        order["type"] != "market"
        and (order["type"] != "stop" or order["triggered"])
        and order["validity"] not in ("ioc", "fok", "auction")
        and not order["suspended"]
        and max(order["resumes"], order["start"] or 0) <= time < lasts_until(order)
    )


def state(orders, volume, spread):
    sides = [[order for order in orders if order["side"] == side] for side in ("buy", "sell")]
    if not all(sides):
        return "one_sided" if orders else "no_quote"
    bids, asks = ([o["price"] for o in side if min(o["quantity"], o["peak"]) >= volume] for side in sides)
    if not bids or not asks:
        return "volume"
    return "crossed" if min(asks) <= max(bids) else "present" if min(asks) - max(bids) <= spread else "spread"


def session(events, account, opens, closes, volume, spread):
    """The time in each state, from one symbol's events in time order."""
    instants = {event.get(name) for event in events for name in ("time", "start", "expiry")} - {None}
    times, orders, waiting = Counter(), {}, list(events)
    for start, end in pairwise(sorted({opens, closes} | {time for time in instants if opens < time < closes})):
        while waiting and waiting[0]["time"] <= start:
            apply(orders, waiting.pop(0))
        book = [order for order in orders.values() if order["account"] == account and rests(order, start)]
        times[state(book, volume, spread)] += end - start
    return times
