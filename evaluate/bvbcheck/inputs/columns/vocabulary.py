"""How columns and their values are called in English, in Romanian and in MiFID II's RTS 24.

Case, diacritics, spaces and punctuation do not count. A new spelling is one more entry here.
"""

import copy
import re
from collections.abc import Collection, Mapping
from functools import lru_cache
from unicodedata import normalize

from bvbcheck.events import BUY, NEITHER, NO, SELL, YES, Event, Kind, Validity
from bvbschemas.text import fold

SEVERAL_CODES = re.compile(r"[A-Z]{4}(\W+[A-Z]{4})+")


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
        """Of several words in one cell, as RTS 24 allows, the one whose meaning is listed last holds."""
        plain = re.sub(r"(?<=[ts])a$|(?<=activ)a$", "", re.split(r"\s(?:by|de)\s", fold(text))[0])  # "respinsă de BVB"
        for spelling in (text, plain):
            if (found := self._meanings.get(spelled(spelling, self._meanings) or "")) is not None:
                return found
        codes = [key(code) for code in re.split(r"\W+", text)] if SEVERAL_CODES.fullmatch(text) else []
        if not codes or not self._meanings.keys() >= set(codes):
            return None
        return max(map(self._meanings.__getitem__, codes), key=list(self._meanings.values()).index)

    def with_codes(self, codes: Mapping[str, int]) -> "Words":
        both = copy.copy(self)
        both._meanings = self._meanings | {key(code): meaning for code, meaning in codes.items()}
        return both


# Of several headers for one column, the one listed first is taken.
HEADERS = {
    "time": """time, timestamp, date time, date and time, data și ora, data ora, data/oră ordin, event time,
        transact time, transaction time, ora, timp, moment, ts,
        time ns, timestamp ns, timestamp ms""",
    "date": "date, data, trade date, trading date, day, zi, ziua",
    "zone": "time zone, tz, fus orar",
    "symbol": "symbol, simbol, ticker, instrument, security, simbol instrument, cod simbol, sym, order book code",
    "isin": """isin, cod isin, isin code, financial instrument identification code, instrument identification code,
        security id, instrument id""",
    "order_id": """order id, id ordin, order number, order no, număr ordin, nr ordin, numărul ordinului, cod ordin,
        order identification code, order ref, identificator ordin, id, order, ordin""",
    "client_id": "cl ord id, client order id",
    "former_id": """orig order id, original order id, previous order id, prev order id, old order id, former order id,
        replaced order id, replaces order id, replaces, orig id, orig cl ord id, id ordin inițial, id ordin anterior,
        id ordin înlocuit, ordin înlocuit""",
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
        display quantity, display qty, cantitate afișată, volum afișat, visible volume, visible size, display size,
        disclosed quantity, disclosed qty, shown quantity, shown qty, show size, visible""",
    "hidden": "hidden, is hidden, hidden flag, hidden order, undisclosed, ascuns, ordin ascuns",
    "iceberg": "iceberg, is iceberg, iceberg flag, iceberg order, ordin iceberg",
    "hidden_quantity": """hidden quantity, hidden qty, hidden volume, hidden size, reserve quantity, reserve qty,
        undisclosed quantity, cantitate ascunsă, volum ascuns""",
    "stop_price": "stop price, stop px, trigger price, preț stop, preț declanșare, preț de declanșare",
    "market": "market, piață, board, market segment, segment",
    "cancel_time": """cancel time, cancellation time, cancelled time, canceled time, cancelled at, canceled at,
        time cancelled, time canceled, cancel timestamp, ora anulării, ora anulare, ora retragerii, ora retragere,
        data și ora anulării, data anulării, data anulare, cancel date""",
    "fill_time": """fill time, filled time, filled at, execution time, executed at, ora executării, ora execuției,
        ora executare, ora execuție""",
    "peak": "peak size, peak quantity, peak, max floor, max show",
    "validity": "validity, valabilitate, validitate, validity period, time in force, tif, termen valabilitate",
    "expiry": """expiry, expiry date, expire date, expiration date, valid until, validity period and time,
        expire time, expiry time, expiration time, expires, expires at, good till, good until, data expirării,
        data expirare, ora expirării, valabil până la""",
    "valid_from": "valid from, effective time, good after, good after time, activation time, valabil de la",
    "restriction": "order restriction, restriction, trading restriction, restricție",
    "classification": "order type classification",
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
    "former_id": "^(orig|prev|old).*ord.*(id|no|nr)$",
}

# Headers that show a log of another shape than one row for each change of an order, with what follows from that.
OTHER_SHAPES = {
    "(ora|data|timp).*(anul|retrag|execut)|(cancel|fill).*(time|at|date)$|^(end|close)time$": (
        "An order ends only with a row of its own"
    ),
    "^(is)?(suspend(ed|at)|(in)?active?|cancell?ed|anulat|deleted|working|triggered|ioc|fok)(flag|indicator)?$": (
        "Only the event, the status and the validity tell whether an order is in the book"
    ),
}

SIDES = Words(
    "a side",
    {
        BUY: "buy, b, bid, BUYI, buy minus, cumpărare, cumpără, c",
        SELL: """sell, s, ask, offer, sell short, short sell, sell short exempt, sell plus, SESH, SSEX, vânzare, vinde,
            v, vânzare în lipsă""",
        NEITHER: "cross, cross short",
    },
)
RTS24_CODES = {"newo", "reme", "rema", "remh", "came", "camo", "remo", "expi", "parf", "trig", "chme", "chmo"}
EVENT_WORDS: dict[int, str] = {
    Event.NEW: """new, NEWO, new order, add, added, insert, entry, entered, placed, accepted, nou, ordin nou,
        introducere, introdus, adăugare, adăugat, plasare, plasat""",
    Event.REPLACE: """replace, REME, REMA, REMH, replaced, modify, modified, amend, amended, change, changed,
        cancel replace, modificare, modificat, înlocuire, înlocuit""",
    Event.RESTATE: """update, CHME, CHMO, updated, restated, restatement, status, order status, status change,
        trade correct, trade cancel, trade bust, actualizare""",
    Event.FILL: """fill, filled, trade, traded, execution, executed, execuție, executare, executat, tranzacție,
        tranzacționat""",
    Event.PART_FILL: """partial fill, PARF, partially filled, part fill, part filled, partial, partially executed,
        execuție parțială, executare parțială, executat parțial, parțial executat""",
    Event.FULL_FILL: """full fill, fully filled, fully executed, execuție totală, executare totală, executat total,
        executat integral, executat complet""",
    Event.CANCEL: """cancel, CAME, CAMO, cancelled, canceled, cancellation, delete, deleted, withdrawn,
        anulare, anulat, retragere, retras, ștergere, șters""",
    Event.END: "expire, EXPI, expired, expiry, removed, killed, purged, closed, expirare, expirat, închis",
    Event.REJECT: "reject, REMO, rejected, rejection, respingere, respins",
    Event.TRIGGER: "trigger, TRIG, triggered, activate, activated, declanșare, declanșat, activare, activat",
    Event.ACTIVE: """resume, ACTI, FIRM, IMPL, resumed, active, open, live, working, release, released, unsuspend,
        unsuspended, reactivate, reactivated, reinstated, activ, deschis, reluare, reluat, reactivare, reactivat""",
    Event.DONE_FOR_DAY: "done for day, done for the day, DFD, calculated",
    Event.INACTIVE: """inactive, INAC, INDI, ROUT, indicative, not working, untriggered, deactivate, deactivated,
        inactiv, indicativ, inactivat, dezactivat""",
    Event.SUSPEND: "suspend, SUSP, suspended, suspension, stopped, held, on hold, suspendare, suspendat",
    Event.PENDING: """pending, pending new, pending cancel, pending replace, cancel pending, replace pending,
        cancel request, cancel requested, replace request, replace requested, în așteptare, în curs de anulare,
        în curs de modificare, anulare în așteptare, modificare în așteptare""",
    Event.REFUSED: """cancel rejected, replace rejected, cancel reject, replace reject, order cancel reject,
        cancel refused, replace refused, modify rejected, amend rejected, cancel failed, too late to cancel,
        anulare respinsă, modificare respinsă, anulare refuzată, modificare refuzată""",
    Event.SWEEP: "mass cancel, cancel all, mass cancellation, kill switch, anulare în masă, anulare toate",
}
EVENTS = Words("an event", EVENT_WORDS)
# Beside an event, "executed" may say only that the request was carried out, while "filled" is said of the order.
STATUSES = Words(
    "a status",
    {meaning: words for meaning, words in EVENT_WORDS.items() if meaning != Event.SWEEP}
    | {
        Event.CANCEL: f"{EVENT_WORDS[Event.CANCEL]}, {EVENT_WORDS[Event.SWEEP]}",
        Event.RESTATE: "ok, success, successful, done, confirmed, processed, acknowledged, valid, confirmat, procesat",
        Event.FILL: EVENT_WORDS[Event.FILL].replace(" filled,", ""),
        Event.FULL_FILL: f"filled, {EVENT_WORDS[Event.FULL_FILL]}",
        Event.REJECT: f"{EVENT_WORDS[Event.REJECT]}, refused, failed, refuzat",
    },
)
VALIDITIES = Words(
    "a validity",
    {
        Validity.DAY: "day, DAVY, gfd, good for day, gtx, good till crossing, zi, o zi, zilnic",
        Validity.UNTIL_CANCELLED: """gtc, GTCV, open, good till cancel, good till cancelled, good till canceled,
            deschis, până la anulare""",
        Validity.UNTIL_DATE: "gtd, GTDV, good till date, până la dată",
        Validity.UNTIL_TIME: "gtt, GTTV, GTSV, good till time, până la oră",
        Validity.AFTER: "gat, GATV, GADV, GASV, gad, good after time, good after date",
        Validity.IMMEDIATE: "ioc, IOCV, immediate or cancel, fak, fill and kill, fok, FOKV, fill or kill",
        Validity.AUCTION: """auction, opg, ato, at the opening, at the open, atc, at the close, gfa, good for auction,
            valid for auction, VFAR, at crossing, auction only, licitație, la deschidere, la închidere""",
    },
)
RESTRICTIONS = Words(
    "a restriction",
    {
        YES: "auction only, VFAR, SESR, auction, opening auction only, closing auction only, licitație",
        NO: "none, VFCR, continuous, continuous only, NOAP",
    },
)
KINDS = Words(
    "an order type",
    {
        Kind.LIMIT: "limit, lmt, LMTO, l, limit order, limită, ordin limită, quote, cotație, post only, book or cancel",
        Kind.MARKET: """market, mkt, m, market order, stop market, market on close, moc, market on open, moo,
            market if touched, piață, la piață, ordin la piață""",
        Kind.STOP: "stop, stop limit, stop loss, stop order, stp, stp lmt, limit if touched, stop limită",
        Kind.ICEBERG: "iceberg, iceberg order, reserve",
        Kind.HIDDEN: "hidden, hidden order, hidden limit, undisclosed, dark, ascuns",
        Kind.TO_LIMIT: "market to limit, mtl, market with leftover as limit",
        Kind.PEGGED: "pegged, peg, midpoint, mid point peg, primary peg, market peg",
        Kind.OFF_BOOK: "negotiated, deal, cross, limit on close, loc, limit on open, loo",
        Kind.IMMEDIATE: "ioc, fok, fak, limit ioc, limit fok, immediate or cancel, fill or kill, fill and kill",
    },
)
FLAGS = Words(
    "yes or no", {YES: "yes, y, true, t, 1, 1.0, x, da, d, adevărat", NO: "no, n, false, f, 0, 0.0, n/a, nu, fals"}
)
OTHER_MARKETS = Words("a market", {YES: "deal, deals, negotiated, negociat, odd lot, oddl, otc, off book, rfq"})
DAY_IS_OPEN = Words(
    "a status",
    {
        True: "open, trading, half day, deschis, deschisă, lucrătoare, yes, da",
        False: "closed, holiday, închis, închisă, liber, liberă, nelucrătoare, sărbătoare, no, nu",
    },
)
