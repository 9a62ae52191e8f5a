"""Large order logs: a firm requotes 20 symbols for 20 days, now and then too wide or too small."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from bvbschemas.obligation import Obligation, Parameter
from bvbschemas.sheet import Sheet, Source

SYMBOLS = [f"SP{letter}" for letter in "ABCDEFGHIJKLMNOPQRST"]
DAYS = np.busday_offset(np.datetime64("2025-09-01"), np.arange(20))  # no holiday falls among them
OPENING, UTC_OFFSET = np.timedelta64(10, "h"), np.timedelta64(3, "h")
SESSION = 27_900_000  # milliseconds
LIFE = 8  # an order is entered, replaced six times and cancelled
BATCH = 1_000_000
SOH = "\x01"


def write_sheet(path: Path) -> None:
    obligation = Obligation(
        symbols=tuple(SYMBOLS),
        min_volume=Parameter(state="stated", value=Decimal(1000)),
        max_spread=Parameter(state="stated", value=Decimal(1), unit="percent_of_bid"),
        min_presence=Parameter(state="stated", value=Decimal(85)),
    )
    sheet = Sheet(status="ok", source=Source(name="specimen", sha256="0" * 64), obligations=(obligation,))
    path.write_text(sheet.model_dump_json())


def write_csv(path: Path, events: int, skewed: bool = False, shuffled: bool = False) -> None:
    """With `skewed`, one symbol has 98% of the events; with `shuffled`, rows come in no order at all."""
    with path.open("wb") as file:
        file.write(b"time,symbol,order_id,side,price,quantity\n")
        days = _days(events, skewed)
        for rows in _shuffled(days) if shuffled else days:
            columns = ["time", "symbol", "order_id", "side", "price", "quantity"]
            options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
            pyarrow.csv.write_csv(_spelled(rows, ["buy", "sell"]).select(columns), file, options)


def write_fix(path: Path, events: int) -> None:
    """The same events as FIX 4.4 ExecutionReports, one a line, with true lengths and checksums."""
    with path.open("wb") as file:
        sent = 0
        for rows in _days(events, skewed=False):
            body = _fix_body(_spelled(rows, ["1", "2"]), sent)
            message = _joined(f"8=FIX.4.4{SOH}9=", pc.binary_length(body), SOH, body)
            data, starts = _bytes_of(message)
            checksum = pa.array(np.add.reduceat(data, starts, dtype=np.uint8)).cast(pa.string())
            file.write(_bytes_of(_joined(message, "10=", pc.utf8_lpad(checksum, 3, "0"), f"{SOH}\n"))[0].data)
            sent += len(rows)


def _days(events: int, skewed: bool) -> Iterator[pa.RecordBatch]:
    rng = np.random.default_rng(0)
    shares = np.array([0.98, *[0.02 / 19] * 19]) if skewed else np.full(len(SYMBOLS), 1 / len(SYMBOLS))
    quotes = np.maximum(np.round(shares * events / len(DAYS) / 2), 1).astype(int)
    for day in range(len(DAYS)):
        parts = [_requotes(rng, day, symbol, count) for symbol, count in enumerate(quotes)]
        yield pa.concat_batches(parts).sort_by("time")


def _requotes(rng: np.random.Generator, day: int, symbol: int, quotes: int) -> pa.RecordBatch:
    """One symbol's day: each quote is a bid and an ask. No order changes twice in a millisecond."""
    number = np.arange(quotes)
    step = number % LIFE
    clock = np.sort(rng.integers(0, SESSION - quotes, quotes + 1)) + np.arange(quotes + 1)
    clock[0] = 0
    cancelled = step == LIFE - 1  # at the instant at which the next order is entered
    time = DAYS[day] + OPENING + clock[number + cancelled].astype("timedelta64[ms]")
    middle = 1000 * (symbol + 5) * np.exp(np.cumsum(rng.normal(0, 0.01 / np.sqrt(quotes), quotes)))
    half_spread = middle * np.where(rng.random(quotes) < 0.03, 0.007, rng.uniform(0.002, 0.0045, quotes))
    prices = (middle[:, None] + half_spread[:, None] * [-1, 1]).astype(np.int32)  # thousandths
    close = rng.random(quotes) < 0.02  # the last tick within the limit, or the first beyond it
    prices[close, 1] = prices[close, 0] * 101 // 100 + rng.integers(0, 2, close.sum())
    quantity = np.where(rng.random((quotes, 2)) < 0.01, 400, 500 * rng.integers(2, 12, (quotes, 2)))
    first_order = 1_000_000 + day * 2 * (quotes // LIFE + 1)
    return pa.record_batch(
        {
            "time": time.repeat(2),
            "symbol": np.full(2 * quotes, symbol, dtype=np.int8),
            "order_id": (first_order + 2 * (number // LIFE)[:, None] + [0, 1]).ravel(),
            "side": np.tile(np.arange(2, dtype=np.int8), quotes),
            "price": prices.ravel(),
            "quantity": (quantity * ~cancelled[:, None]).astype(np.int16).ravel(),
            "step": step.astype(np.int8).repeat(2),
        }
    )


def _shuffled(days: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    rows = pa.concat_batches(list(days))
    order = np.random.default_rng(0).permutation(len(rows))
    return (rows.take(order[start : start + BATCH]) for start in range(0, len(rows), BATCH))


def _spelled(rows: pa.RecordBatch, sides: list[str]) -> pa.RecordBatch:
    """Codes as words, and thousandths as decimals."""
    columns = dict(zip(rows.schema.names, rows.columns, strict=True))
    columns["symbol"] = pa.array(SYMBOLS).take(rows["symbol"])
    columns["side"] = pa.array(sides).take(rows["side"])
    columns["price"] = rows["price"].cast(pa.decimal128(12, 0)).view(pa.decimal128(12, 3))
    return pa.record_batch(columns)


def _fix_body(rows: pa.RecordBatch, sent: int) -> pa.Array:
    sequence = pa.array(np.arange(len(rows)) + sent + 1)
    time = pc.strftime(pa.array(rows["time"].to_numpy() - UTC_OFFSET), "%Y%m%d-%H:%M:%S")
    fields = {
        35: "8", 49: "VENUE", 56: "FIRM", 34: sequence, 52: time, 37: rows["order_id"], 11: _joined("C", sequence),
        17: _joined("E", sequence), 150: pa.array(["0", *"5" * (LIFE - 2), "4"]).take(rows["step"]),
        39: pa.array([*"0" * (LIFE - 1), "4"]).take(rows["step"]), 1: "HOUSE", 55: rows["symbol"], 54: rows["side"],
        38: pc.max_element_wise(rows["quantity"], 400), 40: "2", 44: rows["price"], 59: "0", 151: rows["quantity"],
        14: "0", 6: "0", 60: time,
    }  # fmt: skip
    return _joined(*(part for tag, value in fields.items() for part in (f"{tag}=", value, SOH)))


def _joined(*parts: str | pa.Array) -> pa.Array:
    return pc.binary_join_element_wise(*(p if isinstance(p, str) else p.cast(pa.string()) for p in parts), "")


def _bytes_of(strings: pa.Array) -> tuple[np.ndarray, np.ndarray]:
    """The strings' bytes end to end, and where each starts."""
    _, offsets, data = strings.buffers()
    bounds = np.frombuffer(offsets, np.int32, len(strings) + 1)
    return np.frombuffer(data, np.uint8, bounds[-1]), bounds[:-1]
