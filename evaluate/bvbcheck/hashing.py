"""Finding equal rows without sorting their text."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

NONE = -1
Rows = NDArray[np.int64]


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


def nearest(keys: NDArray[Any], among: Rows, wanted: NDArray[Any], rows: Rows, step: int) -> Rows:
    """For each of `rows`, the nearest row `among` those with its wanted key, before it (-1) or after it (1)."""
    if not len(among):
        return np.full(len(rows), NONE)
    distinct, number = np.unique(keys[among], return_inverse=True)
    places = np.sort(number * len(keys) + among)
    group = np.minimum(distinct.searchsorted(wanted), len(distinct) - 1)
    at = places.searchsorted(group * len(keys) + rows, "right" if step > 0 else "left") - (step < 0)
    found_group, found = np.divmod(places.take(at, mode="clip"), len(keys))
    return np.where((at >= 0) & (at < len(places)) & (found_group == group) & (distinct[group] == wanted), found, NONE)


def _scrambled(words: NDArray[np.int64]) -> NDArray[np.int64]:
    bits = words.view(np.uint64)
    bits = (bits ^ (bits >> 31)) * 0x5851F42D4C957F2D
    return ((bits ^ (bits >> 29)) * 0x14057B7EF767814F).view(np.int64)
