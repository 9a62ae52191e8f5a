"""Arithmetic on half-open intervals of integers."""

from collections.abc import Iterable

import numpy as np

from bvbcheck.rules.columns import Ints, firsts

Span = tuple[int, int]
NONE = -1


def length(spans: Iterable[Span]) -> int:
    return sum(end - start for start, end in spans)


def without(span: Span, holes: Iterable[Span]) -> list[Span]:
    """What is left of a span. The holes are sorted and may overlap."""
    at, end = span
    left = []
    for hole_start, hole_end in holes:
        if hole_start >= end:
            break
        if hole_end > max(at, hole_start):
            if hole_start > at:
                left.append((at, hole_start))
            at = hole_end
    return [*left, (at, end)] if at < end else left


def cut(starts: Ints, ends: Ints, at: Ints) -> tuple[Ints, Ints, Ints]:
    """Cut sorted, disjoint intervals at some points: each piece's start, its end, and the interval it is from."""
    edges = np.sort(np.concatenate([at, starts, ends]), kind="stable")  # a merge, as the three are sorted
    edges = edges[firsts(edges)]
    pieces = np.searchsorted(edges, ends) - (first := np.searchsorted(edges, starts))
    parent = np.repeat(np.arange(len(starts)), pieces)
    edge = np.arange(len(parent)) + np.repeat(first - (np.cumsum(pieces) - pieces), pieces)
    return edges[edge], edges[edge + 1], parent


def range_maximum(size: int, starts: Ints, ends: Ints, keys: Ints) -> Ints:
    """For each index below `size`, the greatest key of the non-empty intervals that hold it, or NONE.

    Two blocks of one power of two cover an interval. Going from the widest blocks down, each hands its key to its
    two halves, so the work is one pass for each power, however the intervals overlap.
    """
    best = np.full(size, NONE)
    power = (np.frexp(ends - starts)[1] - 1).astype(np.int8)
    for level in range(int(power.max(initial=-1)), -1, -1):
        these = np.flatnonzero(power == level)
        np.maximum.at(best, starts[these], keys[these])
        np.maximum.at(best, ends[these] - (1 << level), keys[these])
        if half := (1 << level) // 2:
            best[half:] = np.maximum(best[half:], best[:-half])
    return best
