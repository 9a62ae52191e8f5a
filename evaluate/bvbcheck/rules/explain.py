"""Why each symbol was in or out at one instant: the limits then in force, and the orders then open."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from bvbcheck import clock
from bvbcheck.events import BUY, PRICE_SCALE
from bvbcheck.facts import Facts
from bvbcheck.options import Options
from bvbcheck.rules.owed.duties import Duty
from bvbcheck.rules.owed.library import Library
from bvbcheck.rules.owed.plan import Plan, plan_of
from bvbcheck.rules.owed.readings import NO_BEARING
from bvbcheck.rules.owed.refusals import refuse_unmatched
from bvbcheck.rules.owed.selection import nothing_to_judge
from bvbcheck.rules.owed.variants import Figure, variants_at
from bvbcheck.rules.quoted.book import Book
from bvbcheck.rules.quoted.measure import books_of
from bvbcheck.rules.quoted.quote import PRESENT, Quote, quote, reaches, within
from bvbcheck.rules.quoted.timetable import Timetable
from bvbcheck.rules.remarks import doubts, sheet_warnings
from bvbcheck.store import Log
from bvbschemas import wording
from bvbschemas.base import plain
from bvbschemas.moments import Explained, Explanation, LimitInForce, OpenOrder
from bvbschemas.report import CAUSES, State

NO_LIMIT = Figure(None, None)


def explain(library: Library, log: Log, facts: Facts, options: Options, instant: int) -> Explanation:
    plan = plan_of(library, log, facts, options, [clock.day_of(instant)], instant)
    if not (symbols := sorted({*plan.obligated, *options.symbol}) or plan.symbols):
        raise nothing_to_judge(plan.symbols, plan.days, plan.scope, plan.calendar)
    refuse_unmatched(log, symbols, facts)
    duties = {duty.symbol: duty for duty in plan.duties}
    day = plan.days[0]
    absent = [f"No log has an event on {day}. Is a file missing?"] if duties and day not in log.days else []
    return Explanation(
        time=clock.iso(instant),
        accounts=tuple(plan.accounts),
        last_event=None if log.last is None else clock.iso(log.last),
        explanation=tuple(_explained(plan, symbol, duties.get(symbol)) for symbol in symbols),
        warnings=(
            *log.warnings,
            *sheet_warnings.about_library(library, options.participant),
            *sheet_warnings.about_scope(plan, ()),
            *(f"{each.sheet} is in doubt: {each.message.rstrip('.')}." for each in doubts.doubts(plan.duties, (), {})),
            *sheet_warnings.about_terms(plan),
            *absent,
        ),
    )


def _explained(plan: Plan, symbol: str, duty: Duty | None) -> Explained:
    *_, book = books_of(symbol, plan, plan.present + 1)
    if duty is None:
        orders = tuple(_orders(plan, book, NO_LIMIT))
        return Explained(symbol=symbol, state="not_obligated", why=_why_no_duty(plan, symbol), orders=orders)
    timetable, at = Timetable([(duty.day, duty.shown.schedule)], plan.facts.held[symbol]), np.array([plan.present])
    which, waived = timetable.at(at)
    quoted, limits = quote(book, at, timetable.limits, which, waived), timetable.limits[which[0]]
    orders = tuple(_orders(plan, book, limits.min_volume))
    bands = [spread for band, spread in limits.bands if within(quoted.bid.price, band)[0]]
    state: State = "present" if quoted.state[0] == PRESENT else CAUSES[quoted.state[0]]
    why = _why(state, quoted, bool(waived[0]), [limits.max_spread, *bands][-1].unit)
    return Explained(
        symbol=symbol,
        state=state if duty.owed_now else "not_obligated",
        why=why if duty.owed_now else _why_not_now(duty, plan.present),
        in_doubt=duty.is_unknowable or len(duty.terms) > 1,
        participant=duty.clause.entry.firm,
        limits=tuple(_limits(duty, plan.present, quoted)),
        orders=orders,
    )


def _orders(plan: Plan, book: Book, least: Figure) -> Iterator[OpenOrder]:
    """Bids, then asks, the best first."""
    rows = book.rows
    standing = np.flatnonzero((book.since <= plan.present) & (plan.present < book.until))
    large = reaches(rows.price, rows.visible, least)
    for row in sorted(standing, key=lambda n: (rows.side[n], -rows.price[n] if rows.side[n] == BUY else rows.price[n])):
        file, line = plan.log.place(int(rows.origin[row]))
        yield OpenOrder(
            order_id=rows.order[row].decode(errors="replace"),
            side="buy" if rows.side[row] == BUY else "sell",
            price=plain(_price(rows.price[row])),
            quantity=int(rows.quantity[row]),
            visible_quantity=int(rows.visible[row]),
            qualifies=bool(large[row]),
            time=clock.iso(int(rows.time[row])),
            file=str(file),
            line=line,
        )


def _limits(duty: Duty, instant: int, quoted: Quote) -> Iterator[LimitInForce]:
    """A variant that holds takes the place of the usual figure. With no firm bid, every price band is shown."""
    holding = {
        wording.when(variant.when)
        for variant in variants_at(instant, duty.clause.obligation, duty.stressed)
        if not (variant.when.bid and quoted.bid.qualifies[0]) or within(quoted.bid.price, variant.when.bid)[0]
    }
    varied = {term.name for term in duty.clause.terms if term.when in holding}
    for term in duty.clause.terms:
        if (
            term.is_stated
            and term.name not in NO_BEARING
            and (term.when in holding or not (term.when or term.name in varied))
        ):
            yield LimitInForce(parameter=term.name, value=term.value, when=term.when, sheet=term.origin.name)


def _why(state: State, quoted: Quote, is_waived: bool, unit: str | None) -> str:
    sides = {"bid": quoted.bid} | ({} if is_waived else {"ask": quoted.ask})
    bid, ask = _price(quoted.bid.price[0]), _price(quoted.ask.price[0])
    if state == "no_quote":
        return "the firm has no order in the book"
    if state == "one_sided":
        return f"the firm has no {next(name for name, side in sides.items() if side.row[0] < 0)}"
    if state == "volume":
        small = " and no ".join(name for name, side in sides.items() if not side.qualifies[0])
        return f"no {small} shows the minimum volume"
    if is_waived:
        return f"the firm bids {plain(bid)}, and the ask is waived"
    firm = f"the firm quote is {plain(bid)} / {plain(ask)}"
    if state == "crossed":
        return f"{firm}, so the ask is not above the bid"
    return f"{firm}, a spread of {_spread(bid, ask, unit)}, {'over' if state == 'spread' else 'within'} the limit"


def _spread(bid: Decimal, ask: Decimal, unit: str | None) -> str:
    """Rounded up, so that one which is too wide never looks like the limit."""
    if unit == "price" or not bid:
        return plain(ask - bid)
    base = {"percent_of_mid": (bid + ask) / 2, "percent_of_ask": ask}.get(unit or "", bid)
    return f"{plain(((ask - bid) / base * 100).quantize(Decimal('0.0001'), 'ROUND_UP'))}%"


def _why_not_now(duty: Duty, instant: int) -> str:
    for name, (start, end) in (("the session", duty.hours), ("the sheet's hours", duty.own_hours)):
        if not start <= instant < end:
            return f"outside {name}, {clock.wall_clock(start):%H:%M}-{clock.wall_clock(end):%H:%M}"
    return "trading is halted"


def _why_no_duty(plan: Plan, symbol: str) -> str:
    if (clause := plan.scope.governing(symbol, plan.days[0])) is None:
        return "it is not listed on that day" if symbol in plan.scope.covering else "no sheet covers it"
    return "it is not a trading day" if clause.standing.chain else clause.standing.why


def _price(scaled: np.int64) -> Decimal:
    return Decimal(int(scaled)) / PRICE_SCALE
