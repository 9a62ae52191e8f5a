"""Writing small logs in every format, and reading them back as plain values."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

import pytest

from bvbcheck.inputs.logs import read_logs
from bvbcheck.inputs.style import Style
from bvbcheck.rules.quoted.book import books
from bvbschemas import InputError

HEADER = "time,symbol,order_id,side,price,quantity"


class State(NamedTuple):
    """One row of a log, completed from its order's past, with None for what is still unsaid.

    Its quantity is 0 unless the order could rest.
    """

    time: int
    symbol: str
    order: str
    side: str | None
    price: Decimal | None
    quantity: int
    visible: int
    account: str | None = None
    fill: bool = False


def utc(text, nanoseconds=0):
    return int(dt.datetime.fromisoformat(text).replace(tzinfo=dt.UTC).timestamp()) * 10**9 + nanoseconds


def write(folder, content, name="log.csv"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def opened(*paths, **style):
    return read_logs(paths, Style(**style), lambda stage, done, total: None)


def states_in(log):
    return [
        State(
            time,
            symbol,
            order.decode(),
            {0: "buy", 1: "sell", -1: None}[side],
            None if price == -1 else Decimal(price) / 10**9,
            quantity,
            visible,
            None if account == -1 else log.accounts[account],
            fill,
        )
        for symbol in log.symbols
        for book in books(log.batches(symbol), None)
        for time, order, side, price, quantity, visible, account, fill, _ in zip(
            *(column.tolist() for column in vars(book.rows).values()), strict=True
        )
        if time >= book.start
    ]


def states(*paths, **style):
    with opened(*paths, **style) as log:
        return states_in(log)


def warnings(*paths, **style):
    with opened(*paths, **style) as log:
        return log.warnings


def refusal(*paths, **style):
    with pytest.raises(InputError) as caught:
        states(*paths, **style)
    return str(caught.value)
