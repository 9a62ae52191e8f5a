"""How columns and their values are called in English, in Romanian and in MiFID II's RTS 24.

Case, diacritics, spaces and punctuation do not count. A new spelling is one more entry here.
"""

import re
from collections.abc import Collection, Mapping
from enum import IntEnum, auto
from functools import lru_cache
from unicodedata import normalize

from bvbcheck.events import BUY, SELL
from bvbschemas.text import fold


class Event(IntEnum):
    NEW = auto()
    REPLACE = auto()
    FILL = auto()  # in part or in full: the quantity tells
    PART_FILL = auto()
    FULL_FILL = auto()
    REMOVE = auto()
    NOTHING = auto()  # a request that is pending or was refused


class Validity(IntEnum):
    DAY = auto()
    UNTIL_CANCELLED = auto()
    UNTIL_DATE = auto()
    NEVER_RESTS = auto()


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """Letters and digits only; `?` stands for a letter that the file's code page lost."""
    return re.sub(r"[^\w?]|_", "", fold(text).replace("\ufffd", "?"))


def symbol_name(text: str) -> str:
    return normalize("NFKC", text).upper().removesuffix(".")


def spelled(text: str, keys: Collection[str]) -> str | None:
    """The one of these keys that a text spells."""
    letters = key(text)
    if letters in keys:
        return letters
    if "?" not in letters or not letters.strip("?"):
        return None
    return next(filter(re.compile(letters.replace("?", "[stai]?")).fullmatch, keys), None)


class Words:
    """The values that a column may hold. The first spelling of each meaning is the one that errors suggest."""

    def __init__(self, noun: str, spellings: Mapping[int, str]) -> None:
        self.noun = noun
        self.usual = [words.split(",")[0] for words in spellings.values()]
        self._meanings = {key(word): meaning for meaning, words in spellings.items() for word in words.split(",")}

    def meaning(self, text: str) -> int | None:
        return self._meanings.get(spelled(text, self._meanings) or "")


# Of several headers for one column, the one listed first is taken.
HEADERS = {
    "time": """time, timestamp, date time, date and time, data și ora, data ora, data/oră ordin, event time,
        transact time, transaction time, ora, timp, moment, ts, time utc, timestamp utc, utc time, ora utc,
        time ns, timestamp ns, timestamp ms""",
    "date": "date, data, trade date, trading date, day, zi, ziua",
    "symbol": "symbol, simbol, ticker, instrument, security, simbol instrument, cod simbol, sym, order book code",
    "isin": """isin, cod isin, isin code, financial instrument identification code, instrument identification code,
        security id, instrument id""",
    "order_id": """order id, id ordin, order number, order no, număr ordin, nr ordin, numărul ordinului, cod ordin,
        order identification code, order ref, identificator ordin, id, order, ordin""",
    "side": "side, sens, buy sell, buy sell indicator, b/s, c/v, cumpărare vânzare, direction, direcție, sens ordin",
    "price": "limit price, preț limită, price, preț, order price, preț ordin, px",
    "quantity": """remaining quantity, remaining quantity including hidden, remaining qty, leaves qty, leaves quantity,
        open quantity, open qty, cantitate rămasă, cant rămasă, volum rămas, cantitate neexecutată, cant neexecutată,
        volum neexecutat, remaining, leaves, rest, quantity, cantitate, cant, qty, volume, volum, size, order qty,
        order quantity, cantitate ordin, volum ordin""",
    "filled": """filled quantity, filled qty, cum qty, cumulative quantity, executed quantity, executed qty,
        executed volume, cantitate executată, cant executată, volum executat, filled, executed, executat""",
    "event": """event, eveniment, event type, tip eveniment, order event, exec type,
        new order order modification order cancellation order rejections partial or full execution,
        action, acțiune, operațiune,
        operație, tip operațiune, tip operație, order status, ord status, order state, stare ordin, status, stare""",
    "order_status": "order status, ord status, order state, stare ordin, status, stare",
    "account": "account, cont, account id, id cont, cod cont, număr cont, nr cont, acct",
    "visible_quantity": """visible quantity, cantitate vizibilă, volum vizibil, visible qty, displayed quantity,
        display quantity, display qty, cantitate afișată, volum afișat, visible volume, visible size, visible,
        peak size, max floor""",
    "validity": "validity, valabilitate, validitate, validity period, time in force, tif, termen valabilitate",
    "expiry": """expiry, expiry date, expire date, expiration date, valid until, validity period and time,
        data expirării, data expirare, valabil până la""",
    "order_type": "order type, tip ordin, tipul ordinului, ord type, type, tip",
    "bid_price": "bid price, preț cumpărare, preț de cumpărare, preț bid, bid px, buy price, bid",
    "ask_price": "ask price, preț vânzare, preț de vânzare, preț ask, ask px, offer price, sell price, ask, offer",
    "bid_quantity": """bid quantity, cantitate cumpărare, volum cumpărare, cantitate bid, volum bid, bid qty, bid size,
        bid volume, buy quantity""",
    "ask_quantity": """ask quantity, cantitate vânzare, volum vânzare, cantitate ask, volum ask, ask qty, ask size,
        ask volume, offer quantity, offer size, sell quantity""",
    "start": "start, început, start time, ora început, ora suspendării, de la, from, begin, open, deschidere",
    "start_date": "start date, data început, data suspendării",
    "end": "end, sfârșit, end time, ora sfârșit, ora reluării, până la, to, until, stop, final, close, închidere",
    "end_date": "end date, data sfârșit, data reluării",
    "reason": "reason, motiv, motivul, cauză",
    "issuer": "issuer, emitent",
    "product": "product, produs",
    "underlying": "underlying, activ suport, suport",
    "first_day": "first day, prima zi, first trading day, prima zi de tranzacționare, listing date, data listării",
    "last_day": """last day, ultima zi, last trading day, ultima zi de tranzacționare, expiry, expiry date, scadență,
        data scadenței, maturity date""",
    "currency": "currency, monedă, valută, ccy",
    "status": "status, stare, state, day type, type, tip, trading, trading day, zi de tranzacționare",
    "session": "session, ședință, sesiune, hours, trading hours, ore, program, orar",
}

# A header that is not listed above but has one of these in it is likely a column that the verdict depends on.
STEMS = {
    "time": "(ora|timp|time).*(actualiz|modific|update)|(update|modif).*(time|at$)|last(update|modif)",
    "start": "^ora|time$|hour",
    "end": "^ora|time$|hour",
    "order_id": "^(?!orig).*ord.*(id|no|nr|num|ref|code)$|^(id|nr|num|cod).*ord",
    "quantity": "remain|leaves|ramas|neexec|^open|^rest$",
    "event": "^event|evenim|status|^stare|state$|^situati|opera[tz]i|^action|^actiune",
    "session": "hours|^ore|orar|interval",
    "account": "account|^cont(ul|client|de|tranz|$)|^(cod|id)client|^client(id|code)?$",
    "visible_quantity": "vi[sz]ib|display|afisat",
    "validity": "validit|valabil|inforce",
}

# Headers that show a log of another shape than one row for each change of an order, with what follows from that.
OTHER_SHAPES = {
    "(ora|data|timp).*(anul|retrag|execut)|(cancel|fill).*(time|at|date)$": "An order ends only with a row of its own",
    "^orig.*id$": "An order replaced under a new id stays open under its old one",
}

SIDES = Words(
    "a side", {BUY: "buy, b, bid, BUYI, cumpărare, cumpără, c", SELL: "sell, s, ask, offer, vânzare, vinde, v"}
)
RTS24_CODES = {"newo", "reme", "rema", "remh", "came", "camo", "remo", "expi", "parf", "trig", "chme", "chmo"}
EVENTS = Words(
    "an event",
    {
        Event.NEW: """new, NEWO, add, added, insert, entry, placed, accepted, nou, ordin nou, introducere, introdus,
            adăugare, adăugat, plasare, plasat""",
        Event.REPLACE: """replace, REME, REMA, REMH, TRIG, CHME, CHMO, replaced, modify, modified, amend, amended,
            change, changed, update, updated, restated, active, open, activ, modificare, modificat, înlocuire,
            înlocuit""",
        Event.FILL: """fill, filled, trade, traded, execution, executed, execuție, executare, executat, tranzacție,
            tranzacționat""",
        Event.PART_FILL: """partial fill, PARF, partially filled, part fill, part filled, partial, partially executed,
            execuție parțială, executare parțială, executat parțial, parțial executat""",
        Event.FULL_FILL: """full fill, fully filled, fully executed, execuție totală, executare totală, executat total,
            executat integral, executat complet""",
        Event.REMOVE: """cancel, CAME, CAMO, cancelled, canceled, cancellation, delete, deleted, withdrawn, anulare,
            anulat, retragere, retras, ștergere, șters, expire, EXPI, expired, expiry, expirare, expirat, reject, REMO,
            rejected, respingere, respins, suspended, suspendare, suspendat, inactive, inactiv""",
        Event.NOTHING: """pending, pending new, pending cancel, pending replace, cancel rejected, replace rejected,
            în așteptare, anulare respinsă, modificare respinsă""",
    },
)
# Patterns of a status that stands beside an event
REFUSED = "^(reject|respins)"
NOT_FIRM = r"\b(inac|susp|indi\b|indicativ)"
VALIDITIES = Words(
    "a validity",
    {
        Validity.DAY: "day, DAVY, GTTV, gfd, good for day, zi, o zi, zilnic",
        Validity.UNTIL_CANCELLED: """gtc, GTCV, open, good till cancel, good till cancelled, good till canceled,
            deschis, până la anulare""",
        Validity.UNTIL_DATE: "gtd, GTDV, GTSV, good till date, până la dată",
        Validity.NEVER_RESTS: "ioc, IOCV, immediate or cancel, fak, fill and kill, fok, FOKV, fill or kill",
    },
)
ORDER_RESTS = Words(
    "an order type",
    {
        True: "limit, lmt, LMTO, l, limit order, limită, ordin limită, hidden, iceberg, ascuns, quote, cotație",
        False: "market, mkt, m, market order, piață, la piață, ordin la piață",
    },
)
DAY_IS_OPEN = Words(
    "a status",
    {
        True: "open, trading, half day, deschis, deschisă, lucrătoare, yes, da",
        False: "closed, holiday, închis, închisă, liber, liberă, nelucrătoare, sărbătoare, no, nu",
    },
)
