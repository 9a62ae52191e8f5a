"""Every value of FIX 4.2, 4.4 and 5.0 SP2 in the fields that bear on the book, in our words."""

from collections.abc import Mapping

from bvbcheck.events import BUY, NEITHER, NO, SELL, UNSAID, YES, Event, Kind, Validity


class Codes:
    """Unlike words, codes are exact: `a` is not `A`."""

    def __init__(self, noun: str, codes: Mapping[int, str]) -> None:
        self.noun = noun
        self.meanings = {code: meaning for meaning, listed in codes.items() for code in listed.split()}
        self.usual = sorted(self.meanings)

    def meaning(self, text: str) -> int | None:
        return self.meanings.get(text)


EVENTS = Codes(
    "a known ExecType",
    {
        Event.NEW: "0",
        Event.REPLACE: "5",
        Event.FILL: "1 F",
        Event.FULL_FILL: "2",
        Event.CANCEL: "4",
        Event.END: "C",
        Event.REJECT: "8",
        Event.DONE_FOR_DAY: "3 B",  # done for day, calculated
        Event.SUSPEND: "7 9",  # stopped, suspended
        Event.TRIGGER: "L",
        Event.PENDING: "6 A E",
        Event.RESTATE: "D G H I J K M N",  # restated, trade corrected or cancelled, status, clearing, locked, released
    },
)
STATUSES = Codes(
    "a known OrdStatus",
    {
        Event.LIVE: "0 1 5",
        Event.END: "2 4 C",
        Event.REJECT: "8",
        Event.DONE_FOR_DAY: "3 B",
        Event.SUSPEND: "7 9",
        Event.PENDING: "A D",  # pending new, accepted for bidding
        UNSAID: "6 E",  # a pending cancel or replace hides the order's own status
    },
)
KINDS = Codes(
    "a known OrdType",
    {
        Kind.LIMIT: "2 7 8 F I",  # limit, or better, with or without, forex, funari
        Kind.STOP: "4 S",
        Kind.TO_LIMIT: "6 K",  # with or without, market with leftover as limit
        Kind.MARKET: "1 3 C J R",  # also the stops that become market orders
        Kind.OFF_BOOK: "5 9 A B D E G H L M Q",  # on close, on basis, against a quote, swap, at a fund's value
        Kind.PEGGED: "P",
    },
)
VALIDITIES = Codes(
    "a known TimeInForce",
    {
        Validity.DAY: "0 5 8",  # also good till and through crossing
        Validity.UNTIL_CANCELLED: "1",
        Validity.UNTIL_DATE: "6 C",  # also good for the month
        Validity.UNTIL_TIME: "A",
        Validity.IMMEDIATE: "3 4",
        Validity.AUCTION: "2 7 9 B",
    },
)
SIDES = Codes("a known Side", {BUY: "1 3", SELL: "2 4 5 6 H", NEITHER: "7 8 9 A B C D E F G"})
IN_AUCTION = Codes("a phase", {YES: "2 4 6 8 9 11 12 13", NO: "3"})  # TradingSessionSubID; venues add their own
WORKING = Codes("Y or N", {YES: "Y", NO: "N"})
TRIGGERED = Codes("a known Triggered", {YES: "1 2 3 4 5", NO: "0"})
# ExposureDurationUnit, in milliseconds
DURATION_UNITS = Codes("a known unit", {1000: "0", 100: "1", 10: "2", 1: "3", 60_000: "10", 3_600_000: "11"})
HOLDS = Codes("a mass action", {YES: "1", NO: "2", UNSAID: "3"})  # MassActionType: suspend, release, cancel
QUOTE_ENDS = "5 6 7 14 15 17 22 23"  # QuoteStatus: rejected, removed, expired, cancelled, traded away
QUOTES_END = "1 2 3 4"  # cancelled for a symbol, a security type, an underlying, or all
QUOTE_STANDS = "0 12 13 16 18 21"
QUOTE_SIZES = "16 18 21"  # active, replenished, traded: the sizes are those now left
QUOTE_STATUSES = " ".join(map(str, range(24)))
DUPLICATE = "6"  # OrdRejReason: the order that first had the id stands
