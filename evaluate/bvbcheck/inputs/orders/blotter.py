"""Rows that give an order's entry and also the time of its end."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from bvbcheck.clock import EXCHANGE, SECOND
from bvbcheck.events import UNSAID, Event, Events, joined
from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.rows import Rows
from bvbcheck.inputs.values.habits import Habits
from bvbcheck.inputs.values.times import bare_dates, deadlines

SLACK = SECOND  # two clocks may stamp one event
NOT_YET = r"^(n/?a|nan|nat|none)$|^(\d\d?\D\d\d?\D)?(000[01]|1753|1899|1900|1970)\b"  # as programs write no time
OVER = (Event.CANCEL, Event.END)


def with_endings(rows: Rows, events: Events, habits: Habits) -> Events:
    """A cancel time is a row of its own. A fill time is a fault, as the row does not show how much stood when."""
    rows = _without_placeholders(rows)
    exact = np.full(len(rows), UNSAID)
    cancelled = deadlines(rows, "cancel_time", habits, events.time, exact, EXCHANGE)
    filled = deadlines(rows, "fill_time", habits, events.time, np.zeros(len(rows), int), EXCHANGE)
    is_over = np.isin(events.event, OVER) | np.isin(events.status, OVER)
    dates_only = bare_dates(rows, "cancel_time")
    stood = (cancelled > events.time + SLACK) & ~dates_only
    remedy = "Export the orders' history, with a row for each change"
    rows.refuse("cancel_time", dates_only & ~is_over & (events.quantity != 0), "has no time of day", remedy)
    fault = "is later than the row, which does not show the order's size until then"
    rows.refuse("cancel_time", stood & (events.quantity <= 0), fault, remedy)
    rows.refuse("fill_time", filled > events.time + SLACK, fault, remedy)
    events.said(fault=rows.faults)
    for name in ("event", "status"):  # beside a later cancel time, they tell how the order ended
        events.said(
            **{name: np.where(stood & np.isin(getattr(events, name), OVER), Event.REPLACE, getattr(events, name))}
        )
    ends = np.flatnonzero(stood | (~is_over & (np.abs(cancelled - events.time) <= SLACK)))
    endings = Events(events.legend, **{name: getattr(events, name)[ends] for name in ("origin", "symbol", "order")})
    endings.update(time=np.maximum(cancelled, events.time)[ends], event=np.full(len(ends), Event.CANCEL))
    return joined([events, endings])[np.argsort(np.append(np.arange(len(events)), ends), kind="stable")]


def _without_placeholders(rows: Rows) -> Rows:
    times = {name: rows[name] for name in ("cancel_time", "fill_time") if name in rows}
    real = {name: pc.if_else(cells.matches(rows.text(name), NOT_YET), None, column) for name, column in times.items()}
    return replace(rows, columns=rows.columns | real)
