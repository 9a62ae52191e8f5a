"""Telling equal rows apart from others without sorting their text."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def digest(*columns: NDArray[Any]) -> NDArray[np.int64]:
    """A hash of each row, never negative. Text has the same one whatever its padding."""
    total = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        total = _scrambled(total)
        if column.dtype.kind != "S":
            total += column
            continue
        width = -(-column.itemsize // 8)
        for place, word in enumerate(column.astype(f"S{8 * width}").view(np.int64).reshape(-1, width).T):
            total += _scrambled(word * (2 * place + 1))
    return _scrambled(total) & (2**63 - 1)


def occurrence(values: NDArray[Any]) -> NDArray[np.int64]:
    """How many equal values stand before each."""
    order = np.argsort(values, kind="stable")
    counts = np.empty_like(order)
    counts[order] = np.arange(len(values)) - values[order].searchsorted(values[order])
    return counts


def _scrambled(words: NDArray[np.int64]) -> NDArray[np.int64]:
    bits = words.view(np.uint64)
    bits = (bits ^ (bits >> 31)) * 0x5851F42D4C957F2D
    return ((bits ^ (bits >> 29)) * 0x14057B7EF767814F).view(np.int64)
