"""Order states as columns: what every log format is read into, and all that the rules see."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

PRICE_SCALE = 10**9
BUY, SELL = 0, 1
UNSAID = -1  # the row is silent, so the order's earlier state holds
DAY, UNTIL_CANCELLED = 0, 2**31 - 1  # values of `last_day`, beside a date's ordinal


@dataclass(frozen=True)
class Events:
    """Rows of one symbol in time order; of equal times, the one read later comes later.

    A row of a quote log is two rows here, for the orders `bid` and `ask`.
    """

    time: NDArray[np.int64]
    order: NDArray[np.bytes_]  # the id in UTF-8; the width may differ between batches
    side: NDArray[np.int8]  # BUY, SELL or UNSAID
    price: NDArray[np.int64]  # times PRICE_SCALE, or UNSAID
    quantity: NDArray[np.int64]  # still open; 0 removes the order
    visible: NDArray[np.int64]  # at most `quantity`, which it equals for an order that is not hidden
    account: NDArray[np.int32]  # an index into the log's accounts, or UNSAID
    last_day: NDArray[np.int32]  # DAY, UNTIL_CANCELLED, an ordinal, or UNSAID
    fill: NDArray[np.bool_]
