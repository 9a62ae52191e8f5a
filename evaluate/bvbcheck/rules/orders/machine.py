"""The order-state machine: each row is completed from its order's past, and then says when that order rests."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from bvbcheck import clock
from bvbcheck.clock import NEVER
from bvbcheck.events import NEITHER, NO, UNSAID, YES, Column, Event, Events, Kind, Role, Validity, joined
from bvbcheck.hashing import digest
from bvbcheck.rules.columns import Bools, Ints
from bvbcheck.rules.orders.effects import Effect, does, effects
from bvbcheck.rules.orders.links import Links, attach_to_quotes, follow_new_ids, sweep, taken_in

AWAITED = 2  # beside NO and YES in `working`: not yet, but it will be at its start
LASTING = (Validity.UNTIL_CANCELLED, Validity.UNTIL_DATE)


@dataclass(frozen=True)
class States:
    rows: Events  # completed
    since: Ints
    until: Ints  # the order rests from `since` up to this, if that is later
    expiry: Ints
    previous: Ints  # the order's row before, or NONE
    following: Ints  # the row that ends this state, or the number of rows
    next_time: Ints  # of that row, or NEVER
    is_open: Bools  # the order is not over, whether or not it rests
    can_rest: Bools  # its type and validity let it
    visible: Ints  # UNSAID for an iceberg that never gave its peak
    is_news: Bools  # about an order of this symbol, unlike a sweep
    outlived: Bools  # it lapsed for want of a validity, yet has a row on a later day


def states(carried: Events | None, events: Events) -> States:
    """`carried` has the completed last rows of the orders that earlier events left open."""
    rows = joined([carried, _read(events)]) if carried else _read(events)
    if "status" in rows and does(rows, Effect.REJECTS).any():
        rows = rows[~_refused_changes(rows)]
    found = _states(rows[:], len(carried or ()))
    if "holds" in rows and (rows.holds != UNSAID).any():
        return _states(_with_holds(rows, found), len(carried or ()))
    return found


def _states(rows: Events, carried: int) -> States:
    ended = does(rows, Effect.ENDS) | (rows.quantity == 0)
    if "role" in rows:
        attach_to_quotes(rows, _linked(rows[:], ended), carried)
    links = _linked(rows, ended)
    fresh = does(rows, Effect.ENTERS)
    _complete(rows, links, fresh)

    is_open = ~ended & ~(does(rows, Effect.CLOSES_DAY) & (rows.quantity == UNSAID))
    can_rest = _can_rest(rows)
    since, expiry = _since(rows), _expiry(rows)
    next_time = np.append(rows.time, NEVER)[links.following]
    until = np.where(is_open & can_rest, np.minimum(next_time, expiry), rows.time)
    outlived = is_open & can_rest & (expiry < next_time) & (next_time != NEVER)
    if outlived.any():
        goes_on = ~np.append(fresh | (rows.event == Event.SWEEP), True)[links.following]
        outlived &= goes_on & (rows.validity == UNSAID) & (rows.expiry == UNSAID)
    is_news = rows.event != int(Event.SWEEP)
    if "shared" in rows:
        is_news &= links.ever((rows.shared != YES) | fresh)
    visible = _visible(rows, links, fresh)
    is_open &= is_news
    return States(
        rows,
        since,
        until,
        expiry,
        links.previous,
        links.following,
        next_time,
        is_open,
        can_rest,
        visible,
        is_news,
        outlived,
    )


def _read(events: Events) -> Events:
    """The rows that change anything, with what their events say put into columns that later rows can inherit."""
    rows = events[:]
    rows.update(effect=effects(rows))
    if "event" in rows or "status" in rows:
        rows = rows[~(does(rows, Effect.NOTHING) | _refused_quotes(rows))]
        if (pauses := does(rows, Effect.SUSPENDS | Effect.CLOSES_DAY)).any():
            rows.update(
                suspended=np.where(does(rows, Effect.SUSPENDS), YES, UNSAID),
                resumes=np.where(does(rows, Effect.CLOSES_DAY), _day_ends(rows.time), UNSAID),
                quantity=np.where(pauses & (rows.quantity == 0), UNSAID, rows.quantity),
            )
        _set(rows, "working", does(rows, Effect.DEACTIVATES), NO)
    if "fault" in rows:
        grave = np.array([*(fault.grave for fault in rows.legend.faults.items), False])[rows.fault]
        rows.update(
            effect=np.where(grave, rows.effect & ~int(Effect.ENDS), rows.effect),
            quantity=np.where(grave, UNSAID, rows.quantity),
            fault_at=np.where(rows.fault == UNSAID, UNSAID, rows.origin),
        )
    return rows


def _refused_quotes(rows: Events) -> Bools | bool:
    if "role" not in rows or not (refusals := (rows.event == Event.REFUSED) & (rows.role == Role.QUOTE)).any():
        return False
    return np.isin(digest(rows.time, rows.identity), digest(rows.time, rows.former)[refusals])


def _refused_changes(rows: Events) -> Bools:
    """Rejections that leave an order as it was: they have some size left, and terms other than the order's."""
    rejects, links = does(rows, Effect.REJECTS), Links.by_id(rows, np.zeros(len(rows), np.bool_))
    price, size = (terms != links.inherited(np.where(rejects, UNSAID, terms)) for terms in (rows.price, rows.quantity))
    return np.asarray(rejects & (rows.quantity != 0) & (price | size))


def _with_holds(rows: Events, found: States) -> Events:
    """After each mass suspension or release, a row for every order that it takes in."""
    sweeps, position = np.flatnonzero(rows.holds != UNSAID), np.arange(len(rows))
    taken = []
    for at in sweeps.tolist():
        stands = found.is_open & (position < at) & (found.following > at) & (found.expiry > rows.time[at])
        taken.append(np.flatnonzero(stands & (found.rows.resumes <= rows.time[at]) & taken_in(found.rows, at)))
    by = np.repeat(sweeps, list(map(len, taken)))
    added = Events(rows.legend, time=rows.time[by], origin=rows.origin[by], order=rows.order[np.concatenate(taken)])
    status = np.where(rows.holds[by] == YES, Event.SUSPEND, Event.LIVE)
    added.update(event=np.full(len(by), Event.RESTATE), status=status)
    return joined([rows, _read(added)])[np.argsort(np.append(position, by), kind="stable")]


def _linked(rows: Events, ended: Bools) -> Links:
    links = Links.by_id(rows, ended)
    sweeps = "event" in rows and bool((rows.event == Event.SWEEP).any())
    _inherit(rows, links, ["alias"])
    if "former" in rows:
        follow_new_ids(rows, links, ended)
    _inherit(rows, links, ["side", "account", "role", "entry"])
    if sweeps:
        sweep(rows, links, ended)
    return links


def _complete(rows: Events, links: Links, fresh: Bools) -> None:
    if "kind" in rows:  # a market order that is given a price has become a limit order
        priced = (rows.kind == UNSAID) & (rows.price != UNSAID) & ~does(rows, Effect.TRIGGERS)
        _set(rows, "kind", priced & (links.inherited(rows.kind, fresh) == Kind.MARKET), Kind.LIMIT)
    if (rows.quantity == UNSAID).any():
        _inherit(rows, links, ["quantity"], fresh=~does(rows, Effect.KEEPS_SIZE))
    _inherit(rows, links, ["price"])
    _inherit(rows, links, ["kind", "conditional", "validity", "in_auction", "fault", "fault_at"], fresh)
    _inherit(rows, links, ["peak", "undisclosed", "display"], fresh)
    if "expiry" in rows or "start" in rows:  # a new validity drops the times of the old one
        old = links.before(rows.validity)
        changed = (old != UNSAID) & (old != rows.validity)
        _set(rows, "expiry", changed & (rows.expiry == UNSAID), NEVER)
        begun = does(rows, Effect.TRIGGERS) | (changed & (old == Validity.AFTER) & (rows.start == UNSAID))
        _set(rows, "start", begun, 0)
        _inherit(rows, links, ["expiry", "start"], fresh)
    for name in ("suspended", "resumes"):
        if name in rows:
            _set(rows, name, does(rows, Effect.RESUMES), NO)
            _inherit(rows, links, [name], fresh)
    if "working" in rows or _needs_trigger(rows).any():
        _set(rows, "working", does(rows, Effect.TRIGGERS) & (rows.working == UNSAID), YES)
        _set(rows, "working", (rows.working == NO) & (rows.start > rows.time), AWAITED)
        woken = does(rows, Effect.ACTIVATES) & (rows.working == UNSAID) & (links.inherited(rows.working, fresh) == NO)
        _set(rows, "working", woken, YES)
        _inherit(rows, links, ["working"], fresh)


def _can_rest(rows: Events) -> Bools:
    barred: Bools = rows.side == NEITHER
    if "kind" in rows:
        barred |= _among(rows.kind, (Kind.MARKET, Kind.OFF_BOOK, Kind.PEGGED, Kind.IMMEDIATE))
        barred |= _among(rows.kind, (Kind.STOP, Kind.TO_LIMIT)) & (rows.price == UNSAID) & (rows.fault == UNSAID)
    if "validity" in rows:
        barred |= _among(rows.validity, (Validity.IMMEDIATE, Validity.AUCTION))
    if "in_auction" in rows:
        barred |= rows.in_auction == YES
    return ~barred


def _needs_trigger(rows: Events) -> Bools:
    if not any(name in rows for name in ("kind", "validity", "conditional")):
        return np.zeros(len(rows), np.bool_)
    undated = (rows.validity == Validity.AFTER) & (rows.start == UNSAID)
    return np.asarray(
        (rows.kind == Kind.STOP) | undated | (rows.conditional == YES if "conditional" in rows else False)
    )


def _since(rows: Events) -> Ints:
    since = rows.time
    for name in ("start", "resumes"):
        if name in rows:
            since = np.maximum(since, getattr(rows, name))
    held = _needs_trigger(rows)
    if "working" in rows:
        held = (held & (rows.working != YES)) | (rows.working == NO)
    if "suspended" in rows:
        held |= rows.suspended == YES
    return np.where(held, NEVER, since) if held.any() else since


def _expiry(rows: Events) -> Ints:
    """An order ends with its day, or with the day of its start, unless its validity says otherwise."""
    day_end = _day_ends(rows.time)
    if "validity" not in rows and "expiry" not in rows and "start" not in rows:
        return day_end
    if len(later := np.flatnonzero(rows.start >= day_end)):
        later = later[np.argsort(rows.start[later])]
        day_end[later] = _day_ends(rows.start[later])
    expiry = np.where(_among(rows.validity, LASTING), NEVER, day_end)
    if "expiry" in rows:
        given = (rows.expiry != UNSAID) & (rows.expiry != NEVER) & (rows.validity != Validity.AFTER)
        past = rows.expiry <= np.minimum(rows.time, day_end - clock.DAY)  # and yet the row has the order open
        expiry = np.where(given & past & (rows.validity == Validity.UNTIL_DATE), day_end, expiry)
        stated = np.where(rows.validity == Validity.UNTIL_TIME, rows.expiry, np.minimum(expiry, rows.expiry))
        expiry = np.where(given & ~past, stated, expiry)
    return expiry


def _visible(rows: Events, links: Links, fresh: Bools) -> Ints:
    if not any(name in rows for name in ("visible", "peak", "kind", "undisclosed", "display")):
        return rows.quantity
    kind = np.where(rows.display > Kind.LIMIT, rows.display, rows.kind) if "display" in rows else rows.kind
    if (hides := _among(kind, (Kind.ICEBERG, Kind.HIDDEN))).any():
        rows.update(visible=np.where(hides, links.inherited(rows.visible, fresh), rows.visible))
    shown = np.where(rows.visible == UNSAID, rows.peak, rows.visible)
    shown = np.where(rows.undisclosed == YES, 0, shown)
    unshown = np.select([kind == Kind.HIDDEN, hides], [0, UNSAID], rows.quantity) if hides.any() else rows.quantity
    return np.where(shown == UNSAID, unshown, np.minimum(shown, rows.quantity))


def _day_ends(times: Ints) -> Ints:
    ends = np.empty_like(times)
    for day, its_rows in clock.by_day(times):
        ends[its_rows] = clock.end_of(day)
    return ends


def _inherit(rows: Events, links: Links, names: Iterable[str], fresh: Bools | None = None) -> None:
    rows.update(**{name: links.inherited(getattr(rows, name), fresh) for name in names if name in rows})


def _set(rows: Events, name: str, where: Bools, value: int) -> None:
    if where.any():
        rows.update(**{name: np.where(where, value, getattr(rows, name))})


def _among(codes: Column, wanted: Iterable[int]) -> Bools:
    found: Bools = np.logical_or.reduce([codes == int(code) for code in wanted])
    return found
