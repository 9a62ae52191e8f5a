"""A word as one reader gives it."""

from typing import NamedTuple


class Token(NamedTuple):
    text: str
    left: float  # in its line's picture
    right: float
    confidence: float  # 0 to 1

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2
