"""A word as one reader gives it."""

from typing import NamedTuple


class Token(NamedTuple):
    text: str
    left: float  # in its line's picture
    right: float
    confidence: float  # 0 to 1
