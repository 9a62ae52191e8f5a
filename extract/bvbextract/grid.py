"""Rules -> the cells between them."""

from typing import Any

from pdfplumber.table import edges_to_intersections, intersections_to_cells, merge_edges

from bvbextract.words import Box

SLACK = 3  # points by which rules may miss each other
MOST_RULES = 400  # more is a drawing, not a table


def cells_between(rules: list[Box]) -> tuple[Box, ...]:
    rules = [_box(edge) for edge in _merged(rules)]
    if len(rules) > MOST_RULES:
        return ()
    # Tables often lack their outer rules, and always the one at a page break.
    frames = [side for table in _touching(rules) if len(table) > 2 for side in _frame(table)]
    return tuple(intersections_to_cells(edges_to_intersections(_merged(rules + frames), SLACK, SLACK)))


def _merged(rules: list[Box]) -> list[dict[str, Any]]:
    return merge_edges([_edge(rule) for rule in rules], SLACK, SLACK, SLACK, SLACK)


def _edge(rule: Box) -> dict[str, Any]:
    left, top, right, bottom = rule
    level = right - left > bottom - top
    if level:
        top = bottom = (top + bottom) / 2
    else:
        left = right = (left + right) / 2
    sides = {"x0": left, "top": top, "x1": right, "bottom": bottom, "doctop": top}
    return sides | {"width": right - left, "height": bottom - top, "orientation": "h" if level else "v"}


def _box(edge: dict[str, Any]) -> Box:
    return edge["x0"], edge["top"], edge["x1"], edge["bottom"]


def _touching(rules: list[Box]) -> list[list[Box]]:
    groups: list[list[Box]] = []
    for rule in rules:
        met = [group for group in groups if any(_touch(rule, other) for other in group)]
        groups = [group for group in groups if group not in met] + [[rule, *(r for group in met for r in group)]]
    return groups


def _touch(one: Box, other: Box) -> bool:
    return all(max(one[axis], other[axis]) - min(one[axis + 2], other[axis + 2]) <= SLACK for axis in (0, 1))


def _frame(table: list[Box]) -> list[Box]:
    lefts, tops, rights, bottoms = zip(*table, strict=True)
    left, top, right, bottom = min(lefts), min(tops), max(rights), max(bottoms)
    return [
        (left, top, right, top),
        (left, bottom, right, bottom),
        (left, top, left, bottom),
        (right, top, right, bottom),
    ]
