"""What an event does to an order, with the status that stands beside it."""

from enum import IntFlag, auto

import numpy as np

from bvbcheck.events import UNSAID, Column, Event, Events
from bvbcheck.rules.columns import Bools


class Effect(IntFlag):
    """With none of these, the row restates the order."""

    NOTHING = auto()
    ENTERS = auto()  # the terms of an earlier order with this id do not hold
    FILLS = auto()
    ENDS = auto()
    SUSPENDS = auto()
    RESUMES = auto()
    CLOSES_DAY = auto()
    DEACTIVATES = auto()
    ACTIVATES = auto()  # an inactive order; it does not trigger a stop that never was inactive
    TRIGGERS = auto()
    REJECTS = auto()  # the order is called rejected and yet live: its past tells which holds
    KEEPS_SIZE = auto()  # the row need not give a quantity


FILLS = {Event.FILL, Event.PART_FILL, Event.FULL_FILL}
ENDINGS = {Event.CANCEL, Event.END, Event.REJECT, Event.FULL_FILL}
REQUESTS = {Event.REPLACE, Event.CANCEL, Event.SUSPEND, Event.ACTIVE, Event.PENDING, Event.REFUSED}
ALIVE = {Event.NEW, Event.PART_FILL, Event.ACTIVE, Event.SUSPEND}
PAUSES = {Event.SUSPEND: Effect.SUSPENDS, Event.DONE_FOR_DAY: Effect.CLOSES_DAY, Event.INACTIVE: Effect.DEACTIVATES}


def effect(event: int, status: int) -> Effect:
    fills = Effect.FILLS if event in FILLS else Effect(0)
    if status == Event.REJECT and event in REQUESTS:
        return Effect.NOTHING
    if status in ENDINGS and (event, status) != (Event.PART_FILL, Event.FULL_FILL):
        return Effect.ENDS | fills
    if event in (Event.PENDING, Event.REFUSED) or (event, status) == (Event.REJECT, Event.LIVE):
        return Effect.NOTHING
    if status in (Event.PENDING, Event.REFUSED) and event not in {*FILLS, Event.END, Event.REJECT}:
        return Effect.NOTHING
    if event == Event.REJECT and status in ALIVE:
        return Effect.REJECTS | Effect.ENDS
    lives_on = status == Event.LIVE or (event, status) == (Event.FULL_FILL, Event.PART_FILL)
    if event == Event.SWEEP or (event in ENDINGS and not lives_on):
        return Effect.ENDS | fills
    found = fills | (Effect.ENTERS if event == Event.NEW else 0)
    if pauses := [PAUSES[Event(word)] for word in (event, status) if word in PAUSES]:
        found |= Effect.RESUMES if set(pauses) == {Effect.DEACTIVATES} else 0  # it is no longer called suspended
        return found | pauses[0] | pauses[-1] | Effect.KEEPS_SIZE
    if fills or Event.TRIGGER in (event, status):
        found |= Effect.TRIGGERS | Effect.RESUMES
    if Event.ACTIVE in (event, status) or status in (Event.NEW, Event.PART_FILL):
        found |= Effect.ACTIVATES | Effect.RESUMES
    if status == Event.LIVE:
        found |= Effect.RESUMES
    return found | (Effect.KEEPS_SIZE if event in (Event.RESTATE, Event.ACTIVE, Event.TRIGGER) else 0)


WORDS = [0, *Event, UNSAID]  # so that a code is its own index
TABLE = np.array([[effect(event, status) for status in WORDS] for event in WORDS], np.int16)


def effects(events: Events) -> Column:
    return TABLE[events.event, events.status] if "event" in events or "status" in events else np.zeros(len(events))


def does(rows: Events, flags: Effect) -> Bools:
    """Which rows have any of these effects."""
    return (rows.effect & int(flags)).astype(np.bool_)
