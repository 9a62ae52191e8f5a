"""The fields of FIX messages as columns, found with array operations instead of a parser's loop."""

import re

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from bvbcheck.inputs.columns.cells import Cells, Integers
from bvbcheck.inputs.columns.rows import Rows
from bvbcheck.inputs.formats.stream import Source, line_breaks
from bvbschemas.errors import InputError

TAGS = {
    "type": 35,
    "checksum": 10,
    "sequence": 34,
    "resent": 43,
    "sending_time": 52,
    "first_sending_time": 122,
    "time": 60,
    "symbol": 55,
    "order_id": 37,
    "request_id": 11,
    "former_request_id": 41,
    "execution_id": 17,
    "execution": 150,
    "status": 39,
    "side": 54,
    "price": 44,
    "quantity": 151,
    "ordered": 38,
    "filled": 14,
    "account": 1,
    "order_type": 40,
    "validity": 59,
    "expiry": 432,
    "expiry_time": 126,
    "max_floor": 111,
    "max_show": 210,
    "display_quantity": 1138,
}
SLOTS = {name: slot for slot, name in enumerate(TAGS, 1)}  # slot 0 is any other tag
SOH = b"\x01"
CHECKSUM = re.compile(rb"(\x01|\||\^A)10=")
LAST_SEPARATOR = ord("\r")  # SOH and line ends are all at or below it


def message_start(text: bytes) -> int:
    """Where the last message begins: a block can be cut there, even in a log with no line ends."""
    return max(text.rfind(b"8=FIX"), 0)


def messages(source: Source, offset: int, text: bytes) -> Rows:
    """One row per message. A message runs from its type to its checksum, which leaves out prefixes and junk."""
    for stand_in in (b"|", b"^A"):
        if stand_in[:1] in text and stand_in + b"35=" in text:
            text = text.replace(stand_in, SOH)
    text = b"".join((SOH, text, SOH * 6))
    separators = np.flatnonzero(np.frombuffer(text, np.uint8)[:-5] <= LAST_SEPARATOR)
    slots = _slots(text, separators[:-1])
    fields = np.flatnonzero(slots)
    slots = slots.take(fields)
    opens = slots == SLOTS["type"]
    # Column 0 takes what precedes the first message. Going backwards, the first of a repeated tag is written last.
    grid = np.zeros((len(SLOTS) + 1, np.count_nonzero(opens) + 1), np.int32)
    grid.ravel()[(slots.astype(np.int64) * grid.shape[1] + opens.cumsum())[::-1]] = fields[::-1] + 1
    grid = grid[:, 1:]
    checksum = grid[SLOTS["checksum"]].copy()
    grid[grid > np.where(checksum, checksum, len(separators))] = 0
    starts = separators.take(grid[SLOTS["type"]] - 1)

    def place(row: int) -> str:
        return f"{source.path}, line {source.line_at(offset) + line_breaks(text[: starts[row]])}"

    if not checksum.all() and CHECKSUM.search(source.head):  # some logs leave it out throughout
        cause = "a message is cut short before its checksum (tag 10)"
        raise InputError(place(int(checksum.argmin())), cause, "Mend or delete the line")
    columns = {name: _values(text, separators, starts, grid[SLOTS[name]], tag) for name, tag in TAGS.items()}
    return Rows(columns, {name: f"tag {tag}" for name, tag in TAGS.items()}, place)


def _tables() -> tuple[NDArray[np.uint16], NDArray[np.uint16], NDArray[np.uint8]]:
    """Look-up tables from the first and second pair of a field's bytes, and from both together, to its slot."""
    heads = {name: f"{tag}=".encode()[:4] for name, tag in TAGS.items()}
    first, second = np.zeros((256, 256), np.uint16), np.zeros((256, 256), np.uint16)
    for number, head in enumerate(heads.values(), 1):
        first[head[1], head[0]] = number * 32
        if len(head) == 4:
            second[head[3], head[2]] = number
    second[:, ord("=")] = 31
    slots = np.zeros(32 * 32, np.uint8)
    for name, head in heads.items():
        seconds = np.arange(32) if len(head) == 2 else second[head[-1], head[2]]
        slots[first[head[1], head[0]] + seconds] = SLOTS[name]
    return first.ravel(), second.ravel(), slots


FIRST_PAIR, SECOND_PAIR, SLOT_OF_PAIRS = _tables()


def _slots(text: bytes, separators: Integers) -> NDArray[np.uint8]:
    """The slot of the field after each separator."""
    quads = np.ndarray(len(text) - 4, "<u4", text, offset=1, strides=1)
    pairs = quads[separators].view("<u2")
    slots = SLOT_OF_PAIRS.take(FIRST_PAIR.take(pairs[::2]) + SECOND_PAIR.take(pairs[1::2]))
    long = np.flatnonzero(slots == SLOTS["display_quantity"])  # four digits leave no room for the equals sign
    slots[long[np.frombuffer(text, np.uint8)[separators[long] + 5] != ord("=")]] = 0
    return slots


def _values(text: bytes, separators: Integers, starts: Integers, field: NDArray[np.int32], tag: int) -> Cells:
    """The text seen as an array of gaps and values in turn, of which the values are taken."""
    if not field.any():
        return pa.nulls(len(field), pa.string())
    given = field > 0
    bounds = np.empty((len(field), 2), np.int32)
    bounds[:, 0] = np.where(given, separators.take(field - 1) + len(f" {tag}="), starts)
    bounds[:, 1] = np.where(given, separators.take(field), starts)
    pieces = pa.StringArray.from_buffers(bounds.size - 1, pa.py_buffer(bounds), pa.py_buffer(text))
    return pieces.take(pa.array(np.arange(0, bounds.size, 2), mask=bounds[:, 0] == bounds[:, 1]))
