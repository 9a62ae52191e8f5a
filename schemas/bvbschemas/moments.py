"""Where a symbol stands at one instant: a line of `--follow`, and the answer to `--explain`."""

from typing import Literal

from pydantic import NonNegativeInt

from bvbschemas.base import Model, optional
from bvbschemas.report import Figure, Instant, Outlook, State


class Status(Model):
    time: Instant
    symbol: str
    state: State
    outlook: Outlook
    can_lose_ns: NonNegativeInt | None = None
    remaining_ns: NonNegativeInt = 0
    presence: Figure | None = None  # rounded down
    min_presence: Figure | None = None
    absences_left: NonNegativeInt | None = None
    participant: str | None = None
    last_event: Instant | None = None


class OpenOrder(Model):
    """As its latest row left it."""

    order_id: str
    side: Literal["buy", "sell"]
    price: str
    quantity: NonNegativeInt
    visible_quantity: NonNegativeInt
    qualifies: bool
    time: Instant
    file: str
    line: NonNegativeInt


class LimitInForce(Model):
    parameter: str
    value: str
    when: str = optional("")
    sheet: str


class Explained(Model):
    symbol: str
    state: State
    why: str
    in_doubt: bool = False  # the sheet has other readings than the one shown
    participant: str | None = None
    limits: tuple[LimitInForce, ...] = ()
    orders: tuple[OpenOrder, ...] = ()


class Explanation(Model):
    schema_version: Literal[1] = 1
    time: Instant
    accounts: tuple[str, ...]
    last_event: Instant | None
    explanation: tuple[Explained, ...]
    warnings: tuple[str, ...]
