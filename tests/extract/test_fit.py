"""What is left of a faint rule must not pass for text, nor for a grid."""

import numpy as np

from bvbextract.ocr.fit import fitted
from bvbextract.ocr.ink import Blot
from bvbextract.ocr.lines import Line

CELLS = [(0, 0, 400, 200), (400, 0, 800, 200)]


def line(left, top, letters):
    glyphs = [Blot(20 * n, 0, 20 * n + 16, 28) for n in range(letters)]
    return Line(Blot(left, top, left + 20 * letters, top + 28), np.zeros((28, 20 * letters), np.uint8), glyphs)


def test_a_crumb_on_a_rule_is_dropped_and_a_digit_beside_it_is_kept():
    label, crumb, digit = line(20, 20, 12), line(392, 100, 1), line(412, 20, 1)
    assert fitted([label, crumb, digit], CELLS) == ([label, digit], CELLS)


def test_cells_that_cut_through_text_are_dropped():
    lines = [line(300, 20, 12), line(300, 100, 12)]
    assert fitted(lines, CELLS) == (lines, [])


def test_one_overflowing_line_and_the_text_below_leave_the_cells_alone():
    lines = [line(300, 20, 12), line(300, 220, 12), line(300, 260, 12)]
    assert fitted(lines, CELLS) == (lines, CELLS)
