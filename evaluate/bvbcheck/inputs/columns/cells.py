"""Small tools for one column of cells: an Arrow array, of text unless its file has types, in which blank is null."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Cells: TypeAlias = pa.Array
Mask = NDArray[np.bool_]
Integers = NDArray[np.int64]

PADDING = " \t\r\n\x00\x1a\xa0\u2007\u2009\u200b\u202f\u3000\ufeff"
LONGEST_ID = 128
BAD = -(2**62)  # stands for a cell that cannot be read; it stays far out of range under any small sum


def is_text(cells: Cells) -> bool:
    return bool(cells.type == pa.string())


def as_text(cells: Cells) -> Cells:
    return cells if is_text(cells) else pc.cast(cells, pa.string())


def trimmed(cells: Cells) -> Cells:
    if not is_text(cells) or not len(cells):
        return cells
    codes, ends = _bytes(cells).view(np.int8), _ends(cells)  # bytes beyond ASCII are negative here
    if codes.min(initial=127) <= ord(" "):
        edges = ends - ends[0]
        if min(codes.take(at, mode="clip").min() for at in (edges, edges - 1)) <= ord(" "):
            ends = _ends(cells := pc.utf8_trim(cells, PADDING))
    empty = ends[1:] == ends[:-1]
    return pc.if_else(empty, None, cells) if empty.any() else cells


def lengths(text: Cells) -> NDArray[np.int32]:
    return np.diff(_ends(text)) if len(text) else np.empty(0, np.int32)


def holds(text: Cells, character: str) -> bool:
    """Whether any cell has this ASCII character; far quicker than a pattern."""
    return bool((_bytes(text) == ord(character)).any())


def only_digits(text: Cells) -> bool:
    codes = _bytes(text)
    return bool(codes.min(initial=ord("0")) >= ord("0") and codes.max(initial=0) <= ord("9"))


def has_letters(text: Cells) -> bool:
    return bool(_bytes(text).max(initial=0) >= ord("A"))


def blank(cells: Cells) -> Mask:
    return mask(cells.is_null()) if cells.null_count else np.zeros(len(cells), bool)


def matches(text: Cells, pattern: str) -> Mask:
    return mask(pc.match_substring_regex(text, pattern, ignore_case=True))


def equals(text: Cells, word: str) -> Mask:
    as_long: Mask = lengths(text) == len(word.encode())
    return mask(pc.equal(text, word)) if as_long.any() else as_long


def among(text: Cells, codes: str) -> Mask:
    """Which cells are one of these codes, given with spaces between."""
    if text.null_count == len(text):
        return np.zeros(len(text), bool)
    return mask(pc.is_in(text, pa.array(codes.split())))


def mask(flags: Cells) -> Mask:
    return np.asarray(flags.fill_null(False).to_numpy(zero_copy_only=False))


def integers(cells: Cells, missing: int) -> Integers:
    whole = pc.cast(cells, pa.int64())
    return np.asarray((whole.fill_null(missing) if whole.null_count else whole).to_numpy())


def distinct(cells: Cells) -> tuple[list[Any], Integers]:
    """The different values in order of appearance, and each cell's index among them, or -1 if it is blank."""
    if cells.null_count == len(cells):
        return [], np.full(len(cells), -1)
    encoded = cells.dictionary_encode()
    return encoded.dictionary.to_pylist(), integers(encoded.indices, -1)


def translated(cells: Cells, meaning: Callable[[Any], int | None], missing: int) -> Integers:
    """Each cell's meaning, or BAD where it has none. Python sees each different value only once."""
    values, index = distinct(cells)
    return np.array([*(BAD if found is None else found for found in map(meaning, values)), missing]).take(index)


def fixed_width(text: Cells) -> NDArray[np.bytes_]:
    """Cut to LONGEST_ID."""
    text = text.fill_null("") if text.null_count else text
    sizes = lengths(text)
    if (width := int(sizes.max(initial=1))) > LONGEST_ID:
        return fixed_width(pc.binary_slice(text.view(pa.binary()), 0, LONGEST_ID).view(pa.string()))
    return _bytes(text if sizes.min(initial=width) == width else pc.ascii_rpad(text, width, "\0")).view(f"S{width}")


def _bytes(text: Cells) -> NDArray[np.uint8]:
    data = text.buffers()[2]
    if not len(text) or data is None:
        return np.empty(0, np.uint8)
    ends = _ends(text)
    return np.frombuffer(data, np.uint8)[ends[0] : ends[-1]]


def _ends(text: Cells) -> NDArray[np.int32]:
    """Where the first cell starts in the column's bytes, and where each ends."""
    return np.frombuffer(text.buffers()[1], np.int32)[text.offset : text.offset + len(text) + 1]
