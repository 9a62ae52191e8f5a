from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bvbcheck.outputs.words.figures import duration, presence, shortfall
from report_builders import DAY, MINUTE, SECOND, session


@pytest.mark.parametrize(
    ("ns", "text"),
    [
        (0, "0 s"),
        (1, "1 ns"),
        (999_999, "999,999 ns"),
        (125_900_000, "125 ms"),
        (4_590_000_000, "4.5 s"),
        (MINUTE - 1, "59.9 s"),
        (MINUTE, "1 min"),
        (46 * MINUTE + 30 * SECOND, "46 min 30 s"),
        (60 * MINUTE + 59 * SECOND, "1 h"),
        (DAY, "7 h 45 min"),
    ],
)
def test_durations(ns, text):
    assert duration(ns) == text


@pytest.mark.parametrize(
    ("lost", "shown", "short"),
    [(DAY // 10, "90.00", 0), (DAY // 10 + 1, "89.99", 1), (60 * MINUTE, "87.10", 810 * SECOND), (0, "100.00", 0)],
)
def test_presence_and_shortfall(lost, shown, short):
    day = session(lost={"spread": lost})
    assert (str(presence(day)), shortfall(day)) == (shown, short)


@given(st.decimals(1, 99, places=4), st.integers(-3 * SECOND, 3 * SECOND))
def test_presence_is_shown_on_its_true_side_of_any_limit(limit, offset):
    present = int(DAY * limit / 100) + offset
    shown = presence(session(lost={"spread": DAY - present}, min_presence=str(limit)))
    exact = Fraction(100 * present, DAY)
    assert (shown >= limit) == (exact >= Fraction(limit))
    assert abs(Fraction(shown) - exact) <= Decimal("0.01")
