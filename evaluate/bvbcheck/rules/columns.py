"""Tables as dataclasses of equally long arrays."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Table = TypeVar("Table")


def take(table: Table, rows: Ints | slice) -> Table:
    return type(table)(**{name: column[rows] for name, column in vars(table).items()})


def stack(upper: Table | None, lower: Table) -> Table:
    if upper is None:
        return lower
    return type(lower)(**{name: np.concatenate([vars(upper)[name], column]) for name, column in vars(lower).items()})


def firsts(values: NDArray[Any]) -> Bools:
    """Where each run of equal values begins."""
    begins = np.ones(len(values), np.bool_)
    np.not_equal(values[1:], values[:-1], out=begins[1:])
    return begins
