"""The fields of FIX messages as columns, found with array operations instead of a parser's loop."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from bvbcheck.inputs.columns import cells
from bvbcheck.inputs.columns.cells import Cells, Integers, Mask
from bvbcheck.inputs.columns.rows import Rows, refuse_long_cells
from bvbcheck.inputs.formats.stream import Source, line_ends
from bvbschemas.errors import InputError

# fmt: off
TAGS = {
    "type": 35, "checksum": 10, "sequence": 34, "duplicate": 43, "resent": 97,
    "time": 60, "sending_time": 52, "first_sending_time": 122,
    "symbol": 55, "isin": 48, "other_id": 455, "other_id_source": 456, "account": 1, "party": 448, "party_role": 452,
    "order_id": 37, "client_id": 11, "former_id": 41, "execution_id": 17,
    "event": 150, "order_status": 39, "transaction": 20, "instructions": 18, "working": 636, "triggered": 1823,
    "trigger_type": 1100, "trigger_action": 1101, "reject_reason": 103, "private": 1171,
    "side": 54, "price": 44, "pegged_price": 839, "quantity": 151, "ordered": 38, "filled": 14, "order_type": 40,
    "validity": 59, "expiry": 126, "expiry_date": 432, "valid_from": 168, "duration": 1629, "duration_unit": 1916,
    "restriction": 625, "peak": 1138, "max_floor": 111, "max_show": 210, "display_method": 1084,
    "mass_response": 531, "mass_total": 533, "mass_listed": 534, "affected_id": 535,
    "mass_action": 1373, "mass_scope": 1374, "mass_action_response": 1375, "affected_alias": 1824,
    "mass_spared": 1370, "cited_sequence": 45, "cited_type": 372, "cited_id": 379, "ticket": 1166, "quote_ack": 1865,
    "quote_id": 117, "quote_type": 537, "quote_status": 297, "cancel_type": 298,
    "entry_id": 299, "entry_status": 1167, "entry_refusal": 368, "valid_until": 62, "set_valid_until": 367,
    "bid_price": 132, "ask_price": 133, "bid_quantity": 134, "ask_quantity": 135,
    "usual_bid_quantity": 293, "usual_ask_quantity": 294,
    "xml_length": 212, "raw_length": 95, "text_length": 354, "secure_length": 90,
}
# fmt: on
SLOTS = {name: slot for slot, name in enumerate(TAGS, 1)}  # slot 0 is any other tag
NAMES, TITLES = ["", *TAGS], {name: f"tag {tag}" for name, tag in TAGS.items()}
TAG_WIDTHS = np.array([0, *(len(f" {tag}=") for tag in TAGS.values())], np.uint8)
STAND_INS = {"sending_time": "time", "ordered": "quantity", "filled": "quantity"}  # not read where the other always is
IN_GROUPS = ("checksum", "party", "party_role", "other_id", "other_id_source")  # not columns of their own
CUSTOMER_ACCOUNT, ISIN = "24", "4"  # PartyRole, SecurityAltIDSource
DATA_LENGTHS = ("xml_length", "raw_length", "text_length", "secure_length")  # of fields that may hold separators
DATA = re.compile(rb"\x01\d+=(\d{1,9})\x01(?:213|96|355|91)=")
SOH = b"\x01"
CHECKSUM = re.compile(rb"(\x01|\||\^A)10=")
LAST_SEPARATOR = ord("\r")  # SOH and line ends are all at or below it


def message_start(text: bytes) -> int:
    """Where the last message begins."""
    start = text.rfind(b"8=FIX")
    while start > 0 and re.search(rb"(\x01|\||\^A)(\d+|213=[^=]*)$", text[max(start - 40, 0) : start]):
        start = text.rfind(b"8=FIX", 0, start)  # it stood inside a field
    return max(start, 0)


def whole_messages(text: bytes) -> int:
    """Where the last whole message ends: a block can be cut there, even in a log with no line ends."""
    start = message_start(text)
    wraps = b"213=" in text[start:] and not text.endswith(b"\n")  # so the checksum may be the inner one
    return len(text) if not wraps and re.search(rb"(\x01|\||\^A)10=\d{3}\1(\r?\n)?\Z", text[start:][-16:]) else start


class Messages:
    """A block of messages. Each runs from its type to its checksum, which leaves out prefixes and junk."""

    def __init__(self, source: Source, first_line: int, text: bytes) -> None:
        for stand_in in (b"|", b"^A"):
            if stand_in[:1] in text and stand_in + b"35=" in text:
                text = text.replace(stand_in, SOH)
        self._file, self._text = source.file, b"".join((SOH, text, SOH * 6))
        self._split(np.flatnonzero(np.frombuffer(self._text, np.uint8)[:-5] <= LAST_SEPARATOR))
        if any(self._counts[SLOTS[name]] for name in DATA_LENGTHS):
            self._split(self._outside_data())
        self._opens = self._find("type")
        nexts = np.append(self._opens[1:], len(self._slots))
        checksums = np.append(self._find("checksum"), len(self._slots))
        self._closes = np.minimum(checksums[checksums.searchsorted(self._opens)], nexts)
        self._lines = first_line + np.flatnonzero(line_ends(self._text)).searchsorted(
            self._starts[self._opens], "right"
        )
        self.rows = self._rows(self._opens, self._closes, self._lines)
        self.wraps = cells.among(self.rows["type"], "n") & self.rows.given("xml_length")
        self.wrapped = np.append(False, (self.wraps & (self._closes == nexts))[:-1])  # by the message before
        unchecked = (self._closes == nexts) & ~self.wraps
        self.ends_cut = False  # the writer stopped within the last message
        if unchecked.any() and CHECKSUM.search(source.head):  # some logs leave it out throughout
            self.ends_cut = bool(unchecked[-1]) and not line_ends(self._text[self._starts[self._opens[-1]] + 1 :]).any()
            if unchecked.sum() > self.ends_cut:
                cause = "a message is cut short before its checksum (tag 10)"
                raise InputError(self._file.place(self._lines[unchecked.argmax()]), cause, "Mend or delete the line")

    def entries(self, opener: str, messages: Mask) -> tuple[Rows, Integers]:
        """The entries of a repeating group, which begin with this field, and the message that each is in."""
        opens = self._find(opener)
        message = self._opens.searchsorted(opens) - 1
        inside = (message >= 0) & messages[message] & (opens < self._closes[message])
        opens, message = opens[inside], message[inside]
        closes = np.minimum(np.append(opens[1:], len(self._slots))[: len(opens)], self._closes[message])
        rows = self._rows(opens, closes, self._lines[message])
        if self._counts[SLOTS["set_valid_until"]]:
            rows.columns["set_valid_until"] = self._latest("set_valid_until", opens, message)
        return rows, message

    def column(self, name: str) -> Cells:
        """Also one that `rows` leaves out as a stand-in."""
        return self._latest(name, self._closes, np.arange(len(self._opens)))

    def text(self, message: int) -> str:
        bounds = np.append(self._starts[self._opens[message : message + 2]], len(self._text))
        return self._text[bounds[0] : bounds[1]].decode(errors="replace")

    def _qualified(self, name: str, qualifier: str, code: str, opens: Integers, closes: Integers) -> Cells:
        """For each row, the first value in a repeating group whose qualifier, which follows it, is this code."""
        fields = self._find(qualifier)
        fields = fields[cells.among(self._values(fields), code)]
        first = np.append(fields, len(self._slots))[fields.searchsorted(opens)]
        return self._latest(name, np.where(first < closes, first, 0), self._opens.searchsorted(opens, "right") - 1)

    def _split(self, separators: Integers) -> None:
        slots = _slots(self._text, separators[:-1])
        fields = np.flatnonzero(slots)
        self._separators, self._slots, self._starts = separators, slots.take(fields), separators.take(fields)
        self._counts = np.bincount(self._slots, minlength=len(NAMES))
        # The text, seen as an array of values and gaps in turn
        bounds = np.zeros(max(2 * len(fields), 1), np.int32)
        bounds[: 2 * len(fields) : 2] = self._starts + TAG_WIDTHS.take(self._slots)
        bounds[1::2] = separators[1:].take(fields)
        self._pieces = pa.StringArray.from_buffers(len(bounds) - 1, pa.py_buffer(bounds), pa.py_buffer(self._text))

    def _outside_data(self) -> Integers:
        """The separators, less those within data fields. XmlData in a message of type n is read as messages."""
        types = self._find("type")
        lengths = np.flatnonzero(np.isin(self._slots, [SLOTS[name] for name in DATA_LENGTHS]))
        in_wrapper = np.append(False, cells.among(self._values(types), "n"))[types.searchsorted(lengths)]
        keep = np.ones(len(self._separators), bool)
        for start in self._starts[lengths[~in_wrapper]].tolist():
            if (found := DATA.match(self._text, start)) and self._text.startswith(
                SOH, end := found.end() + int(found[1])
            ):
                keep[slice(*self._separators.searchsorted([found.end(), end]))] = False
        return self._separators[keep]

    def _find(self, name: str) -> Integers:
        return np.flatnonzero(self._slots == SLOTS[name])

    def _latest(self, name: str, before: Integers, message: Integers) -> Cells:
        """The last such field ahead of each of some fields, in the same message."""
        fields = self._find(name)
        at = fields.searchsorted(before) - 1
        return self._values(fields).take(pa.array(at, mask=np.append(fields, -1)[at] < self._opens[message]))

    def _rows(self, opens: Integers, closes: Integers, lines: Integers) -> Rows:
        present = np.flatnonzero(self._counts)
        owner = np.repeat(np.arange(len(opens) + 1), np.diff(opens, prepend=0, append=len(self._slots)))
        # Column 0 takes what precedes the first row. Going backwards, the first of a repeated tag is written last.
        grid = np.full((len(present), len(opens) + 1), -1, np.int32)
        places = ((np.cumsum(self._counts > 0) - 1) * grid.shape[1]).take(self._slots) + owner
        grid.ravel()[places[::-1]] = np.arange(len(places) - 1, -1, -1, dtype=np.int32)
        columns: dict[str, Cells] = {}
        for name, fields in zip(map(NAMES.__getitem__, present), grid[:, 1:], strict=True):
            usual = columns.get(STAND_INS.get(name, ""))
            if name not in IN_GROUPS and (usual is None or usual.null_count):
                columns[name] = self._values(np.where(fields < closes, fields, -1))
        for name, value, qualifier, code in (
            ("account", "party", "party_role", CUSTOMER_ACCOUNT),
            ("isin", "other_id", "other_id_source", ISIN),
        ):
            if self._counts[SLOTS[value]]:
                columns[value] = found = self._qualified(value, qualifier, code, opens, closes)
                columns[name] = pc.coalesce(columns.get(name, found), found)
        rows = Rows(columns, TITLES, self._file, lines)
        refuse_long_cells(rows)
        return rows

    def _values(self, fields: Integers) -> Cells:
        """-1 is a blank."""
        blank = fields < 0
        values = self._pieces.take(pa.array(2 * fields, mask=blank if blank.any() else None))
        empty = (cells.lengths(values) == 0) & ~blank
        return pc.if_else(empty, None, values) if empty.any() else values


def _tables() -> tuple[NDArray[np.uint16], NDArray[np.uint16], NDArray[np.uint8]]:
    """Look-up tables from the first and second pair of a field's bytes, and from both together, to its slot."""
    heads = {name: f"{tag}=".encode()[:4] for name, tag in TAGS.items()}
    first, second = np.zeros((256, 256), np.uint16), np.zeros((256, 256), np.uint16)
    for number, head in enumerate(heads.values(), 1):
        first[head[1], head[0]] = number * 128
        if len(head) == 4:
            second[head[3], head[2]] = number
    second[:, ord("=")] = 127
    slots = np.zeros(128 * 128, np.uint8)
    for name, head in heads.items():
        seconds = np.arange(128) if len(head) == 2 else second[head[-1], head[2]]
        slots[first[head[1], head[0]] + seconds] = SLOTS[name]
    return first.ravel(), second.ravel(), slots


FIRST_PAIR, SECOND_PAIR, SLOT_OF_PAIRS = _tables()
IS_LONG = np.array([False, *(tag > 999 for tag in TAGS.values())])  # four digits leave no room for the equals sign


def _slots(text: bytes, separators: Integers) -> NDArray[np.uint8]:
    """The slot of the field after each separator."""
    quads = np.ndarray(len(text) - 4, "<u4", text, offset=1, strides=1)
    pairs = quads[separators].view("<u2")
    slots = SLOT_OF_PAIRS.take(FIRST_PAIR.take(pairs[::2]) + SECOND_PAIR.take(pairs[1::2]))
    long = np.flatnonzero(IS_LONG.take(slots))
    slots[long[np.frombuffer(text, np.uint8)[separators[long] + 5] != ord("=")]] = 0
    return slots
