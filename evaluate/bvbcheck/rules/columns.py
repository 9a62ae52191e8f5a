"""Tables as dataclasses of equally long arrays."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Table = TypeVar("Table")
MIXER = np.uint64(0x9E3779B97F4A7C15)  # an odd constant that spreads low bits upwards


def take(table: Table, rows: Ints | slice) -> Table:
    return type(table)(**{name: column[rows] for name, column in vars(table).items()})


def stack(upper: Table | None, *lower: Table) -> Table:
    tables = lower if upper is None else (upper, *lower)
    if len(tables) == 1:
        return tables[0]
    return type(lower[0])(**{name: np.concatenate([vars(table)[name] for table in tables]) for name in vars(lower[0])})


def firsts(values: NDArray[Any]) -> Bools:
    """Where each run of equal values begins."""
    begins = np.ones(len(values), np.bool_)
    np.not_equal(values[1:], values[:-1], out=begins[1:])
    return begins


def grouped(ids: NDArray[np.bytes_]) -> tuple[Ints, Bools]:
    """Row numbers with equal ids together, in row order within each, and where each id begins among them.

    Sorting text is slow, so this sorts integers that hold a hash of the id above the row number.
    """
    width = -(-ids.itemsize // 8)
    words = ids.astype(f"S{8 * width}").view(np.uint64).reshape(-1, width)
    hashes = np.zeros(len(ids), np.uint64)
    for word in words.T:
        hashes = (hashes ^ hashes >> 32 ^ word) * MIXER
    row_bits = len(ids).bit_length()
    keys = np.sort(hashes >> row_bits << row_bits | np.arange(len(ids), dtype=np.uint64))
    rows, begins = (keys & (1 << row_bits) - 1).view(np.int64), firsts(keys >> row_bits)
    if any((firsts(word[rows]) & ~begins).any() for word in words.T):  # two ids share a hash
        rows = np.argsort(ids, kind="stable")
        begins = firsts(ids[rows])
    return rows, begins
